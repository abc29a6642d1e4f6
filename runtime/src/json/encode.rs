//! From the tree of a valid value to JSON, one declared element at a time.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashSet;

use serde::{Serialize, Serializer, ser};

use super::alternatives::declared_in;
use super::keys::{
    self, ANY, ATTRIBUTE_ORDER, CONTENT, INSTANCE, KeyCache, Keys, NAMESPACES, NIL, ORDER, TYPE,
    VALUE,
};
use super::order;
use super::scalar::{self, Literal};
use crate::datatype::Scope;
use crate::schema::{Body, Content, ContentModel, Expect, Schema, Target, TypeId, XSI, broken};
use crate::simple::Checked;
use crate::stack::StackBudget;
use crate::tree::{InScope, Tree, Typing};
use crate::xml::{self, Bindings, is_prefix_in_values, mentioned_prefixes, predefined};
use crate::{Limits, Result, read};

/// What a serializer is handed.
pub(crate) enum Output<'a> {
    Literal(Literal),
    String(Cow<'a, str>),
    Array(Vec<Self>),
    Object(Vec<Entry<'a>>),
    /// An element with its declared type, which is looked at only when its turn comes.
    Element(&'a Encoder<'a>, u32, TypeId),
}

type Entry<'a> = (Cow<'a, str>, Output<'a>);

pub(crate) struct Encoder<'a> {
    schema: &'static Schema,
    tree: &'a Tree<'a>,
    keys: RefCell<KeyCache<'static>>,
    /// Those of the element at hand, each after its slot.
    children: RefCell<Vec<(usize, u32)>>,
    stack: StackBudget,
}

pub(crate) fn serialize<S: Serializer>(
    tree: &Tree<'_>,
    target: Target,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let (schema, expect) = target
        .schema()
        .and_then(|schema| Ok((schema, target.expect(None)?)))
        .map_err(ser::Error::custom)?;
    let stack = StackBudget::starting_here(Limits::default().stack_bytes);
    let encoder =
        &Encoder { schema, tree, keys: RefCell::default(), children: RefCell::default(), stack };
    match (expect, tree.typing(0).element) {
        (Expect::Type { type_id, .. }, _) => Output::Element(encoder, 0, type_id),
        (Expect::AnyGlobal, Some(root)) => {
            named(keys::document_key(schema, &root.name), encoder.child(0))
        }
        _ => encoder.child(0),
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
            Self::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Element(encoder, id, declared) => {
                encoder.element(*id, *declared).map_err(ser::Error::custom)?.serialize(serializer)
            }
        }
    }
}

impl<'a> Encoder<'a> {
    fn child(&'a self, id: u32) -> Output<'a> {
        match self.tree.typing(id) {
            typing @ Typing { element: Some(element), is_wild: false, .. } => {
                Output::Element(self, id, declared_in(self.tree, id, element, typing))
            }
            _ => self.open_element(id, &mut Bindings::default()),
        }
    }

    fn element(&'a self, id: u32, declared: TypeId) -> Result<Output<'a>> {
        if self.stack.is_spent() {
            return Err(self.stack.fault().into());
        }
        let (schema, tree, mut scope) = (self.schema, self.tree, Bindings::default());
        let Typing { element, type_id, is_nil, .. } = tree.typing(id);
        if !is_nil && schema.same_body(declared, TypeId::ANY_TYPE) {
            scope.push("", tree.name(id).namespace, false);
            return Ok(self.open_content(id, 1, &mut scope));
        }
        let (body, mut entries) = (schema.body(type_id), Vec::new());
        if id == 0 || !tree.attributes(id).is_empty() {
            entries = self.attributes(id, declared, &mut scope)?;
        }
        match &body.content {
            _ if is_nil && entries.len() == 1 => return Ok(Output::Literal(Literal::Null)),
            _ if is_nil => {}
            Content::Empty => {}
            Content::Simple(datatype) => {
                let text = tree.text(id, id);
                let default = element.and_then(|element| element.value.as_ref());
                let value =
                    if text.is_empty() && default.is_some_and(|default| !default.text.is_empty()) {
                        string("")
                    } else {
                        scalar::encode(text, datatype, Scope::Document(&InScope(tree, id)))?
                    };
                if entries.is_empty() && body.attributes.is_empty() && body.any_attribute.is_none()
                {
                    return Ok(value);
                }
                entries.push((VALUE.into(), value));
            }
            Content::Elements { model, mixed: false } => {
                self.children(id, body, model, &mut entries)?
            }
            Content::Elements { .. } => {
                let keys = self.keys.borrow_mut().of(schema, body);
                let key = |child| self.slot(&keys, child).map_or(ANY, |slot| keys.slots[slot].key);
                let nodes = self.nodes(id, |child| named(key(child), self.child(child)));
                entries.extend((!nodes.is_empty()).then(|| (CONTENT.into(), Output::Array(nodes))));
            }
        }
        Ok(Output::Object(entries))
    }

    /// With the `$namespaces` that they need, or on the root, that any string may.
    fn attributes(
        &self,
        id: u32,
        declared: TypeId,
        scope: &mut Bindings,
    ) -> Result<Vec<Entry<'a>>> {
        let (schema, tree, typing) = (self.schema, self.tree, self.tree.typing(id));
        let (body, place) = (schema.body(typing.type_id), InScope(tree, id));
        let (keys, mut entries, mut nil) =
            (self.keys.borrow_mut().of(schema, body), Vec::new(), None);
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
                        (keys.attributes[index].to_string().into(), value)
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
        let (schema, tree, mut id) = (self.schema, self.tree, 0);
        let original = tree.original.iter().flat_map(|original| original.prefixes.iter());
        let original: Vec<_> =
            original.filter(|(prefix, _)| is_prefix_in_values(prefix, tree.strings())).collect();
        let mut unseen: HashSet<_> = original.iter().map(|(prefix, _)| *prefix).collect();
        while id < tree.end(0) && !unseen.is_empty() {
            let typing @ Typing { element, type_id, is_wild, is_nil } = tree.typing(id);
            if is_wild
                || !is_nil
                    && element.is_some_and(|e| {
                        schema.same_body(declared_in(tree, id, e, typing), TypeId::ANY_TYPE)
                    })
            {
                id = tree.end(id);
                continue;
            }
            let body = schema.body(type_id);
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

    fn children(
        &'a self,
        id: u32,
        body: &'static Body,
        model: &ContentModel,
        entries: &mut Vec<Entry<'a>>,
    ) -> Result<()> {
        let (tree, keys) = (self.tree, self.keys.borrow_mut().of(self.schema, body));
        let mut children = self.children.borrow_mut();
        children.clear();
        for child in tree.children(id) {
            children.push((self.slot(&keys, child).ok_or_else(|| broken(ANY))?, child));
        }
        entries.reserve(children.len().min(keys.slots.len()));
        let entry = |group: &[(usize, u32)]| {
            let (slot, mut items) =
                (&keys.slots[group[0].0], group.iter().map(|(_, child)| self.child(*child)));
            let only = if slot.is_array { None } else { items.next() };
            (slot.key.into(), only.unwrap_or_else(|| Output::Array(items.collect())))
        };
        if keys.is_linear && children.is_sorted() {
            entries.extend(children.chunk_by(|a, b| a.0 == b.0).map(entry));
            return Ok(());
        }
        let slots: Vec<_> = children.iter().map(|(slot, _)| *slot).collect();
        let wild = children.iter().filter(|(slot, _)| keys.slots[*slot].element.is_none());
        let wild: Vec<_> = wild.map(|(_, child)| tree.name(*child).namespace).collect();
        children.sort_unstable();
        let mut groups: Vec<_> = children.chunk_by(|a, b| a.0 == b.0).collect();
        let counts = groups.iter().map(|group| (group[0].0, group.len())).collect();
        let usual = order::usual(self.schema, model, &keys, counts, &wild);
        let is_usual = usual.iter().map(|group| &groups[*group][0].0).eq(&slots);
        // In the order in which each first came, which reads most like the document.
        groups.sort_unstable_by_key(|group| group[0].1);
        entries.extend(groups.into_iter().map(entry));
        let order = slots.iter().map(|slot| string(keys.slots[*slot].key));
        entries.extend((!is_usual).then(|| (ORDER.into(), Output::Array(order.collect()))));
        Ok(())
    }

    fn slot(&self, keys: &Keys<'_>, child: u32) -> Option<usize> {
        let Typing { element, is_wild, .. } = self.tree.typing(child);
        keys.slot_of(element.filter(|_| !is_wild))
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
