//! Frees a literal in a schema from the prefixes and the padding around it.

use super::lexical::{normalize, words};
use super::{Datatype, Scope, Value};
use crate::Result;

impl Datatype {
    /// The same literal for [`Scope::Expanded`], with its whitespace as the type sees it.
    pub fn expand(&self, text: &str, scope: Scope<'_>) -> Result<String> {
        let text = &*normalize(text, self.white_space);
        if self.has_qnames {
            Ok(expanded(&self.parse(text, scope)?, text))
        } else {
            Ok(text.to_owned())
        }
    }
}

fn expanded(value: &Value<'_>, text: &str) -> String {
    match value.plain() {
        Value::QName(name) | Value::Notation(name) => {
            let mut text = String::new();
            name.write_expanded(&mut text);
            text
        }
        Value::List(items) => {
            let items = items.iter().zip(words(text)).map(|(item, word)| expanded(item, word));
            items.collect::<Vec<_>>().join(" ")
        }
        _ => text.to_owned(),
    }
}
