//! Recognises a definition that arrives twice because two imports name two copies of one schema.

use super::item::Item;
use crate::load::XML;

const REFERENCES: [&str; 8] = [
    "type",
    "ref",
    "base",
    "itemType",
    "memberTypes",
    "substitutionGroup",
    "refer",
    "defaultAttributes",
];

/// Whether nothing is lost by keeping `first` and ignoring `item`.
pub(super) fn is_copy(item: Item, first: Item) -> bool {
    // XML itself says what the `xml:` attributes mean, whichever edition of their schema is used.
    item.document.origin != first.document.origin
        && (item.document.namespace == XML || is_same(item, first))
}

fn is_same<'s>(a: Item<'s>, b: Item<'s>) -> bool {
    let names =
        |item: Item<'s>| item.node.attributes.iter().map(|attribute| attribute.name.as_str());
    a.tag() == b.tag()
        && defaults_agree(a, b)
        && names(a).chain(names(b)).all(|name| is_same_attribute(a, b, name))
        && a.children().count() == b.children().count()
        && a.children().zip(b.children()).all(|(a, b)| is_same(a, b))
}

/// Whether the defaults of the two schemas are the same, as far as they bear on these elements.
fn defaults_agree(a: Item, b: Item) -> bool {
    let agree = |name, absent| {
        a.root().token(name).unwrap_or(absent) == b.root().token(name).unwrap_or(absent)
    };
    let local_forms_agree = |tag, default| {
        agree(default, "unqualified")
            || !a
                .children()
                .any(|child| child.tag() == tag && child.has("name") && !child.has("form"))
    };
    agree("blockDefault", "")
        && agree("finalDefault", "")
        && agree("xpathDefaultNamespace", "##local")
        && (a.tag() != "complexType" || type_defaults_agree(a.root(), b.root()))
        && local_forms_agree("element", "elementFormDefault")
        && local_forms_agree("attribute", "attributeFormDefault")
}

fn type_defaults_agree<'s>(a: Item<'s>, b: Item<'s>) -> bool {
    is_same_attribute(a, b, "defaultAttributes")
        && match [a, b].map(|root| root.child(&["defaultOpenContent"])) {
            [Some(a), Some(b)] => is_same(a, b),
            [a, b] => a.is_none() && b.is_none(),
        }
}

fn is_same_attribute<'s>(a: Item<'s>, b: Item<'s>, name: &str) -> bool {
    let referents = |item: Item<'s>| {
        let qnames = item.token(name).unwrap_or_default().split_ascii_whitespace();
        qnames.map(move |qname| item.expand(qname))
    };
    let agree = |absent| a.token(name).unwrap_or(absent) == b.token(name).unwrap_or(absent);
    match name {
        "id" => true,
        "minOccurs" | "maxOccurs" => agree("1"),
        "use" => agree("optional"),
        _ if REFERENCES.contains(&name) => referents(a).eq(referents(b)),
        _ => a.text(name) == b.text(name),
    }
}
