//! Markup that carries no content: comments and processing instructions.

use super::scanner::{Fault, Scanner, Step};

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
