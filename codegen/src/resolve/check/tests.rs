//! The test for ambiguity against one that unrolls the bounds and tries every input.

use std::collections::{BTreeMap, BTreeSet};

use super::{Work, ambiguity};
use crate::model::{
    Block, Compositor, Element, ElementId, Group, Model, Name, Particle, Term, TypeId,
};

const NAMES: usize = 3;

#[test]
fn counters_agree_with_unrolling() {
    let model = model();
    let mut random = fastrand::Rng::with_seed(1);
    let mut verdicts = [0; 2];
    for _ in 0..5000 {
        let particle = random_particle(&mut random, 3);
        let found =
            ambiguity::find(&model, &particle, &mut Work(usize::MAX)).ok().unwrap().any().is_some();
        assert_eq!(found, is_ambiguous_unrolled(&particle), "{particle:?}");
        verdicts[usize::from(found)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 1000), "{verdicts:?}");
}

#[test]
fn an_exact_count_is_ambiguous_only_once_rounds_can_be_miscounted() {
    for (rounds, is_ambiguous) in [(2, false), (3, true)] {
        let choice = group(
            Compositor::Choice,
            vec![particle(2, Some(3), element(0)), particle(1, Some(1), element(1))],
        );
        let parts = vec![particle(rounds, Some(rounds), choice), particle(1, Some(1), element(1))];
        let whole = particle(1, Some(1), group(Compositor::Sequence, parts));
        assert_eq!(
            ambiguity::find(&model(), &whole, &mut Work(usize::MAX)).ok().unwrap().any().is_some(),
            is_ambiguous
        );
        assert_eq!(is_ambiguous_unrolled(&whole), is_ambiguous);
    }
}

fn model() -> Model {
    let element = |index: usize| Element {
        name: Name { namespace: String::new(), local: format!("e{index}") },
        is_global: true,
        type_id: TypeId::ANY_TYPE,
        value: None,
        nillable: false,
        is_abstract: false,
        block: Block::default(),
        heads: Vec::new(),
        abstract_substitutes: Vec::new(),
        alternatives: Vec::new(),
        substitutes: Vec::new(),
        identities: Vec::new(),
        doc: None,
        span: None,
    };
    Model {
        version: Default::default(),
        files: Vec::new(),
        types: Vec::new(),
        elements: (0..NAMES).map(element).collect(),
        attributes: Vec::new(),
        choices: Default::default(),
    }
}

fn particle(min: u64, max: Option<u64>, term: Term) -> Particle {
    Particle { min, max, term, doc: None, span: None }
}

fn element(index: usize) -> Term {
    Term::Element(ElementId(index))
}

fn group(compositor: Compositor, particles: Vec<Particle>) -> Term {
    Term::Group(Group { compositor, particles, name: None })
}

fn random_particle(random: &mut fastrand::Rng, depth: usize) -> Particle {
    const BOUNDS: [(u64, Option<u64>); 10] = [
        (1, Some(1)),
        (1, Some(1)),
        (1, Some(1)),
        (0, Some(1)),
        (2, Some(2)),
        (2, Some(2)),
        (3, Some(3)),
        (2, Some(3)),
        (1, Some(2)),
        (1, None),
    ];
    let (min, max) = BOUNDS[random.usize(..BOUNDS.len())];
    if depth == 0 || random.usize(..4) == 0 {
        return particle(min, max, element(random.usize(..NAMES)));
    }
    let compositor = if random.bool() { Compositor::Sequence } else { Compositor::Choice };
    let particles = (0..random.usize(1..=2)).map(|_| random_particle(random, depth - 1)).collect();
    particle(min, max, group(compositor, particles))
}

/// For each state, its moves: free, or on a leaf of the particle tree.
type Automaton<'p> = Vec<Vec<(Option<(ElementId, &'p Particle)>, usize)>>;

fn is_ambiguous_unrolled(particle: &Particle) -> bool {
    let mut automaton = vec![Vec::new()];
    unroll(particle, 0, &mut automaton);
    let (mut pending, mut seen) = (vec![BTreeSet::from([0])], BTreeSet::new());
    while let Some(mut states) = pending.pop() {
        let mut open = Vec::from_iter(states.clone());
        let mut moves = BTreeMap::new();
        while let Some(state) = open.pop() {
            for &(label, target) in &automaton[state] {
                let Some((name, leaf)) = label else {
                    open.extend(states.insert(target).then_some(target));
                    continue;
                };
                let (first, targets) = moves.entry(name).or_insert((leaf, BTreeSet::new()));
                if !std::ptr::eq(*first, leaf) {
                    return true;
                }
                targets.insert(target);
            }
        }
        pending.extend(
            moves
                .into_values()
                .map(|(_, targets)| targets)
                .filter(|targets| seen.insert(targets.clone())),
        );
    }
    false
}

/// Returns the state after `particle`.
fn unroll<'p>(particle: &'p Particle, mut from: usize, automaton: &mut Automaton<'p>) -> usize {
    let end = new_state(automaton);
    for round in 0..particle.max.unwrap_or(particle.min.max(1)) {
        let (start, after) = (new_state(automaton), new_state(automaton));
        automaton[from].push((None, start));
        automaton[from].extend((round >= particle.min).then_some((None, end)));
        let exits = match &particle.term {
            Term::Group(group) if group.compositor == Compositor::Choice => {
                group.particles.iter().map(|inner| unroll(inner, start, automaton)).collect()
            }
            Term::Group(group) => vec![
                group.particles.iter().fold(start, |state, inner| unroll(inner, state, automaton)),
            ],
            Term::Element(id) => {
                automaton[start].push((Some((*id, particle)), after));
                Vec::new()
            }
            Term::Wildcard(_) => unreachable!("the tests make no wildcards"),
        };
        exits.into_iter().for_each(|exit| automaton[exit].push((None, after)));
        automaton[after]
            .extend((particle.max.is_none() && round + 1 >= particle.min).then_some((None, start)));
        from = after;
    }
    automaton[from].push((None, end));
    end
}

fn new_state(automaton: &mut Automaton) -> usize {
    automaton.push(Vec::new());
    automaton.len() - 1
}
