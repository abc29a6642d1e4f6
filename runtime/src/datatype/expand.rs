//! Frees a value from the prefixes of the place where it stood.

use super::Value;
use super::lexical::words;
use super::qname::QName;

impl super::Datatype {
    /// The same literal for `Scope::Expanded`, with its whitespace as the type sees it.
    pub fn expand(&self, text: &str, scope: super::Scope<'_>) -> crate::Result<String> {
        let text = &*super::lexical::normalize(text, self.white_space);
        Ok(if self.has_qnames { self.parse(text, scope)?.expanded(text) } else { text.to_owned() })
    }
}

impl Value<'_> {
    /// `text`, from which it was parsed, with each QName as `{uri}prefix:local`.
    pub(crate) fn expanded(&self, text: &str) -> String {
        let mut expanded = String::new();
        self.respell(text, &mut expanded, &mut QName::write_expanded);
        expanded
    }

    /// Appends that text, with each QName as `spell` gives it.
    pub(crate) fn respell(
        &self,
        text: &str,
        out: &mut String,
        spell: &mut dyn FnMut(&QName, &mut String),
    ) {
        match self.plain() {
            Value::QName(name) | Value::Notation(name) => spell(name, out),
            Value::List(items) => {
                for (index, (item, word)) in items.iter().zip(words(text)).enumerate() {
                    out.push_str(if index == 0 { "" } else { " " });
                    item.respell(word, out, spell);
                }
            }
            _ => out.push_str(text),
        }
    }
}
