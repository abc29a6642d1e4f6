//! The names and types of a tree, each stored once.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::schema::{Element, NameKey, TypeId};
use crate::xml::search::same_name;
use crate::xml::{self, UNKNOWN_NAMESPACE};

const SLOTS: usize = 1024;
const PROBES: usize = 4;

/// What the validator made of an element.
#[derive(Clone, Copy)]
pub(crate) struct Typing<'s> {
    pub element: Option<&'s Element>,
    /// After `xsi:type`. It is `xs:anyType` where no validator was asked.
    pub type_id: TypeId,
    pub is_nil: bool,
    /// A wildcard let it in.
    pub is_wild: bool,
}

#[derive(Clone)]
pub(crate) struct Label<'s> {
    pub(super) namespace: Arc<str>,
    pub(super) known: u32,
    /// A validator gave it `typing`.
    #[cfg_attr(not(feature = "xsd11"), allow(dead_code))]
    pub(super) is_typed: bool,
    prefix: Box<str>,
    local: Box<str>,
    pub typing: Typing<'s>,
}

#[derive(Default)]
pub(super) struct Labels<'s> {
    pub all: Vec<Label<'s>>,
    pub bytes: usize,
    /// A name is looked for in only a few slots. One that is not found is stored again, so no
    /// choice of names can make this slow.
    slots: Vec<u32>,
    /// By the label of the name, and the address of the declaration, its type and its flags.
    typed: FxHashMap<(u32, usize, TypeId, bool, bool), u32>,
    /// The last label of an element that is just what its declaration says, in that one's slot.
    plain: Vec<(usize, u32)>,
    namespaces: HashSet<Arc<str>>,
}

impl Label<'_> {
    #[inline]
    pub fn name(&self) -> xml::Name<'_> {
        let Self { namespace, known, prefix, local, .. } = self;
        xml::Name { namespace, known: *known, prefix, local }
    }
}

impl<'s> Labels<'s> {
    #[inline]
    pub fn named(&mut self, name: xml::Name<'_>) -> u32 {
        let key = (NameKey::new(name.known, name.local.as_bytes()), name.prefix.len());
        let first = FxBuildHasher.hash_one(key) as usize % SLOTS;
        let is_it = |index: &&u32| {
            self.all.get(**index as usize).is_some_and(|old| {
                old.known == name.known
                    && same_name(old.local.as_bytes(), name.local.as_bytes())
                    && same_name(old.prefix.as_bytes(), name.prefix.as_bytes())
                    && (name.known != UNKNOWN_NAMESPACE || *old.namespace == *name.namespace)
            })
        };
        let found = self.slots.get(first..first + PROBES).unwrap_or_default().iter().find(is_it);
        found.copied().unwrap_or_else(|| self.add(name, first))
    }

    pub fn typed(&mut self, name: u32, typing: Typing<'s>) -> u32 {
        let address = typing.element.map_or(0, |element| std::ptr::from_ref(element).addr());
        let key = (name, address, typing.type_id, typing.is_nil, typing.is_wild);
        *self.typed.entry(key).or_insert_with(|| {
            self.all.push(Label { typing, is_typed: true, ..self.all[name as usize].clone() });
            self.all.len() as u32 - 1
        })
    }

    #[inline(always)]
    pub fn plain<'n>(&mut self, element: &'s Element, name: impl FnOnce() -> xml::Name<'n>) -> u32 {
        let address = std::ptr::from_ref(element).addr();
        // Declarations lie side by side, so few share a slot.
        let slot = address / size_of::<Element>() % SLOTS;
        match self.plain.get(slot) {
            Some(&(known, label)) if known == address => label,
            _ => self.add_plain(element, name(), (slot, address)),
        }
    }

    pub fn namespace(&mut self, uri: &str) -> Arc<str> {
        self.namespaces.get(uri).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(uri);
            self.bytes += uri.len();
            self.namespaces.insert(Arc::clone(&shared));
            shared
        })
    }

    #[cold]
    fn add_plain(
        &mut self,
        element: &'s Element,
        name: xml::Name<'_>,
        (slot, address): (usize, usize),
    ) -> u32 {
        let (name, type_id) = (self.named(name), element.type_id);
        let label = self.typed(name, Typing { element: Some(element), type_id, ..UNTYPED });
        self.plain.resize(SLOTS, (0, 0));
        self.plain[slot] = (address, label);
        label
    }

    #[cold]
    fn add(&mut self, name: xml::Name<'_>, first: usize) -> u32 {
        let (index, namespace) = (self.all.len() as u32, self.namespace(name.namespace));
        let (known, prefix, local) = (name.known, name.prefix.into(), name.local.into());
        self.all.push(Label { namespace, known, prefix, local, is_typed: false, typing: UNTYPED });
        self.bytes += 2 * size_of::<Label<'_>>() + name.prefix.len() + name.local.len();
        self.slots.resize(SLOTS + PROBES, u32::MAX);
        self.slots.copy_within(first..first + PROBES - 1, first + 1);
        self.slots[first] = index;
        index
    }
}

const UNTYPED: Typing<'static> =
    Typing { element: None, type_id: TypeId::ANY_TYPE, is_nil: false, is_wild: false };
