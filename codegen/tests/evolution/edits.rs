//! Whatever the edit, if `diff` calls it compatible, the old schema's samples pass the new one.

use std::collections::BTreeSet;

use crate::support::*;

/// An edit turns one of these into another of its row.
#[rustfmt::skip]
const SWAPS: &[&[&str]] = &[
    &[r#"minOccurs="0""#, r#"minOccurs="1""#, r#"minOccurs="2""#],
    &[r#"maxOccurs="1""#, r#"maxOccurs="2""#, r#"maxOccurs="3""#, r#"maxOccurs="4""#, r#"maxOccurs="unbounded""#],
    &[r#""optional""#, r#""required""#],
    &[r#""true""#, r#""false""#],
    &[r#""skip""#, r#""lax""#, r#""strict""#],
    &["\"##other\"", "\"##any\"", "\"urn:o\""],
    &[r#""string""#, r#""token""#, r#""NCName""#, r#""ID""#, r#""QName""#, r#""t:Code""#, r#""t:Title""#],
    &[r#""int""#, r#""short""#, r#""unsignedByte""#, r#""decimal""#, r#""float""#, r#""t:Count""#, r#""t:Price""#],
    &[r#""2""#, r#""3""#, r#""4""#, r#""8""#, r#""10""#, r#""20""#, r#""60""#, r#""80""#],
    &["Inclusive", "Exclusive"],
    &["default=", "fixed="],
    &["<element name", "<element minOccurs=\"0\" name", "<element nillable=\"true\" name"],
];

/// Swaps a word, drops a line, or swaps two lines.
fn edited(text: &str, random: &mut fastrand::Rng) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    let line = random.usize(1..lines.len() - 1);
    match random.u8(..6) {
        0 => _ = lines.remove(line),
        1 => lines.swap(line, line + 1),
        _ => {
            let row = random.choice(SWAPS).unwrap();
            let places: Vec<_> = row.iter().flat_map(|word| text.match_indices(word)).collect();
            let Some((at, word)) = random.choice(places) else { return text.to_owned() };
            return format!(
                "{}{}{}",
                &text[..at],
                random.choice(*row).unwrap(),
                &text[at + word.len()..]
            );
        }
    }
    lines.join("\n")
}

#[test]
fn samples_survive_every_edit_that_is_called_compatible() {
    let samples = |schema: &xsdbind::Schema| -> Vec<_> {
        (0..6)
            .filter_map(|seed| schema.sample("library", seed, SIZES[seed as usize % 3]).ok())
            .collect()
    };
    let (library, mut random) = (load(LIBRARY), fastrand::Rng::with_seed(1));
    let own = samples(&library);
    let (mut compatible, mut shown_to_break) = (0, 0);
    for round in 0..120 {
        let text = (0..=round % 2).fold(LIBRARY.to_owned(), |text, _| edited(&text, &mut random));
        let Ok(other) = try_load(&text) else { continue };
        for (old, new, samples) in [(&library, &other, &own), (&other, &library, &samples(&other))]
        {
            let changes = old.diff(new).unwrap();
            let refusal = samples.iter().find_map(|sample| new.validate(sample).err());
            let is_compatible = worst(&changes) == Compatible;
            assert!(
                !is_compatible || refusal.is_none(),
                "{refusal:?}\n{}\n{text}",
                shown(&changes)
            );
            compatible += usize::from(is_compatible && !changes.is_empty());
            shown_to_break += usize::from(refusal.is_some());
        }
    }
    assert!(
        compatible > 15 && shown_to_break > 15,
        "{compatible} compatible, {shown_to_break} not"
    );
}

/// The declarations of the generated types and of their methods, without documentation or bodies.
fn public_interface(schema: &str) -> BTreeSet<String> {
    let directory = tempfile::tempdir().unwrap();
    let config = xsdbind::Config::new().schemas(&[write(directory.path(), "t.xsd", schema)]);
    config.generate(directory.path().join("out")).unwrap().write().unwrap();
    let source = std::fs::read_to_string(directory.path().join("out/t.rs")).unwrap();
    let mut declarations = BTreeSet::new();
    let (mut owner, mut lines) = ("", source.lines());
    while let Some(line) = lines.next() {
        let text = line.trim_start();
        if line.starts_with("impl ")
            || line.starts_with("pub struct ")
            || line.starts_with("pub enum ")
        {
            owner = line;
        }
        if line.starts_with("pub enum ") || line.starts_with("pub struct ") && line.ends_with('{') {
            let members = lines.by_ref().take_while(|line| *line != "}").map(str::trim_start);
            let members: BTreeSet<_> = members.filter(|it| !it.starts_with(['/', '#'])).collect();
            declarations.insert(format!("{owner} {members:?}"));
        } else if text.starts_with("pub fn ") && text.ends_with('(') {
            let parameters: String = lines.by_ref().take_while(|it| !it.ends_with('{')).collect();
            declarations.insert(format!("{owner} {text}{parameters}"));
        } else if text.starts_with("pub fn ") {
            declarations.insert(format!("{owner} {text}"));
        } else if line.starts_with("pub struct ") || line.starts_with("pub type ") {
            declarations.insert(line.to_owned());
        }
    }
    declarations
}

#[test]
fn the_rust_verdict_agrees_with_the_generated_code() {
    let (library, before) = (load(LIBRARY), public_interface(LIBRARY));
    let (mut random, mut kept, mut broken) = (fastrand::Rng::with_seed(2), 0, 0);
    for _ in 0..50 {
        let text = edited(LIBRARY, &mut random);
        let Ok(other) = try_load(&text) else { continue };
        let changes = library.diff(&other).unwrap();
        let after = public_interface(&text);
        let lost: Vec<_> = before.difference(&after).collect();
        let is_compatible = changes.iter().all(|change| change.rust == Compatible);
        assert_eq!(is_compatible, lost.is_empty(), "{lost:?}\n{}", shown(&changes));
        *(if is_compatible { &mut kept } else { &mut broken }) += 1;
    }
    assert!(kept > 5 && broken > 5, "{kept} kept, {broken} broken");
}
