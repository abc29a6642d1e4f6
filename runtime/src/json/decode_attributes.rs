//! From the `@` keys of a declared element to its attributes.

use super::decode::Decoder;
use super::foreign;
use super::keys::{self, INSTANCE, Keys, NIL, TYPE};
use super::markup::Wanted;
use super::path::Path;
use super::scopes::Scopes;
use super::tree::{Entry, Json};
use crate::Result;
use crate::error::quoted;
use crate::schema::{Schema, TypeId, XSI_URI};

/// The type that the element's JSON names, or else the declared one.
pub(super) fn actual_type(
    schema: &Schema,
    declared: TypeId,
    element: &Json,
    path: &Path<'_>,
) -> Result<TypeId> {
    let Some(name) = element.get(TYPE) else { return Ok(declared) };
    let path = path.key(TYPE);
    let name = path.string(name)?;
    let key_of = |id| keys::type_key(schema, declared, id);
    let local = name.rsplit(':').next().unwrap_or(name);
    // An anonymous type is named by a path, which no document can spell.
    let mut named = keys::derived_types(schema, declared, local).filter(|_| !local.contains('/'));
    named.find(|id| key_of(*id) == name).ok_or_else(|| {
        let usable = schema.named_types().filter(|id| {
            !schema.type_of(*id).is_abstract
                && schema.may_replace(declared, *id, Default::default())
        });
        path.unknown("type", name, &usable.map(key_of).collect::<Vec<_>>())
    })
}

impl Decoder<'_> {
    /// `scopes` holds what the element's JSON declares.
    pub fn attributes(
        &mut self,
        entries: &[Entry],
        actual: TypeId,
        keys: &Keys<'_>,
        scopes: &Scopes,
        path: &Path<'_>,
    ) -> Result<()> {
        let (schema, body) = (self.schema, self.schema.body(actual));
        for (key, json) in foreign::ordered_attributes(entries, |k| keys.attribute_rank(k), path)? {
            let path = path.key(key);
            if let Some(index) = keys.attributes.iter().position(|declared| declared == key) {
                let attribute = &body.attributes[index];
                let text = self.text_of(json, &attribute.datatype, &path)?;
                self.markup.attribute(schema.xml_name(&attribute.name).into(), &text, &path)?;
            } else if key == NIL {
                self.nil_attribute(json, &path)?;
            } else if key == TYPE {
                let mut text = String::new();
                self.markup.spell(schema.xml_name(&schema.type_of(actual).name).into(), &mut text);
                self.markup.attribute(instance(key), &text, &path)?;
            } else if INSTANCE.contains(&key.as_str()) {
                self.markup.attribute(instance(key), path.string(json)?, &path)?;
            } else {
                let name = foreign::resolve(&key[1..], "", scopes, &path)?;
                let own_key = own_key(schema, actual, keys, name);
                if let Some(own_key) = own_key {
                    return Err(path.refuse(format!("this attribute's key is {}", quoted(own_key))));
                }
                self.markup.attribute(name, path.string(json)?, &path)?;
            }
        }
        Ok(())
    }

    /// For the value of [`NIL`], or an element that is null.
    pub fn nil_attribute(&mut self, json: &Json, path: &Path<'_>) -> Result<()> {
        let text = match json {
            Json::Boolean(false) => "false",
            Json::Boolean(true) => "true",
            Json::Null if !matches!(path, Path::Key(_, NIL)) => "true",
            _ => return Err(path.misfit(json, "a boolean")),
        };
        self.markup.attribute(instance(NIL), text, path)
    }
}

fn instance(key: &str) -> Wanted<'_> {
    Wanted { namespace: XSI_URI, prefix: "xsi", local: key.trim_start_matches("@xsi:") }
}

/// The key of an attribute that is not for a wildcard to hold.
fn own_key<'k>(
    schema: &Schema,
    actual: TypeId,
    keys: &'k Keys<'_>,
    name: Wanted<'_>,
) -> Option<&'k str> {
    let declared = schema.body(actual).attributes.iter().map(|a| schema.xml_name(&a.name).into());
    let declared = declared.zip(keys.attributes.iter().map(|key| key.as_str()));
    let mut own = declared.chain(INSTANCE.map(|key| (instance(key), key)));
    own.find(|(own, _): &(Wanted<'_>, _)| {
        (own.namespace, own.local) == (name.namespace, name.local)
    })
    .map(|(_, key)| key)
}
