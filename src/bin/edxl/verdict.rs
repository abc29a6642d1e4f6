//! What `check` says of one file: what was found, whether that is valid, and what was not looked at.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use edxl::{Item, Part, Severity};
use serde_json::{Value, json};

use crate::input::Checked;
use crate::terminal::Status;

/// Past this many, the kinds of thing that were not checked are only counted.
const MOST_NAMED: usize = 5;

pub fn in_words(checked: &Checked) -> String {
    let warnings = checked.count(Severity::Warning);
    let (errors, warned) =
        (counted(checked.count(Severity::Error), "error"), counted(warnings, "warning"));
    let verdict = match (checked.status(), warnings) {
        (Status::Unusable, _) => return "unreadable".into(),
        (Status::Refused, 0) => format!("invalid, {errors}"),
        (Status::Refused, _) => format!("invalid, {errors} and {warned}"),
        (Status::Fine, 0) => "valid".into(),
        (Status::Fine, _) => format!("valid, {warned}"),
    };
    match found(checked) {
        _ if checked.message.is_none() => verdict,
        None => format!("0 EDXL elements found, so nothing was validated{}", not_checked(checked)),
        Some(found) => format!("{found}: {verdict}{}", not_checked(checked)),
    }
}

pub fn in_json(checked: &Checked) -> Value {
    let diagnostics = checked.findings.iter().map(|(rule, diagnostic)| {
        let mut entry = json!(diagnostic);
        entry["rule"] = rule.as_str().into();
        entry
    });
    let unchecked = checked.unchecked().iter().map(|it| {
        json!({ "line": it.location.as_ref().map(|at| at.line), "path": it.path, "what": it.what })
    });
    json!({
        "file": checked.name,
        "valid": checked.status() == Status::Fine,
        "found": checked.parts().iter().map(|part| place_of_part(checked, part)).collect::<Value>(),
        "items": checked.items().map(|item| place_of_item(checked, &item)).collect::<Value>(),
        "unchecked": unchecked.collect::<Value>(),
        "diagnostics": diagnostics.collect::<Value>(),
    })
}

pub fn place_of_part(checked: &Checked, part: &Part) -> Value {
    json!({
        "file": checked.name,
        "line": part.location.as_ref().map(|location| location.line),
        "path": part.path,
        "edition": part.edition.to_string(),
    })
}

pub fn place_of_item(checked: &Checked, item: &Item<'_>) -> Value {
    json!({
        "file": checked.name,
        "line": item.location().map(|location| location.line),
        "path": item.path(),
        "edition": item.edition().map(|edition| edition.to_string()),
        "kind": item.kind().to_string(),
    })
}

fn found(checked: &Checked) -> Option<String> {
    let mut counts = BTreeMap::new();
    for item in checked.items() {
        let is_piece = item.edition().is_none() && !is_whole(&item.path());
        *counts.entry((item.kind(), is_piece)).or_insert(0) += 1;
    }
    let items = counts.iter().map(|((kind, is_piece), count)| {
        counted(*count, &format!("{kind}{}", if *is_piece { " piece" } else { "" }))
    });
    let parts = checked.parts().len();
    let all: Vec<_> = items.chain((parts > 0).then(|| counted(parts, "EDXL element"))).collect();
    let editions = checked
        .parts()
        .iter()
        .map(|part| part.edition)
        .chain(checked.items().filter_map(|it| it.edition()));
    let editions: Vec<_> =
        editions.collect::<BTreeSet<_>>().iter().map(ToString::to_string).collect();
    let editions =
        if editions.is_empty() { String::new() } else { format!(" ({})", editions.join(" and ")) };
    (!all.is_empty()).then(|| format!("{} found{editions}", all.join(", ")))
}

/// As opposed to the descriptor or the content of an envelope, alone.
fn is_whole(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    name.starts_with("alert") || name.starts_with("edxldistribution")
}

fn not_checked(checked: &Checked) -> String {
    let mut seen = HashSet::new();
    let mut all: Vec<_> =
        checked.unchecked().iter().map(|it| &*it.what).filter(|it| seen.insert(*it)).collect();
    let more = format!("and {} more", all.len().saturating_sub(MOST_NAMED));
    if all.len() > MOST_NAMED {
        all.splice(MOST_NAMED.., [&*more]);
    }
    if all.is_empty() { String::new() } else { format!("; not checked: {}", all.join(", ")) }
}

fn counted(count: usize, noun: &str) -> String {
    let (head, tail) = noun.split_at(noun.find(" with ").unwrap_or(noun.len()));
    let ending = match count {
        1 => "",
        _ if head.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {head}{ending}{tail}")
}
