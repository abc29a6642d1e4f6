//! Lists every definition, nested ones included, and names the anonymous types by their paths.

use std::collections::{HashMap, HashSet};

use super::faults::{Faults, PARTICLE_BYTES};
use super::item::{Item, ItemKey};
use super::symbols::{Symbols, symbol_of};
use crate::load::FACETS;
use crate::model::{Name, Span};

/// A type, an element declaration, or a top-level attribute, group or attribute group.
pub(super) struct Definition<'s> {
    pub item: Item<'s>,
    /// As the model will have it.
    pub name: Name,
    pub is_global: bool,
    /// The definitions that must be built first, each with the place that calls for it.
    pub needs: Vec<(usize, Span)>,
    /// A fault in it has been reported.
    pub is_broken: bool,
}

/// The definitions in document order. Declares the identity constraints on the way.
pub(super) fn list<'s>(
    symbols: &mut Symbols<'s>,
    malformed: &HashSet<ItemKey>,
    faults: &mut Faults,
) -> Vec<Definition<'s>> {
    let mut listing =
        Listing { faults, definitions: Vec::new(), identities: Vec::new(), paths: HashMap::new() };
    let mut replaced_identities = Vec::new();
    for item in symbols.globals.clone().into_iter().filter(|item| item.tag() != "notation") {
        let is_replaced = symbols.redefinitions.replaced.contains(&item.key());
        let first = listing.definitions.len();
        if listing.add_global(item, is_replaced).is_none() || malformed.contains(&item.key()) {
            listing.definitions[first..]
                .iter_mut()
                .for_each(|definition| definition.is_broken = true);
        }
        for identity in std::mem::take(&mut listing.identities) {
            if is_replaced {
                replaced_identities.push(identity);
            } else {
                symbols.declare(identity, listing.faults);
            }
        }
    }
    // A redefinition that restricts its original spells out the same constraints again.
    for identity in replaced_identities {
        if let Some(symbol) = symbol_of(identity) {
            symbols.table.entry(symbol).or_insert(identity);
        }
    }
    listing.definitions
}

struct Listing<'a, 's, 'f> {
    faults: &'a mut Faults<'f>,
    definitions: Vec<Definition<'s>>,
    identities: Vec<Item<'s>>,
    /// How many anonymous types have had each path.
    paths: HashMap<Name, usize>,
}

impl<'s> Listing<'_, 's, '_> {
    fn add_global(&mut self, item: Item<'s>, is_replaced: bool) -> Option<()> {
        let local = item.local_name();
        let name =
            if is_replaced { self.unique(item, format!("{local}/#original")) } else { item.name() };
        let path = match item.tag() {
            "element" => format!("/{local}"),
            "attribute" => format!("/@{local}"),
            "group" | "attributeGroup" => format!("{}()", name.local),
            _ => name.local.clone(),
        };
        self.add(item, name, true);
        self.add_nested(item, &path, &path)
    }

    /// Adds what is inside `parent`, which is part of the component named `path`. A type directly
    /// inside it is named after `type_path`.
    fn add_nested(&mut self, parent: Item<'s>, path: &str, type_path: &str) -> Option<()> {
        let members =
            parent.token("memberTypes").map_or(0, |list| list.split_ascii_whitespace().count());
        let mut alternatives = 0;
        for (position, child) in parent.children().enumerate() {
            self.faults.spend(
                &child.span(),
                (path.len() + child.document.namespace.len()) / PARTICLE_BYTES,
            )?;
            match child.tag() {
                "element" | "attribute" if !child.has("name") => {}
                "element" => {
                    self.add(child, child.name_by_form("elementFormDefault"), false);
                    self.add_nested(child, path, &format!("{path}/{}", child.local_name()))?;
                }
                "attribute" => {
                    self.add_nested(child, path, &format!("{path}/@{}", child.local_name()))?
                }
                "simpleType" | "complexType" => {
                    let own = match parent.tag() {
                        "union" => {
                            self.add_anonymous(child, format!("{path}/#{}", members + position + 1))
                        }
                        _ => self.add_anonymous(child, type_path.to_owned()),
                    };
                    self.add_nested(child, &own, &own)?;
                }
                "restriction" if parent.tag() == "simpleContent" => {
                    let mut content = format!("{path}/#content");
                    if child.child(FACETS).is_some() {
                        // The facets make a simple type, which is built along with the complex one.
                        content.push_str("/#base");
                    }
                    self.add_nested(child, path, &content)?;
                }
                "restriction" => self.add_nested(child, path, &format!("{path}/#base"))?,
                "list" => self.add_nested(child, path, &format!("{path}/#item"))?,
                "alternative" => {
                    alternatives += 1;
                    self.add_nested(
                        child,
                        path,
                        &format!("{type_path}/#alternative{alternatives}"),
                    )?
                }
                "unique" | "key" | "keyref" => self.identities.push(child),
                _ => self.add_nested(child, path, path)?,
            }
        }
        Some(())
    }

    /// Returns the path that the type got.
    fn add_anonymous(&mut self, item: Item<'s>, path: String) -> String {
        let name = self.unique(item, path);
        let path = name.local.clone();
        self.add(item, name, false);
        path
    }

    fn add(&mut self, item: Item<'s>, name: Name, is_global: bool) {
        self.definitions.push(Definition {
            item,
            name,
            is_global,
            needs: Vec::new(),
            is_broken: false,
        });
    }

    fn unique(&mut self, item: Item, path: String) -> Name {
        let mut name = Name { namespace: item.document.namespace.clone(), local: path };
        let uses = self.paths.entry(name.clone()).or_default();
        *uses += 1;
        if *uses > 1 {
            name.local = format!("{}[{uses}]", name.local);
        }
        name
    }
}
