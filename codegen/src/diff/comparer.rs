//! Works through the pairs of types, each once, and gathers the findings.

use std::collections::{HashMap, HashSet, VecDeque};
use std::mem;
use std::rc::Rc;

use super::elements::Forms;
use super::finding::{Effect, Finding, Place, merged};
use super::pairing::Pairing;
use super::side::Side;
use crate::model::TypeId;
use crate::resolve::derivation::ancestry;
use crate::resolve::stand_ins::{Declared, is_named};

/// The steps that all searches through content models may take together.
const TOTAL_WORK: u64 = 30_000_000;
/// How often the member types of unions may be tried against each other.
const MEMBER_TRIES: usize = 20_000;

pub(super) struct Comparer<'a, 'm> {
    pub old: &'a Side<'m>,
    pub new: &'a Side<'m>,
    pub pairing: &'a Pairing<'m>,
    pub work: u64,
    pub member_tries: usize,
    /// By what they depend on in the old element and in the new.
    pub forms: HashMap<(Option<Declared>, Declared), Rc<Forms>>,
    run: Run,
    effects: HashMap<(TypeId, TypeId), Effect>,
    /// What each type became: the named ones, and the anonymous ones met so far.
    type_pairs: HashMap<TypeId, TypeId>,
}

#[derive(Default)]
struct Run {
    findings: Vec<Finding>,
    pending: VecDeque<(TypeId, TypeId)>,
    seen: HashSet<(TypeId, TypeId)>,
    /// The pair at hand.
    current: Option<(TypeId, TypeId)>,
    /// Its findings will be summed up in one line.
    is_aside: bool,
}

pub(super) fn compare<'m>(
    old: &Side<'m>,
    new: &Side<'m>,
    pairing: &Pairing<'m>,
) -> (Vec<Finding>, HashMap<TypeId, TypeId>) {
    let mut comparer = Comparer {
        old,
        new,
        pairing,
        work: TOTAL_WORK,
        member_tries: MEMBER_TRIES,
        forms: HashMap::new(),
        run: Run::default(),
        effects: HashMap::new(),
        type_pairs: pairing.types.clone(),
    };
    // Bases first, so that what is inherited is reported where it is written.
    let mut named: Vec<_> =
        old.types.values().filter_map(|id| Some((*id, *pairing.types.get(id)?))).collect();
    named.sort_by_cached_key(|(id, _)| ancestry(old.model, *id).count());
    named.into_iter().for_each(|pair| comparer.enqueue(pair));
    comparer.globals();
    comparer.drain();
    (comparer.run.findings, comparer.type_pairs)
}

impl Comparer<'_, '_> {
    pub fn report(&mut self, finding: Finding) {
        self.run.findings.push(Finding { types: Vec::from_iter(self.run.current), ..finding });
    }

    /// Compares the types that one place had and has.
    pub fn types(&mut self, old: TypeId, new: TypeId, place: &Place) {
        if let Some(finding) = self.retyped(old, new, place) {
            self.report(finding);
        }
    }

    /// The same, but gives the line that says that the place has another type, if it has.
    pub fn retyped(&mut self, old: TypeId, new: TypeId, place: &Place) -> Option<Finding> {
        if self.pairing.are_counterparts(old, new) {
            return None;
        }
        if self.run.is_aside || !is_named(self.old.model, old) && !is_named(self.new.model, new) {
            if !self.run.is_aside {
                self.type_pairs.entry(old).or_insert(new);
            }
            self.enqueue((old, new));
            return None;
        }
        let words = (self.old.type_in_words(old), self.new.type_in_words(new));
        let finding = place.changed("type", words.0, words.1, self.effect_of_retyping(old, new));
        let finding = Finding { retyped: Some((old, new)), ..finding };
        let is_own = !is_named(self.old.model, old);
        Some(if is_own { finding.anchored(self.old.type_path(old)) } else { finding })
    }

    pub fn effect_of_retyping(&mut self, old: TypeId, new: TypeId) -> Effect {
        if let Some(effect) = self.effects.get(&(old, new)) {
            return effect.clone();
        }
        let place = self.type_place(old, new);
        let effect = self.aside(&place, |comparer| comparer.types(old, new, &place));
        self.effects.insert((old, new), effect.clone());
        effect
    }

    /// The effect of all that `compare` finds, none of which is reported.
    pub fn aside(&mut self, place: &Place, compare: impl FnOnce(&mut Self)) -> Effect {
        let outer = mem::replace(&mut self.run, Run { is_aside: true, ..Run::default() });
        compare(self);
        self.drain();
        Effect::of_all(&merged(mem::replace(&mut self.run, outer).findings), &place.path)
    }

    /// Like [`Self::aside`], for declarations. Those can lead back to themselves, so within another
    /// aside their findings join that one's.
    pub fn summed_up(&mut self, place: &Place, compare: impl FnOnce(&mut Self)) -> Effect {
        if self.run.is_aside {
            compare(self);
            return Effect::NONE;
        }
        self.aside(place, compare)
    }

    pub fn type_place(&self, old: TypeId, new: TypeId) -> Place {
        Place::new(self.old.type_path(old), &self.old.model[old].span, &self.new.model[new].span)
    }

    fn enqueue(&mut self, pair: (TypeId, TypeId)) {
        if self.run.seen.insert(pair) {
            self.run.pending.push_back(pair);
        }
    }

    fn drain(&mut self) {
        while let Some((old, new)) = self.run.pending.pop_front() {
            self.run.current = Some((old, new));
            if self.old.layout.simple(old).is_some() && self.new.layout.simple(new).is_some() {
                self.simple_types(old, new);
            } else {
                self.complex_types(old, new);
            }
        }
    }
}
