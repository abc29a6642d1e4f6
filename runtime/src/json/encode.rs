//! From valid XML to JSON.

use compact_str::{CompactString, format_compact};

use super::keys::{self, ANY, CONTENT, INSTANCE, KeyCache, Keys, NIL, ORDER, TYPE, VALUE};
use super::scopes::Scopes;
use super::tree::{Entry, Json};
use super::{foreign, order, scalar};
use crate::bind::Target;
use crate::read::{self, Scanner, Step};
use crate::schema::{Body, ContentModel, NodeKind, Schema, TypeId, broken};
use crate::stack::StackBudget;
use crate::validate::{Attributed, Expect, Holds};
use crate::xml::Input;
use crate::{Error, Limits, Result};

struct Encoder<'a> {
    schema: &'a Schema,
    scanner: Scanner<'a>,
    keys: KeyCache<'a>,
    stack: StackBudget,
}

pub(super) fn document(xml: &str, target: Target) -> Result<Json> {
    let (schema, expect, limits) = (target.schema()?, target.expect(None)?, Limits::default());
    let mut scanner = Scanner::new(schema, expect, Input::Text(xml), limits);
    scanner.attributes = Some(Vec::new());
    // The writer has checked the references that can be.
    scanner.validator.allow_dangling_references();
    let stack = StackBudget::starting_here(limits.stack_bytes);
    let mut encoder = Encoder { schema, scanner, keys: KeyCache::default(), stack };
    encoder.root(expect).map_err(without_locations)
}

impl<'a> Encoder<'a> {
    fn root(&mut self, expect: Expect<'_>) -> Result<Json> {
        self.scanner.advance()?;
        match (expect, self.scanner.frame().and_then(|frame| frame.element)) {
            (Expect::Anything, _) => self.foreign_element(),
            (Expect::AnyGlobal, Some(element)) => {
                Ok(Json::named(keys::document_key(self.schema, &element.name), self.element()?))
            }
            _ => self.element(),
        }
    }

    /// The whole of the declared element just opened.
    fn element(&mut self) -> Result<Json> {
        if self.stack.is_spent() {
            return Err(self.scanner.refuse(self.stack.fault()));
        }
        let frame = self.scanner.frame().ok_or_else(|| broken("an open element"))?;
        let (body, holds, is_nil) = (frame.body, frame.holds, frame.is_nil);
        if !is_nil && self.schema.same_body(frame.declared, TypeId::ANY_TYPE) {
            let element = read::foreign_element(&mut self.scanner, self.stack)?;
            return Ok(foreign::encode_content(&element));
        }
        let mut entries = self.attributes(body)?;
        match (holds, body.model()) {
            (Holds::Value, _) => {
                let value = self.value()?;
                if entries.is_empty() && body.attributes.is_empty() && body.any_attribute.is_none()
                {
                    return Ok(value);
                }
                entries.push((VALUE.into(), value));
            }
            (Holds::Elements, Some(model)) => self.children(body, model, &mut entries)?,
            (Holds::Mixed, Some(model)) => self.mixed(body, model, &mut entries)?,
            _ => drop(self.scanner.advance()?),
        }
        Ok(if is_nil && entries.len() == 1 { Json::Null } else { Json::Object(entries) })
    }

    fn foreign_element(&mut self) -> Result<Json> {
        let element = read::foreign_element(&mut self.scanner, self.stack)?;
        Ok(foreign::encode_element(&element, &mut Scopes::default()))
    }

    fn value(&mut self) -> Result<Json> {
        let encoded = self.scanner.checked_in_parser().map(|(checked, parser)| {
            let (value, text, datatype) = checked.parts();
            let takes_default = parser.text().is_empty() && !text.is_empty();
            if takes_default { Ok(Json::string("")) } else { scalar::encode(value, text, datatype) }
        });
        encoded.unwrap_or_else(|| {
            Err(self.scanner.failure().unwrap_or_else(|| crate::schema::broken("a simple value")))
        })
    }

    fn attributes(&mut self, body: &'a Body) -> Result<Vec<Entry>> {
        let (schema, parser) = (self.schema, &self.scanner.parser);
        let Some(frame) = self.scanner.frame().filter(|_| parser.attribute_count() > 0) else {
            return Ok(Vec::new());
        };
        let keys = self.keys.of(schema, body);
        let (mut entries, mut scopes, mut nil) = (Vec::new(), Scopes::default(), None);
        for (index, kind) in self.scanner.attributes.iter().flatten().enumerate() {
            let attribute = parser.attribute(index);
            entries.push(match (kind, attribute.name.local) {
                (Attributed::Declared(index, value), _) => {
                    let datatype = &body.attributes[*index].datatype;
                    let json = scalar::encode(value, attribute.value, datatype)?;
                    (keys.attributes[*index].clone(), json)
                }
                (Attributed::Instance, "nil") => {
                    nil = Some((NIL.into(), Json::Boolean(frame.is_nil)));
                    continue;
                }
                (Attributed::Instance, "type") => {
                    let name = keys::type_key(schema, frame.declared, frame.type_id);
                    (TYPE.into(), Json::string(name))
                }
                (Attributed::Instance, local) => {
                    (format_compact!("@xsi:{local}"), Json::string(attribute.value))
                }
                (Attributed::Wildcard | Attributed::Unchecked, _) => {
                    let attribute = read::foreign_attribute(schema, parser, index);
                    for binding in &attribute.bindings.0 {
                        scopes.bind(&binding.prefix, &binding.uri);
                    }
                    let key = wildcard_key(&attribute.name, &keys, &mut scopes);
                    (key, Json::String(attribute.value.into()))
                }
            });
        }
        if !entries.is_sorted_by_key(|(key, _)| keys.attribute_rank(key)) {
            entries.push(foreign::order_entry(&entries));
        }
        entries.splice(..0, foreign::namespaces_entry(&scopes).into_iter().chain(nil));
        Ok(entries)
    }

    fn children(
        &mut self,
        body: &'a Body,
        model: &ContentModel,
        entries: &mut Vec<Entry>,
    ) -> Result<()> {
        let keys = self.keys.of(self.schema, body);
        // In the order in which each slot first came, which reads most like the document.
        let mut filled: Vec<(usize, Vec<Json>)> = Vec::new();
        let mut slots = Vec::new();
        loop {
            let leaf = match self.scanner.advance()? {
                Step::Start(leaf) => leaf,
                Step::Text => continue,
                Step::Value | Step::End | Step::Eof => break,
            };
            let (slot, child) = self.child(&keys, model, leaf)?;
            slots.push(slot);
            match filled.iter_mut().rfind(|(filled, _)| *filled == slot) {
                Some((_, children)) => children.push(child),
                None => filled.push((slot, vec![child])),
            }
        }
        let order = self.order_entry(&keys, model, &filled, &slots);
        entries.reserve_exact(filled.len());
        entries.extend(filled.into_iter().map(|(slot, mut children)| {
            let slot = &keys.slots[slot];
            let only = if slot.is_array { None } else { children.pop() };
            (slot.key.into(), only.unwrap_or(Json::Array(children)))
        }));
        entries.extend(order);
        Ok(())
    }

    /// The entry that keeps children in the order of `slots`, unless that is the usual one.
    fn order_entry(
        &self,
        keys: &Keys<'_>,
        model: &ContentModel,
        filled: &[(usize, Vec<Json>)],
        slots: &[usize],
    ) -> Option<Entry> {
        if keys.is_linear && slots.is_sorted() {
            return None;
        }
        let mut groups: Vec<_> = filled.iter().map(|(slot, all)| (*slot, all.as_slice())).collect();
        groups.sort_unstable_by_key(|(slot, _)| *slot);
        let usual = order::usual(self.schema, model, keys, &groups);
        let names = slots.iter().map(|slot| Json::string(keys.slots[*slot].key));
        (!usual.iter().map(|group| &groups[*group].0).eq(slots))
            .then(|| (ORDER.into(), Json::Array(names.collect())))
    }

    fn mixed(
        &mut self,
        body: &'a Body,
        model: &ContentModel,
        entries: &mut Vec<Entry>,
    ) -> Result<()> {
        let keys = self.keys.of(self.schema, body);
        let mut nodes = Vec::new();
        loop {
            nodes.push(match self.scanner.advance()? {
                Step::Start(leaf) => {
                    let (slot, child) = self.child(&keys, model, leaf)?;
                    Json::named(keys.slots[slot].key, child)
                }
                Step::Text => Json::string(self.scanner.parser.text()),
                Step::Value | Step::End | Step::Eof => break,
            });
        }
        entries.extend((!nodes.is_empty()).then(|| (CONTENT.into(), Json::Array(nodes))));
        Ok(())
    }

    /// The child just opened, and its slot.
    fn child(&mut self, keys: &Keys<'_>, model: &ContentModel, leaf: u32) -> Result<(usize, Json)> {
        let is_wild = matches!(model.node(leaf).kind, NodeKind::Wildcard(_));
        let element = self.scanner.frame().and_then(|frame| frame.element).filter(|_| !is_wild);
        let slot = keys.slot_of(element).ok_or_else(|| broken(ANY))?;
        Ok((slot, if is_wild { self.foreign_element()? } else { self.element()? }))
    }
}

/// The attribute's name as written, or expanded if that is the key of a declared one.
fn wildcard_key(name: &crate::xs::QName, keys: &Keys<'_>, scopes: &mut Scopes) -> CompactString {
    let key = format_compact!("@{}", foreign::prefixed(name));
    let is_free = !keys.attributes.contains(&key) && !INSTANCE.contains(&key.as_str());
    if is_free && (name.prefix().is_empty() || scopes.bind(name.prefix(), name.namespace())) {
        key
    } else {
        format_compact!("@{{{}}}{}", name.namespace(), name.local())
    }
}

/// They would point into XML that the caller never saw.
fn without_locations(mut error: Error) -> Error {
    error.diagnostics_mut().iter_mut().for_each(|fault| fault.location = None);
    error
}
