//! The rules on attributes and children that differ between the two versions.

use super::Checker;
use crate::load::XSD;
use crate::resolve::item::{Item, count, digits};

impl<'s> Checker<'_, 's, '_> {
    pub(super) fn combinations_of_1_0(&mut self, item: Item<'s>, parent: &str) {
        let max = item.token("maxOccurs").unwrap_or("1");
        if parent == "all" && !matches!(digits(max), Some("" | "1")) {
            self.xsd_1_1(&item.span_of("maxOccurs"), "a repeated element in `xs:all`");
        }
        match item.token("substitutionGroup").map(|list| list.split_ascii_whitespace().count()) {
            None | Some(1) => {}
            Some(0) => _ = self.fault(&item.span_of("substitutionGroup"), "this names no element"),
            Some(_) => self.xsd_1_1(&item.span_of("substitutionGroup"), "having several heads"),
        }
    }

    pub(super) fn combinations_of_1_1(&mut self, item: Item<'s>, parent: &str) {
        let is_once = |bound| item.token(bound).is_none_or(|text| count(text) == Some(1));
        let content = item.child(&["simpleContent", "complexContent"]);
        let (attribute, message) = match item.tag() {
            "any" | "anyAttribute" if item.has("namespace") && item.has("notNamespace") => {
                ("notNamespace", "a wildcard cannot have both `namespace` and `notNamespace`")
            }
            "group" if parent == "all" && !(is_once("minOccurs") && is_once("maxOccurs")) => {
                ("ref", "a group in `xs:all` must occur exactly once")
            }
            "openContent" => match (item.token("mode"), item.child(&["any"])) {
                (Some("none"), Some(_)) => ("mode", "with this mode there can be no `xs:any`"),
                (Some("none"), None) | (_, Some(_)) => return,
                (_, None) => ("mode", "`xs:openContent` needs `xs:any`, or the mode `none`"),
            },
            "restriction"
                if item.child(&["openContent"]).is_some()
                    && item.child(&["group", "all", "choice", "sequence"]).is_none() =>
            {
                ("base", "in a restriction, a content model must follow `xs:openContent`")
            }
            "complexType" => match (item.flag("mixed"), content) {
                (Some(true), Some(content)) if content.tag() == "simpleContent" => {
                    ("mixed", "a type with simple content cannot be mixed")
                }
                (Some(mixed), Some(content)) if content.flag("mixed") == Some(!mixed) => {
                    ("mixed", "this and the `mixed` of `xs:complexContent` disagree")
                }
                _ => return,
            },
            "attribute" if item.has("fixed") && item.token("use") == Some("prohibited") => {
                ("fixed", "a prohibited attribute cannot have a fixed value")
            }
            "element" | "attribute" => match item.token("targetNamespace") {
                Some(_) if item.has("form") => {
                    ("form", "a declaration cannot have both `form` and `targetNamespace`")
                }
                Some(other) if other != item.document.namespace && !self.is_in_restriction => (
                    "targetNamespace",
                    "only the restriction of a complex type can declare a name in another namespace",
                ),
                _ => return,
            },
            _ => return,
        };
        self.fault(&item.span_of(attribute), message);
    }
}

/// For a complex type, whether it restricts another than `xs:anyType`.
pub(super) fn opens_restriction(item: Item) -> Option<bool> {
    let content = item.child(&["simpleContent", "complexContent"]);
    let restriction = content.and_then(|content| content.child(&["restriction"]));
    let base = restriction.and_then(|it| it.expand(it.token("base")?).ok());
    (item.tag() == "complexType").then(|| base.is_some_and(|base| base != (XSD, "anyType")))
}
