//! The type that an element's JSON follows, where its attributes select one.

use super::decode::{Decoder, Entries};
use super::keys::TYPE;
use super::scalar;
use super::tokens::{Json, Token};
use crate::Result;
use crate::schema::{Element, TypeId, XSI};
use crate::tree::{InScope, Tree, Typing};
use crate::validate::select_in_tree;

/// That of a declared element in a valid tree. An `@xsi:type` counts from the declaration's own.
pub(super) fn declared_in(
    tree: &Tree<'_>,
    id: u32,
    element: &Element,
    typing: Typing<'_>,
) -> TypeId {
    let is_retyped =
        || tree.attributes_of(id).any(|it| (it.name.known, it.name.local) == (XSI, "type"));
    if element.alternatives.is_empty() || is_retyped() { element.type_id } else { typing.type_id }
}

impl Decoder<'_> {
    /// The same for a child of the open element. Its tree is validated later, and then selects again.
    #[inline(never)]
    pub(super) fn selected(&mut self, element: &Element, json: Json<'_>) -> Result<TypeId> {
        let is_object = matches!(json.token(), Token::Object(_));
        let entries = if is_object { Entries::of(json)? } else { Entries::default() };
        if entries.attributes.iter().any(|entry| entry.key() == TYPE) {
            return Ok(element.type_id);
        }
        let (schema, mut tag) = (self.schema, Tree::default());
        tag.open(schema.xml_name(&element.name), None);
        for &entry in &entries.attributes {
            let mut declarations = element.alternatives.iter().filter_map(|alternative| {
                let body = schema.body(alternative.type_id);
                body.attributes.get(self.keys.of(schema, body).attribute_named(entry.key())?)
            });
            let declared = declarations.find_map(|attribute| {
                let mut text = String::new();
                scalar::decode(entry, &attribute.datatype, &mut text).ok()?;
                Some((schema.xml_name(&attribute.name), text))
            });
            let undeclared = || {
                let (namespace, local) =
                    self.undeclared_name(&entry.key()[1..], entries.namespaces)?;
                Some((schema.any_name(namespace, "", local), entry.as_str()?.to_owned()))
            };
            if let Some((name, text)) = declared.or_else(undeclared) {
                tag.add_attribute(name, &text, entry.extent());
            }
        }
        let own = tag.attributes_of(0).map(|attribute| (attribute.name, attribute.value));
        let scope = if self.ancestors.is_empty() {
            InScope(&tag, 0)
        } else {
            InScope(&self.tree, self.tree.current)
        };
        Ok(select_in_tree(schema, element, own, scope, self.ancestors.iter().rev().copied()))
    }

    /// The namespace and local name of `local`, `prefix:local` or `{namespace}local`.
    fn undeclared_name<'a>(
        &'a self,
        key: &'a str,
        namespaces: Option<Json<'a>>,
    ) -> Option<(&'a str, &'a str)> {
        if let Some(expanded) = key.strip_prefix('{') {
            return expanded.rsplit_once('}');
        }
        let Some((prefix, local)) = key.split_once(':') else { return Some(("", key)) };
        let own = namespaces.and_then(|all| all.get(prefix)?.as_str());
        let around = || self.tree.namespace(self.ancestors.last()?.0, prefix);
        let usual = || Some(&*self.schema.namespace(self.schema.prefix_id(prefix)?)?.uri);
        Some((own.or_else(around).or_else(usual)?, local))
    }
}
