//! `xs:alternative`: an element's attributes, and those that it inherits, select its type.
//!
//! Whoever has the whole start tag selects before the element opens. A typed writer claims a type
//! instead, and the claim is checked once the attributes have come.

use std::collections::HashSet;

use compact_str::CompactString;

use super::evaluate::{Subject, Verdict};
use super::{Site, Source, Validator, fault};
use crate::error::quoted;
use crate::schema::{Alternative, Attribute, Body, Element, Schema, TypeId};
use crate::tree::{Extent, InScope, Tree};
use crate::xml::{self, mentioned_prefixes};
use crate::{ErrorKind, Limits, Result};

/// An attribute's name and text.
pub(crate) type Given<'a> = (xml::Name<'a>, &'a str);

#[derive(Default)]
pub(super) struct Selection {
    /// The inheritable attributes of the open elements, each with its depth.
    inherited: Vec<(usize, Kept)>,
    /// The type of the element that opens next, and whether that is only a claim.
    next: Option<(TypeId, bool)>,
    /// The name, and then the attributes so far, of an element whose claim is to be checked.
    start_tag: Vec<Kept>,
}

struct Kept {
    namespace: CompactString,
    known: u32,
    prefix: CompactString,
    local: CompactString,
    text: CompactString,
}

/// The type of an element whose `ancestors`, the nearest first, are in a tree. Where no verdict is
/// reached it is the declared one, and a strict read will say why.
pub(crate) fn select_in_tree<'a>(
    schema: &'a Schema,
    element: &Element,
    own: impl Iterator<Item = Given<'a>>,
    scope: InScope<'a>,
    ancestors: impl Iterator<Item = (u32, &'a Body)>,
) -> TypeId {
    let inherited = ancestors.flat_map(|(id, body)| inheritable_in_tree(schema, scope.0, id, body));
    let name = schema.xml_name(&element.name);
    let selected = select(schema, element, name, own.chain(inherited), &scope, &Limits::default());
    selected.ok().flatten().map_or(element.type_id, |it| it.type_id)
}

/// Whether an alternative's test holds for a start tag. Each attribute is a namespace, a local name
/// and a text.
pub fn test_holds(
    test: crate::description::Test<'_>,
    (namespace, local): (&str, &str),
    attributes: &[[&str; 3]],
) -> bool {
    let name = |namespace, local| xml::Name {
        namespace,
        known: xml::UNKNOWN_NAMESPACE,
        prefix: "",
        local,
    };
    let given = attributes.iter().map(|[uri, local, text]| (name(*uri, *local), *text));
    let (tag, test) = (start_tag(name(namespace, local), given), crate::schema::Test::new(&test));
    matches!(test.run(Subject::StartTag(&tag), &Limits::default()), Ok(Verdict::Holds))
}

impl Selection {
    /// Forgets all below `depth`.
    pub fn roll_back(&mut self, depth: usize) {
        self.inherited.retain(|(own, _)| *own <= depth);
        self.next = None;
        self.start_tag.clear();
    }
}

impl<'s> Validator<'s> {
    /// Selects the type of the child that opens next.
    #[inline(never)]
    pub fn select(
        &mut self,
        element: &'s Element,
        name: xml::Name<'_>,
        own: &[Given<'_>],
        site: Site<'_>,
    ) {
        let selected = self.selected(element, name, own, self.frames.len(), site);
        // A claim stands, to be checked as any other is.
        self.xsd11
            .selection
            .next
            .get_or_insert((selected.map_or(element.type_id, |it| it.type_id), false));
    }

    /// Says which type the child that opens next is known to have selected.
    pub fn assume(&mut self, type_id: TypeId) {
        self.xsd11.selection.next = Some((type_id, false));
    }

    /// Says which type the child that opens next ought to select.
    pub fn claim(&mut self, type_id: TypeId) {
        self.xsd11.selection.next = Some((type_id, true));
    }

    /// The type that a child of this declaration would open with.
    #[inline]
    pub fn next_type(&self, element: &Element) -> TypeId {
        match self.xsd11.selection.next {
            Some((type_id, _)) if !element.alternatives.is_empty() => type_id,
            _ => element.type_id,
        }
    }

    pub(super) fn begin_selected(&mut self, name: xml::Name<'_>, site: Site<'_>) {
        let is_claim = self.xsd11.selection.next.take().is_none_or(|(_, is_claim)| is_claim);
        let Some(frame) = self.frames.last() else { return };
        if frame.element.is_none_or(|element| element.alternatives.is_empty()) {
            return;
        }
        if is_claim {
            self.xsd11.selection.start_tag = vec![Kept::new((name, ""))];
        } else if self.schema.type_named("xs:error") == Some(frame.declared) {
            let alternatives = frame.element.iter().flat_map(|element| &element.alternatives);
            let errors = alternatives.filter(|it| it.type_id == frame.declared).map(condition);
            let help = format!("that is its type {}", Vec::from_iter(errors).join(", and "));
            let message = format!(
                "the attributes of {} select `xs:error`, which nothing is valid for",
                self.current()
            );
            self.report(fault(ErrorKind::Type, message).help(help), None, site);
            self.give_up_on_content();
        }
    }

    pub(super) fn note_for_selection(&mut self, given: Given<'_>, is_inheritable: bool) {
        let selection = &mut self.xsd11.selection;
        if is_inheritable {
            selection.inherited.push((self.frames.len(), Kept::new(given)));
        }
        if !selection.start_tag.is_empty() {
            selection.start_tag.push(Kept::new(given));
        }
    }

    pub(super) fn end_selection(&mut self, site: Site<'_>) {
        let (schema, depth) = (self.schema, self.frames.len());
        let start_tag = std::mem::take(&mut self.xsd11.selection.start_tag);
        let attributes =
            self.checked_body().into_iter().flat_map(|body| &body.attributes).enumerate();
        let absent = attributes.filter(|(index, _)| self.given.get(*index) != Some(&true));
        let defaults = absent.filter_map(|(_, attribute)| inheritable_default(schema, attribute));
        self.xsd11.selection.inherited.extend(defaults.map(|given| (depth, Kept::new(given))));

        let (Some((name, attributes)), Some(frame)) = (start_tag.split_first(), self.frames.last())
        else {
            return;
        };
        let (Some(element), claimed) = (frame.element, frame.declared) else { return };
        let own = Vec::from_iter(attributes.iter().map(Kept::given));
        let selected = self.selected(element, name.given().0, &own, depth - 1, site);
        if let Some(selected) = selected.filter(|it| it.type_id != claimed) {
            let [held, wanted] =
                [claimed, selected.type_id].map(|id| quoted(&schema.type_of(id).name.qualified));
            let message = format!(
                "{} holds the type {held}, but its attributes select {wanted}",
                self.current()
            );
            let help = format!("{wanted} is its type {}", condition(selected));
            self.report(fault(ErrorKind::Type, message).expected(wanted).help(help), None, site);
        }
    }

    pub(super) fn forget_inherited(&mut self) {
        while self
            .xsd11
            .selection
            .inherited
            .pop_if(|(depth, _)| *depth == self.frames.len())
            .is_some()
        {}
    }

    /// The element has `ancestors` open elements around it.
    fn selected(
        &mut self,
        element: &'s Element,
        name: xml::Name<'_>,
        own: &[Given<'_>],
        ancestors: usize,
        site: Site<'_>,
    ) -> Option<&'s Alternative> {
        if self.xsd11.is_past_limit {
            return None;
        }
        let inherited = self.xsd11.selection.inherited.iter().rev();
        let inherited =
            inherited.filter(|(depth, _)| *depth <= ancestors).map(|(_, it)| it.given());
        let attributes = own.iter().copied().chain(inherited);
        select(self.schema, element, name, attributes, site.source, &self.limits).unwrap_or_else(
            |error| {
                self.xsd11.is_past_limit = true;
                self.report(error.first().clone(), None, site);
                None
            },
        )
    }
}

fn select<'e, 'a>(
    schema: &Schema,
    element: &'e Element,
    name: xml::Name<'_>,
    attributes: impl Iterator<Item = Given<'a>>,
    source: &dyn Source,
    limits: &Limits,
) -> Result<Option<&'e Alternative>> {
    let (mut tag, mut prefixes) = (start_tag(name, attributes), Vec::new());
    let mentioned = tag.attributes_of(0).flat_map(|attribute| mentioned_prefixes(attribute.value));
    prefixes.extend(mentioned.map(CompactString::new));
    if schema.lists_prefixes {
        source.each_prefix(&mut |prefix| prefixes.push(prefix.into()));
    }
    for prefix in prefixes.iter().map(CompactString::as_str).chain([""]) {
        source.namespace(prefix).inspect(|uri| _ = tag.declare(prefix, uri));
    }
    for alternative in &element.alternatives {
        let Some(test) = &alternative.test else { return Ok(Some(alternative)) };
        if let Verdict::Holds = test.run(Subject::StartTag(&tag), limits)? {
            return Ok(Some(alternative));
        }
    }
    Ok(None)
}

/// Of attributes with one name, the first counts.
fn start_tag<'a>(
    name: xml::Name<'_>,
    attributes: impl Iterator<Item = Given<'a>>,
) -> Tree<'static> {
    let (mut tag, mut seen) = (Tree::default(), HashSet::new());
    tag.open(name, None);
    for (name, text) in attributes.filter(|(name, _)| seen.insert((name.namespace, name.local))) {
        tag.add_attribute(name, text, Extent::default());
    }
    tag
}

/// Those that are given come before defaults.
fn inheritable_in_tree<'a>(
    schema: &'a Schema,
    tree: &'a Tree<'a>,
    id: u32,
    body: &'a Body,
) -> impl Iterator<Item = Given<'a>> {
    let given = tree.attributes_of(id).map(|attribute| (attribute.name, attribute.value));
    let given = given
        .filter(|(name, _)| schema.attribute_in(body, *name).is_some_and(|it| it.is_inheritable));
    given.chain(
        body.attributes.iter().filter_map(|attribute| inheritable_default(schema, attribute)),
    )
}

fn inheritable_default<'a>(schema: &'a Schema, attribute: &'a Attribute) -> Option<Given<'a>> {
    let default = attribute.value.as_ref().filter(|_| attribute.is_inheritable)?;
    Some((schema.xml_name(&attribute.name), &default.text))
}

fn condition(alternative: &Alternative) -> String {
    match &alternative.test {
        Some(test) => format!("when {} holds", test.in_words()),
        None => "when no test holds".to_owned(),
    }
}

impl Kept {
    fn new((xml::Name { namespace, known, prefix, local }, text): Given<'_>) -> Self {
        let [namespace, prefix, local, text] =
            [namespace, prefix, local, text].map(CompactString::new);
        Self { namespace, known, prefix, local, text }
    }

    fn given(&self) -> Given<'_> {
        let Self { namespace, known, prefix, local, text } = self;
        (xml::Name { namespace, known: *known, prefix, local }, text)
    }
}
