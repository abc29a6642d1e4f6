//! Names each anonymous type and group by the shortest end of its path that is unique.

use std::collections::{HashMap, HashSet};

use super::naming::{RESERVED_TYPES, Wish, step_word, without_type_suffix};
use super::{Bindings, Existing, Origin};
use crate::identifiers::{camel, is_identifier};
use crate::layout::Layout;

/// An item that is named after its place.
struct Place {
    item: usize,
    module: usize,
    steps: Vec<String>,
    /// How many steps, from the end, its name has.
    length: usize,
}

/// Changes the wishes, which are then granted as any others are.
pub(super) fn shorten(
    layout: &Layout<'_>,
    existing: &Existing,
    bindings: &Bindings,
    wishes: &mut [Wish],
) {
    let (mut places, mut fixed) = (Vec::new(), HashSet::new());
    for (module, namespace) in layout.namespaces.iter().enumerate() {
        fixed.extend(existing.idents_in(&namespace.uri).map(|ident| (module, ident.clone())));
    }
    for (index, (item, wish)) in bindings.items.iter().zip(&*wishes).enumerate() {
        let may_have_path = matches!(item.origin, Origin::Type(_) | Origin::Group(_));
        // The type of a global element is named as it always is.
        if may_have_path && !item.is_extern && wish.identity.trim_start_matches('/').contains('/') {
            let steps = steps(&wish.identity);
            places.push(Place { item: index, module: item.module, steps, length: 1 });
        } else {
            fixed.extend(wish.candidates.first().map(|name| (item.module, name.clone())));
        }
    }
    while lengthen_clashes(&mut places, &fixed) {}
    for place in places {
        let wish = &mut wishes[place.item];
        let Some(long) = wish.candidates.first().map(String::len) else { continue };
        let short = place.name();
        // Each later candidate is the first with a suffix.
        wish.candidates.iter_mut().for_each(|name| name.replace_range(..long, &short));
    }
}

/// Adds a step to each name that is not unique, and says whether any had one to add.
fn lengthen_clashes(places: &mut [Place], fixed: &HashSet<(usize, String)>) -> bool {
    let names: Vec<_> = places.iter().map(|place| (place.module, place.name())).collect();
    let mut counts = HashMap::<_, usize>::new();
    names.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let mut has_grown = false;
    for (place, name) in places.iter_mut().zip(&names) {
        let is_usable = is_identifier(&name.1) && !RESERVED_TYPES.contains(&name.1.as_str());
        if (counts[name] > 1 || fixed.contains(name) || !is_usable)
            && place.length < place.steps.len()
        {
            (place.length, has_grown) = (place.length + 1, true);
        }
    }
    has_grown
}

/// A step that only names a role, such as `Choice` or `Item`, stays with the one before it.
fn steps(path: &str) -> Vec<String> {
    let (owner, rest) = path.split_once('/').unwrap_or((path, ""));
    let owner = Some(owner.trim_end_matches("()")).filter(|owner| !owner.is_empty());
    let mut steps = Vec::from_iter(owner.map(|it| without_type_suffix(&camel(it)).to_owned()));
    for step in rest.split('/') {
        let word = camel(&step_word(step));
        match steps.last_mut().filter(|_| step.starts_with('#') || step == "choice") {
            Some(last) => last.push_str(&word),
            None => steps.push(word),
        }
    }
    steps
}

impl Place {
    /// Words that end one step and start the next are said once.
    fn name(&self) -> String {
        let mut name = String::new();
        for step in &self.steps[self.steps.len() - self.length..] {
            let word_ends = step.match_indices(char::is_uppercase).map(|(at, _)| at);
            let said = word_ends.chain([step.len()]).rfind(|end| name.ends_with(&step[..*end]));
            name.push_str(&step[said.unwrap_or(0)..]);
        }
        name
    }
}
