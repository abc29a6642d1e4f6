//! Changes to content models, written here as in a DTD: `(a,(b|c)*,d{2-5})`, with `&` for `xs:all`
//! and `_` for a wildcard.

use std::iter::Peekable;
use std::str::Chars;

use xsdbind::{Schema, Verdict};

use crate::support::*;

fn schema(model: &str) -> String {
    root(&particle(&mut model.chars().peekable()))
}

fn particle(text: &mut Peekable<Chars<'_>>) -> String {
    let (tag, attributes, members) = match text.next().unwrap() {
        '_' => ("any", "processContents='skip'".to_owned(), String::new()),
        '(' => {
            let (mut tag, mut members) = ("sequence", particle(text));
            while let Some(separator) = text.next().filter(|c| *c != ')') {
                tag = ["sequence", "choice", "all"][",|&".find(separator).unwrap()];
                members += &particle(text);
            }
            (tag, String::new(), members)
        }
        name => ("element", format!("name='{name}' type='t:{name}'"), String::new()),
    };
    let bounds = match text.next_if(|c| "?*+{".contains(*c)) {
        None => "1-1".to_owned(),
        Some('?') => "0-1".to_owned(),
        Some('*') => "0-unbounded".to_owned(),
        Some('+') => "1-unbounded".to_owned(),
        Some(_) => text.take_while(|c| *c != '}').collect(),
    };
    let (min, max) = bounds.split_once('-').unwrap();
    format!("<{tag} {attributes} minOccurs='{min}' maxOccurs='{max}'>{members}</{tag}>")
}

/// Each name has a type of its own, so that none looks like another renamed.
fn with_types(model: &str) -> String {
    let types = ('a'..='d').map(|name| format!("<complexType name='{name}'/>"));
    schema(model) + &types.collect::<String>()
}

#[rustfmt::skip]
const CASES: &[(&str, &str, Verdict)] = &[
    ("(a,b)", "(a,c?,b)", Compatible),
    ("(a,b)", "(a,c,b)", Breaking),
    ("(a,b?)", "(a)", Breaking),
    ("(a,b)", "(b,a)", Breaking),
    ("(a,b)", "(a&b)", Compatible),
    ("(a&b)", "(a,b)", Breaking),
    ("(a&b)", "((a,b)|(b,a))", Compatible),
    ("(a|b)", "(b|c|a)", Compatible),
    ("(a|b)", "(a?,b?)", Compatible),
    ("(a?,b?)", "(a|b)*", Compatible),
    ("((a,b)|(c,b))", "((a|c),b)", Compatible),
    ("(a,(b,a)*)", "(a,b?)+", Compatible),
    ("(a,b)", "(a,_)", Compatible),
    ("(a,_)", "(a,b)", Breaking),
    ("(a{0-4000000000})", "(a{0-4000000001},b?)", Compatible),
    ("(a{0-4000000000})", "(a{0-3999999999})", Breaking),
    ("(a,b){2-100000}", "((a,b){1-100000},c?)", Compatible),
    ("(a{1-100000},b{5-100000})", "(a|b)+", Compatible),
    ("((a{1-100000},b)|(c,b))", "((a{1-100000}|c),b)", Compatible),
    ("(a,b){1-100000}", "(a,b){1-99999}", PossiblyBreaking),
];

#[test]
fn each_change_gets_its_verdict() {
    let wrong = CASES.iter().filter_map(|(old, new, expected)| {
        let changes = diff(&with_types(old), &with_types(new));
        (changes.is_empty() || worst(&changes) != *expected)
            .then(|| format!("{old} -> {new} is {expected}\n{}", shown(&changes)))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn each_line_has_the_verdict_of_its_own_change() {
    assert_lines(
        &with_types("(a,b,c{0-5})"),
        &with_types("(a?,b,c{0-4},d?)"),
        &[
            ("/t:r/a", "occurrences", Compatible, Breaking),
            ("/t:r/c", "occurrences", Breaking, Compatible),
            ("/t:r/d", "element", Compatible, Breaking),
        ],
    );
    assert_lines(
        &with_types("(a,b,c?)"),
        &with_types("(b,a)"),
        &[
            ("/t:r", "content model", Breaking, Compatible),
            ("/t:r/c", "element", Breaking, Breaking),
        ],
    );
}

#[test]
fn regrouping_is_a_change_only_if_the_bindings_differ() {
    assert_lines(&with_types("(a,(b,c))"), &with_types("((a,b),(c))"), &[]);
    assert_lines(&with_types("(a|b|c)"), &with_types("(c|(b|a))"), &[]);
    let regrouped = diff(&with_types("(a,(b,c)?)"), &with_types("((a,b,c)|d)"));
    assert_eq!(worst(&regrouped), Breaking);
    let changes = diff(&with_types("(a?,b?)"), &with_types("((a,b?)|b)?"));
    assert_eq!(worst(&changes), Compatible, "{}", shown(&changes));
    assert!(changes.iter().any(|change| change.rust == Breaking));
}

fn random_model(random: &mut fastrand::Rng, depth: u8) -> String {
    let bounds =
        random.choice(["", "", "", "?", "?", "*", "+", "{2-2}", "{0-2}", "{1-20}"]).unwrap();
    if depth == 0 || depth < 2 && random.u8(..3) > 0 {
        return format!("{}{bounds}", random.choice(['a', 'b', 'c', 'a', 'b', 'c', '_']).unwrap());
    }
    let members: Vec<_> = (0..random.u8(1..4)).map(|_| random_model(random, depth - 1)).collect();
    format!("({}){bounds}", members.join(if random.bool() { "," } else { "|" }))
}

/// The validator, run on every short sequence of children, is the oracle.
#[test]
fn inclusion_agrees_with_the_validator_on_random_models() {
    let mut words = vec![String::new()];
    for index in 0..40 {
        words.extend(["a", "b", "c"].map(|name| format!("{}<{name}/>", words[index])));
    }
    let accepted = |schema: &Schema| -> Vec<bool> {
        words
            .iter()
            .map(|it| schema.validate(format!("<t:r xmlns:t='urn:t'>{it}</t:r>")).is_ok())
            .collect()
    };
    let mut random = fastrand::Rng::with_seed(5);
    let models = std::iter::repeat_with(|| random_model(&mut random, 2));
    let loaded = models.filter_map(|model| Some((try_load(&with_types(&model)).ok()?, model)));
    let models: Vec<_> =
        loaded.take(30).map(|(schema, model)| (accepted(&schema), schema, model)).collect();
    let (mut proved, mut refuted) = (0, 0);
    for (before, old, from) in &models {
        for (after, new, to) in models.iter().filter(|(.., to)| to != from) {
            let changes = old.diff(new).unwrap();
            if before.iter().zip(after).any(|(before, after)| before > after) {
                assert_ne!(worst(&changes), Compatible, "{from} -> {to}\n{}", shown(&changes));
                refuted += 1;
            } else {
                proved += usize::from(worst(&changes) == Compatible);
            }
        }
    }
    assert!(proved > 20 && refuted > 20, "{proved} proved, {refuted} refuted");
}

#[test]
fn an_element_that_takes_children_from_a_wildcard_is_a_change() {
    let directory = tempfile::tempdir().unwrap();
    let load = |element: &str| {
        let any = "<any processContents='skip' minOccurs='0' maxOccurs='unbounded'/>";
        let path = write(
            directory.path(),
            "t.xsd",
            &root(&format!("<sequence>{element}{any}</sequence>")),
        );
        xsdbind::Config::new().schemas(&[path]).checks(xsdbind::Checks::Tolerant).load().unwrap()
    };
    let at_most =
        |max| load(&format!("<element name='a' type='int' minOccurs='0' maxOccurs='{max}'/>"));
    let (open, one, two) = (load(""), at_most(1), at_most(2));
    let document = "<t:r xmlns:t='urn:t'><a>1</a><a>x</a></t:r>";
    assert!(one.validate(document).is_ok() && two.validate(document).is_err());
    for (old, new, verdict) in
        [(&open, &one, Breaking), (&one, &two, Breaking), (&two, &one, Compatible)]
    {
        assert_eq!(worst(&old.diff(new).unwrap()), verdict);
    }
    assert_eq!(two.diff(&two).unwrap(), []);
}
