//! Whether one particle is a valid restriction of another, by the rules of XSD 1.0.

use std::collections::HashSet;

use xsdbind_runtime::engine::{Version, quoted};

use super::members::{Members, heads_of_abstract};
use super::reduced::{Occurs, Reduced, Shape};
use super::{Exhausted, Work};
use crate::model::{Block, Compositor, Element, ElementId, Model, Particle, Span, Wildcard};
use crate::resolve::build::Built;
use crate::resolve::derivation::{derives, describe, keeps_fixed_value};
use crate::resolve::wildcards;

/// Where and why `own` is not a restriction of `base`.
pub(super) fn find<'m>(
    built: &'m Built,
    own: &'m Particle,
    base: Option<&Reduced<'m>>,
    work: &mut Work,
) -> Result<Option<(Option<&'m Span>, String)>, Exhausted> {
    let model = &built.model;
    let reduced = Reduced::restriction(model, own, work)?;
    let mut comparison = Comparison { built, work, is_exhausted: false };
    let outcome = match (&reduced, base) {
        (Some(own), Some(base)) => comparison.compare(own, base),
        (Some(own), None) => Err(Mismatch::of(own, Reason::NoCounterpart)),
        (None, Some(base)) if !base.is_emptiable() => {
            Err(Mismatch { span: own.span.as_ref(), ..Mismatch::of(base, Reason::Dropped) })
        }
        (None, _) => Ok(()),
    };
    if comparison.is_exhausted {
        return Err(Exhausted);
    }
    Ok(outcome.err().map(|mismatch| (mismatch.span, mismatch.explain(model))))
}

/// Why one declaration allows what its namesake in the base does not.
pub(super) fn find_in_element(built: &Built, own: ElementId, base: ElementId) -> Option<String> {
    let reason = elements(built, own, base).err()?;
    Some(Mismatch { span: None, subject: Subject::Element(own), reason }.explain(&built.model))
}

/// Most mismatches are met while searching and thrown away, so they hold no text.
struct Mismatch<'m> {
    span: Option<&'m Span>,
    subject: Subject,
    reason: Reason,
}

#[derive(Clone, Copy)]
enum Subject {
    Element(ElementId),
    Wildcard,
    Group(Compositor),
}

enum Reason {
    NoCounterpart,
    Dropped,
    Occurs(Box<[Occurs; 2]>),
    Type(ElementId),
    Other(&'static str),
}

type Outcome<'m> = Result<(), Mismatch<'m>>;

struct Comparison<'m, 'w> {
    built: &'m Built,
    work: &'w mut Work,
    is_exhausted: bool,
}

impl<'m> Comparison<'m, '_> {
    fn compare(&mut self, own: &Reduced<'m>, base: &Reduced<'m>) -> Outcome<'m> {
        use Compositor::{All, Choice, Sequence};
        self.is_exhausted |= self.work.take(1).is_err();
        let unrelated = Err(Mismatch::of(own, Reason::NoCounterpart));
        match (&own.shape, &base.shape) {
            _ if self.is_exhausted => Ok(()),
            (Shape::Element(id), Shape::Element(base_id)) => {
                elements(self.built, *id, *base_id).map_err(|reason| Mismatch::of(own, reason))?;
                within(own, own.occurs, base.occurs)
            }
            (_, Shape::Wildcard(wildcard)) => self.under_wildcard(own, wildcard, base),
            (Shape::Element(id), Shape::Group(compositor, _)) => {
                let mut as_group = |outer, inner| {
                    let alone = vec![Reduced::new(inner, Shape::Element(*id), own.span)];
                    self.compare(
                        &Reduced::new(outer, Shape::Group(*compositor, alone.into()), own.span),
                        base,
                    )
                };
                // On a choice the bounds mean the same, and a member of a substitution group needs
                // them there to take the place of a repeated head.
                let can_lift =
                    *compositor == Choice && ![own.occurs, base.occurs].contains(&Occurs::ONCE);
                match as_group(Occurs::ONCE, own.occurs) {
                    Err(_) if can_lift => as_group(own.occurs, Occurs::ONCE),
                    outcome => outcome,
                }
            }
            (
                Shape::Group(compositor, Members { parts, .. }),
                Shape::Group(base_compositor, base_parts),
            ) => {
                let mut occurs = own.occurs;
                match (compositor, base_compositor) {
                    (Sequence, Sequence) | (All, All) => self.in_order(own, parts, base_parts)?,
                    (Choice, Choice) => self.some_in_order(parts, base_parts)?,
                    (Sequence, All) => self.in_any_order(own, parts, base_parts)?,
                    (Sequence, Choice) => {
                        parts.iter().try_for_each(|part| {
                            self.counterpart(part, base_parts, 0, |_| true).map(drop)
                        })?;
                        occurs = occurs.times(Occurs::exactly(parts.len() as u128));
                    }
                    _ => return unrelated,
                }
                within(own, occurs, base.occurs)
            }
            _ => unrelated,
        }
    }

    fn under_wildcard(
        &mut self,
        own: &Reduced<'m>,
        wildcard: &'m Wildcard,
        base: &Reduced<'m>,
    ) -> Outcome<'m> {
        let reason = match &own.shape {
            Shape::Element(id)
                if !wildcards::allows(
                    &wildcard.namespaces,
                    &self.built.model[*id].name.namespace,
                ) =>
            {
                Reason::NoCounterpart
            }
            Shape::Wildcard(own)
                if !wildcards::is_subset(&own.namespaces, &wildcard.namespaces) =>
            {
                Reason::Other("allows a namespace that the base's does not")
            }
            // The wildcard of `xs:anyType`, which has no place, may be weakened.
            Shape::Wildcard(own) if own.process < wildcard.process && base.span.is_some() => {
                Reason::Other("has a weaker `processContents` than the base's")
            }
            Shape::Group(_, Members { parts, .. }) => {
                let unbounded = Reduced::new(Occurs::ANY, Shape::Wildcard(wildcard), base.span);
                parts.iter().try_for_each(|part| self.compare(part, &unbounded))?;
                return within(own, own.total, base.occurs);
            }
            _ => return within(own, own.occurs, base.occurs),
        };
        Err(Mismatch::of(own, reason))
    }

    /// Each part has its own counterpart, in order, and what is left out is emptiable.
    fn in_order(
        &mut self,
        own: &Reduced<'m>,
        parts: &[Reduced<'m>],
        base: &Members<'m>,
    ) -> Outcome<'m> {
        let model = &self.built.model;
        // The places in `base` at which the next part may start, ascending and never empty.
        let mut starts = vec![0];
        for part in parts {
            let mut failure = Mismatch::unmatched(part);
            let (mut next, mut tried) = (Vec::new(), 0);
            for start in starts {
                if start < tried {
                    continue;
                }
                tried = 1 + base.required(model, start).first().unwrap_or(&base.parts.len());
                for place in base.candidates(model, part, start).take_while(|place| *place < tried)
                {
                    match self.compare(part, &base.parts[place]) {
                        Ok(()) if self.is_exhausted => return Ok(()),
                        Ok(()) => next.push(place + 1),
                        Err(mismatch) => failure = failure.or_closer(mismatch),
                    }
                }
            }
            if next.is_empty() {
                let is_premature = matches!(failure.reason, Reason::NoCounterpart)
                    && self.counterpart(part, base, tried, |_| true).is_ok();
                return Err(if is_premature {
                    Mismatch {
                        span: part.span,
                        ..Mismatch::of(&base.parts[tried - 1], Reason::Dropped)
                    }
                } else {
                    failure
                });
            }
            starts = next;
        }
        let left_out = base.required(model, starts.last().copied().unwrap_or_default());
        none_dropped(own, left_out.first().map(|place| &base.parts[*place]))
    }

    /// Each part has a counterpart, in order. Within a substitution group there is none.
    fn some_in_order(&mut self, parts: &[Reduced<'m>], base: &Members<'m>) -> Outcome<'m> {
        let (mut start, mut furthest) = (0, 0);
        for part in parts {
            if !part.is_substitute {
                start = base.head_of(&self.built.model, furthest);
            }
            furthest = furthest.max(self.counterpart(part, base, start, |_| true)?);
        }
        Ok(())
    }

    /// Each part has its own counterpart, and what is left out is emptiable.
    fn in_any_order(
        &mut self,
        own: &Reduced<'m>,
        parts: &[Reduced<'m>],
        base: &Members<'m>,
    ) -> Outcome<'m> {
        let mut used = HashSet::new();
        for part in parts {
            used.insert(self.counterpart(part, base, 0, |place| !used.contains(place))?);
        }
        let left_out = base.required(&self.built.model, 0).iter().find(|it| !used.contains(*it));
        none_dropped(own, left_out.map(|place| &base.parts[*place]))
    }

    /// The first free place from `start` on whose member `part` restricts.
    fn counterpart(
        &mut self,
        part: &Reduced<'m>,
        base: &Members<'m>,
        start: usize,
        is_free: impl Fn(&usize) -> bool,
    ) -> Result<usize, Mismatch<'m>> {
        let mut failure = Mismatch::unmatched(part);
        for place in base.candidates(&self.built.model, part, start).filter(is_free) {
            match self.compare(part, &base.parts[place]) {
                Ok(()) => return Ok(place),
                Err(mismatch) => failure = failure.or_closer(mismatch),
            }
        }
        Err(failure)
    }
}

fn elements(built: &Built, id: ElementId, base_id: ElementId) -> Result<(), Reason> {
    let model = &built.model;
    let (own, base) = (&model[id], &model[base_id]);
    let by_restriction = Block { extension: true, ..Block::default() };
    let blocks = |block: Block| [block.extension, block.restriction, block.substitution];
    let covers = |a: &Element, b: &Element| b.identities.iter().all(|it| a.identities.contains(it));
    if heads_of_abstract(model, id).any(|head| head == base_id) {
        Ok(())
    } else if own.name != base.name {
        Err(Reason::NoCounterpart)
    } else if id == base_id || [id, base_id].iter().any(|id| built.broken_elements.contains(id)) {
        Ok(())
    } else if !derives(model, own.type_id, base.type_id, by_restriction) {
        Err(Reason::Type(base_id))
    } else if own.nillable && !base.nillable {
        Err(Reason::Other("is nillable, but not in the base"))
    } else if !keeps_fixed_value(model, own.type_id, own.value.as_ref(), base.value.as_ref()) {
        Err(Reason::Other("must keep the fixed value that it has in the base"))
    } else if blocks(own.block).into_iter().zip(blocks(base.block)).any(|(own, base)| base && !own)
    {
        Err(Reason::Other("must block all that it blocks in the base"))
    } else if model.version == Version::V1_0 && !covers(base, own) {
        Err(Reason::Other("has an identity constraint that it lacks in the base"))
    } else if model.version == Version::V1_1 && !covers(own, base) {
        Err(Reason::Other("lacks an identity constraint that it has in the base"))
    } else if own.alternatives != base.alternatives {
        Err(Reason::Other("must have the type alternatives that it has in the base"))
    } else {
        Ok(())
    }
}

fn within<'m>(own: &Reduced<'m>, occurs: Occurs, allowed: Occurs) -> Outcome<'m> {
    if occurs.is_within(allowed) {
        return Ok(());
    }
    Err(Mismatch::of(own, Reason::Occurs(Box::new([occurs, allowed]))))
}

fn none_dropped<'m>(own: &Reduced<'m>, required: Option<&Reduced<'m>>) -> Outcome<'m> {
    required
        .map_or(Ok(()), |it| Err(Mismatch { span: own.span, ..Mismatch::of(it, Reason::Dropped) }))
}

impl<'m> Mismatch<'m> {
    fn of(particle: &Reduced<'m>, reason: Reason) -> Self {
        let subject = match particle.shape {
            Shape::Element(id) => Subject::Element(id),
            Shape::Wildcard(_) => Subject::Wildcard,
            Shape::Group(compositor, _) => Subject::Group(compositor),
        };
        Self { span: particle.span, subject, reason }
    }

    /// For a part that no member of the base is a candidate for.
    fn unmatched(part: &Reduced<'m>) -> Self {
        Self::of(part.first_element().unwrap_or(part), Reason::NoCounterpart)
    }

    /// Keeps the first mismatch that says more than that two particles are unrelated.
    fn or_closer(self, other: Self) -> Self {
        if matches!(self.reason, Reason::NoCounterpart) { other } else { self }
    }

    fn explain(&self, model: &Model) -> String {
        let subject = match self.subject {
            Subject::Element(id) => format!("the element {}", quoted(&model[id].name.local)),
            Subject::Wildcard => "the wildcard".to_owned(),
            Subject::Group(Compositor::Sequence) => "the sequence".to_owned(),
            Subject::Group(Compositor::Choice) => "the choice".to_owned(),
            Subject::Group(Compositor::All) => "the `xs:all`".to_owned(),
        };
        match &self.reason {
            Reason::NoCounterpart => {
                format!("the base has nothing at this point that allows {subject}")
            }
            Reason::Dropped => format!("{subject} that the base requires is left out"),
            Reason::Occurs(bounds) => {
                format!("{subject} occurs {}, but {} in the base", bounds[0], bounds[1])
            }
            Reason::Type(base) => {
                format!(
                    "{subject} must have a type that restricts {}",
                    describe(model, model[*base].type_id)
                )
            }
            Reason::Other(reason) => format!("{subject} {reason}"),
        }
    }
}
