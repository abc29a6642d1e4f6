mod constraints;
mod facets;
mod lexical;
mod messages;
mod values;
mod versions;

use std::sync::Arc;

use super::{Builtin, Datatype, Facet, Scope};

fn restrict(base: Builtin, facets: &[Facet<'_>]) -> Arc<Datatype> {
    Datatype::checked_restriction(&Datatype::builtin(base), facets, &[]).unwrap()
}

/// Both lists of texts are separated by `|`.
#[track_caller]
fn assert_splits(datatype: &Datatype, valid: &str, invalid: &str) {
    for (texts, expected) in [(valid, true), (invalid, false)] {
        for text in texts.split('|') {
            let result = datatype.parse(text, Scope::Expanded);
            assert_eq!(result.is_ok(), expected, "{text:?} gave {result:?}");
        }
    }
}
