//! From JSON to XML. Only its shape is checked here: the validator sees to the rest.

use super::keys::{self, ATTRIBUTE_ORDER, CONTENT, KeyCache, Keys, NAMESPACES, NIL, ORDER, VALUE};
use super::markup::{Markup, Wanted};
use super::order::{self, Groups};
use super::path::Path;
use super::scopes::Scopes;
use super::tree::{Entry, Json};
use super::{decode_attributes, foreign, scalar};
use crate::bind::Target;
use crate::datatype::{Datatype, Scope};
use crate::error::quoted;
use crate::schema::{Body, Content, ContentModel, Element, Schema, TypeId};
use crate::stack::StackBudget;
use crate::validate::Expect;
use crate::xml::chars::is_ncname;
use crate::{Error, Limits, Result};

pub(super) struct Decoder<'s> {
    pub schema: &'s Schema,
    pub markup: Markup,
    keys: KeyCache<'s>,
    stack: StackBudget,
}

pub(super) fn document(json: &Json, target: Target, markup: Markup) -> Result<Markup> {
    let (schema, path) = (target.schema()?, Path::Top);
    let stack = StackBudget::starting_here(Limits::default().stack_bytes);
    let mut decoder = Decoder { schema, markup, keys: KeyCache::default(), stack };
    match target.expect(None)? {
        Expect::Anything => decoder.foreign_element(json, &mut Scopes::default(), &path)?,
        Expect::Element(id) => decoder.declared(schema.element(id), json, &path)?,
        Expect::AnyGlobal => {
            let (key, json) = path.named(json)?;
            decoder.declared(global_element(schema, key)?, json, &path.key(key))?;
        }
        Expect::Type { type_id, .. } => {
            // Messages name the element, so it is named after its type.
            let mut steps = schema.type_of(type_id).name.local().rsplit('/');
            let local = steps.find(|step| is_ncname(step)).unwrap_or("value");
            decoder.element(Wanted { namespace: "", prefix: "", local }, type_id, json, &path)?;
        }
    }
    Ok(decoder.markup)
}

impl<'s> Decoder<'s> {
    /// Opens the scope of an element.
    pub fn open(&mut self, path: &Path<'_>) -> Result<()> {
        if self.stack.is_spent() {
            return Err(path.fault(self.stack.fault()));
        }
        self.markup.scopes.open();
        Ok(())
    }

    /// The text of a value of the element whose start tag is being written.
    pub fn text_of(&mut self, json: &Json, datatype: &Datatype, path: &Path<'_>) -> Result<String> {
        let mut text = String::new();
        scalar::decode(json, datatype, path, &mut text)?;
        if !datatype.has_qnames() || text.is_empty() {
            return Ok(text);
        }
        let value = datatype.parse(&text, Scope::Expanded);
        let value = value.map_err(|error| path.fault(error.first().clone()))?;
        let mut spelt = String::new();
        scalar::respell_names(&value, &text, &mut spelt, &mut |name, out| {
            self.markup.spell(name.into(), out);
        });
        Ok(spelt)
    }

    fn declared(&mut self, element: &Element, json: &Json, path: &Path<'_>) -> Result<()> {
        self.element(self.schema.xml_name(&element.name).into(), element.type_id, json, path)
    }

    fn element(
        &mut self,
        name: Wanted<'_>,
        declared: TypeId,
        json: &Json,
        path: &Path<'_>,
    ) -> Result<()> {
        let is_nil = *json == Json::Null || json.get(NIL) == Some(&Json::Boolean(true));
        if !is_nil && self.schema.same_body(declared, TypeId::ANY_TYPE) {
            return self.foreign_content(name, json, path);
        }
        let actual = decode_attributes::actual_type(self.schema, declared, json, path)?;
        let body = self.schema.body(actual);
        let is_bare = !matches!(json, Json::Object(_)) && (is_nil || body.datatype().is_some());
        let entries = if is_bare { &[] } else { path.object(json)? };
        let keys = self.keys.of(self.schema, body);
        check_keys(entries, body, &keys, is_nil, path)?;

        self.open(path)?;
        let mut scopes = Scopes::default();
        for (prefix, uri) in foreign::declared(json, path)? {
            if prefix.is_empty() {
                return Err(path
                    .key(NAMESPACES)
                    .refuse("only open content has a default namespace"));
            }
            scopes.bind(prefix, uri);
            self.markup.scopes.bind(prefix, uri);
        }
        let tag = self.markup.start(name);
        if *json == Json::Null {
            self.nil_attribute(json, path)?;
        }
        self.attributes(entries, actual, &keys, &scopes, path)?;
        match &body.content {
            Content::Simple(datatype) if is_bare && !is_nil => self.value(json, datatype, path)?,
            Content::Simple(datatype) if !is_nil => {
                let missing = || path.refuse(format!("the key `{VALUE}` is missing"));
                self.value(json.get(VALUE).ok_or_else(missing)?, datatype, &path.key(VALUE))?;
            }
            Content::Elements { model, mixed } if !is_nil => {
                self.markup.end_start_tag(path)?;
                match json.get(CONTENT) {
                    Some(nodes) => self.mixed(nodes, &keys, &path.key(CONTENT))?,
                    None if *mixed => {}
                    None => self.children(entries, model, &keys, path)?,
                }
            }
            _ => self.markup.end_start_tag(path)?,
        }
        self.markup.end(tag, path);
        Ok(())
    }

    /// Ends the start tag too, once the value has bound its prefixes.
    fn value(&mut self, json: &Json, datatype: &Datatype, path: &Path<'_>) -> Result<()> {
        let text = self.text_of(json, datatype, path)?;
        self.markup.end_start_tag(path)?;
        // With no text at all, an element would take its default.
        let is_empty_list = text.is_empty() && matches!(json, Json::Array(_));
        self.markup.text(if is_empty_list { " " } else { &text }, path)
    }

    fn children(
        &mut self,
        entries: &[Entry],
        model: &ContentModel,
        keys: &Keys<'s>,
        path: &Path<'_>,
    ) -> Result<()> {
        let (mut groups, mut given_order) = (Vec::with_capacity(entries.len()), None);
        for (key, json) in entries {
            match keys.slot_named(key) {
                Some(slot) if keys.slots[slot].is_array => {
                    groups.push((slot, path.key(key).array(json)?));
                }
                Some(slot) => groups.push((slot, std::slice::from_ref(json))),
                None if key == ORDER => given_order = Some(json),
                None => {}
            }
        }
        groups.sort_unstable_by_key(|(slot, _)| *slot);
        let order = match given_order {
            Some(order) => stated_order(order, keys, &groups, &path.key(ORDER))?,
            None => order::usual(self.schema, model, keys, &groups),
        };
        let mut taken = vec![0; groups.len()];
        for group in order {
            let ((slot, children), index) = (groups[group], taken[group]);
            taken[group] += 1;
            let slot = &keys.slots[slot];
            let path = path.key(slot.key);
            let path = if slot.is_array { path.index(index) } else { path };
            self.child(slot.element, &children[index], &path)?;
        }
        Ok(())
    }

    fn mixed(&mut self, nodes: &Json, keys: &Keys<'s>, path: &Path<'_>) -> Result<()> {
        for (index, node) in path.array(nodes)?.iter().enumerate() {
            let path = path.index(index);
            if let Json::String(text) = node {
                self.markup.text(text, &path)?;
                continue;
            }
            let (key, child) = path.named(node)?;
            let Some(slot) = keys.slot_named(key) else {
                let known: Vec<_> = keys.slots.iter().map(|slot| slot.key).collect();
                return Err(path.unknown("key", key, &known));
            };
            self.child(keys.slots[slot].element, child, &path.key(key))?;
        }
        Ok(())
    }

    fn child(&mut self, element: Option<&Element>, json: &Json, path: &Path<'_>) -> Result<()> {
        match element {
            Some(element) => self.declared(element, json, path),
            None => self.foreign_element(json, &mut Scopes::default(), path),
        }
    }
}

fn global_element<'s>(schema: &'s Schema, key: &str) -> Result<&'s Element> {
    let key_of = |id| keys::document_key(schema, &schema.element(id).name);
    let local = key.rsplit(':').next().unwrap_or(key);
    let mut named = schema.namespaces.iter().filter_map(|n| n.elements.get(local).copied());
    named.find(|id| key_of(*id) == key).map(|id| schema.element(id)).ok_or_else(|| {
        let known: Vec<_> = schema.global_elements().into_iter().map(key_of).collect();
        Path::Top.unknown("element", key, &known)
    })
}

fn check_keys(
    entries: &[Entry],
    body: &Body,
    keys: &Keys<'_>,
    is_nil: bool,
    path: &Path<'_>,
) -> Result<()> {
    let content_key = match body.content {
        Content::Empty => None,
        Content::Simple(_) => Some(VALUE),
        Content::Elements { mixed, .. } => Some(if mixed { CONTENT } else { ORDER }),
    };
    for (key, _) in entries {
        let key = key.as_str();
        let is_content = content_key == Some(key)
            || content_key == Some(ORDER) && keys.slot_named(key).is_some();
        let is_known = match key {
            _ if is_content && is_nil => {
                return Err(path.refuse(format!("a nil element cannot have {}", quoted(key))));
            }
            NAMESPACES | ATTRIBUTE_ORDER => true,
            _ if key.starts_with('@') => {
                body.any_attribute.is_some() || keys.attribute_rank(key).0 != usize::MAX
            }
            _ => is_content,
        };
        if !is_known {
            return Err(unknown_key(key, content_key, keys, path));
        }
    }
    Ok(())
}

#[cold]
fn unknown_key(key: &str, content_key: Option<&str>, keys: &Keys<'_>, path: &Path<'_>) -> Error {
    let mut known: Vec<_> = keys.attributes.iter().map(|key| key.as_str()).collect();
    match content_key {
        Some(ORDER) => known.extend(keys.slots.iter().map(|slot| slot.key)),
        other => known.extend(other),
    }
    path.unknown("key", key, &known)
}

/// The group of each child in turn, as [`ORDER`] lists them.
fn stated_order(
    order: &Json,
    keys: &Keys<'_>,
    groups: &Groups<'_>,
    path: &Path<'_>,
) -> Result<Vec<usize>> {
    let mut left: Vec<_> = groups.iter().map(|(_, children)| children.len()).collect();
    let mut stated = Vec::new();
    for (index, key) in path.array(order)?.iter().enumerate() {
        let path = path.index(index);
        let key = path.string(key)?;
        let group = keys
            .slot_named(key)
            .and_then(|slot| groups.binary_search_by_key(&slot, |(slot, _)| *slot).ok())
            .filter(|group| left[*group] > 0)
            .ok_or_else(|| path.refuse(format!("no {} is left to place", quoted(key))))?;
        left[group] -= 1;
        stated.push(group);
    }
    match left.iter().position(|count| *count > 0) {
        Some(group) => {
            let key = quoted(keys.slots[groups[group].0].key);
            Err(path.refuse(format!("{key} is listed fewer times than it occurs")))
        }
        None => Ok(stated),
    }
}
