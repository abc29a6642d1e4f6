//! Wide models get exact verdicts within the steps that a comparison may take.

use crate::support::*;

const WIDTH: usize = 1500;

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
