//! Output depends on the schemas alone, and a small edit gives a small diff.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use similar::TextDiff;
use xsdbind::Config;

const SCHEMAS: &str = "../../schemas/csd02";
const EDITED: &str = "ct-weather.xsd";

fn generate(schemas: &Path) -> BTreeMap<String, String> {
    let out = tempfile::tempdir().unwrap();
    let config = Config::new().schemas(&[schemas.join("ext.xsd")]).serde();
    let files = config.generate(out.path()).unwrap().write().unwrap();
    let named = |path: &Path| {
        (path.file_name().unwrap().to_string_lossy().into(), fs::read_to_string(path).unwrap())
    };
    files.iter().map(|file| named(file.path())).collect()
}

/// Generates from a copy of the schemas, in which the first `from` of one file has become `to`.
fn generate_edited(from: &str, to: &str) -> BTreeMap<String, String> {
    let copy = tempfile::Builder::new().prefix("é copy").tempdir().unwrap();
    for entry in fs::read_dir(SCHEMAS).unwrap().map(Result::unwrap) {
        let mut text = fs::read_to_string(entry.path()).unwrap();
        if entry.file_name() == EDITED {
            assert!(text.contains(from), "{EDITED} has no {from}");
            text = text.replacen(from, to, 1);
        }
        fs::write(copy.path().join(entry.file_name()), text).unwrap();
    }
    generate(copy.path())
}

/// How many lines the edit removes from the bindings, and how many it adds.
fn lines_changed(from: &str, to: &str) -> (usize, usize) {
    static BEFORE: std::sync::OnceLock<BTreeMap<String, String>> = std::sync::OnceLock::new();
    let (before, after) =
        (BEFORE.get_or_init(|| generate(Path::new(SCHEMAS))), generate_edited(from, to));
    assert!(before.keys().eq(after.keys()));
    let (mut removed, mut added) = (0, 0);
    for (old, new) in before.values().zip(after.values()).filter(|(old, new)| old != new) {
        let diff = TextDiff::from_lines(old, new);
        print!("{}", diff.unified_diff().context_radius(0));
        for change in diff.iter_all_changes() {
            removed += usize::from(change.new_index().is_none());
            added += usize::from(change.old_index().is_none());
        }
    }
    (removed, added)
}

#[test]
fn output_is_the_same_on_each_run_and_from_any_directory() {
    assert_eq!(lines_changed("", ""), (0, 0));
}

#[test]
fn a_one_line_edit_removes_and_adds_at_most_ten_lines() {
    let edits = [
        (r#"minInclusive value="800""#, r#"minInclusive value="700""#),
        (r#"<xs:pattern value="[A-Z]{4}"/>"#, r#"<xs:pattern value="[A-Z0-9]{4}"/>"#),
        ("<xs:pattern ", r#"<xs:maxLength value="4"/><xs:pattern "#),
        ("<xs:enumeration ", r#"<xs:enumeration value="Trace"/><xs:enumeration "#),
        (r#"enumeration value="Heavy""#, r#"enumeration value="Severe""#),
        ("</xs:sequence>", r#"<xs:element name="New" type="xs:int" minOccurs="0"/></xs:sequence>"#),
        ("<xs:sequence>", r#"<xs:sequence><xs:element name="New" type="xs:int" minOccurs="0"/>"#),
        ("</xs:sequence>", r#"</xs:sequence><xs:attribute name="new" type="xs:int"/>"#),
        ("Free text on the conditions.", "Free text on what it is like outside."),
    ];
    for (from, to) in edits {
        let (removed, added) = lines_changed(from, to);
        assert!((1..=10).contains(&(removed + added)), "{to}: -{removed} +{added}");
    }
}

/// A field changes its type, so each line that names it is rewritten.
#[test]
fn a_change_of_bounds_rewrites_at_most_ten_lines() {
    let edits = [
        (r#"type="xs:string" minOccurs="0""#, r#"type="xs:string" minOccurs="1""#),
        (r#"type="xs:string" minOccurs="0""#, r#"type="xs:string" minOccurs="0" maxOccurs="9""#),
        (r#"name="ObservationTime""#, r#"name="ObservationTime" minOccurs="0""#),
        (r#"type="ct:DegreesCType" minOccurs="0""#, r#"type="ct:DegreesCType""#),
    ];
    for (from, to) in edits {
        let (removed, added) = lines_changed(from, to);
        assert!((1..=10).contains(&removed.max(added)), "{to}: -{removed} +{added}");
    }
}
