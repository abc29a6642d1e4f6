//! Reads the repeated elements of a huge document one at a time.

use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::{fmt, io};

use crate::bind::{Bound, Target};
use crate::error::quoted;
use crate::read::{Reader, Scanner, Step};
use crate::schema::{Expect, Schema, split_expanded};
use crate::stack::StackBudget;
use crate::suggest::nearest;
use crate::xml::Input;
use crate::{Diagnostic, ErrorKind, Limits, Result};

/// The elements of one name in a document, each read as a `T`. Made by [`Root::stream`].
///
/// All of the document is validated on the way, but only a run to the end shows that all of it
/// is valid: the last item may be an error. Nothing follows an error.
///
/// It is not `Send`. Send the reader instead, and make the stream on the thread that takes the items.
///
/// [`Root::stream`]: crate::Root::stream
pub struct Stream<'a, T> {
    state: State<'a>,
    root: Target,
    name: String,
    limits: Limits,
    item: PhantomData<fn() -> T>,
}

enum State<'a> {
    Unopened(Box<dyn io::Read + 'a>),
    Open(Box<Open<'a>>),
    Ended,
}

struct Open<'a> {
    reader: Reader<'a>,
    /// The `name_id` of each declaration that has the wanted name.
    names: Vec<u32>,
    item: Expect<'static>,
}

impl<'a, T: Bound> Stream<'a, T> {
    pub(crate) fn new(
        root: Target,
        input: Box<dyn io::Read + 'a>,
        name: &str,
        limits: Limits,
    ) -> Self {
        Self {
            state: State::Unopened(input),
            root,
            name: name.to_owned(),
            limits,
            item: PhantomData,
        }
    }

    fn open(&self, input: Box<dyn io::Read + 'a>) -> Result<Box<Open<'a>>> {
        let schema = self.root.schema()?;
        let item = T::TARGET.within(self.root).expect(None)?;
        let scanner =
            Scanner::new(schema, self.root.expect(None)?, Input::Reader(input), self.limits);
        Ok(Box::new(Open {
            reader: Reader::new(scanner),
            names: names_matching(schema, &self.name)?,
            item,
        }))
    }

    fn read_next(&mut self) -> Result<Option<T>> {
        let mut open = match std::mem::replace(&mut self.state, State::Ended) {
            State::Unopened(input) => self.open(input)?,
            State::Open(open) => open,
            State::Ended => return Ok(None),
        };
        if !open.seek()? {
            return open.reader.scanner.finish().map(|()| None);
        }
        open.reader.stack = StackBudget::starting_here(self.limits.stack_bytes);
        let item = open.reader.opened_element(T::read)?;
        self.state = State::Open(open);
        Ok(Some(item))
    }
}

impl Open<'_> {
    /// Opens the next wanted element, if there is one.
    fn seek(&mut self) -> Result<bool> {
        let scanner = &mut self.reader.scanner;
        let element = loop {
            match scanner.advance()? {
                Step::Eof => return Ok(false),
                Step::Start(_) => {}
                Step::Text | Step::Value | Step::End => continue,
            }
            if let Some(element) = scanner
                .frame()
                .and_then(|frame| frame.element)
                .filter(|e| self.names.contains(&e.name_id))
            {
                break element;
            }
        };
        let schema = scanner.validator.schema;
        let declared = scanner.frame().map_or(element.type_id, |frame| frame.declared);
        let fits = match self.item {
            Expect::Type { type_id, .. } => schema.same_shape(type_id, declared),
            Expect::Element(id) => std::ptr::eq(schema.element(id), element),
            Expect::AnyGlobal => schema
                .element_named(&element.name.qualified)
                .is_some_and(|id| std::ptr::eq(schema.element(id), element)),
            Expect::Anything => true,
        };
        if !fits {
            let type_name = quoted(schema.type_of(declared).name.local());
            let message = format!(
                "{} has the type {type_name}, which is not the stream's item type",
                quoted(element.name.local())
            );
            return Err(scanner.refuse(Diagnostic::new(ErrorKind::Config, message)));
        }
        Ok(true)
    }
}

fn names_matching(schema: &Schema, name: &str) -> Result<Vec<u32>> {
    let (namespace, local) = split_expanded(name)?;
    let declared = || {
        schema
            .all_elements()
            .filter(|element| name == local || schema.uri(&element.name) == namespace)
    };
    let mut names: Vec<_> = declared()
        .filter(|element| element.name.local() == local)
        .map(|element| element.name_id)
        .collect();
    if names.is_empty() {
        let near = nearest(local, declared().map(|element| element.name.local()));
        let fault = Diagnostic::new(
            ErrorKind::Config,
            format!("the schema declares no element {}", quoted(name)),
        );
        return Err(fault
            .found(name)
            .help(near.map(|near| format!("did you mean {}?", quoted(near))))
            .into());
    }
    names.sort_unstable();
    names.dedup();
    Ok(names)
}

impl<T: Bound> Iterator for Stream<'_, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.read_next().transpose()
    }
}

impl<T: Bound> FusedIterator for Stream<'_, T> {}

impl<T> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("name", &self.name).finish_non_exhaustive()
    }
}
