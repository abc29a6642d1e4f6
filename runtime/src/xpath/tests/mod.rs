//! Each line of a table is an expression, `=>`, and its items or the code of its error.

mod entries;

use super::*;
use crate::Limits;
use crate::datatype::Prefixes;
use crate::description::{
    Attribute, ComplexType, Element, Facet, Namespace, Particle, SimpleType, UNBOUNDED,
};
use crate::tree::Typing;

const SCHEMA: Namespace<'_> = Namespace::new("", "")
    .simple_types(&[
        SimpleType::restriction("Small", "xs:int", &[Facet::MaxInclusive("9")]),
        SimpleType::union("Either", &["Small", "xs:date"]),
        SimpleType::list("Many", "Either"),
    ])
    .complex_types(&[
        ComplexType::new("Order")
            .attributes(&[
                Attribute::optional("on", "xs:date"),
                Attribute::optional("unit", "xs:token").default_value("kg"),
            ])
            .sequence(&[Particle::reference("size").occurs(0, UNBOUNDED)]),
        ComplexType::new("Price")
            .extends("xs:decimal")
            .value("xs:decimal")
            .attributes(&[Attribute::optional("of", "xs:QName")]),
        ComplexType::new("Flag"),
    ])
    .elements(&[
        Element::new("order", "Order"),
        Element::new("size", "Small").default_value("7").nillable().substitutes(&["width"]),
        Element::new("width", "Small"),
        Element::new("many", "Many"),
        Element::new("price", "Price"),
        Element::new("flag", "Flag"),
    ]);

const TYPED: &str = "<order on=' 2024-02-29 ' xmlns:p='urn:p' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>
    <size> 03 </size> <size/> <size xsi:nil='true'/> <width>3</width> <width>wide</width>
    <many>1 2024-01-01</many> <price of='p:x'>1.50</price> <flag/>
    <order unit=' a  b '> <size>3</size> </order> <order unit='a b'><size>+3</size></order>
</order>";

const UNTYPED: &str = "<r xmlns:p='urn:p' n='2' xml:lang='en-GB' xml:base='http://a/b/'>\
    x<a i='1'>1<b/>2</a><p:a p:n='3' xml:base='c/'>3.5</p:a><a i='2'><b><c/></b></a>y</r>";

struct Known;

impl Prefixes for Known {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "xs" => Some(context::XSD_URI),
            "fn" => Some(functions::FUNCTIONS_URI),
            "xsi" => Some(crate::schema::XSI_URI),
            "p" => Some("urn:p"),
            _ => None,
        }
    }
}

fn schema() -> Schema {
    Schema::link(&[SCHEMA], crate::schema::Settings::NONE).unwrap()
}

fn context() -> Context<'static> {
    Context { prefixes: &Known, default_namespace: "", has_value: true, base_uri: None }
}

fn tree<'a>(xml: &'a str, schema: &'a Schema, is_typed: bool) -> Tree<'a> {
    let mut tree = Tree::parse(xml.into(), schema, Limits::default(), usize::MAX).unwrap().unwrap();
    let typing = |id| {
        let element = schema.element(schema.element_named(tree.name(id).local).unwrap());
        let is_nil = tree.attributes_of(id).any(|it| it.name.local == "nil");
        Typing { element: Some(element), type_id: element.type_id, is_nil, is_wild: false }
    };
    let types: Vec<_> = (0..tree.end(0)).filter(|_| is_typed).map(typing).collect();
    (0..).zip(types).for_each(|(id, typing)| tree.set_type(id, typing));
    tree
}

/// Values as strings, elements by name, attributes as `@name` and texts in quotes.
fn outcome(source: &str, nodes: Subtree<'_>, budget: Budget) -> String {
    let test = match Expression::compile(source, &context()) {
        Ok(test) => test,
        Err(error) => return format!("at {}: {}", error.offset, error.message),
    };
    let mut evaluator = test.evaluator(nodes, None, budget).unwrap();
    let show = |item: &Item| match item {
        Item::Atomic(atom) => atom.to_string(),
        Item::Node(node) => match (node.kind(), nodes.name(*node).local) {
            (nodes::Kind::Text, _) => {
                format!("'{}'", nodes.string(*node, &mut Meter::new(budget)).unwrap())
            }
            (nodes::Kind::Attribute, name) => format!("@{name}"),
            (_, name) => name.to_owned(),
        },
    };
    match evaluator.eval(&test.root, Focus(Some((&Node::element(nodes.root).into(), 1, 1)))) {
        Ok(items) => format!("({})", Vec::from_iter(items.iter().map(show)).join(", ")),
        Err(Fault::Dynamic(code, _)) => code.to_owned(),
        Err(Fault::Limit(message)) => message,
    }
}

fn check(table: &str, xml: &str, budget: Budget) {
    let schema = schema();
    let nodes = Subtree { tree: &tree(xml, &schema, xml == TYPED), root: 0, schema: Some(&schema) };
    let rows =
        table.lines().filter(|line| !line.is_empty()).map(|line| line.rsplit_once(" => ").unwrap());
    let wrong = rows.filter_map(|(source, expected)| {
        let found = outcome(source, nodes, budget);
        (found != expected).then(|| format!("{source:.300}\n  gave {found}\n  not  {expected}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn operators() {
    check(include_str!("operators.txt"), UNTYPED, Budget::default());
}

#[test]
fn functions() {
    check(include_str!("functions.txt"), UNTYPED, Budget::default());
}

#[test]
fn paths() {
    check(include_str!("paths.txt"), UNTYPED, Budget::default());
}

#[test]
fn typed_nodes() {
    check(include_str!("typed.txt"), TYPED, Budget::default());
}

#[test]
fn what_cannot_be_evaluated_does_not_compile() {
    check(include_str!("refused.txt"), UNTYPED, Budget::default());
}

#[test]
fn work_and_memory_have_limits() {
    check(
        include_str!("limits.txt"),
        UNTYPED,
        Budget { steps: 100_000, bytes: 500_000, ..Budget::default() },
    );
}

#[test]
fn every_function_is_in_a_table() {
    let tables =
        [include_str!("functions.txt"), include_str!("paths.txt"), include_str!("typed.txt")]
            .concat();
    let untried =
        functions::all().map(|it| it.name).filter(|name| !tables.contains(&format!("{name}(")));
    assert_eq!(Vec::from_iter(untried), [""; 0]);
}

#[test]
fn chains_may_be_long_but_nesting_is_bounded() {
    let nested = |depth| format!("{}1{}", "not(".repeat(depth), ")".repeat(depth));
    let chains = [
        ("0 or ", "(true)"),
        ("1 + ", "(5001)"),
        ("./", "(1)"),
        ("--", "(1)"),
        ("if (0) then 0 else ", "(1)"),
    ];
    let mut table = String::from_iter(
        chains.map(|(link, result)| format!("{}1 => {result}\n", link.repeat(5000))),
    );
    table += &format!("{} => (false)\n", nested(49));
    table += &format!("{} => at 200: it nests more than 50 deep, which is the limit\n", nested(50));
    check(&table, UNTYPED, Budget::default());
    let table = format!("{} => the test needs more than 1000 bytes of stack", nested(49));
    check(&table, UNTYPED, Budget { stack_bytes: 1000, ..Budget::default() });
}

#[test]
fn common_tests_of_many_children_take_linear_work() {
    let xml = format!("<r>{}</r>", String::from_iter((0..2000).map(|n| format!("<a n='{n}'/>"))));
    let table = "count(distinct-values(a/@n)) => (2000)
count(a[number(@n) > preceding-sibling::a[1]/@n]) => (1999)
count(a[following-sibling::*[1]]/..) => (1)
sum(.//@n) => (1.999E6)";
    check(table, &xml, Budget { steps: 200_000, ..Budget::default() });
}
