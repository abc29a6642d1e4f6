//! Assertions and type alternatives.

use std::sync::Arc;

use xsdbind_runtime::description as d;
use xsdbind_runtime::engine::sort::sort;
use xsdbind_runtime::engine::{Builtin, Datatype, asserting, check_test, quoted};

use super::{Builder, all};
use crate::ErrorKind;
use crate::model::{Alternative, Block, Test, TypeId};
use crate::resolve::builtins::is_builtin;
use crate::resolve::derivation::{derives, describe};
use crate::resolve::faults::PARTICLE_BYTES;
use crate::resolve::item::Item;

impl<'s> Builder<'_, 's> {
    /// The children of `body` that have this tag: `assert` or `assertion`.
    pub(super) fn assertions(&mut self, body: Item<'s>, tag: &str) -> Option<Vec<Arc<Test>>> {
        all(body.children().filter(|child| child.tag() == tag).map(|child| self.test(child)))
    }

    /// Those of an element of the type `declared`. The last is the default, stated or not.
    pub(super) fn alternatives(
        &mut self,
        element: Item<'s>,
        declared: TypeId,
        barred: Block,
    ) -> Option<Vec<Alternative>> {
        let items = Vec::from_iter(element.children().filter(|child| child.tag() == "alternative"));
        let Some((last, others)) = items.split_last() else { return Some(Vec::new()) };
        if let Some(early) = others.iter().find(|item| !item.has("test")) {
            return self
                .faults
                .refuse(&early.span(), "only the last alternative can lack a `test`");
        }
        let mut alternatives =
            all(items.iter().map(|item| self.alternative(*item, declared, barred)))?;
        alternatives
            .extend(last.has("test").then_some(Alternative { test: None, type_id: declared }));
        Some(alternatives)
    }

    fn alternative(
        &mut self,
        item: Item<'s>,
        declared: TypeId,
        barred: Block,
    ) -> Option<Alternative> {
        let test = if item.has("test") { Some(self.test(item)?) } else { None };
        let (model, type_id) = (&self.model, self.type_of(item, "type")?);
        if !is_builtin(model, type_id, Builtin::Error) && !derives(model, type_id, declared, barred)
        {
            let [own, declared] = [type_id, declared].map(|id| describe(model, id));
            let message = format!("{own} cannot stand for {declared}, which the element declares");
            return self.faults.refuse(&item.span_of("type"), message);
        }
        Some(Alternative { test, type_id })
    }

    fn test(&mut self, item: Item<'s>) -> Option<Arc<Test>> {
        let (source, span) = (item.token("test")?, item.span_of("test"));
        let is_used = |(prefix, _): &&(String, String)| {
            !prefix.is_empty() && source.contains(&format!("{prefix}:"))
        };
        let mut prefixes = Vec::from_iter(item.node.bindings.in_scope().filter(is_used).cloned());
        sort(&mut prefixes);
        let bytes: usize = prefixes.iter().map(|(prefix, uri)| prefix.len() + uri.len()).sum();
        self.faults.spend(&span, (bytes + item.xpath_namespace().len()) / PARTICLE_BYTES)?;
        let words = |text: String| Vec::from_iter(text.split_whitespace()).join(" ");
        let test = Test {
            source: source.to_owned(),
            prefixes,
            default_namespace: item.xpath_namespace().to_owned(),
            message: item.doc().filter(|_| item.tag() != "alternative").map(words),
            place: self.place(item),
            span,
        };
        match check_test(test.described(&test.pairs()), item.tag() != "alternative") {
            Ok(()) => Some(Arc::new(test)),
            Err(error) => {
                let cause = error.first();
                if cause.kind == ErrorKind::Config && std::mem::replace(&mut self.lacks_xpath, true)
                {
                    return None;
                }
                let message =
                    format!("the test {} cannot be evaluated: {}", quoted(source), cause.message);
                self.faults.add(&test.span, message).help = cause.help.clone();
                None
            }
        }
    }

    fn place(&mut self, item: Item) -> (String, u64) {
        let file = &item.document.file;
        let find = || file.text.match_indices('\n').map(|(offset, _)| offset).collect();
        let breaks = self.line_breaks.entry(item.file).or_insert_with(find);
        let line = 1 + breaks.partition_point(|offset| *offset < item.node.bytes.start) as u64;
        (file.path.file_name().unwrap_or_default().to_string_lossy().into_owned(), line)
    }
}

/// `base`, restricted by these assertions.
pub(super) fn with_assertions(base: Arc<Datatype>, tests: &[Arc<Test>]) -> Arc<Datatype> {
    let prefixes = Vec::from_iter(tests.iter().map(|test| test.pairs()));
    let tests = tests.iter().zip(&prefixes).map(|(test, prefixes)| test.described(prefixes));
    asserting(base, &Vec::from_iter(tests))
}

impl Test {
    /// Its prefixes, for [`Self::described`].
    pub(crate) fn pairs(&self) -> Vec<(&str, &str)> {
        self.prefixes.iter().map(|(prefix, uri)| (prefix.as_str(), uri.as_str())).collect()
    }

    /// As the runtime takes it.
    pub(crate) fn described<'a>(&'a self, prefixes: &'a [(&'a str, &'a str)]) -> d::Test<'a> {
        d::Test::new(&self.source, &self.place.0, self.place.1)
            .prefixes(prefixes)
            .default_namespace(&self.default_namespace)
            .message(self.message.as_deref().unwrap_or_default())
    }
}
