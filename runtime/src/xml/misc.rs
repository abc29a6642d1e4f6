//! Markup that carries no content: the XML declaration, comments and processing instructions.

use super::chars::is_space;
use super::scanner::{Fault, Scanner, Step};
use crate::error::quoted;

/// Most documents start so, and need not have it taken apart.
pub(super) const USUAL_DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Reads the XML declaration, if the document starts with one.
pub(super) fn declaration(scanner: &mut Scanner) -> Step {
    scanner.begin("the XML declaration");
    if scanner.eat(USUAL_DECLARATION) {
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
        equals(scanner)?;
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

pub(super) fn equals(scanner: &mut Scanner) -> Step {
    scanner.skip_space();
    scanner.expect("=")?;
    scanner.skip_space();
    Ok(())
}

/// Skips a comment or processing instruction, and says whether there was one.
pub(super) fn skip(scanner: &mut Scanner) -> Step<bool> {
    if scanner.eat("<!--") {
        comment(scanner)?;
    } else if scanner.looks_at("<?") {
        instruction(scanner)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// The fifth edition reads any 1.x as 1.0.
fn is_version(value: &str) -> bool {
    let minor = value.strip_prefix("1.").unwrap_or_default();
    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_encoding_name(value: &str) -> bool {
    value.starts_with(|c: char| c.is_ascii_alphabetic())
        && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

fn comment(scanner: &mut Scanner) -> Step {
    skip_to(scanner, "--", "`-->` to end the comment")?;
    if scanner.eat("-->") {
        Ok(())
    } else if scanner.peek_at(2).is_none() {
        scanner.advance(2);
        Err(scanner.unexpected("`>` to end the comment"))
    } else {
        Err(Fault::malformed(scanner.ahead(2), "a comment holds `--`").help("write `- -`"))
    }
}

fn instruction(scanner: &mut Scanner) -> Step {
    let start = scanner.here();
    scanner.advance(2);
    let target = scanner.plain_name("the name of a processing instruction")?;
    if target.eq_ignore_ascii_case("xml") {
        let (message, help) = if target == "xml" {
            (
                "the XML declaration is not at the very start of the document",
                "remove what stands before it, even a blank line or a space",
            )
        } else {
            (
                "a processing instruction may not be named `xml`",
                "an XML declaration starts `<?xml`, in lower case",
            )
        };
        return Err(Fault::malformed(scanner.since(start), message).help(help));
    }
    if scanner.skip_space() {
        skip_to(scanner, "?>", "`?>` to end the processing instruction")?;
    }
    scanner.expect("?>")
}

fn skip_to(scanner: &mut Scanner, end: &str, expected: &str) -> Step {
    loop {
        scanner.take_until(|text| memchr::memchr(end.as_bytes()[0], text.as_bytes()));
        if scanner.looks_at(end) {
            return Ok(());
        }
        if scanner.peek().is_none() {
            return Err(scanner.unexpected(expected));
        }
        scanner.advance(1);
    }
}
