//! Finds the attributes and particles that a type has just as its base has them.
//!
//! In a set of deep hierarchies they are most of the description, and so of what rustc must check.

use std::ops::Range;

use super::{ComplexType, Particle, Term, TypePart, Use};

/// How many of the base's entries in a row a type may lack, and yet share those after them.
const LONGEST_GAP: usize = 16;

/// Puts the places of each such run in its stead. `base` is written out.
pub(super) fn share<'m>(own: &mut ComplexType<'m>, base: &ComplexType<'m>) {
    for part in &mut own.parts {
        for of_base in &base.parts {
            match (&mut *part, of_base) {
                (TypePart::Attributes(own), TypePart::Attributes(base)) => {
                    share_runs(own, base, Use::Inherited);
                }
                (TypePart::Content(own), TypePart::Content(base)) => {
                    share_runs(&mut own.particles, &base.particles, |places| Particle {
                        term: Term::Inherited(places),
                        min: 1,
                        max: Some(1),
                        label: None,
                    });
                }
                _ => {}
            }
        }
    }
}

fn share_runs<T: PartialEq>(own: &mut Vec<T>, base: &[T], run: fn(Range<usize>) -> T) {
    let (mut entries, mut next) = (std::mem::take(own).into_iter().peekable(), 0);
    while let Some(entry) = entries.next() {
        let gap = base[next..].iter().take(LONGEST_GAP + 1).position(|it| *it == entry);
        let Some(start) = gap.map(|gap| next + gap) else {
            own.push(entry);
            continue;
        };
        next = start + 1;
        while entries.next_if(|entry| base.get(next) == Some(entry)).is_some() {
            next += 1;
        }
        // One alone reads better as itself.
        own.push(if next - start > 1 { run(start..next) } else { entry });
    }
}

#[cfg(test)]
mod tests {
    use super::share_runs;

    #[test]
    fn runs_stand_for_what_the_base_has_in_the_same_order() {
        let shared = |own: &str| {
            let [mut own, base] =
                [own, "a b c d e f"].map(|text| Vec::from_iter(text.split(' ').map(str::to_owned)));
            share_runs(&mut own, &base, |places| format!("{places:?}"));
            own.join(" ")
        };
        assert_eq!(shared("a b c d e f g a b"), "0..6 g a b");
        assert_eq!(shared("a X c d f"), "a X 2..4 f");
        assert_eq!(shared("e f a b"), "4..6 a b");
    }
}
