//! At the depth limit, values fit the 2 MB stack of a spawned thread, in a debug build too.

use constructs::content::Document;
use xsdbind_runtime::{ErrorKind, Limits};

fn nested(name: &str, depth: usize) -> String {
    format!("<{name}>").repeat(depth) + &format!("</{name}>").repeat(depth)
}

/// Documents whose elements nest `depth` deep: boxed, in a repeated choice, in an enum, and foreign.
fn documents(depth: usize) -> [String; 4] {
    let minus = nested("minus", depth - 4).replacen("></", "><number>1</number></", 1);
    let sum = format!("<sum><term>{minus}</term><term><number>1</number></term></sum>");
    [
        format!(r#"<node xmlns="urn:t">{}</node>"#, nested("node", depth - 1)),
        format!(r#"<para xmlns="urn:t">{}</para>"#, nested("para", depth - 1)),
        format!(r#"<node xmlns="urn:t">{sum}</node>"#),
        format!(r#"<node xmlns="urn:t" xmlns:o="urn:o">{}</node>"#, nested("o:a", depth - 1)),
    ]
}

fn on_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(2_000_000).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_deepest_values_are_read_written_cloned_and_dropped() {
    on_small_stack(|| {
        for xml in documents(Limits::default().depth) {
            let document = Document::from_xml(xml).unwrap();
            let again = Document::from_xml(document.to_xml().unwrap()).unwrap();
            assert!(format!("{again:?}") == format!("{document:?}"));
            assert!(again == document.clone());
        }
    });
}

#[test]
fn one_level_more_is_refused() {
    on_small_stack(|| {
        for xml in documents(Limits::default().depth + 1) {
            assert_eq!(crate::fault(Document::from_xml(xml)), ErrorKind::Limit);
        }
    });
}

#[test]
fn a_value_built_too_deep_is_not_written() {
    use constructs::content::t::Term;
    on_small_stack(|| {
        let mut term = (0..100_000).fold(Term::Number(1), |term, _| Term::Minus(Box::new(term)));
        let outcome = term.validate();
        // Dropping it whole would recurse as deep.
        while let Term::Minus(inner) = term {
            term = *inner;
        }
        assert_eq!(crate::fault(outcome), ErrorKind::Limit);
    });
}
