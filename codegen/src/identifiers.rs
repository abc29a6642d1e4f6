//! Turns XML names and values into Rust identifiers that compile without a warning.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Strict and reserved, in every edition.
const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The identifiers of one scope.
pub(crate) struct Names {
    taken: HashSet<String>,
    is_snake: bool,
}

impl Names {
    pub fn snake(reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|name| name.to_string()).collect(), is_snake: true }
    }

    pub fn camel(reserved: &[&str]) -> Self {
        Self { is_snake: false, ..Self::snake(reserved) }
    }

    pub fn is_snake(&self) -> bool {
        self.is_snake
    }

    /// Says whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// The name for the same thing at its `count`th place.
    pub fn numbered(&self, name: &str, count: usize) -> String {
        let separator =
            if self.is_snake || name.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        format!("{name}{separator}{count}")
    }

    /// Takes the first free candidate. If none is, a digest of `identity` tells this name from the
    /// others: unlike a counter, it stays the same when they come and go.
    pub fn claim(
        &mut self,
        candidates: impl IntoIterator<Item = String>,
        identity: &str,
    ) -> String {
        let mut first = None;
        for mut candidate in candidates {
            if self.is_snake && KEYWORDS.contains(&candidate.as_str()) {
                candidate.push('_');
            }
            if is_identifier(&candidate) && self.reserve(&candidate) {
                return candidate;
            }
            first.get_or_insert(candidate);
        }
        let stem = first.unwrap_or_default();
        let mut digest = fnv(identity.as_bytes());
        loop {
            let number = digest % 100_000;
            let name = if self.is_snake {
                format!("{}_{number}", stem.trim_end_matches('_'))
            } else {
                format!("{stem}{number}")
            };
            if self.reserve(&name) {
                return name;
            }
            digest = fnv(&digest.to_le_bytes());
        }
    }
}

pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.contains(&name)
}

/// A user's path to a module or a derive, without its spaces, if it is one.
pub(crate) fn rust_path(text: &str) -> Option<String> {
    let path = Vec::from_iter(text.split("::").map(str::trim)).join("::");
    let is_segment = |segment: &str| {
        let name = segment.strip_prefix("r#").unwrap_or(segment);
        name.starts_with(|c: char| c.is_alphabetic() || c == '_' && name != "_")
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && (!KEYWORDS.contains(&segment)
                || matches!(segment, "crate" | "gen" | "self" | "super"))
    };
    let is_path = path.strip_prefix("::").unwrap_or(&path).split("::").all(is_segment);
    is_path.then_some(path)
}

/// `EDXLDateTime` is `EdxlDateTime`, `A+` is `APlus`, and `7.0` is `V7_0`.
pub(crate) fn camel(text: &str) -> String {
    camel_of(&words(text, false))
}

pub(crate) fn snake(text: &str) -> String {
    snake_of(&words(text, false))
}

/// Other names for a text whose usual one is taken: with its punctuation, and then its case, spelt out.
pub(crate) fn camel_fallbacks(text: &str) -> Vec<String> {
    fallbacks(text).iter().map(|words| camel_of(words)).collect()
}

pub(crate) fn snake_fallbacks(text: &str) -> Vec<String> {
    fallbacks(text).iter().map(|words| snake_of(words)).collect()
}

fn fallbacks(text: &str) -> [Vec<String>; 2] {
    let spelt = words(text, true);
    let case = match (text.contains(char::is_lowercase), text.starts_with(char::is_uppercase)) {
        (false, _) => "upper",
        (true, true) => "capitalized",
        (true, false) => "lower",
    };
    [spelt.clone(), spelt.into_iter().chain([case.to_owned()]).collect()]
}

fn camel_of(words: &[String]) -> String {
    let mut name = String::new();
    for word in words {
        let starts_with_digit = word.starts_with(|c: char| c.is_ascii_digit());
        if starts_with_digit && name.is_empty() {
            name.push('V');
        } else if starts_with_digit && name.ends_with(|c: char| c.is_ascii_digit()) {
            name.push('_');
        }
        name.push_str(&word.to_upper_camel_case());
    }
    // Clippy takes three capitals alone for an acronym.
    if name.len() > 2 && name.chars().all(|c| c.is_ascii_uppercase()) {
        name[1..].make_ascii_lowercase();
    }
    name
}

fn snake_of(words: &[String]) -> String {
    let name = words.iter().map(|word| word.to_snake_case()).collect::<Vec<_>>().join("_");
    if name.starts_with(|c: char| c.is_ascii_digit()) { format!("v{name}") } else { name }
}

/// Runs of ASCII letters and digits, and the names of symbols. Punctuation that only separates
/// words is dropped, unless it is all to be spelt.
fn words(text: &str, spell_all: bool) -> Vec<String> {
    // Rust allows more than ASCII, but warns of many such identifiers at the level of the crate.
    let text = deunicode::deunicode_with_tofu(text, "x");
    let mut words = Vec::new();
    let mut in_word = false;
    for (at, c) in text.char_indices() {
        if c.is_ascii_alphanumeric() {
            match words.last_mut().filter(|_| in_word) {
                Some(word) => String::push(word, c),
                None => words.push(c.to_string()),
            }
        } else if spell_all || !only_separates(c, &text[..at], &text[at + c.len_utf8()..]) {
            words.push(symbol_name(c).to_owned());
        }
        in_word = c.is_ascii_alphanumeric();
    }
    if words.is_empty() { vec!["empty".to_owned()] } else { words }
}

fn only_separates(c: char, before: &str, after: &str) -> bool {
    let has_word = |text: &str| text.contains(|c: char| c.is_ascii_alphanumeric());
    match c {
        '-' => has_word(before) && has_word(after),
        '_' | '.' | ':' | '/' | ',' | ';' | '(' | ')' | '[' | ']' | '\'' | '"' => {
            has_word(before) || has_word(after)
        }
        '#' => has_word(before) && has_word(after),
        _ => !c.is_ascii_graphic() && (has_word(before) || has_word(after)),
    }
}

fn symbol_name(c: char) -> &'static str {
    match c {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '<' => "less",
        '>' => "greater",
        '=' => "equal",
        '!' => "bang",
        '?' => "question",
        '%' => "percent",
        '&' => "and",
        '|' => "bar",
        '#' => "hash",
        '$' => "dollar",
        '@' => "at",
        '^' => "caret",
        '~' => "tilde",
        '_' => "underscore",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        ';' => "semicolon",
        '\'' | '"' | '`' => "quote",
        '(' | '[' | '{' => "open",
        ')' | ']' | '}' => "close",
        _ => "space",
    }
}

/// FNV-1a. Generated names depend on it, so it must never change, as the standard hasher may.
pub(crate) fn fnv(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_the_text() {
        let cases = [
            ("EDXLDateTimeType", "EdxlDateTimeType"),
            ("A+", "APlus"),
            ("AB-", "AbMinus"),
            ("Ice Pellets", "IcePellets"),
            ("-7", "Minus7"),
            ("7.0", "V7_0"),
            ("<=", "LessEqual"),
            ("", "Empty"),
            ("_", "Underscore"),
            ("Größe", "Grosse"),
            ("a l l", "All"),
        ];
        for (text, name) in cases {
            assert_eq!(camel(text), name);
        }
        assert_eq!(snake("Precip24HrIn"), "precip24_hr_in");
        assert_eq!(snake("_1st"), "v1st");
    }

    #[test]
    fn clashes_are_settled_by_meaning_and_then_by_digest() {
        let mut names = Names::camel(&[]);
        let mut claim =
            |text: &str| names.claim([camel(text)].into_iter().chain(camel_fallbacks(text)), text);
        assert_eq!(
            ["Ab", "ab", "AB", "a b", "a_b"].map(&mut claim),
            ["Ab", "AbLower", "AbUpper", "AB", "AUnderscoreB"]
        );
        assert_eq!(claim("self"), "SelfLower");

        let digest_after = |taken: &[&str]| Names::snake(taken).claim(["x".to_owned()], "second x");
        assert_eq!(digest_after(&["x"]), digest_after(&["x", "x_1", "y"]));
    }

    #[test]
    fn only_a_path_is_taken_for_one() {
        for path in ["Eq", "::a::B", "crate::gen::r#type", "super::größe"] {
            assert_eq!(rust_path(path).as_deref(), Some(path));
        }
        assert_eq!(rust_path(" a ::\nb").as_deref(), Some("a::b"));
        for other in ["", "a::", "a b", "a::1", "_", "a::fn", "Eq)] struct X; #[derive(Eq"] {
            assert_eq!(rust_path(other), None, "{other}");
        }
    }

    #[test]
    fn a_keyword_gets_an_underscore() {
        assert_eq!(Names::snake(&[]).claim([snake("Type")], ""), "type_");
    }
}
