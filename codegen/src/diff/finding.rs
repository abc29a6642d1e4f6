//! A change while it is being worked out.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::lines::Lines;
use super::{Change, Verdict};
use crate::model::{Span, TypeId};

/// The aspect of the line for files that both sides read.
pub(super) const SHARED_FILE: &str = "shared file";

#[derive(Clone)]
pub(super) struct Finding {
    pub place: Place,
    pub aspect: &'static str,
    pub old: Option<String>,
    pub new: Option<String>,
    pub effect: Effect,
    /// The paths of the Rust types and members that it may account for.
    pub anchors: Vec<String>,
    /// How the bindings differ because of it.
    pub rust: Notes,
    /// Worth a line only if the bindings differ.
    pub is_cosmetic: bool,
    /// The old and new types in whose comparison it was found.
    pub types: Vec<(TypeId, TypeId)>,
    /// The types that its place had and has, if that is the change.
    pub retyped: Option<(TypeId, TypeId)>,
}

#[derive(Clone)]
pub(super) struct Place {
    pub path: String,
    pub old: Option<Span>,
    pub new: Option<Span>,
}

/// The first few of some remarks, and how many others there are.
#[derive(Clone, Default)]
pub(super) struct Notes {
    shown: Vec<String>,
    more: usize,
}

/// What becomes of old documents.
#[derive(Clone)]
pub(super) struct Effect {
    pub verdict: Verdict,
    pub note: Option<String>,
}

impl Effect {
    pub const NONE: Self = Self { verdict: Verdict::Compatible, note: None };
    pub const BREAKS: Self = Self { verdict: Verdict::Breaking, note: None };

    pub fn breaks(note: impl Into<String>) -> Self {
        Self { verdict: Verdict::Breaking, note: Some(note.into()) }
    }

    pub fn may_break(note: impl Into<String>) -> Self {
        Self { verdict: Verdict::PossiblyBreaking, note: Some(note.into()) }
    }

    pub fn breaks_if(condition: bool) -> Self {
        if condition { Self::BREAKS } else { Self::NONE }
    }

    pub fn may_break_if(condition: bool, note: &str) -> Self {
        if condition { Self::may_break(note) } else { Self::NONE }
    }

    /// The worse of the two, or else the first.
    pub fn or(self, other: Self) -> Self {
        if other.verdict > self.verdict { other } else { self }
    }

    pub fn is_none(&self) -> bool {
        self.verdict == Verdict::Compatible
    }

    /// The worst of these findings, with the first few of that kind as its note.
    pub fn of_all(findings: &[Finding], within: &str) -> Self {
        let verdict = findings.iter().map(|it| it.effect.verdict).max();
        let worst =
            findings.iter().filter(|it| Some(it.effect.verdict) == verdict && !it.is_cosmetic);
        let reasons = worst.map(|it| {
            let path = Some(&it.place.path).filter(|path| *path != within);
            let path = path.map(|path| format!("{path}: ")).unwrap_or_default();
            let note = it.effect.note.as_ref().map(|note| format!(", {note}")).unwrap_or_default();
            format!("{path}{}{note}", in_words(it.aspect, it.old.as_deref(), it.new.as_deref()))
        });
        Self { verdict: verdict.unwrap_or(Verdict::Compatible), note: first_few(reasons.collect()) }
    }
}

impl Place {
    pub fn new(path: String, old: &Option<Span>, new: &Option<Span>) -> Self {
        Self { path, old: old.clone(), new: new.clone() }
    }

    pub fn differs(
        &self,
        aspect: &'static str,
        old: Option<String>,
        new: Option<String>,
        effect: Effect,
    ) -> Finding {
        let (place, anchors) = (self.clone(), vec![self.path.clone()]);
        Finding {
            place,
            aspect,
            old,
            new,
            effect,
            anchors,
            rust: Notes::default(),
            is_cosmetic: false,
            types: Vec::new(),
            retyped: None,
        }
    }

    pub fn changed(
        &self,
        aspect: &'static str,
        old: impl ToString,
        new: impl ToString,
        effect: Effect,
    ) -> Finding {
        self.differs(aspect, Some(old.to_string()), Some(new.to_string()), effect)
    }

    pub fn added(&self, aspect: &'static str, new: String, effect: Effect) -> Finding {
        self.differs(aspect, None, Some(new), effect)
    }

    pub fn removed(&self, aspect: &'static str, old: String, effect: Effect) -> Finding {
        self.differs(aspect, Some(old), None, effect)
    }
}

impl Finding {
    pub fn anchored(mut self, path: String) -> Self {
        self.anchors.push(path);
        self
    }

    pub fn into_change(self, old: &mut Lines<'_>, new: &mut Lines<'_>) -> Change {
        Change {
            path: self.place.path,
            aspect: self.aspect,
            old: self.old,
            new: self.new,
            old_location: self.place.old.map(|span| old.locate(&span)),
            new_location: self.place.new.map(|span| new.locate(&span)),
            documents: self.effect.verdict,
            documents_note: self.effect.note,
            rust: if self.rust.is_empty() { Verdict::Compatible } else { Verdict::Breaking },
            rust_note: self.rust.into_text(),
        }
    }
}

/// One edit is found again in each type that inherits it or shares its group. The first stands for
/// them all, with the worst of their effects.
pub(super) fn merged(findings: Vec<Finding>) -> Vec<Finding> {
    let (mut merged, mut known) = (Vec::<Finding>::new(), HashMap::<_, usize>::new());
    for finding in findings {
        let start = |span: &Option<Span>| span.as_ref().map(|span| (span.file, span.bytes.start));
        let spans = (start(&finding.place.old), start(&finding.place.new));
        match known.entry((finding.aspect, finding.old.clone(), finding.new.clone(), spans)) {
            Entry::Occupied(entry) => {
                let first = &mut merged[*entry.get()];
                first.effect = first.effect.clone().or(finding.effect);
                first.is_cosmetic &= finding.is_cosmetic;
                first.types.extend(finding.types);
                first.anchors.extend(finding.anchors);
            }
            Entry::Vacant(entry) => {
                entry.insert(merged.len());
                merged.push(finding);
            }
        }
    }
    merged
}

pub(super) fn in_words(aspect: &str, old: Option<&str>, new: Option<&str>) -> String {
    match (old, new) {
        (_, Some(files)) if aspect == SHARED_FILE => format!("both sides read {files}"),
        (Some(old), Some(new)) if aspect == "name" => format!("renamed {old} -> {new}"),
        (Some(old), Some(new)) => format!("{aspect} {old} -> {new}"),
        (Some(old), None) => format!("removed {aspect} {old}"),
        (None, Some(new)) => format!("added {aspect} {new}"),
        (None, None) => format!("{aspect} changed"),
    }
}

pub(super) fn first_few(items: Vec<String>) -> Option<String> {
    Notes::of(items).into_text()
}

impl Notes {
    const SHOWN: usize = 2;

    pub fn of(mut shown: Vec<String>) -> Self {
        let more = shown.len().saturating_sub(Self::SHOWN);
        shown.truncate(Self::SHOWN);
        Self { shown, more }
    }

    pub fn extend(&mut self, notes: &[String]) {
        let (first, rest) = notes.split_at(notes.len().min(Self::SHOWN));
        for note in first {
            match self.shown.len() {
                _ if self.shown.contains(note) => {}
                Self::SHOWN => self.more += 1,
                _ => self.shown.push(note.clone()),
            }
        }
        self.more += rest.len();
    }

    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }

    fn into_text(mut self) -> Option<String> {
        self.shown.extend((self.more > 0).then(|| format!("and {} more", self.more)));
        (!self.is_empty()).then(|| self.shown.join("; "))
    }
}
