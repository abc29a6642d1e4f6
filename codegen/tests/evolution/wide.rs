//! Wide models get exact verdicts within the steps that a comparison may take.

use crate::support::*;

const WIDTH: usize = 1000;

fn group(tag: &str, members: impl Iterator<Item = usize>) -> String {
    let members: String =
        members.map(|index| format!("<element name='e{index}' type='int'/>\n")).collect();
    root(&format!("<{tag}>{members}</{tag}>"))
}

#[test]
fn the_order_of_a_wide_choice_or_all_does_not_count() {
    for tag in ["choice", "all"] {
        let changes = diff(&group(tag, 0..WIDTH), &group(tag, (0..WIDTH).rev()));
        assert_eq!(worst(&changes), Compatible, "{}", shown(&changes));
    }
}

#[test]
fn each_of_many_edits_has_its_own_verdict() {
    let kept_and_added = (0..WIDTH / 2).rev().chain(WIDTH..2 * WIDTH + 1);
    let changes = diff(&group("choice", 0..WIDTH), &group("choice", kept_and_added));
    for change in changes.iter().filter(|change| change.path.contains("/e")) {
        let expected = if change.old.is_some() { Breaking } else { Compatible };
        assert_eq!(change.documents, expected, "{change}");
    }
    assert_eq!(changes.iter().filter(|it| it.documents == Breaking).count(), WIDTH / 2);
}

#[test]
fn a_change_is_located_whatever_ends_the_lines() {
    let changes = diff("", "\r\n\r\n\r\r \n  <element name='a'/>\r\n<element name='b'/>");
    let places = changes.iter().filter_map(|change| change.new_location.as_ref());
    assert_eq!(places.map(|at| (at.line, at.column)).collect::<Vec<_>>(), [(7, 4), (8, 2)]);
}
