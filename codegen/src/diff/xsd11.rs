//! Compares what XSD 1.1 adds. No test is ever proved to hold, so only removing one is compatible.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use xsdbind_runtime::engine::sort::{distinct, inserted};
use xsdbind_runtime::engine::{ExplicitTimezone, Version, quoted};

use super::comparer::Comparer;
use super::finding::{Effect, Finding, Place};
use super::side::{Side, wildcard_in_words};
use crate::model::{
    Alternative, ComplexType, Content, ElementId, Exclusions, Name, OpenContent, Particle, Process,
    Term, Test, TypeId, Wildcard,
};
use crate::resolve::derivation::particle_of;
use crate::resolve::value_space::{Form, Space};

/// Where they are compatible, these change nothing that a test can see in an old document.
const UNSEEN: [&str; 20] = [
    "abstract",
    "assertion",
    "bindings",
    "block",
    "content model",
    "enumeration value",
    "explicitTimezone",
    "fractionDigits",
    "identity constraint",
    "length",
    "maxExclusive",
    "maxInclusive",
    "maxLength",
    "minExclusive",
    "minInclusive",
    "minLength",
    "nillable",
    "occurrences",
    "pattern",
    "totalDigits",
];

impl<'m> Comparer<'_, 'm> {
    pub(super) fn simple_types_in_1_1(&mut self, old: &Space<'_>, new: &Space<'_>, place: &Place) {
        self.assertions(&old.assertions, &new.assertions, place);
        let [before, after] =
            [old, new].map(|it| it.timezone.map_or(ExplicitTimezone::Optional, |it| it.value));
        if before != after {
            let effect = Effect::breaks_if(after != ExplicitTimezone::Optional);
            let [before, after] = [before, after].map(|it| format!("{it:?}").to_lowercase());
            self.report(place.changed("explicitTimezone", before, after, effect));
        }
    }

    pub(super) fn complex_types_in_1_1(&mut self, old_id: TypeId, new_id: TypeId, place: &Place) {
        if self.old.model.version.max(self.new.model.version) == Version::V1_0 {
            return;
        }
        let (old, new) = (self.old.layout.complex(old_id), self.new.layout.complex(new_id));
        let [before, after] =
            [old, new].map(|it| Vec::from_iter(it.iter().flat_map(|it| &it.assertions)));
        self.assertions(&before, &after, place);
        let [before, after] = [old, new].map(|it| it.and_then(|it| it.open_content.as_ref()));
        self.open_contents(before, after, place);

        let inheritable = |it: Option<&'m ComplexType>| {
            let attributes =
                it.into_iter().flat_map(|it| &it.attributes).filter(|it| it.is_inheritable);
            let words = attributes.map(|it| {
                format!(
                    "@{}{}",
                    it.name.local,
                    it.value.as_ref().map_or(String::new(), |it| format!("={}", it.literal()))
                )
            });
            in_words(words.collect())
        };
        if inheritable(old) != inheritable(new) {
            let effect = Effect::may_break_if(
                has_alternatives(self.new),
                "a descendant may select another type",
            );
            self.report(place.differs(
                "inheritable attributes",
                inheritable(old),
                inheritable(new),
                effect,
            ));
        }

        let kept_out = |side: &Side<'m>, id| {
            let of_attributes = side.layout.complex(id).and_then(|it| it.any_attribute.as_ref());
            let of_elements = element_wildcards(side, id).into_iter().enumerate();
            let of_elements = of_elements.flat_map(|(index, it)| {
                excluded(it, side.elements.keys()).into_iter().map(move |name| (index, name))
            });
            let of_attributes =
                of_attributes.into_iter().flat_map(|it| excluded(it, side.attributes.keys()));
            distinct(of_elements.chain(of_attributes.map(|name| (usize::MAX, name))))
        };
        let (were_out, are_out) = (kept_out(self.old, old_id), kept_out(self.new, new_id));
        if were_out != are_out {
            let [gone, added] = [(&were_out, &are_out), (&are_out, &were_out)].map(|(a, b)| {
                let only = a.iter().filter(|it| b.binary_search(it).is_err());
                in_words(inserted(only.map(|(_, name)| name.local.clone())))
            });
            let effect = Effect::may_break_if(added.is_some(), "if a wildcard took that name");
            self.report(place.differs("notQName", gone, added, effect));
        }

        // The content models are compared as if each wildcard took all of its namespaces, and no more.
        let has_exclusions = |side, id| {
            element_wildcards(side, id).iter().any(|it| it.exclusions != Exclusions::default())
        };
        let shapes = [(self.old, old_id), (self.new, new_id)]
            .map(|(side, id)| particle_of(side.model, id).map(|it| shape(side, it)));
        if shapes[0] != shapes[1]
            && (before.is_some()
                || has_exclusions(self.old, old_id)
                || has_exclusions(self.new, new_id)
                || has_namesakes(self.new, new_id))
        {
            let effect = Effect::may_break(
                "not proved to read as before each child that a wildcard or open content took",
            );
            self.report(place.differs("content beside wildcards", None, None, effect));
        }
    }

    pub(super) fn alternatives(&mut self, old: ElementId, new: ElementId, place: &Place) {
        let (old, new) = (&self.old.model[old].alternatives, &self.new.model[new].alternatives);
        if old.iter().map(|it| &it.test).eq(new.iter().map(|it| &it.test)) {
            return old.iter().zip(new).for_each(|(a, b)| self.types(a.type_id, b.type_id, place));
        }
        let words = |all: &[Alternative]| {
            let tests = Vec::from_iter(
                all.iter()
                    .map(|it| it.test.as_deref().map_or("otherwise".to_owned(), test_in_words)),
            );
            (!tests.is_empty()).then(|| tests.join(", "))
        };
        let effect = Effect::may_break("not proved to select a type that accepts each old element");
        self.report(place.differs("type alternatives", words(old), words(new), effect));
    }

    fn assertions(&mut self, old: &[&Arc<Test>], new: &[&Arc<Test>], place: &Place) {
        for test in new.iter().filter(|test| !old.contains(test)) {
            let place = Place { new: Some(test.span.clone()), ..place.clone() };
            let effect = Effect::may_break("not proved to hold for every old document");
            self.report(place.added("assertion", test_in_words(test), effect));
        }
        for test in old.iter().filter(|test| !new.contains(test)) {
            let place = Place { old: Some(test.span.clone()), ..place.clone() };
            self.report(place.removed("assertion", test_in_words(test), Effect::NONE));
        }
    }

    fn open_contents(
        &mut self,
        old: Option<&OpenContent>,
        new: Option<&OpenContent>,
        place: &Place,
    ) {
        let moved = old
            .map(|it| OpenContent { wildcard: self.pairing.moved_wildcard(&it.wildcard), ..*it });
        let effect = match (&moved, new) {
            (old, new) if old.as_ref() == new => return,
            (None, _) => Effect::NONE,
            (Some(_), None) => Effect::BREAKS,
            (Some(old), Some(new)) => Effect::may_break_if(
                old.is_interleaved && !new.is_interleaved
                    || !old.wildcard.is_within(&new.wildcard)
                    || old.wildcard.process != new.wildcard.process,
                "not proved to accept all that it took",
            ),
        };
        let words = |open: Option<&OpenContent>| {
            open.map(|it| {
                format!(
                    "{} {}",
                    if it.is_interleaved { "interleaved" } else { "suffix" },
                    wildcard_in_words(&it.wildcard)
                )
            })
        };
        self.report(place.differs("open content", words(old), words(new), effect));
    }
}

/// Takes back each proof that an assertion might overturn, and adds a line for a change of version.
pub(super) fn qualify(old: &Side<'_>, new: &Side<'_>, findings: &mut Vec<Finding>) {
    let is_asserted = |side: &Side<'_>, id: &TypeId| {
        side.layout.complex(*id).is_some_and(|it| !it.assertions.is_empty())
            || side.layout.facets(*id).is_some_and(|it| !it.assertions.is_empty())
    };
    let asserted = |side| Vec::from_iter(all_types(side).filter(|id| is_asserted(side, id)));
    if !asserted(new).is_empty() {
        let (seen, has_unions) = seen_from(old, asserted(old));
        for finding in findings.iter_mut().filter(|it| it.effect.is_none() && !it.is_cosmetic) {
            let path = &finding.place.path;
            let is_new_child = finding.aspect == "element" && finding.old.is_none();
            // A wider member of a union can take a value from a later one.
            let is_unseen = is_new_child
                || finding.aspect == "assertion"
                || UNSEEN.contains(&finding.aspect) && !has_unions;
            let owners = path.rmatch_indices('/').map(|(at, _)| &path[..at]);
            if let Some(source) = std::iter::once(&**path)
                .chain(owners)
                .find_map(|it| seen.get(it))
                .filter(|_| !is_unseen)
            {
                let note = format!(
                    "an assertion of {} may see the difference",
                    quoted(&old.type_path(*source))
                );
                finding.effect = Effect::may_break(note);
            }
        }
    }
    if old.model.version != new.model.version {
        let [before, after] =
            [old, new].map(|it| if it.model.version == Version::V1_0 { "1.0" } else { "1.1" });
        let effect = Effect::may_break(
            "the two judge a few values and documents otherwise, and that is not compared",
        );
        findings.push(Place::new("/".to_owned(), &None, &None).changed(
            "XSD version",
            before,
            after,
            effect,
        ));
    }
}

/// The paths of all that may lie within these types, each with one of them; and whether a union does.
fn seen_from(side: &Side<'_>, sources: Vec<TypeId>) -> (HashMap<String, TypeId>, bool) {
    let (model, mut paths, mut has_unions) = (side.model, HashMap::new(), false);
    let (mut seen, mut seen_elements) = (HashSet::new(), HashSet::new());
    let mut pending = Vec::from_iter(sources.into_iter().map(|id| (id, id)));
    while let Some((id, source)) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        paths.extend(side.layout.ancestry(id).map(|step| (side.type_path(step), source)));
        let Some(complex) = side.layout.complex(id) else {
            let space = Space::of(model, id);
            has_unions |= matches!(space.form, Form::Union(_));
            pending.extend(space.parts().into_iter().map(|part| (part, source)));
            continue;
        };
        let globals = model.attributes.iter().filter(|_| complex.any_attribute.is_some());
        for attribute in complex.attributes.iter().chain(globals) {
            paths.insert(format!("/@{}", side.layout.qualified(&attribute.name)), source);
            pending.push((attribute.type_id, source));
        }
        if let Content::Simple(value) = complex.content {
            pending.push((value, source));
        }
        let is_open = element_wildcards(side, id).iter().any(|it| it.process != Process::Skip);
        let globals = side.elements.values().copied().filter(|_| is_open);
        for element in elements_in(side, id).chain(globals).filter(|it| seen_elements.insert(*it)) {
            paths.extend(model[element].is_global.then(|| (side.element_path(element), source)));
            let types = model[element].types().chain(side.stand_ins.types(element).to_vec());
            pending.extend(types.map(|it| (it, source)));
        }
    }
    (paths, has_unions)
}

fn all_types(side: &Side<'_>) -> impl Iterator<Item = TypeId> + use<> {
    (0..side.model.types.len()).map(TypeId)
}

fn has_alternatives(side: &Side<'_>) -> bool {
    side.model.elements.iter().any(|element| !element.alternatives.is_empty())
}

/// Whether a wildcard may take a name that the type declares, which must then fit that declaration.
fn has_namesakes(side: &Side<'_>, id: TypeId) -> bool {
    let wildcards = element_wildcards(side, id);
    let mut names = elements_in(side, id)
        .filter(|it| !side.model[*it].is_global)
        .map(|it| &side.model[it].name);
    names.any(|name| {
        wildcards.iter().any(|it| it.process != Process::Skip && it.admits(name, || false))
    })
}

fn leaves<'m>(side: &Side<'m>, id: TypeId) -> impl Iterator<Item = &'m Term> + use<'m> {
    particle_of(side.model, id).into_iter().flat_map(Particle::leaves).map(|leaf| &leaf.term)
}

fn elements_in<'m>(side: &Side<'m>, id: TypeId) -> impl Iterator<Item = ElementId> + use<'m> {
    let model = side.model;
    let heads = leaves(side, id)
        .filter_map(|term| if let Term::Element(id) = term { Some(*id) } else { None });
    heads.flat_map(move |head| std::iter::once(head).chain(model[head].substitutes.iter().copied()))
}

fn element_wildcards<'m>(side: &Side<'m>, id: TypeId) -> Vec<&'m Wildcard> {
    let open = side.layout.complex(id).and_then(|it| it.open_content.as_ref());
    let own = leaves(side, id)
        .filter_map(|term| if let Term::Wildcard(it) = term { Some(it) } else { None });
    own.chain(open.map(|open| &open.wildcard)).collect()
}

/// The names that `notQName` keeps out, given those of the `globals`.
fn excluded<'a, 'm: 'a>(
    wildcard: &'m Wildcard,
    globals: impl Iterator<Item = &'a &'m Name>,
) -> Vec<&'m Name> {
    let declared = globals.copied().take_while(|_| wildcard.exclusions.declared);
    declared
        .filter(|name| wildcard.admits(name, || false))
        .chain(&wildcard.exclusions.names)
        .collect()
}

/// A text that is equal only for particles that are built alike, of the same names.
fn shape(side: &Side<'_>, particle: &Particle) -> String {
    let term = match &particle.term {
        Term::Element(id) => {
            let forms = std::iter::once(id).chain(&side.model[*id].substitutes);
            Vec::from_iter(forms.map(|id| &*side.model[*id].name.local)).join("|")
        }
        Term::Wildcard(wildcard) => wildcard_in_words(wildcard),
        Term::Group(group) => format!(
            "{:?}{}",
            group.compositor,
            String::from_iter(group.particles.iter().map(|it| shape(side, it)))
        ),
    };
    format!("({term}){}-{:?}", particle.min, particle.max)
}

fn test_in_words(test: &Test) -> String {
    quoted(&test.one_line())
}

fn in_words(names: BTreeSet<String>) -> Option<String> {
    (!names.is_empty()).then(|| quoted(&Vec::from_iter(names).join(" ")))
}
