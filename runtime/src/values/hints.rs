//! What a document said that its Rust types have no field for.
//!
//! Each hint is filed under its element's path, and is written back wherever that path still
//! leads to an element that it fits.

use std::collections::HashMap;
use std::sync::Arc;

use compact_str::CompactString;

use super::AnyAttribute;
use crate::datatype::Value;
use crate::schema::TypeId;
use crate::validate::PathStep;
use crate::xml::{Binding, Declarations};

/// Paths start below the root.
#[derive(Debug, Clone, Default)]
pub(crate) struct Hints(Option<Arc<ByPath>>);

#[derive(Debug, Clone, Default)]
struct ByPath {
    hints: HashMap<Box<[PathStep]>, Arc<Hint>>,
    /// Of the elements that lack the usual prefix of their namespace.
    prefixes: HashMap<Box<[PathStep]>, CompactString>,
    longest_path: usize,
    declarations: Option<Arc<Declarations>>,
}

#[derive(Debug, Default)]
pub(crate) struct Hint {
    /// An `xsi:type` that does not change the Rust type.
    pub type_id: Option<TypeId>,
    /// `xsi:schemaLocation` and its like, and those that `type_id` adds to a simple value.
    pub attributes: Vec<AnyAttribute>,
    /// The element was empty, and took its default.
    pub was_empty: bool,
    /// The particles of an `xs:all`, as they came.
    pub order: Vec<u32>,
    /// The simple value under `type_id`.
    pub original: Option<Box<Original>>,
}

/// A simple value with an `xsi:type`. Its Rust type may spell it in a way that means something else
/// under that type: `01` as the `int` of a union, or a `QName` as a string whose prefix is gone.
#[derive(Debug)]
pub(crate) struct Original {
    pub text: String,
    /// Those that `text` seems to use.
    pub bindings: Vec<Binding>,
    /// As the type that the Rust value stands for.
    pub held: Value<'static>,
    /// As the `xsi:type`.
    pub actual: Value<'static>,
}

impl Hints {
    pub fn insert(&mut self, path: Box<[PathStep]>, hint: Hint) {
        let by_path = Arc::make_mut(self.0.get_or_insert_default());
        by_path.longest_path = by_path.longest_path.max(path.len());
        by_path.hints.insert(path, Arc::new(hint));
    }

    pub fn insert_prefix(&mut self, path: Box<[PathStep]>, prefix: CompactString) {
        let by_path = Arc::make_mut(self.0.get_or_insert_default());
        by_path.longest_path = by_path.longest_path.max(path.len());
        by_path.prefixes.insert(path, prefix);
    }

    #[inline]
    pub fn has_prefixes(&self) -> bool {
        self.0.as_ref().is_some_and(|by_path| !by_path.prefixes.is_empty())
    }

    /// `path` is asked for only if some element has a prefix of its own.
    pub fn prefix(&self, path: impl FnOnce() -> Vec<PathStep>) -> Option<CompactString> {
        let prefixes = &self.0.as_ref().filter(|_| self.has_prefixes())?.prefixes;
        prefixes.get(&path()[..]).cloned()
    }

    pub fn keep_declarations(&mut self, declarations: Declarations) {
        Arc::make_mut(self.0.get_or_insert_default()).declarations = Some(declarations.into());
    }

    pub fn declarations(&self) -> Option<Arc<Declarations>> {
        self.0.as_ref()?.declarations.clone()
    }

    #[inline]
    pub fn reach(&self, depth: usize) -> bool {
        self.0.as_ref().is_some_and(|by_path| depth <= by_path.longest_path)
    }

    pub fn get(&self, path: &[PathStep]) -> Option<Arc<Hint>> {
        self.0.as_ref()?.hints.get(path).cloned()
    }
}

impl Hint {
    pub fn is_empty(&self) -> bool {
        self.type_id.is_none()
            && self.attributes.is_empty()
            && !self.was_empty
            && self.order.is_empty()
    }

    /// Whether it holds data, and not only how the data was spelt.
    pub fn holds_data(&self) -> bool {
        self.attributes.iter().any(|attribute| attribute.name.namespace() != crate::schema::XSI_URI)
    }
}
