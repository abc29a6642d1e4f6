//! Runs of attributes and particles that a type takes over from its base.

use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Attribute, ComplexType, Content, Namespace, Particle, Term};

impl Attribute<'_> {
    /// Stands for the attributes at these places among the base's.
    pub const fn inherited(places: Range<u32>) -> Self {
        Self { inherited: Some((places.start, places.end)), ..Self::optional("", "") }
    }
}

impl Particle<'_> {
    /// Stands for the particles at these places in the base's outermost group.
    pub const fn inherited(places: Range<u32>) -> Self {
        Self::once(Term::Inherited(places.start, places.end))
    }
}

/// By the name of each type that inherits, and of its bases: all its attributes and particles.
pub(crate) struct Lists<'a>(FxHashMap<&'a str, Both<'a>>);

type Both<'a> = (Rc<[Attribute<'a>]>, Rc<[Particle<'a>]>);

impl<'a> Lists<'a> {
    pub fn new(namespaces: &[Namespace<'a>]) -> Self {
        let types = || namespaces.iter().flat_map(|namespace| namespace.complex_types);
        let (mut lists, mut by_name) = (FxHashMap::default(), FxHashMap::default());
        for heir in types().filter(|complex| complex.inherits()) {
            if by_name.is_empty() {
                by_name.extend(types().map(|complex| (complex.name, complex)));
            }
            let line = successors(Some(heir), |complex| by_name.get(complex.base).copied());
            let line = line.take(by_name.len()).take_while(|it| !lists.contains_key(it.name));
            for complex in Vec::from_iter(line).into_iter().rev() {
                let base: Both<'a> = lists.get(complex.base).cloned().unwrap_or_default();
                let own = match complex.content {
                    Content::Unchanged => base,
                    _ => (
                        expand(complex.attributes, &base.0, |attribute| attribute.inherited),
                        expand(complex.particles(), &base.1, Particle::places),
                    ),
                };
                lists.insert(complex.name, own);
            }
        }
        Self(lists)
    }

    /// The type with what it inherits written out.
    pub fn spelt_out<'l>(&'l self, complex: &ComplexType<'l>) -> ComplexType<'l> {
        let Some((attributes, particles)) = self.0.get(complex.name) else { return *complex };
        let content = match complex.content {
            Content::Sequence(_) => Content::Sequence(particles),
            Content::Choice(_) => Content::Choice(particles),
            Content::All(_) => Content::All(particles),
            other => other,
        };
        ComplexType { attributes, content, ..*complex }
    }
}

impl<'a> ComplexType<'a> {
    fn inherits(&self) -> bool {
        self.attributes.iter().any(|attribute| attribute.inherited.is_some())
            || self.particles().iter().any(|particle| particle.places().is_some())
    }

    fn particles(&self) -> &'a [Particle<'a>] {
        match self.content {
            Content::Sequence(all) | Content::Choice(all) | Content::All(all) => all,
            _ => &[],
        }
    }
}

impl Particle<'_> {
    fn places(&self) -> Option<(u32, u32)> {
        if let Term::Inherited(start, end) = self.term { Some((start, end)) } else { None }
    }
}

/// A run that the base lacks stays, and so does not link.
fn expand<T: Copy>(own: &[T], base: &[T], places: fn(&T) -> Option<(u32, u32)>) -> Rc<[T]> {
    let mut all = Vec::new();
    for entry in own {
        let run = places(entry).and_then(|(start, end)| base.get(start as usize..end as usize));
        all.extend_from_slice(run.unwrap_or(std::slice::from_ref(entry)));
    }
    all.into()
}

#[cfg(test)]
mod tests {
    use super::super::{Element, optional_attribute, optional_element};
    use super::*;
    use crate::ReadOptions;
    use crate::engine::{Linked, Settings};

    /// The heir comes first, and inherits by way of a type that is unchanged.
    fn link(attributes: Range<u32>, particles: Range<u32>) -> crate::Result<Linked> {
        let of_base = (
            ["x", "y"].map(|name| optional_attribute(name, "xs:int")),
            ["a", "b"].map(|name| optional_element(name, "xs:int")),
        );
        let own = ([Attribute::inherited(attributes)], [Particle::inherited(particles)]);
        let types = [
            ComplexType::new("Heir").restricts("Same").attributes(&own.0).sequence(&own.1),
            ComplexType::new("Same").extends("Base").unchanged(),
            ComplexType::new("Base").attributes(&of_base.0).sequence(&of_base.1),
        ];
        let elements = [Element::new("r", "Heir")];
        let namespace = Namespace::new("", "").complex_types(&types).elements(&elements);
        Linked::new(&[namespace], Settings::NONE)
    }

    #[test]
    fn a_run_gives_just_its_places() {
        let linked = link(1..2, 0..1).unwrap();
        let is_valid = |xml: &str| linked.validate(xml.as_bytes(), &ReadOptions::default()).is_ok();
        let documents = ["<r y='1'><a>1</a></r>", "<r x='1'/>", "<r><b>1</b></r>"];
        assert_eq!(documents.map(is_valid), [true, false, false]);
    }

    #[test]
    fn a_run_that_the_base_lacks_does_not_link() {
        assert!(link(1..3, 0..1).is_err() && link(1..2, 2..3).is_err());
    }
}
