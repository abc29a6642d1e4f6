//! From the tree of a valid value to JSON, one declared element at a time.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer, ser};

use super::alternatives::declared_in;
use super::keys::{
    self, ANY, ATTRIBUTE_ORDER, CONTENT, INSTANCE, KeyCache, Keys, NAMESPACES, NIL, ORDER, TYPE,
    VALUE,
};
use super::order;
use super::scalar::{self, Literal};
use crate::datatype::{Datatype, Scope};
use crate::schema::{Body, Content, ContentModel, Expect, Schema, Target, TypeId, XSI, broken};
use crate::simple::Checked;
use crate::stack::StackBudget;
use crate::tree::{InScope, Label, Tree, Typing};
use crate::xml::{self, Bindings, is_prefix_in_values, mentioned_prefixes, predefined};
use crate::{Error, Limits, Result, read};

/// What a serializer is handed.
pub(crate) enum Output<'a> {
    Literal(Literal),
    String(Cow<'a, str>),
    Array(Vec<Self>),
    Object(Vec<Entry<'a>>),
    Doubles(Vec<f64>),
    Child(Child<'a>),
}

type Entry<'a> = (Cow<'a, str>, Output<'a>);

/// An element, which is looked at only when its turn comes.
pub(crate) struct Child<'a>(&'a Encoder<'a>, u32);

/// Some children of one element, as an array.
struct Members<'a>(&'a Encoder<'a>, &'a [Member]);

/// A child, after its slot.
type Member = (usize, u32);

struct Encoder<'a> {
    schema: &'static Schema,
    tree: &'a Tree<'a>,
    /// The type that the root stands for, if it is no element.
    root_type: Option<TypeId>,
    /// By label.
    forms: Vec<Form>,
    keys: RefCell<KeyCache<'static>>,
    /// To be used again, so that no element allocates.
    spare: RefCell<Vec<Vec<Member>>>,
    stack: StackBudget,
}

/// What holds for all elements of one name and type.
struct Form {
    body: &'static Body,
    /// Unless it has attributes, it is its text.
    is_string: bool,
    keys: OnceCell<Rc<Keys<'static>>>,
    /// The keys of the last parent that it had, and its slot among those.
    slot: Cell<(*const Keys<'static>, usize)>,
}

pub(crate) fn serialize<S: Serializer>(
    tree: &Tree<'_>,
    target: Target,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let schema = target.schema().map_err(ser::Error::custom)?;
    let expect = target.expect(None).map_err(ser::Error::custom)?;
    let encoder = &Encoder {
        schema,
        tree,
        root_type: if let Expect::Type { type_id, .. } = expect { Some(type_id) } else { None },
        forms: tree.labels().iter().map(|label| Form::new(schema, label)).collect(),
        keys: RefCell::default(),
        spare: RefCell::default(),
        stack: StackBudget::starting_here(Limits::default().stack_bytes),
    };
    let root = Output::Child(Child(encoder, 0));
    match (expect, tree.typing(0).element) {
        (Expect::AnyGlobal, Some(element)) => {
            named(keys::document_key(schema, &element.name), root)
        }
        _ => root,
    }
    .serialize(serializer)
}

impl Serialize for Output<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Literal(Literal::Null) => serializer.serialize_unit(),
            Self::Literal(Literal::Boolean(value)) => serializer.serialize_bool(*value),
            Self::Literal(Literal::Integer(value)) => serializer.serialize_i64(*value),
            Self::Literal(Literal::Unsigned(value)) => serializer.serialize_u64(*value),
            Self::Literal(Literal::Float(value)) => serializer.serialize_f64(*value),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(entries) => begin_object(serializer, entries, 0)?.end(),
            Self::Doubles(items) => serializer.collect_seq(items),
            Self::Child(child) => child.serialize(serializer),
        }
    }
}

impl Serialize for Child<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(encoder @ Encoder { tree, .. }, id) = *self;
        if encoder.form(id).is_string && id > 0 && tree.attributes(id).is_empty() {
            return serializer.serialize_str(tree.text(id, id));
        }
        encoder.element(id, serializer)
    }
}

impl Serialize for Members<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|(_, id)| Child(self.0, *id)))
    }
}

impl Form {
    fn new(schema: &'static Schema, label: &Label<'_>) -> Self {
        let Typing { element, type_id, is_wild, .. } = label.typing;
        let body = schema.body(type_id);
        let is_string = element.is_some_and(|element| element.type_id == type_id && !is_wild)
            && is_bare(body)
            && body.datatype().is_some_and(|datatype| scalar::is_string(datatype));
        Self { body, is_string, keys: OnceCell::new(), slot: Cell::new((std::ptr::null(), 0)) }
    }
}

impl<'a> Encoder<'a> {
    fn element<S: Serializer>(&'a self, id: u32, serializer: S) -> Result<S::Ok, S::Error> {
        if self.stack.is_spent() {
            return Err(ser::Error::custom(Error::from(self.stack.fault())));
        }
        let (tree, body, is_nil) = (self.tree, self.form(id).body, self.tree.typing(id).is_nil);
        let Some(declared) = self.declared_type(id) else {
            return self.open(id).serialize(serializer);
        };
        let mut entries = Vec::new();
        if id == 0 || !tree.attributes(id).is_empty() {
            entries = self.attributes(id, declared).map_err(ser::Error::custom)?;
        }
        match &body.content {
            _ if is_nil && entries.len() == 1 => return serializer.serialize_unit(),
            _ if is_nil => {}
            Content::Empty => {}
            Content::Simple(datatype) => {
                let value = self.value(id, datatype).map_err(ser::Error::custom)?;
                if entries.is_empty() && is_bare(body) {
                    return value.serialize(serializer);
                }
                let mut object = begin_object(serializer, &entries, 1)?;
                return object.serialize_entry(VALUE, &value).and_then(|()| object.end());
            }
            Content::Elements { model, mixed: false } => {
                return self.children(id, model, &entries, serializer);
            }
            Content::Elements { .. } => entries.extend(self.mixed(id)),
        }
        Output::Object(entries).serialize(serializer)
    }

    /// The type that its JSON follows, unless it is open content.
    #[inline]
    fn declared_type(&self, id: u32) -> Option<TypeId> {
        let typing = self.tree.typing(id);
        let declared = match (self.root_type, typing.element) {
            (Some(type_id), _) if id == 0 => type_id,
            (_, Some(element)) if !typing.is_wild => declared_in(self.tree, id, element, typing),
            _ => return None,
        };
        (typing.is_nil || !self.schema.same_body(declared, TypeId::ANY_TYPE)).then_some(declared)
    }

    #[inline]
    fn value(&self, id: u32, datatype: &Datatype) -> Result<Output<'a>> {
        let (text, element) = (self.tree.text(id, id), self.tree.typing(id).element);
        let default = || element.and_then(|element| element.value.as_ref());
        if text.is_empty() && default().is_some_and(|default| !default.text.is_empty()) {
            return Ok(string(""));
        }
        scalar::encode(text, datatype, Scope::Document(&InScope(self.tree, id)))
    }

    /// With the `$namespaces` that they need, or on the root, that any string may.
    fn attributes(&'a self, id: u32, declared: TypeId) -> Result<Vec<Entry<'a>>> {
        let (schema, tree, typing) = (self.schema, self.tree, self.tree.typing(id));
        let (body, keys, place) = (self.form(id).body, self.keys(id), InScope(tree, id));
        let (scope, mut entries, mut nil) = (&mut Bindings::default(), Vec::new(), None);
        for attribute @ xml::Attribute { name, value, .. } in tree.attributes_of(id) {
            let is_instance = |key: &&str| name.known == XSI && key["@xsi:".len()..] == *name.local;
            entries.push(
                match (INSTANCE.into_iter().find(is_instance), body.attribute_named(name)) {
                    (Some(NIL), _) => {
                        nil = Some((NIL.into(), Output::Literal(Literal::Boolean(typing.is_nil))));
                        continue;
                    }
                    (Some(TYPE), _) => {
                        (TYPE.into(), string(keys::type_key(schema, declared, typing.type_id)))
                    }
                    (Some(key), _) => (key.into(), string(value)),
                    (None, Some(index)) => {
                        let value = scalar::encode(
                            value,
                            &body.attributes[index].datatype,
                            Scope::Document(&place),
                        )?;
                        (keys.attributes[index].as_str().into(), value)
                    }
                    (None, None) => {
                        let kept = read::foreign::attribute(schema, attribute, &place);
                        for binding in &kept.bindings.0 {
                            bind(scope, 0, &binding.prefix, &binding.uri);
                        }
                        // The name is expanded where it would take the key of a declared attribute.
                        let mut key = prefixed("@", name);
                        if keys.attribute_rank(&key).0 != usize::MAX
                            || !name.prefix.is_empty()
                                && !bind(scope, 0, name.prefix, name.namespace)
                        {
                            key = format!("@{{{}}}{}", name.namespace, name.local).into();
                        }
                        (key, Output::String(kept.value.into()))
                    }
                },
            );
        }
        if id == 0 {
            self.prefixes_in_strings().for_each(|(prefix, uri)| _ = bind(scope, 0, prefix, uri));
        }
        let is_usual = entries.is_sorted_by_key(|(key, _): &Entry<'_>| keys.attribute_rank(key));
        Ok(with_order(entries, is_usual, namespaces(scope, 0).into_iter().chain(nil)))
    }

    /// Those of the document that the value was read from, where a declared text or attribute seems to
    /// use them. QNames and open content have their own ways to keep a namespace.
    fn prefixes_in_strings(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let (tree, mut id) = (self.tree, 0);
        let original = tree.original.iter().flat_map(|original| original.prefixes.iter());
        let original: Vec<_> =
            original.filter(|(prefix, _)| is_prefix_in_values(prefix, tree.strings())).collect();
        let mut unseen: HashSet<_> = original.iter().map(|(prefix, _)| *prefix).collect();
        while id < tree.end(0) && !unseen.is_empty() {
            let is_undeclared = tree.typing(id).element.is_none() && !tree.typing(id).is_wild;
            if self.declared_type(id).is_none() && !is_undeclared {
                id = tree.end(id);
                continue;
            }
            let body = self.form(id).body;
            let attributes = tree.attributes_of(id).filter_map(|a| {
                Some((a.value, Some(&body.attributes[body.attribute_named(a.name)?].datatype)))
            });
            for (text, datatype) in
                attributes.chain(tree.texts(id).map(|(_, text)| (text, body.datatype())))
            {
                let is_names =
                    datatype.filter(|datatype| datatype.has_qnames()).is_some_and(|datatype| {
                        let value = datatype.parse(text, Scope::Document(&InScope(tree, id)));
                        value.is_ok_and(|value| Checked::new(value, text, datatype).has_qnames())
                    });
                mentioned_prefixes(text)
                    .filter(|_| !is_names)
                    .for_each(|prefix| _ = unseen.remove(prefix));
            }
            id += 1;
        }
        original.into_iter().filter(move |(prefix, _)| !unseen.contains(prefix))
    }

    /// The object of an element that holds only elements. `first` are the entries before theirs.
    fn children<S: Serializer>(
        &'a self,
        id: u32,
        model: &ContentModel,
        first: &[Entry<'_>],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let (keys, mut members) =
            (self.keys(id), self.spare.borrow_mut().pop().unwrap_or_default());
        let (mut count, mut is_sorted) = (0, true);
        for child in self.tree.children(id) {
            let slot = self.slot(keys, child).ok_or_else(|| ser::Error::custom(broken(ANY)))?;
            let last = members.last().map(|(last, _)| *last);
            count += usize::from(last != Some(slot));
            is_sorted &= last <= Some(slot);
            members.push((slot, child));
        }
        let mut order = None;
        if count > 1 && !(keys.is_linear && is_sorted) {
            order = self.regroup(model, keys, &mut members);
            count = groups(&members).count() + usize::from(order.is_some());
        }
        let mut object = begin_object(serializer, first, count)?;
        for group in groups(&members) {
            match &keys.slots[group[0].0] {
                slot if slot.is_array => object.serialize_entry(slot.key, &Members(self, group)),
                slot => object.serialize_entry(slot.key, &Child(self, group[0].1)),
            }?;
        }
        if let Some(order) = order {
            object.serialize_entry(ORDER, &order)?;
        }
        members.clear();
        self.spare.borrow_mut().push(members);
        object.end()
    }

    /// Brings the children of each slot together. Gives their keys as they came, if that is unusual.
    fn regroup<'k>(
        &self,
        model: &ContentModel,
        keys: &Keys<'k>,
        members: &mut Vec<Member>,
    ) -> Option<Vec<&'k str>> {
        let slots: Vec<_> = members.iter().map(|(slot, _)| *slot).collect();
        let wild = members.iter().filter(|(slot, _)| keys.slots[*slot].element.is_none());
        let wild: Vec<_> = wild.map(|(_, child)| self.tree.name(*child).namespace).collect();
        members.sort_unstable();
        let mut groups: Vec<_> = groups(members).collect();
        let counts = groups.iter().map(|group| (group[0].0, group.len())).collect();
        let usual = order::usual(self.schema, model, keys, counts, &wild);
        let is_usual = usual.iter().map(|group| &groups[*group][0].0).eq(&slots);
        // In the order in which each first came, which reads most like the document.
        groups.sort_unstable_by_key(|group| group[0].1);
        *members = groups.concat();
        (!is_usual).then(|| slots.iter().map(|slot| keys.slots[*slot].key).collect())
    }

    fn mixed(&'a self, id: u32) -> Option<Entry<'a>> {
        let keys = self.keys(id);
        let key = |child| self.slot(keys, child).map_or(ANY, |slot| keys.slots[slot].key);
        let nodes = self.nodes(id, |child| named(key(child), Output::Child(Child(self, child))));
        (!nodes.is_empty()).then(|| (CONTENT.into(), Output::Array(nodes)))
    }

    #[inline]
    fn form(&self, id: u32) -> &Form {
        &self.forms[self.tree.label(id)]
    }

    #[inline]
    fn keys(&self, id: u32) -> &Keys<'static> {
        let form = self.form(id);
        form.keys.get_or_init(|| self.keys.borrow_mut().of(self.schema, form.body))
    }

    #[inline]
    fn slot(&self, keys: &Keys<'static>, child: u32) -> Option<usize> {
        let known = &self.form(child).slot;
        if !std::ptr::eq(known.get().0, keys) {
            let Typing { element, is_wild, .. } = self.tree.typing(child);
            known.set((keys, keys.slot_of(element.filter(|_| !is_wild))?));
        }
        Some(known.get().1)
    }

    /// An element's text, instructions and children, in their order.
    fn nodes(&self, id: u32, mut child: impl FnMut(u32) -> Output<'a>) -> Vec<Output<'a>> {
        let (mut nodes, some) =
            (Vec::new(), |text: &'a str| (!text.is_empty()).then(|| string(text)));
        for run in self.tree.children(id).chain([id]) {
            let (text, mut start) = (self.tree.text(id, run), 0);
            for xml::Instruction { offset, target, data } in self.tree.instructions(id, run) {
                nodes.extend(some(&text[std::mem::replace(&mut start, *offset)..*offset]));
                nodes.push(named(format!("?{target}"), string(data)));
            }
            nodes.extend(some(&text[start..]));
            nodes.extend((run != id).then(|| child(run)));
        }
        nodes
    }

    /// What a wildcard let in, or the content of an element of `xs:anyType`.
    fn open(&self, id: u32) -> Output<'a> {
        let (typing, scope) = (self.tree.typing(id), &mut Bindings::default());
        let is_type = id == 0 && self.root_type.is_some();
        if !is_type && (typing.is_wild || typing.element.is_none()) {
            return self.open_element(id, scope);
        }
        scope.push("", self.tree.name(id).namespace, false);
        self.open_content(id, 1, scope)
    }

    /// An object of one key, the element's name. The limit on depth bounds this recursion.
    fn open_element(&self, id: u32, scope: &mut Bindings) -> Output<'a> {
        let (name, mark) = (self.tree.name(id), scope.mark());
        bind(scope, mark, name.prefix, name.namespace);
        named(prefixed("", name), self.open_content(id, mark, scope))
    }

    fn open_content(&self, id: u32, mark: usize, scope: &mut Bindings) -> Output<'a> {
        let tree = self.tree;
        let texts =
            tree.texts(id).map(|(_, text)| text).chain(tree.attributes_of(id).map(|a| a.value));
        let in_names = tree.attributes_of(id).map(|attribute| attribute.name.prefix);
        let declared = tree.declared(id).map(|(prefix, _)| prefix);
        for prefix in declared.chain([""]).chain(texts.flat_map(mentioned_prefixes)).chain(in_names)
        {
            tree.namespace(id, prefix).map(|uri| bind(scope, mark, prefix, uri));
        }
        let attributes: Vec<_> =
            tree.attributes_of(id).map(|a| (prefixed("@", a.name), string(a.value))).collect();
        let is_usual = attributes.is_sorted_by_key(|(key, _)| key);
        let (mut entries, text) =
            (with_order(attributes, is_usual, namespaces(scope, mark)), tree.text(id, id));
        if tree.end(id) > id + 1 || tree.instructions(id, id).next().is_some() {
            let nodes = self.nodes(id, |child| self.open_element(child, scope));
            entries.push((CONTENT.into(), Output::Array(nodes)));
        } else if !entries.is_empty() && !text.is_empty() {
            entries.push((VALUE.into(), string(text)));
        }
        scope.leave(mark);
        if entries.is_empty() { string(text) } else { Output::Object(entries) }
    }
}

pub(super) fn string(text: &str) -> Output<'_> {
    Output::String(text.into())
}

/// Whether a value of the type stands alone, and not in an object.
fn is_bare(body: &Body) -> bool {
    body.attributes.is_empty() && body.any_attribute.is_none()
}

#[inline]
fn groups(members: &[Member]) -> impl Iterator<Item = &[Member]> {
    members.chunk_by(|a, b| a.0 == b.0)
}

/// One that starts with these entries, and will have so many more.
#[inline]
fn begin_object<S: Serializer>(
    serializer: S,
    entries: &[Entry<'_>],
    more: usize,
) -> Result<S::SerializeMap, S::Error> {
    let mut object = serializer.serialize_map(Some(entries.len() + more))?;
    entries.iter().try_for_each(|(key, value)| object.serialize_entry(key, value))?;
    Ok(object)
}

fn named<'a>(key: impl Into<Cow<'a, str>>, value: Output<'a>) -> Output<'a> {
    Output::Object(vec![(key.into(), value)])
}

fn prefixed(start: &str, name: xml::Name<'_>) -> Cow<'static, str> {
    let mut key = start.to_owned();
    name.push_to(&mut key);
    key.into()
}

/// Binds a prefix on the element of `mark`, unless that needs it for another namespace.
fn bind(scope: &mut Bindings, mark: usize, prefix: &str, uri: &str) -> bool {
    scope.since(mark, prefix).map(|bound| bound == uri).unwrap_or_else(|| {
        scope.push(prefix, uri, scope.since(0, prefix).or(predefined(prefix)) != Some(uri));
        true
    })
}

/// The entry that declares the bindings of the element of `mark`, if it has any.
fn namespaces(scope: &Bindings, mark: usize) -> Option<Entry<'static>> {
    let entry = |(prefix, uri): (&str, &str)| {
        (prefix.to_owned().into(), Output::String(uri.to_owned().into()))
    };
    let mut entries: Vec<Entry<'_>> = scope.undeclared(mark).map(entry).collect();
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    (!entries.is_empty()).then(|| (NAMESPACES.into(), Output::Object(entries)))
}

/// `first`, the attributes, and the entry that keeps them in an order that is not the usual one.
fn with_order<'a>(
    mut attributes: Vec<Entry<'a>>,
    is_usual: bool,
    first: impl IntoIterator<Item = Entry<'a>>,
) -> Vec<Entry<'a>> {
    if !is_usual {
        let keys = attributes.iter().map(|(key, _)| Output::String(key.clone())).collect();
        attributes.push((ATTRIBUTE_ORDER.into(), Output::Array(keys)));
    }
    attributes.splice(..0, first);
    attributes
}
