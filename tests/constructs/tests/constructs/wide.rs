use constructs::wide::wide::{Code, Row, Set};

use crate::verbatim;

#[test]
fn a_long_enumeration_prints_as_a_derived_one_would() {
    assert_eq!(format!("{:?} {:#?} {:9?}", Code::C0, Code::C500, Code::C37), "C0 C500 C37");
}

#[test]
fn each_of_many_fields_gets_its_own_value() {
    let row: Row = verbatim("<row><key>1</key>and<f100>2</f100></row>");
    assert_eq!((row.key, row.f99, row.f100, row.text.at(1)), (1, None, Some(2), "and"));
    let set: Set = verbatim("<set><f100>2</f100>and<key>1</key></set>");
    assert_eq!((set.key, set.f99, set.f100, set.text.at(1)), (1, None, Some(2), "and"));
}
