//! From JSON to a tree. Only its shape is checked here: the validator sees to the rest.

use std::collections::HashMap;

use compact_str::{CompactString, format_compact};

use super::keys::{
    self, ANY, ATTRIBUTE_ORDER, CONTENT, INSTANCE, KeyCache, Keys, NAMESPACES, NIL, ORDER, TYPE,
    VALUE,
};
use super::scalar::{self, Literal};
use super::tokens::{Json, Token};
use super::{foreign, order};
use crate::datatype::{Datatype, Scope};
use crate::error::quoted;
use crate::schema::{
    Body, Content, ContentModel, Element, Expect, NO_NAMESPACE, Schema, TypeId, XML, XML_URI, XSI,
    XSI_URI,
};
use crate::stack::StackBudget;
use crate::tree::Tree;
use crate::{Error, Limits, Result, xml};

pub(super) struct Decoder<'s> {
    pub schema: &'s Schema,
    pub tree: Tree<'s>,
    pub keys: KeyCache<'s>,
    /// The open elements, where a type alternative may inherit their attributes.
    pub ancestors: Vec<(u32, &'s Body)>,
    stack: StackBudget,
    /// By the schema's namespace: whether a name is in it.
    is_used: Vec<bool>,
    /// The number of each namespace that needed a prefix made up.
    invented: HashMap<CompactString, usize>,
    /// The text of the value at hand.
    text: String,
    /// For [`Entries::children`], so that no element allocates.
    spare: Vec<Vec<(usize, Json<'s>)>>,
}

/// The entries of an element's object, by their keys.
#[derive(Default)]
pub(super) struct Entries<'j> {
    pub attributes: Vec<Json<'j>>,
    /// Each with its slot, once that is known. Unknown keys are among them.
    pub children: Vec<(usize, Json<'j>)>,
    pub value: Option<Json<'j>>,
    pub content: Option<Json<'j>>,
    pub order: Option<Json<'j>>,
    pub attribute_order: Option<Json<'j>>,
    pub namespaces: Option<Json<'j>>,
}

pub(super) fn tree<'s>(json: Json<'s>, schema: &'s Schema, expect: Expect<'_>) -> Result<Tree<'s>> {
    let (tree, keys, ancestors, invented, text, spare) = Default::default();
    let (stack, is_used) = (
        StackBudget::starting_here(Limits::default().stack_bytes),
        vec![false; schema.namespaces.len()],
    );
    let mut decoder =
        Decoder { schema, tree, keys, ancestors, stack, is_used, invented, text, spare };
    match expect {
        Expect::Anything => decoder.child(None, json),
        Expect::Element(id) => decoder.child(Some(schema.element(id)), json),
        Expect::AnyGlobal => decoder.child(Some(global_element(schema, json)?), json.named()?),
        Expect::Type { type_id, .. } => decoder.element(None, type_id, json),
    }?;
    // Strings may rely on the prefixes that the names would have in XML.
    let Decoder { mut tree, is_used, .. } = decoder;
    for (index, namespace) in (0..).zip(&schema.namespaces) {
        if is_used[index as usize]
            && !matches!(index, NO_NAMESPACE | XML)
            && tree.binding(0, &namespace.prefix).is_none()
        {
            tree.outermost.push(&namespace.prefix, &namespace.uri, true);
        }
    }
    tree.alias_namespaces(schema);
    tree.finish()
}

impl<'j> Entries<'j> {
    pub fn of(json: Json<'j>) -> Result<Self> {
        let mut entries = Self::default();
        entries.add(json).map(|()| entries)
    }

    #[inline]
    fn add(&mut self, json: Json<'j>) -> Result<()> {
        for entry in json.object()? {
            let single = match entry.key() {
                key if key.starts_with('@') => {
                    self.attributes.push(entry);
                    continue;
                }
                VALUE => &mut self.value,
                CONTENT => &mut self.content,
                ORDER => &mut self.order,
                ATTRIBUTE_ORDER => &mut self.attribute_order,
                NAMESPACES => &mut self.namespaces,
                _ => {
                    self.children.push((0, entry));
                    continue;
                }
            };
            if single.replace(entry).is_some() {
                return Err(json.given_twice(entry.key()));
            }
        }
        Ok(())
    }

    fn attribute(&self, key: &str) -> Option<Json<'j>> {
        self.attributes.iter().copied().find(|entry| entry.key() == key)
    }
}

impl<'s> Decoder<'s> {
    pub fn open(&mut self, name: xml::Name<'_>, json: Json<'_>) -> Result<u32> {
        if self.stack.is_spent() {
            return Err(json.fault(self.stack.fault()));
        }
        Ok(self.tree.open(name, Some(json.index)))
    }

    pub fn add_attribute(
        &mut self,
        name: xml::Name<'_>,
        value: &str,
        json: Json<'_>,
    ) -> Result<()> {
        json.writable(value).map(|value| self.tree.add_attribute(name, value, json.extent()))
    }

    pub fn add_text(&mut self, text: &str, json: Json<'_>) -> Result<()> {
        json.writable(text).map(|text| self.tree.add_text(text, Some(json.extent())))
    }

    /// A prefix for a namespace in an attribute's name or in a value, bound on the open element.
    pub fn prefix(&mut self, namespace: &str, wanted: &str) -> CompactString {
        match (namespace, wanted) {
            ("", _) => return CompactString::default(),
            (XML_URI, _) => return "xml".into(),
            (_, "" | "xml" | "xmlns") => {}
            _ if self.tree.declare(wanted, namespace) => return wanted.into(),
            _ => {}
        }
        // A QName remembers its prefix, so a new one each time would flood the XML written later.
        let next = self.invented.len() + 1;
        let mut prefix =
            format_compact!("ns{}", self.invented.entry(namespace.into()).or_insert(next));
        while !self.tree.declare(&prefix, namespace) {
            prefix.push('_');
        }
        prefix
    }

    /// With no declaration, it is an open element.
    #[inline]
    fn child(&mut self, element: Option<&'s Element>, json: Json<'s>) -> Result<()> {
        let declared = match element {
            None => return self.open_element(json, None),
            Some(element) if element.alternatives.is_empty() => element.type_id,
            Some(element) => self.selected(element, json)?,
        };
        self.element(element, declared, json)
    }

    /// With no declaration, it is a root that stands for its type.
    fn element(
        &mut self,
        element: Option<&'s Element>,
        declared: TypeId,
        json: Json<'s>,
    ) -> Result<()> {
        match (json.token(), self.schema.body(declared).datatype()) {
            (Token::Literal(Literal::Null), _) => {
                self.open_declared(element, declared, json)?;
                self.add_attribute(instance(NIL), "true", json)?;
            }
            (Token::Object(_), _) | (_, None) => return self.object(element, declared, json),
            (_, Some(datatype)) => {
                self.open_declared(element, declared, json)?;
                self.value(json, datatype)?;
            }
        }
        self.tree.close();
        Ok(())
    }

    #[inline(never)]
    fn object(
        &mut self,
        element: Option<&'s Element>,
        declared: TypeId,
        json: Json<'s>,
    ) -> Result<()> {
        let (schema, is_open) = (self.schema, self.schema.same_body(declared, TypeId::ANY_TYPE));
        let mut entries =
            Entries { children: self.spare.pop().unwrap_or_default(), ..Entries::default() };
        if !is_open || matches!(json.token(), Token::Object(_)) {
            entries.add(json)?;
        }
        let is_true = |nil: Json<'s>| matches!(nil.token(), Token::Literal(Literal::Boolean(true)));
        let is_nil = entries.attribute(NIL).is_some_and(is_true);
        if is_open && !is_nil {
            return self.open_content(name_of(schema, element, declared), json);
        }
        let actual = entries
            .attribute(TYPE)
            .map_or(Ok(declared), |name| named_type(schema, declared, name))?;
        let (body, id) = (schema.body(actual), self.open_declared(element, declared, json)?);
        let keys = self.keys.of(schema, body);
        check_keys(json, &mut entries, body, &keys, is_nil)?;
        if let Some(namespaces) = entries.namespaces {
            self.declare(entries.namespaces)?;
            if namespaces.get("").is_some() {
                return Err(namespaces.refuse("only open content has a default namespace"));
            }
        }
        if !entries.attributes.is_empty() || entries.attribute_order.is_some() {
            self.attributes(id, json, &mut entries, actual, &keys)?;
        }
        self.ancestors.extend(schema.has_alternatives.then_some((id, body)));
        match (&body.content, entries.content) {
            _ if is_nil => {}
            (Content::Simple(datatype), _) => {
                let missing = || json.refuse(format!("the key `{VALUE}` is missing"));
                self.value(entries.value.ok_or_else(missing)?, datatype)?;
            }
            (_, Some(nodes)) => self.mixed(nodes, &keys)?,
            (Content::Elements { model, .. }, None) => self.children(&mut entries, model, &keys)?,
            (Content::Empty, None) => {}
        }
        self.ancestors.pop();
        self.tree.close();
        entries.children.clear();
        self.spare.push(entries.children);
        Ok(())
    }

    #[inline]
    fn open_declared(
        &mut self,
        element: Option<&'s Element>,
        declared: TypeId,
        json: Json<'s>,
    ) -> Result<u32> {
        let schema = self.schema;
        let name = || name_of(schema, element, declared);
        let Some(element) = element.filter(|_| !self.stack.is_spent()) else {
            return self.open(name(), json);
        };
        self.is_used[element.name.namespace as usize] = true;
        Ok(self.tree.open_plain(element, Some(json.index), name))
    }

    #[inline(never)]
    fn attributes(
        &mut self,
        id: u32,
        json: Json<'s>,
        entries: &mut Entries<'s>,
        actual: TypeId,
        keys: &Keys<'_>,
    ) -> Result<()> {
        let (schema, body, mut seen) = (self.schema, self.schema.body(actual), Default::default());
        let (parent, mut is_given) = (json, vec![false; body.attributes.len()]);
        for json in foreign::ordered_attributes(json, entries, |key| keys.attribute_rank(key))? {
            let key = json.key();
            self.text.clear();
            let name = match (keys.attribute_named(key), json.token()) {
                (Some(index), _) => {
                    // By an alias, under another key.
                    if std::mem::replace(&mut is_given[index], true) {
                        return Err(parent.given_twice(&keys.attributes[index]));
                    }
                    self.spell(json, &body.attributes[index].datatype)?;
                    schema.xml_name(&body.attributes[index].name)
                }
                (None, _) if !INSTANCE.contains(&key) => {
                    let own_key = |name: xml::Name<'_>| match body.attribute_named(name) {
                        Some(index) => Some(keys.attributes[index].as_str()),
                        None => INSTANCE
                            .into_iter()
                            .find(|key| (name.known, name.local) == (XSI, instance(key).local)),
                    };
                    self.open_attribute(json, id, id, &mut seen, own_key)?;
                    continue;
                }
                (None, token) => {
                    match (key, token) {
                        (NIL, Token::Literal(Literal::Boolean(is_nil))) => {
                            self.text = is_nil.to_string()
                        }
                        (NIL, _) => return Err(json.misfit("a boolean")),
                        (TYPE, _) => {
                            let name = schema.xml_name(&schema.type_of(actual).name);
                            let prefix = &self.prefix(name.namespace, name.prefix);
                            xml::Name { prefix, ..name }.push_to(&mut self.text);
                        }
                        _ => self.text.push_str(json.string()?),
                    }
                    instance(key)
                }
            };
            self.is_used[name.known as usize] = true;
            self.tree.add_attribute(name, json.writable(&self.text)?, json.extent());
        }
        Ok(())
    }

    /// Leaves the text of a value in `self.text`, and binds the prefixes of its QNames.
    fn spell(&mut self, json: Json<'s>, datatype: &Datatype) -> Result<()> {
        self.text.clear();
        scalar::decode(json, datatype, &mut self.text)?;
        if datatype.has_qnames() && !self.text.is_empty() {
            let (text, mut spelt) = (std::mem::take(&mut self.text), String::new());
            let value = datatype.parse(json.writable(&text)?, Scope::Expanded);
            let value = value.map_err(|error| json.fault(error.first().clone()))?;
            value.respell(&text, &mut spelt, &mut |name, out| {
                let prefix = self.prefix(name.namespace(), name.prefix());
                self.schema.any_name("", &prefix, name.local()).push_to(out);
            });
            self.text = spelt;
        }
        Ok(())
    }

    fn value(&mut self, json: Json<'s>, datatype: &Datatype) -> Result<()> {
        let at = (json.key() == VALUE).then(|| json.extent());
        if let Some(text) = json.as_str().filter(|_| !datatype.has_qnames()) {
            return json.writable(text).map(|text| self.tree.add_text(text, at));
        }
        self.spell(json, datatype)?;
        // With no text at all, an element would take its default.
        if self.text.is_empty() && matches!(json.token(), Token::Array(_)) {
            self.text.push(' ');
        }
        json.writable(&self.text).map(|text| self.tree.add_text(text, at))
    }

    fn children(
        &mut self,
        entries: &mut Entries<'s>,
        model: &ContentModel,
        keys: &Keys<'s>,
    ) -> Result<()> {
        let next = &mut entries.children;
        if entries.order.is_none() && (keys.is_linear || next.len() < 2) {
            return next.iter().try_for_each(|&(slot, json)| match &keys.slots[slot] {
                slot if slot.is_array => {
                    json.array()?.try_for_each(|item| self.child(slot.element, item))
                }
                slot => self.child(slot.element, json),
            });
        }
        let (mut groups, mut wild) = (Vec::new(), Vec::new());
        for (slot, json) in next.iter_mut() {
            if json.key() == ANY {
                wild.extend(json.array()?.map(foreign::namespace_of));
            }
            let is_array = keys.slots[*slot].is_array;
            groups.push((*slot, if is_array { json.array()?.count() } else { 1 }));
            json.index += u32::from(is_array);
        }
        let order = match entries.order {
            Some(order) => order::stated(order, keys, groups)?,
            None => order::usual(self.schema, model, keys, groups, &wild),
        };
        for group in order {
            let (slot, json) = next[group];
            next[group].1 = json.after();
            self.child(keys.slots[slot].element, json)?;
        }
        Ok(())
    }

    fn mixed(&mut self, nodes: Json<'s>, keys: &Keys<'s>) -> Result<()> {
        nodes.array()?.try_for_each(|node| {
            if let Some(text) = node.as_str() {
                return self.add_text(text, node);
            }
            let child = node.named()?;
            if child.key().starts_with('?') {
                return self.instruction(child);
            }
            let known = || keys.slots.iter().map(|slot| slot.key).collect::<Vec<_>>();
            let slot = keys
                .slot_named(child.key())
                .ok_or_else(|| node.unknown("key", child.key(), &known()))?;
            self.child(keys.slots[slot].element, child)
        })
    }
}

fn name_of<'s>(
    schema: &'s Schema,
    element: Option<&'s Element>,
    declared: TypeId,
) -> xml::Name<'s> {
    match element {
        Some(element) => schema.xml_name(&element.name),
        None => schema.any_name("", "", schema.name_for_type(declared)),
    }
}

fn instance(key: &str) -> xml::Name<'_> {
    xml::Name {
        namespace: XSI_URI,
        known: XSI,
        prefix: "xsi",
        local: key.trim_start_matches("@xsi:"),
    }
}

fn global_element<'s>(schema: &'s Schema, json: Json<'_>) -> Result<&'s Element> {
    let (key, key_of) =
        (json.named()?.key(), |id| keys::document_key(schema, &schema.element(id).name));
    let find = |key: &str| {
        let local = key.rsplit(':').next().unwrap_or(key);
        let mut named = schema.namespaces.iter().filter_map(|n| n.elements.get(local).copied());
        named.find(|id| key_of(*id) == key)
    };
    schema.aliases.spellings(key).find_map(find).map(|id| schema.element(id)).ok_or_else(|| {
        let known: Vec<_> = schema.global_elements().into_iter().map(key_of).collect();
        json.unknown("element", key, &known)
    })
}

/// The type that the value of [`TYPE`] names.
fn named_type(schema: &Schema, declared: TypeId, json: Json<'_>) -> Result<TypeId> {
    let (name, key_of) = (json.string()?, |id| keys::type_key(schema, declared, id));
    let find = |name: &str| {
        let local = name.rsplit(':').next().unwrap_or(name);
        // An anonymous type is named by a path, which no document can spell.
        let mut named =
            keys::derived_types(schema, declared, local).filter(|_| !local.contains('/'));
        named.find(|id| key_of(*id) == name)
    };
    schema.aliases.spellings(name).find_map(find).ok_or_else(|| {
        let usable = schema.usable_types(declared, Default::default());
        json.unknown("type", name, &usable.map(key_of).collect::<Vec<_>>())
    })
}

/// Also gives the children their slots, and sorts them by those.
fn check_keys(
    json: Json<'_>,
    entries: &mut Entries<'_>,
    body: &Body,
    keys: &Keys<'_>,
    is_nil: bool,
) -> Result<()> {
    let content_key = match body.content {
        Content::Empty => None,
        Content::Simple(_) => Some(VALUE),
        Content::Elements { mixed, .. } => Some(if mixed { CONTENT } else { ORDER }),
    };
    let unknown = |entry: Json<'_>| -> Error {
        let mut known: Vec<_> = keys.attributes.iter().map(|key| key.as_str()).collect();
        match content_key {
            Some(ORDER) => known.extend(keys.slots.iter().map(|slot| slot.key)),
            other => known.extend(other),
        }
        json.unknown("key", entry.key(), &known)
    };
    for (slot, entry) in &mut entries.children {
        let found = keys.slot_named(entry.key()).filter(|_| content_key == Some(ORDER));
        *slot = found.ok_or_else(|| unknown(*entry))?;
    }
    let mut content = [entries.value, entries.content, entries.order].into_iter().flatten();
    let is_wild = |entry: &&Json<'_>| keys.attribute_rank(entry.key()).0 == usize::MAX;
    let wild = entries.attributes.iter().filter(|_| body.any_attribute.is_none()).find(is_wild);
    if let Some(entry) =
        content.clone().find(|entry| Some(entry.key()) != content_key).or(wild.copied())
    {
        return Err(unknown(entry));
    }
    if is_nil
        && let Some(entry) = content.next().or(entries.children.first().map(|(_, entry)| *entry))
    {
        return Err(json.refuse(format!("a nil element cannot have {}", quoted(entry.key()))));
    }
    entries.children.sort_unstable_by_key(|(slot, _)| *slot);
    let twice = entries.children.windows(2).find(|pair| pair[0].0 == pair[1].0);
    twice.map_or(Ok(()), |pair| Err(json.given_twice(pair[0].1.key())))
}
