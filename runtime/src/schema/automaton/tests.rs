use super::edges::KEPT_EDGES;
use super::*;
use crate::description::{self as d, Particle, Process, UNBOUNDED};
use crate::xml;

const WIDE: usize = 5000;

/// The type `T` with this content, and the global element `head` with these substitutes.
fn linked(content: d::ComplexType<'_>, substitutes: &[&str]) -> Schema {
    let mut elements: Vec<_> =
        substitutes.iter().map(|name| d::Element::new(name, "xs:int")).collect();
    elements.push(d::Element::new("head", "xs:int").substitutes(substitutes));
    let types = [content];
    Schema::link(
        &[d::Namespace::new("", "").complex_types(&types).elements(&elements)],
        crate::schema::Settings::NONE,
    )
    .unwrap()
}

fn model(schema: &Schema) -> &ContentModel {
    schema.body(schema.type_named("T").unwrap()).model().unwrap()
}

/// Reads `{namespace}local` or `local`.
fn named<'a>(schema: &Schema, name: &'a str) -> Sought<'a> {
    let (namespace, local) = name.trim_start_matches('{').split_once('}').unwrap_or(("", name));
    Sought::Named(xml::Name { namespace, known: schema.namespace_id(namespace), prefix: "", local })
}

fn accepts<'a>(schema: &Schema, children: impl IntoIterator<Item = &'a str>) -> bool {
    let (model, mut rows) = (model(schema), Vec::new());
    let mut at = model.start(&mut rows);
    let mut step = |name| model.step(schema, &mut at, &mut rows, named(schema, name), |_| true);
    children.into_iter().all(|name| step(name).is_ok()) && model.may_end(schema, at, &rows)
}

fn wide_names() -> Vec<&'static str> {
    // Alike at both ends, which is all that a `NameKey` holds.
    (0..WIDE).map(|n| &*format!("longPrefix{n:04}longSuffix").leak()).collect()
}

fn each(names: &[&'static str], min: u64) -> Vec<Particle<'static>> {
    names.iter().map(|name| Particle::element(name, "xs:int").occurs(min, 1)).collect()
}

#[test]
fn wide_models_keep_edges_in_proportion() {
    let names = wide_names();
    let (required, optional) = (each(&names, 1), each(&names, 0));
    let repeated = |max| [Particle::choice(&required).occurs(0, max)];
    let (unbounded, counted) = (repeated(UNBOUNDED), repeated(WIDE as u64));
    let heads = [Particle::reference("head").occurs(0, UNBOUNDED)];
    let content = d::ComplexType::new("T");
    for (content, allows_one_more) in [
        (content.sequence(&unbounded), true),
        (content.sequence(&heads), true),
        (content.sequence(&counted), false),
        (content.sequence(&optional), false),
        (content.all(&required), false),
    ] {
        let schema = linked(content, &names);
        assert!(accepts(&schema, names.iter().copied()));
        assert_eq!(accepts(&schema, names.iter().copied().chain([names[99]])), allows_one_more);
        assert!(!accepts(&schema, ["longPrefix9999longSuffix"]));

        let model = model(&schema);
        let states = model.nodes.iter().filter_map(|node| node.state.get());
        assert!(states.map(|state| state.edges.len()).sum::<usize>() <= (WIDE + 1) * KEPT_EDGES);
        assert!(model.width < WIDE / 50);
        assert_eq!(model.edges_to(&schema, 0, named(&schema, names[WIDE - 1])).len(), 1);
    }
}

#[test]
fn a_wide_all_needs_its_required_members_in_any_order() {
    let names = wide_names();
    let members = [each(&names[..100], 0), each(&names[100..], 1)].concat();
    let schema = linked(d::ComplexType::new("T").all(&members), &[]);
    assert!(accepts(&schema, names.iter().rev().copied()));
    assert!(accepts(&schema, names[100..].iter().copied()));
    assert!(!accepts(&schema, names[..WIDE - 1].iter().copied()));
    assert!(!accepts(&schema, []));
}

/// A model of its own for each seed. Names repeat, so some are ambiguous.
fn arbitrary(seed: &mut u64, depth: u32) -> Particle<'static> {
    let mut below = |bound: u64| {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (*seed >> 33) % bound
    };
    let (min, max) = [(1, 1), (1, 1), (0, 1), (0, UNBOUNDED), (2, 3)][below(5) as usize];
    let (kind, count) = (below(if depth == 0 { 6 } else { 14 }), below(5));
    let particle = match kind {
        0..3 => Particle::element(["a", "b", "member"][kind as usize], "xs:int"),
        3 => Particle::reference("head"),
        4 => Particle::any(d::Wildcard::only(&["urn:x", ""], Process::Lax)),
        5 => Particle::any(d::Wildcard::except(&["urn:x"], Process::Lax)),
        _ => {
            let members = (0..count).map(|_| arbitrary(seed, depth - 1)).collect::<Vec<_>>().leak();
            if kind < 11 { Particle::sequence(members) } else { Particle::choice(members) }
        }
    };
    particle.occurs(min, max)
}

/// The leaves that a node can start with, by the textbook's definition.
fn first(model: &ContentModel, index: u32) -> Vec<u32> {
    match model.node(index).kind {
        NodeKind::Element(_) | NodeKind::Wildcard(_) => vec![index],
        NodeKind::Sequence => first_of_row(model, model.members(index)).0,
        _ => model.members(index).flat_map(|member| first(model, member)).collect(),
    }
}

/// With whether all of the row may be left out.
fn first_of_row(model: &ContentModel, mut row: impl Iterator<Item = u32>) -> (Vec<u32>, bool) {
    let mut leaves = Vec::new();
    let is_nullable = row.all(|member| {
        leaves.extend(first(model, member));
        model.node(member).nullable
    });
    (leaves, is_nullable)
}

fn follow(model: &ContentModel, leaf: u32) -> (Vec<u32>, bool) {
    let mut leaves = Vec::new();
    let may_end = model.up_from(leaf).all(|index| {
        let node = model.node(index);
        if node.max > 1 {
            leaves.extend(first(model, index));
        }
        let is_sequence = matches!(model.node(node.parent).kind, NodeKind::Sequence);
        let later = model.members(node.parent).filter(|member| is_sequence && *member > index);
        let (more, is_nullable) = first_of_row(model, later);
        leaves.extend(more);
        is_nullable
    });
    (leaves, may_end)
}

#[test]
fn listing_and_looking_up_find_the_edges_of_the_definition() {
    let mut found = 0;
    for mut seed in 0..300 {
        let members = [arbitrary(&mut seed, 3), arbitrary(&mut seed, 3)];
        let schema = &linked(d::ComplexType::new("T").sequence(&members), &["member"]);
        let (model, member) = (model(schema), schema.element_named("member"));
        let all = model.all_edges(schema);
        for from in all.iter().map(|edge| edge.leaf).chain([0]) {
            let listed: Vec<_> = model.edges_from(schema, from).collect();
            let own = listed.iter().filter(|edge| edge.element != member).map(|edge| edge.leaf);
            assert_eq!(
                (own.collect(), model.state(schema, from).may_end),
                if from == 0 { first_of_row(model, model.members(0)) } else { follow(model, from) }
            );
            let names = ["a", "b", "head", "member", "c", "{urn:x}a", "{urn:y}a"];
            let particles = all.iter().map(|edge| Sought::Particle(edge.leaf, edge.element));
            let declared = [Sought::Declared(0, b"a"), Sought::Declared(0, b"member")];
            for sought in particles.chain(names.map(|name| named(schema, name))).chain(declared) {
                let is_met = |edge: &&Edge| sought.is_met(sought.key(), schema, model, edge);
                let met = |edges: &[Edge]| edges.iter().filter(is_met).copied().collect::<Vec<_>>();
                assert_eq!(model.edges_to(schema, from, sought), met(&listed));
                if from == 0 {
                    assert_eq!(model.all_edges_to(schema, sought), met(&all));
                }
                found += met(&listed).len();
            }
        }
    }
    assert!(found > 10_000);
}
