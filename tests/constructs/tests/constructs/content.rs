use constructs::content::Document;
use constructs::content::t::*;
use xsdbind_runtime::{ErrorKind, MixedPart, WriteOptions};

use crate::{fault, unwritable, verbatim, written};

/// The schema has an unqualified element, so its namespace cannot be the default.
fn xml(root: &str, body: &str) -> String {
    let prefixed = format!("<{root}>{body}</{root}>").replace('<', "<t:").replace("<t:/", "</t:");
    prefixed.replacen('>', r#" xmlns:t="urn:t">"#, 1)
}

#[test]
fn nested_groups_keep_their_shape() {
    let legs =
        "<walk>5</walk><via>park</via><line>9</line><fare>1</fare><fare>2</fare><line>4</line>";
    let route: Route = verbatim(&xml("route", &format!("<stop>A</stop>{legs}<stop>B</stop>")));
    assert_eq!((route.stop.as_str(), route.stop_2.as_str()), ("A", "B"));
    let ride = |line: &str, fare: &[i32]| {
        let ride = RouteWalkGroupChoiceLineGroup { line: line.to_owned(), fare: fare.to_vec() };
        RouteWalkGroup::new(RouteWalkGroupChoice::LineGroup(ride))
    };
    let walk = RouteWalkGroup { choice: RouteWalkGroupChoice::Walk(5), via: Some("park".into()) };
    assert_eq!(route.walk_group, [walk, ride("9", &[1, 2]), ride("4", &[])]);
}

#[test]
fn counts_are_checked_both_ways() {
    let read = |legs| {
        let legs = "<walk>1</walk>".repeat(legs);
        Route::from_xml(xml("route", &format!("<stop>A</stop>{legs}<stop>B</stop>")))
    };
    let build = |legs| {
        let leg = RouteWalkGroup::new(RouteWalkGroupChoice::Walk(1));
        Route::new(RouteType::new("A", vec![leg; legs], "B"))
    };
    for legs in [2, 3] {
        assert_eq!(read(legs).unwrap(), build(legs));
        build(legs).validate().unwrap();
    }
    for legs in [0, 1, 4] {
        assert!(read(legs).is_err());
        assert!(unwritable(&build(legs)).1.starts_with("/route"));
    }
}

#[test]
fn counters_within_counters_take_any_split() {
    for count in 0..8 {
        let text = xml("pairs", &"<n>1</n>".repeat(count));
        match count {
            4..=6 => drop::<Pairs>(verbatim(&text)),
            _ => assert!(Pairs::from_xml(text).is_err(), "{count}"),
        }
    }
}

#[test]
fn a_repeated_choice_keeps_its_order() {
    let log: Log = verbatim(&xml("log", "<down>1</down><from>2</from><to>3</to><up>4</up>"));
    let span = LogChoice::Span(SpanGroup::new(2, 3));
    assert_eq!(log.choice, [LogChoice::Down(1), span, LogChoice::Up(4)]);
}

#[test]
fn all_keeps_the_order_that_was_read() {
    let size: Size = verbatim(&xml("size", "<depth>3</depth><height>2</height><width>1</width>"));
    assert_eq!(*size, SizeType { width: 1, height: 2, depth: Some(3) });
    let built = Size::new(SizeType::new(1, 2));
    assert_eq!(written(&built), xml("size", "<width>1</width><height>2</height>"));
    assert_eq!(fault(Size::from_xml(xml("size", "<width>1</width>"))), ErrorKind::Missing);
    let twice = xml("size", "<width>1</width><height>2</height><width>1</width>");
    assert_eq!(fault(Size::from_xml(twice)), ErrorKind::Unexpected);
}

#[test]
fn forms_tell_names_apart() {
    let forms: Forms = verbatim(
        r#"<t:forms xmlns:t="urn:t" at="1" t:at="2"><t:near>3</t:near><far>4</far></t:forms>"#,
    );
    assert_eq!(*forms, FormsType { at: Some(1), t_at: Some(2), near: 3, far: 4 });
    assert!(Forms::from_xml(xml("forms", "<near>3</near><far>4</far>")).is_err());
}

#[test]
fn types_may_hold_themselves_and_each_other() {
    let terms = "<term><number>1</number></term><term><minus><number>2</number></minus></term>";
    let node: Node = verbatim(&xml("node", &format!("<node><sum>{terms}</sum></node>")));
    let sum = Sum::new(vec![Term::Number(1), Term::Minus(Box::new(Term::Number(2)))]);
    assert_eq!(node.node.as_ref().unwrap().sum, Some(sum));
}

#[test]
fn mixed_text_keeps_its_place() {
    let mut para: Para = verbatim(&xml("para", "a <em>b</em> <para>c</para><em>d</em>&amp;\n"));
    assert_eq!(para.text.iter().collect::<Vec<_>>(), [(0, "a "), (1, " "), (3, "&\n")]);
    assert_eq!(para.to_xml_with(&WriteOptions::pretty()), para.to_xml());
    para.choice.truncate(1);
    assert_eq!(unwritable(&para), (ErrorKind::Unexpected, "/para".to_owned()));
    para.text.set(3, "");
    assert_eq!(written(&para), xml("para", "a <em>b</em> "));
}

#[test]
fn mixed_text_follows_edits_of_the_children() {
    let edited = |change: &dyn Fn(&mut ParaType)| {
        let mut para: Para =
            verbatim(&xml("para", "<em>Note</em>: pay <em>Ann</em>, not <em>Bob</em>."));
        change(&mut para);
        assert_eq!(Para::from_xml(written(&para)).unwrap(), para);
        written(&para)
    };
    let em = |text: &str| ParaChoice::Em(text.to_owned());

    let removed = xml("para", ": pay <em>Ann</em>, not <em>Bob</em>.");
    let remove = |parts: &mut Vec<_>| drop(parts.remove(0));
    assert_eq!(edited(&|para| para.text.edit(&mut para.choice, remove)), removed);
    let by_hand = edited(&|para| {
        para.choice.remove(1);
        para.text.child_removed(1);
        para.choice.insert(1, em("Cy"));
        para.text.child_inserted(1);
    });
    assert_eq!(by_hand, xml("para", "<em>Note</em>: pay , not <em>Cy</em><em>Bob</em>."));

    let rework = |parts: &mut Vec<_>| {
        parts.swap(2, 4);
        parts[0] = MixedPart::Text("Mind".into());
        parts.extend([MixedPart::Child(em("Now")), MixedPart::Text(String::new())]);
    };
    assert_eq!(
        edited(&|para| para.text.edit(&mut para.choice, rework)),
        xml("para", "Mind: pay <em>Bob</em>, not <em>Ann</em>.<em>Now</em>")
    );
}

#[test]
fn editing_keeps_the_text_of_later_fields_after_them() {
    let mut para = ParaType { choice: vec![ParaChoice::Em("a".into())], ..ParaType::new() };
    para.text.set(2, "after the next field");
    para.text.edit(&mut para.choice, Vec::clear);
    assert_eq!(para.text.iter().collect::<Vec<_>>(), [(1, "after the next field")]);
}

#[test]
fn any_text_survives() {
    let text = "\r\n\r \t]]> <a>&amp;\"' \u{85}\u{2028}💥 ";
    let choice = vec![ParaChoice::Em(text.to_owned())];
    let para = Para::new(ParaType { title: Some(text.to_owned()), text: text.into(), choice });
    assert_eq!(Para::from_xml(written(&para)).unwrap(), para);
}

#[test]
fn characters_that_xml_cannot_hold_are_refused() {
    for text in ["\0", "a\u{1B}", "\u{FFFE}", "\u{FFFF}"] {
        let places = [
            (ParaType { title: Some(text.into()), ..ParaType::new() }, "/para/@title"),
            (ParaType { text: text.into(), ..ParaType::new() }, "/para"),
            (ParaType { choice: vec![ParaChoice::Em(text.into())], ..ParaType::new() }, "/para/em"),
        ];
        for (para, path) in places {
            assert_eq!(unwritable(&Para::new(para)), (ErrorKind::Value, path.to_owned()));
        }
    }
}

#[test]
fn a_document_is_any_global_element() {
    let log = xml("log", "<up>1</up>");
    let document = Document::from_reader(log.as_bytes()).unwrap();
    assert!(matches!(&document, Document::Log(log) if log.choice == [LogChoice::Up(1)]));
    assert!(document.to_xml().unwrap().contains(&log));
    assert_eq!(fault(Size::from_xml(&log)), ErrorKind::Unexpected);
    assert_eq!(fault(Document::from_xml(xml("up", "1"))), ErrorKind::Unexpected);
}

#[test]
fn a_type_stands_under_any_name() {
    for name in ["{urn:other}term", "{urn:t}log", "plain"] {
        let text = Term::Number(1).to_xml_as(name).unwrap();
        assert_eq!(Term::from_xml_as(name, &text).unwrap(), Term::Number(1));
        assert_eq!(fault(Term::from_xml_as("another", &text)), ErrorKind::Unexpected);
    }
    assert_eq!(fault(Term::Number(1).to_xml_as("a><b")), ErrorKind::Config);
    assert_eq!(fault(Sum::new(vec![Term::Number(1)]).validate()), ErrorKind::Missing);
}
