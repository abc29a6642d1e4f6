//! Reads the repeated elements of a huge document one at a time.

use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::{fmt, io};

use crate::bind::{Bound, Target};
use crate::error::quoted;
use crate::read::{Reader, Scanner, Step};
use crate::schema::{Expect, Schema, split_expanded};
use crate::sort::distinct;
use crate::stack::StackBudget;
use crate::suggest::nearest;
use crate::xml::Input;
use crate::{Diagnostic, ErrorKind, Limits, Result};

/// Some elements of a document, each read as a `T`. Made by [`Root::stream`] or [`Root::select`].
///
/// All of the document is validated on the way, but only a run to the end shows that all of it
/// is valid: the last item may be an error. Nothing follows an error.
///
/// It is not `Send`, as a [`SendStream`] is.
///
/// [`Root::stream`]: crate::Root::stream
/// [`Root::select`]: crate::Root::select
pub struct Stream<'a, T> {
    inner: SendStream<'a, T>,
    /// Its reader must stay on this thread.
    reader: PhantomData<Box<dyn io::Read + 'a>>,
}

/// A [`Stream`] that is `Send`. Made by [`Root::select_send`](crate::Root::select_send).
pub struct SendStream<'a, T> {
    state: State<'a>,
    root: Target,
    kinds: Vec<Kind<'a, T>>,
    /// For as many of those as have been looked up.
    wanted: Vec<Wanted>,
    limits: Limits,
}

// Under every feature.
const _: fn(SendStream<'static, ()>) -> Box<dyn Send> = |stream| Box::new(stream);

enum State<'a> {
    Unopened(Input<'a>),
    Open(Box<Reader<'a>>),
    Ended,
}

struct Kind<'a, T> {
    name: String,
    target: Target,
    read: Read<'a, T>,
}

enum Read<'a, T> {
    /// Unlike a box, this needs no bound on the lifetime of `T`.
    Itself(fn(&mut Reader<'_>) -> Result<T>),
    Mapped(Box<MappedRead<'a, T>>),
}

type MappedRead<'a, T> = dyn Fn(&mut Reader<'_>) -> Result<T> + Send + 'a;

struct Wanted {
    /// The `name_id` of each declaration that has the wanted name.
    names: Vec<u32>,
    item: Expect<'static>,
}

impl<'a, T> Stream<'a, T> {
    /// Also gives the elements named `name`, each read as an `Item` and passed through `wrap`.
    ///
    /// The name is `local`, for any namespace, or `{namespace}local`. Where one name has several
    /// types, give it once for each. An element within another that is given stays a part of that.
    #[must_use]
    pub fn on<Item: Bound>(self, name: &str, wrap: impl Fn(Item) -> T + Send + 'a) -> Self {
        Self { inner: self.inner.on(name, wrap), ..self }
    }

    pub(crate) fn new(root: Target, reader: impl io::Read + 'a, limits: Limits) -> Self {
        Self { inner: SendStream::over(root, Input::local(reader), limits), reader: PhantomData }
    }

    pub(crate) fn of(mut self, name: &str) -> Self
    where
        T: Bound,
    {
        let read = Read::Itself(T::read);
        self.inner.kinds.push(Kind { name: name.to_owned(), target: T::TARGET, read });
        self
    }
}

impl<'a, T> SendStream<'a, T> {
    /// As [`Stream::on`].
    #[must_use]
    pub fn on<Item: Bound>(mut self, name: &str, wrap: impl Fn(Item) -> T + Send + 'a) -> Self {
        let read = Read::Mapped(Box::new(move |reader| Item::read(reader).map(&wrap)));
        self.kinds.push(Kind { name: name.to_owned(), target: Item::TARGET, read });
        self
    }

    pub(crate) fn new(root: Target, reader: impl io::Read + Send + 'a, limits: Limits) -> Self {
        Self::over(root, Input::Reader(Box::new(reader)), limits)
    }

    fn over(root: Target, input: Input<'a>, limits: Limits) -> Self {
        Self { state: State::Unopened(input), root, kinds: Vec::new(), wanted: Vec::new(), limits }
    }

    fn read_next(&mut self) -> Result<Option<T>> {
        let (root, limits) = (self.root, self.limits);
        let mut reader = match std::mem::replace(&mut self.state, State::Ended) {
            State::Unopened(input) => {
                let scanner = Scanner::new(root.schema()?, root.expect(None)?, input, limits);
                Box::new(Reader::new(scanner))
            }
            State::Open(reader) => reader,
            State::Ended => return Ok(None),
        };
        for kind in &self.kinds[self.wanted.len()..] {
            let item = kind.target.within(root).expect(None)?;
            self.wanted.push(Wanted { names: names_matching(root.schema()?, &kind.name)?, item });
        }
        let Some(index) = seek(&mut reader.scanner, &self.wanted)? else {
            return reader.scanner.finish().map(|()| None);
        };
        reader.stack = StackBudget::starting_here(limits.stack_bytes);
        let item = reader.opened_element(|reader| match &self.kinds[index].read {
            Read::Itself(read) => read(reader),
            Read::Mapped(read) => read(reader),
        })?;
        self.state = State::Open(reader);
        Ok(Some(item))
    }
}

/// Opens the next wanted element, if there is one, and says which kind it is.
fn seek(scanner: &mut Scanner<'_>, wanted: &[Wanted]) -> Result<Option<usize>> {
    let element = loop {
        match scanner.advance()? {
            Step::Eof => return Ok(None),
            Step::Start(_) => {}
            Step::Text | Step::Value | Step::End => continue,
        }
        if let Some(element) = scanner
            .frame()
            .and_then(|frame| frame.element)
            .filter(|e| wanted.iter().any(|kind| kind.names.contains(&e.name_id)))
        {
            break element;
        }
    };
    let schema = scanner.validator.schema;
    let declared = scanner.frame().map_or(element.type_id, |frame| frame.declared);
    let fits = |kind: &Wanted| match kind.item {
        _ if !kind.names.contains(&element.name_id) => false,
        Expect::Type { type_id, .. } => schema.same_shape(type_id, declared),
        Expect::Element(id) => std::ptr::eq(schema.element(id), element),
        Expect::AnyGlobal => schema
            .element_named(&element.name.qualified)
            .is_some_and(|id| std::ptr::eq(schema.element(id), element)),
        Expect::Anything => true,
    };
    wanted.iter().position(fits).map(Some).ok_or_else(|| {
        let type_name = quoted(schema.type_of(declared).name.local());
        let message = format!(
            "{} has the type {type_name}, which is not the stream's item type",
            quoted(element.name.local())
        );
        scanner.refuse(Diagnostic::new(ErrorKind::Config, message))
    })
}

fn names_matching(schema: &Schema, name: &str) -> Result<Vec<u32>> {
    let (namespace, local) = split_expanded(name)?;
    let declared = || {
        schema
            .all_elements()
            .filter(|element| name == local || schema.uri(&element.name) == namespace)
    };
    let named = declared().filter(|element| element.name.local() == local);
    let names = distinct(named.map(|element| element.name_id));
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
    Ok(names)
}

impl<T> Iterator for Stream<'_, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.inner.next()
    }
}

impl<T> Iterator for SendStream<'_, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.read_next().transpose()
    }
}

impl<T> FusedIterator for Stream<'_, T> {}

impl<T> FusedIterator for SendStream<'_, T> {}

impl<T> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

impl<T> fmt::Debug for SendStream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Stream");
        self.kinds.iter().for_each(|kind| _ = fields.field("name", &kind.name));
        fields.finish_non_exhaustive()
    }
}
