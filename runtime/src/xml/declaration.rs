//! The XML declaration.

use super::chars::{after_space, is_space};
use super::scanner::{Fault, Scanner, Step};
use crate::error::quoted;

/// A well-formed declaration of XML 1.0 in UTF-8. Most documents have one, and it is quick to pass.
pub(super) struct Usual {
    pub length: usize,
    /// `UTF-8`, as the document spells it.
    pub encoding: &'static str,
}

impl Usual {
    pub fn starting(head: &[u8]) -> Option<Self> {
        let (version, rest) = setting(head.strip_prefix(b"<?xml")?, "version")?;
        let (encoding, mut rest) = setting(rest, "encoding")?;
        if let Some((b"yes" | b"no", after)) = setting(rest, "standalone") {
            rest = after;
        }
        let length = head.len() - after_space(rest).strip_prefix(b"?>")?.len();
        let encoding = ["UTF-8", "utf-8"].into_iter().find(|name| name.as_bytes() == encoding)?;
        (version == b"1.0").then_some(Self { length, encoding })
    }
}

/// Reads the XML declaration, if the document starts with one.
pub(super) fn read(scanner: &mut Scanner) -> Step {
    scanner.begin("the XML declaration");
    if let Some(Usual { length, .. }) = Usual::starting(scanner.at_hand().as_bytes()) {
        scanner.advance(length);
        return scanner.finish();
    }
    if !(scanner.looks_at("<?xml") && scanner.peek_at(5).is_some_and(|b| is_space(b) || b == b'?'))
    {
        return Ok(());
    }
    scanner.advance(5);
    let mut spaced = scanner.skip_space();
    if !scanner.looks_at("version") {
        return Err(scanner.unexpected("`version`"));
    }
    for (name, expected, is_valid) in [
        ("version", "`1.0`", is_version as fn(&str) -> bool),
        ("encoding", "a name such as `UTF-8`", is_encoding_name),
        ("standalone", "`yes` or `no`", |value| matches!(value, "yes" | "no")),
    ] {
        if !(spaced && scanner.eat(name)) {
            continue;
        }
        scanner.equals()?;
        let (value, span) = scanner.literal()?;
        if !is_valid(&value) {
            let message =
                format!("{} is not valid as `{name}` in the XML declaration", quoted(&value));
            return Err(Fault::malformed(span, message).found(&value).expected(expected));
        }
        spaced = scanner.skip_space();
    }
    scanner.expect("?>")?;
    scanner.finish()
}

/// The fifth edition reads any 1.x as 1.0.
fn is_version(value: &str) -> bool {
    let minor = value.strip_prefix("1.").unwrap_or_default();
    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_encoding_name(value: &str) -> bool {
    value.starts_with(|c: char| c.is_ascii_alphabetic())
        && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

/// The value of ` name="value"` at the start of `text`, and what follows.
#[inline]
fn setting<'t>(text: &'t [u8], name: &str) -> Option<(&'t [u8], &'t [u8])> {
    let rest = text.split_first().filter(|(first, _)| is_space(**first))?.1;
    let rest = after_space(rest).strip_prefix(name.as_bytes())?;
    let rest = after_space(after_space(rest).strip_prefix(b"=")?);
    let (quote, rest) = rest.split_first().filter(|(quote, _)| matches!(quote, b'"' | b'\''))?;
    let length = rest.iter().position(|byte| byte == quote)?;
    Some((&rest[..length], &rest[length + 1..]))
}
