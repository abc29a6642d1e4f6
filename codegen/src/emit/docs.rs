//! Doc comments: the schema's own words, then what the thing is in XML.

use std::collections::HashMap;

use xsdbind_runtime::description::{Facet, WhiteSpace};

use super::Emitter;
use crate::layout::Layout;

use crate::lower::markdown::{code, prose};
use crate::lower::{Item, Member, Origin, Shape};
use crate::model::{ElementId, TypeId};

/// A doc comment, with the end of its last line. Nothing in `lines` can leave it.
pub(super) fn doc_lines(lines: impl IntoIterator<Item = String>) -> String {
    let mut comment = String::new();
    for line in lines {
        for line in line.trim_end().split(['\n', '\r']) {
            comment.extend([if line.is_empty() { "///" } else { "/// " }, line, "\n"]);
        }
    }
    comment
}

pub(super) fn member_doc(member: &Member) -> String {
    doc_lines(
        member
            .doc
            .as_deref()
            .map(prose)
            .unwrap_or_default()
            .into_iter()
            .chain([member.facts.clone()]),
    )
}

/// The schema's words, if it has any, as a paragraph before the facts.
pub(super) fn words_then(words: Option<&str>, facts: Vec<String>) -> Vec<String> {
    let mut lines = words.map(prose).unwrap_or_default();
    if !lines.is_empty() {
        lines.push(String::new());
    }
    lines.extend(facts);
    lines
}

/// The words on each element that has an anonymous type, which seldom has any of its own.
pub(super) fn owner_docs<'m>(layout: &Layout<'m>) -> HashMap<TypeId, &'m str> {
    let mut docs = HashMap::new();
    for element in
        layout.model.elements.iter().filter(|element| layout.is_anonymous(element.type_id))
    {
        if let Some(doc) = element.doc.as_deref() {
            docs.entry(element.type_id).or_insert(doc);
        }
    }
    docs
}

impl Emitter<'_> {
    pub(super) fn item_doc(&self, item: &Item) -> String {
        let (layout, model) = (self.layout, self.layout.model);
        let (words, facts) = match &item.origin {
            Origin::Root(id) => (model[*id].doc.as_deref(), self.root_facts(*id, item)),
            Origin::Substitutes(id) => (
                model[*id].doc.as_deref(),
                vec![format!(
                    "An element of the substitution group `{}`.",
                    layout.element_name(*id)
                )],
            ),
            Origin::Derived(id) => (
                model[*id].doc.as_deref(),
                vec![format!("The type `{}`, or one derived from it.", layout.type_name(*id))],
            ),
            Origin::Type(id) => (
                model[*id].doc.as_deref().or_else(|| self.owner_docs.get(id).copied()),
                [self.type_facts(*id, item), self.assertion_facts(*id)].concat(),
            ),
            Origin::Alternatives(id) => (
                model[*id].doc.as_deref(),
                vec![
                    format!(
                        "What the element `{}` holds, in the type that its attributes select.",
                        layout.element_name(*id)
                    ),
                    "The first test that holds counts, and writing another variant is an error."
                        .to_owned(),
                ],
            ),
            Origin::Group(about) => (None, vec![about.clone()]),
        };
        doc_lines(words_then(words, facts))
    }

    fn root_facts(&self, id: ElementId, item: &Item) -> Vec<String> {
        let mut lines = vec![format!("The global element `{}`.", self.layout.element_name(id))];
        if let Shape::Root(content) = &item.shape {
            let content = self.ty(content);
            lines.push(format!("It holds [`{content}`], and has the methods of [`rt::Root`]."));
        }
        lines
    }

    fn assertion_facts(&self, id: TypeId) -> Vec<String> {
        let layout = self.layout;
        let of_facets =
            layout.ancestry(id).map_while(|step| layout.facets(step)).flat_map(|it| &it.assertions);
        let tests = layout.complex(id).into_iter().flat_map(|it| &it.assertions).chain(of_facets);
        let mut lines = Vec::from_iter(tests.map(|test| {
            let message = test.message.as_deref().map(|it| format!(": {}", prose(it).join(" ")));
            format!("- {}{}", code(&test.one_line()), message.unwrap_or_default())
        }));
        if !lines.is_empty() {
            lines.splice(..0, ["", "These assertions hold:", ""].map(str::to_owned));
        }
        lines
    }

    fn type_facts(&self, id: TypeId, item: &Item) -> Vec<String> {
        let layout = self.layout;
        let name = code(layout.type_name(id).replacen(":/", ":", 1).trim_start_matches('/'));
        let mut lines = vec![if layout.is_anonymous(id) {
            format!("The type of {name}.")
        } else {
            format!("The type {name}.")
        }];
        if !matches!(item.shape, Shape::Newtype { .. }) {
            return lines;
        }
        lines.push(String::new());
        for facets in layout.ancestry(id).map_while(|step| layout.facets(step)) {
            lines
                .extend(facets.single_valued().map(|facet| format!("- {}", facet_in_words(facet))));
            if !facets.enumeration.is_empty() {
                lines.push("- one of:".to_owned());
                lines.extend(
                    facets
                        .enumeration
                        .iter()
                        .map(|enumerant| format!("  - {}", code(&enumerant.value))),
                );
            }
        }
        lines
    }
}

fn facet_in_words(facet: Facet<'_>) -> String {
    match facet {
        Facet::Length(length) => format!("length {length}"),
        Facet::MinLength(length) => format!("length at least {length}"),
        Facet::MaxLength(length) => format!("length at most {length}"),
        Facet::Pattern(pattern) => format!("pattern {}", code(pattern)),
        Facet::WhiteSpace(WhiteSpace::Preserve) => "whitespace preserved".to_owned(),
        Facet::WhiteSpace(WhiteSpace::Replace) => "tabs and newlines become spaces".to_owned(),
        Facet::WhiteSpace(WhiteSpace::Collapse) => "whitespace collapsed".to_owned(),
        Facet::MinInclusive(bound) => format!("at least {}", code(bound)),
        Facet::MinExclusive(bound) => format!("more than {}", code(bound)),
        Facet::MaxInclusive(bound) => format!("at most {}", code(bound)),
        Facet::MaxExclusive(bound) => format!("less than {}", code(bound)),
        Facet::TotalDigits(digits) => format!("at most {digits} digits"),
        Facet::FractionDigits(digits) => format!("at most {digits} digits after the point"),
        Facet::ExplicitTimezone(rule) => format!("timezone {rule:?}").to_lowercase(),
        other => code(&format!("{other:?}")),
    }
}
