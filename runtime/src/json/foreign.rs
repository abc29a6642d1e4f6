//! Reads the JSON of open content. Its names keep their prefixes, and its values are strings.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::decode::{Decoder, Entries};
use super::keys::{CONTENT, NAMESPACES, VALUE};
use super::tokens::{Json, Token};
use crate::Result;
use crate::error::quoted;
use crate::xml::chars::is_ncname;
use crate::xml::{self, check_binding, check_instruction, predefined};

/// The namespace of an outermost element, if its JSON is sound.
pub(super) fn namespace_of(element: Json<'_>) -> &str {
    let Some(content) = element.items().next() else { return "" };
    let prefix = content.key().split_once(':').map_or("", |(prefix, _)| prefix);
    let declared = content.get(NAMESPACES).and_then(|all| all.get(prefix)?.as_str());
    declared.or(predefined(prefix)).unwrap_or_default()
}

/// The attributes of the object `json`, as its `$attributeOrder` or else `rank` orders them.
pub(super) fn ordered_attributes<'j>(
    json: Json<'_>,
    entries: &mut Entries<'j>,
    rank: impl Fn(&'j str) -> (usize, &'j str),
) -> Result<Vec<Json<'j>>> {
    let mut attributes = std::mem::take(&mut entries.attributes);
    attributes.sort_by_key(|entry| rank(entry.key()));
    if let Some(pair) = attributes.windows(2).find(|pair| pair[0].key() == pair[1].key()) {
        return Err(json.given_twice(pair[0].key()));
    }
    let Some(order) = entries.attribute_order else { return Ok(attributes) };
    let mut left: HashMap<_, _> = attributes.iter().map(|entry| (entry.key(), *entry)).collect();
    let place = |item: Json<'j>| {
        let key = item.string()?;
        left.remove(key)
            .ok_or_else(|| item.refuse(format!("no attribute {} is left to place", quoted(key))))
    };
    let listed = order.array()?.map(place).collect::<Result<Vec<_>>>()?;
    attributes.retain(|entry| left.contains_key(entry.key()));
    Ok([listed, attributes].concat())
}

impl Decoder<'_> {
    /// Binds on the open element what its `$namespaces` says.
    pub fn declare(&mut self, namespaces: Option<Json<'_>>) -> Result<()> {
        let (Some(namespaces), mut seen) = (namespaces, BTreeSet::new()) else { return Ok(()) };
        for entry in namespaces.object()? {
            let (prefix, uri) = (entry.key(), entry.string()?);
            check_binding(prefix, uri).map_err(|refusal| namespaces.refuse(refusal))?;
            if !seen.insert(prefix) {
                return Err(namespaces.given_twice(prefix));
            }
            self.tree.declare(prefix, uri);
        }
        Ok(())
    }

    /// An object of one key, the element's name. `outermost` is the first open element around it.
    pub fn open_element(&mut self, json: Json<'_>, outermost: Option<u32>) -> Result<()> {
        let content = json.named()?;
        if content.key().starts_with('{') {
            return Err(json.refuse(format!("{} is not an XML name", quoted(content.key()))));
        }
        let (id, entries) = self.begin(self.schema.any_name("", "", ""), content)?;
        let outermost = outermost.unwrap_or(id);
        let default = self.tree.binding(id, "").map_or("", |(_, uri)| uri);
        let (namespace, prefix, local) =
            self.resolve(content, content.key(), default, id, outermost)?;
        self.tree.rename(self.schema.any_name(&namespace, prefix, local));
        self.rest(content, entries, id, outermost)
    }

    /// An element of `xs:anyType`, whose default namespace starts as its own.
    pub fn open_content(&mut self, name: xml::Name<'_>, json: Json<'_>) -> Result<()> {
        let (id, entries) = self.begin(name, json)?;
        if !self.tree.declare("", name.namespace) && name.namespace.is_empty() {
            return Err(json.refuse("an element in no namespace can have no default namespace"));
        }
        self.rest(json, entries, id, id)
    }

    /// An attribute that no declaration has. `own_key` gives the key of one that does.
    pub fn open_attribute<'j, 'k>(
        &mut self,
        json: Json<'j>,
        id: u32,
        outermost: u32,
        seen: &mut BTreeSet<(&'j str, Arc<str>)>,
        own_key: impl Fn(xml::Name<'_>) -> Option<&'k str>,
    ) -> Result<()> {
        let (namespace, prefix, local) = self.resolve(json, &json.key()[1..], "", id, outermost)?;
        let prefix = self.prefix(&namespace, prefix);
        let name = self.schema.any_name(&namespace, &prefix, local);
        if let Some(key) = own_key(name) {
            return Err(json.refuse(format!("this attribute's key is {}", quoted(key))));
        } else if (name.namespace, local) == ("", "xmlns") {
            return Err(json.refuse("namespaces are declared in `$namespaces`"));
        } else if !seen.insert((local, Arc::clone(&namespace))) {
            return Err(json.refuse(format!("the attribute {} is given twice", quoted(local))));
        }
        check_binding(&prefix, &namespace).map_err(|refusal| json.refuse(refusal))?;
        self.add_attribute(name, json.string()?, json)
    }

    fn begin<'j>(&mut self, name: xml::Name<'_>, json: Json<'j>) -> Result<(u32, Entries<'j>)> {
        let entries = match json.token() {
            Token::String(_) => Entries { value: Some(json), ..Entries::default() },
            Token::Object(_) => Entries::of(json)?,
            _ => return Err(json.misfit("a string or an object")),
        };
        let id = self.open(name, json)?;
        self.declare(entries.namespaces).map(|()| (id, entries))
    }

    /// All that follows the element's name and bindings.
    fn rest(
        &mut self,
        json: Json<'_>,
        mut entries: Entries<'_>,
        id: u32,
        outermost: u32,
    ) -> Result<()> {
        if let Some(entry) = entries.children.first().map(|(_, entry)| *entry).or(entries.order) {
            return Err(json.unknown("key", entry.key(), &[VALUE, CONTENT, NAMESPACES]));
        }
        let mut seen = BTreeSet::new();
        for attribute in ordered_attributes(json, &mut entries, |key| (0, key))? {
            self.open_attribute(attribute, id, outermost, &mut seen, |_| None)?;
        }
        match (entries.value, entries.content) {
            (Some(_), Some(_)) => {
                Err(json.refuse(format!("`{VALUE}` cannot stand beside `{CONTENT}`")))
            }
            (Some(value), None) => self.add_text(value.string()?, value),
            (None, Some(nodes)) => nodes.array()?.try_for_each(|node| match node.as_str() {
                Some(text) => self.add_text(text, node),
                None if node.named()?.key().starts_with('?') => self.instruction(node.named()?),
                None => self.open_element(node, Some(outermost)),
            }),
            (None, None) => Ok(()),
        }
        .map(|()| self.tree.close())
    }

    pub fn instruction(&mut self, json: Json<'_>) -> Result<()> {
        let (target, data) = (&json.key()[1..], json.string()?);
        check_instruction(target, data).map_err(|fault| json.fault(*fault))?;
        self.tree.add_instruction(xml::Instruction {
            offset: 0,
            target: target.into(),
            data: data.into(),
        });
        Ok(())
    }

    /// The namespace, prefix and local part of `local`, `prefix:local` or `{uri}local`.
    fn resolve<'j>(
        &self,
        json: Json<'_>,
        name: &'j str,
        default: &str,
        id: u32,
        outermost: u32,
    ) -> Result<(Arc<str>, &'j str, &'j str)> {
        let expanded = name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
        let (namespace, prefix, local) = match (expanded, name.split_once(':')) {
            (Some((namespace, local)), _) => (Some(namespace.into()), "", local),
            (None, Some((prefix, local))) if !prefix.is_empty() => {
                let bound = self.tree.binding(id, prefix).filter(|(owner, _)| *owner >= outermost);
                (
                    bound.map(|(_, uri)| Arc::clone(uri)).or(predefined(prefix).map(Arc::from)),
                    prefix,
                    local,
                )
            }
            (None, _) => (Some(default.into()), "", name),
        };
        match namespace {
            _ if !is_ncname(local) => {
                Err(json.refuse(format!("{} is not an XML name", quoted(name))))
            }
            None => Err(json.refuse(format!("`{NAMESPACES}` lacks the prefix {}", quoted(prefix)))),
            Some(namespace) => Ok((namespace, prefix, local)),
        }
    }
}
