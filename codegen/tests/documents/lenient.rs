//! What a lenient read repairs, and what it still refuses.

use insta::assert_snapshot;
use xsdbind::{Diagnostic, Error, ErrorKind, ReadOptions, Result, Schema, Severity};

use crate::{NOTICE, NOTICES, edited};

fn read(schema: &Schema, text: &str) -> Result<Vec<Diagnostic>> {
    schema.validate_reader_with(text.as_bytes(), &ReadOptions::lenient())
}

/// A schema whose root `r` has this content. `<name .../>` in it declares an integer element.
fn schema(content: &str) -> Schema {
    let content = ["a", "b", "c", "A"].iter().fold(content.to_owned(), |text, name| {
        text.replace(&format!("<{name} "), &format!("<element name='{name}' type='int' "))
    });
    let content = content
        .replace(" ?", " minOccurs='0'")
        .replace(" *", " minOccurs='0' maxOccurs='unbounded'");
    let text = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' targetNamespace='urn:t'>\
         <element name='r'><complexType>{content}</complexType></element>\
         <element name='head' type='int'/><element name='member' substitutionGroup='t:head'/>\
         </schema>"
    );
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("t.xsd"), text).unwrap();
    Schema::load(&[directory.path().join("t.xsd")]).unwrap()
}

/// What is said of each content, in which a word `a1` stands for `<a>1</a>`.
fn outcomes(content: &str, documents: &[&str]) -> String {
    let schema = schema(content);
    let outcome = |words: &&str| {
        let element = |word: &str| match word.split_at(word.len() - 1) {
            _ if word.starts_with('<') => word.replace('_', " "),
            (name, value) => format!("<{name}>{value}</{name}>"),
        };
        let children: String = words.split(' ').map(element).collect();
        let text = format!(
            "<t:r xmlns:t='urn:t' xmlns:o='urn:o' \
             xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>{children}</t:r>"
        );
        let findings = read(&schema, &text).unwrap_or_else(Error::into_diagnostics);
        let line = |finding: &Diagnostic| {
            let path = finding.path.as_ref().unwrap();
            format!("    {:?} {path}: {}\n", finding.severity, finding.message)
        };
        format!("  {words}\n{}", findings.iter().map(line).collect::<String>())
    };
    format!("{content}\n{}\n", documents.iter().map(outcome).collect::<String>())
}

#[test]
fn a_valid_document_has_no_warnings() {
    assert_eq!(read(&NOTICES, NOTICE), Ok(Vec::new()));
}

#[test]
fn each_repair_is_shown_in_the_original() {
    let text = edited(&[
        ("notice>", "Notice>"),
        ("<notice", "<Notice colour='red'"),
        ("lang=\"fr\"", "lang=\"f r\""),
        ("<scope>Public</scope>", "<scopes>All</scopes> oops"),
        ("<shelter>Quay</shelter>", "<scope>Public</scope>"),
        ("id=\"north", "ID=\"north"),
        ("300", "many"),
        ("<geocode>Q1</geocode>", "<radius>2,5</radius><unseen/>"),
    ]);
    let warnings = read(&NOTICES, &text).unwrap();
    assert!(warnings.iter().all(|warning| warning.severity == Severity::Warning));
    let unknown = warnings.iter().find(|w| w.path.as_deref() == Some("/Notice/scopes")).unwrap();
    assert_eq!(unknown.found.as_deref(), Some("<scopes>All</scopes>"));
    assert_snapshot!(Error::from_diagnostics(warnings).unwrap().render(false));
}

#[test]
fn what_remains_is_an_error_in_the_original() {
    let text = edited(&[
        ("<sender>", "<unknown>\n\n</unknown><sender>"),
        ("Actual", "Real"),
        ("scope", "scpoe"),
        ("2.5", "far"),
        ("<geocode>Q1</geocode>", ""),
    ]);
    assert_snapshot!(read(&NOTICES, &text).unwrap_err().render(false));
}

#[test]
fn order() {
    let open_ended = "<sequence><a /><choice *><b /><c /></choice><element ref='t:head' */>\
                      <any namespace='urn:o' processContents='lax' */></sequence>";
    let all = [
        outcomes(open_ended, &["c1 b2 c3 a4", "o:x1 a1 t:member2 t:head3 b4", "a1 t:Member2 b3"]),
        outcomes("<sequence><a ?/><b /><a /><c /></sequence>", &["c1 a1 b1 a2", "a1 b1 c1"]),
        outcomes(
            "<choice><sequence><a /><b /></sequence><sequence><c /><b /></sequence></choice>",
            &["b1 c1", "c1 a1 b1", "b1"],
        ),
        outcomes("<all><a /><b ?/></all>", &["b1 x1 a1 b2", "bx a1", "b1"]),
        outcomes("<sequence><a ?/><A ?/><b /></sequence>", &["A1 a1 B1", "B1 b2"]),
        outcomes("<sequence><element name='ab' ?/><element name='AB' ?/></sequence>", &["Ab1"]),
    ];
    assert_snapshot!(all.concat());
}

#[test]
fn only_what_is_optional_is_dropped() {
    let nested = "<sequence><element name='p' ?><complexType><sequence><element name='q'>\
                  <complexType><sequence><a /></sequence><attribute name='n' type='int' \
                  use='required'/></complexType></element></sequence></complexType></element>\
                  </sequence>";
    let all = [
        outcomes(
            "<sequence><a minOccurs='2' maxOccurs='3'/><b ?/></sequence>",
            &["a1 ax a3", "a1 ax", "a1 a2 a3 a4", "a1 a2 bx b2", "a1 a2 <b>1<x/>2</b>"],
        ),
        outcomes("<sequence *><a /><b ?/></sequence>", &["a1 ax b2 a3", "a1 bx", "b1 a1"]),
        outcomes("<sequence maxOccurs='2'><a /><b ?/></sequence>", &["a1 a2 a3 b3"]),
        outcomes("<sequence><choice ?><a /><b /></choice></sequence>", &["ax", "ax b1"]),
        outcomes(
            "<sequence><a /><b ?/></sequence>",
            &["<a_i:type='t:none'>1</a>", "a1 <b_i:nil='true'/>"],
        ),
        outcomes(
            nested,
            &[
                "<p> <q_n='1'> ax </q> </p>",
                "<p> <q_n='x'> a1 </q> </p>",
                "<p> <q_n='x'/> </p>",
                "<p> <q> a1 </q> </p>",
            ],
        ),
    ];
    assert_snapshot!(all.concat());
}

#[test]
fn a_reference_to_what_was_dropped_is_an_error() {
    let error = read(&NOTICES, &edited(&[("2.5", "far")])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Identity);
    assert_eq!(error.first().path.as_deref(), Some("/notice/area[2]/@within"));
    assert!(error.to_string().contains("dropped"), "{error}");
}

#[test]
fn malformed_text_is_not_repaired() {
    let text = edited(&[("<scope>", "<x/><scope>"), ("</notice>", "")]);
    assert_eq!(read(&NOTICES, &text).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn warnings_are_never_cut_short() {
    let text = edited(&[("<scope>", &format!("{}<scope>", "<x/>".repeat(500)))]);
    let mut options = ReadOptions::lenient();
    options.limits.repairs = 500;
    assert_eq!(NOTICES.validate_reader_with(text.as_bytes(), &options).unwrap().len(), 500);
    options.limits.repairs = 499;
    let error = NOTICES.validate_reader_with(text.as_bytes(), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn only_an_invalid_stream_must_fit_in_memory() {
    let mut options = ReadOptions::lenient();
    options.limits.lenient_bytes = 100;
    assert_eq!(NOTICES.validate_reader_with(NOTICE.as_bytes(), &options), Ok(Vec::new()));
    let invalid = edited(&[("300", "many")]);
    let error = NOTICES.validate_reader_with(invalid.as_bytes(), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn only_the_first_faults_search_a_long_list_for_a_near_miss() {
    let searches = |width: usize, faults: usize| {
        let each = |count: usize, part: &str| -> String {
            (0..count).map(|n| part.replace('#', &(n % width).to_string())).collect()
        };
        let schema = schema(&format!(
            "<choice *><element name='e'><simpleType><restriction base='token'>{}</restriction>\
             </simpleType></element>{}</choice>",
            each(width, "<enumeration value='code#'/>"),
            each(width, "<element name='child#'/>"),
        ));
        ["<e>cod#</e>", "<chld#/>"].map(|wrong| {
            let text = format!("<t:r xmlns:t='urn:t'>{}</t:r>", each(faults, wrong));
            let warnings = read(&schema, &text).unwrap();
            assert_eq!(warnings.len(), faults);
            warnings.iter().filter(|warning| warning.help.is_some()).count()
        })
    };
    assert_eq!(searches(150, 300), [100, 100]);
    assert_eq!(searches(20, 300), [300, 300]);
}
