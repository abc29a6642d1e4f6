//! Comments and processing instructions.

use compact_str::CompactString;

use super::chars::{find_illegal, is_ncname, is_space};
use super::escape::unwritable;
use super::scanner::{Fault, Scanner, Step};
use crate::error::{Diagnostic, ErrorKind, quoted};

/// A processing instruction among an element's content.
#[derive(Debug, Clone)]
pub(crate) struct Instruction {
    /// How many bytes of the text around it come first.
    pub offset: usize,
    pub target: CompactString,
    pub data: CompactString,
}

/// Says so if no processing instruction reads back with these parts, since nothing in one can be escaped.
pub(crate) fn check_instruction(target: &str, data: &str) -> Result<(), Box<Diagnostic>> {
    let problem = if !is_ncname(target) || target.eq_ignore_ascii_case("xml") {
        "cannot have that name"
    } else if data.contains("?>")
        || data.contains('\r')
        || data.bytes().next().is_some_and(is_space)
    {
        "cannot hold `?>` or a carriage return, or start with blank space"
    } else {
        return find_illegal(data).map_or(Ok(()), |(_, c)| Err(unwritable(c).into()));
    };
    let message = format!("the processing instruction {} {problem}", quoted(target));
    Err(Diagnostic::new(ErrorKind::Value, message).into())
}

/// Skips a comment or processing instruction, and says whether there was one.
pub(super) fn skip(scanner: &mut Scanner) -> Step<bool> {
    if scanner.eat("<!--") {
        comment(scanner)?;
    } else if scanner.looks_at("<?") {
        instruction(scanner, 0)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn comment(scanner: &mut Scanner) -> Step {
    skip_to(scanner, "--", "`-->` to end the comment", None)?;
    if scanner.eat("-->") {
        Ok(())
    } else if scanner.peek_at(2).is_none() {
        scanner.advance(2);
        Err(scanner.unexpected("`>` to end the comment"))
    } else {
        Err(Fault::malformed(scanner.ahead(2), "a comment holds `--`").help("write `- -`"))
    }
}

pub(super) fn instruction(scanner: &mut Scanner, offset: usize) -> Step<Instruction> {
    let start = scanner.here();
    scanner.advance(2);
    let target = CompactString::new(scanner.plain_name("the name of a processing instruction")?);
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
    let mut data = CompactString::default();
    if scanner.skip_space() {
        skip_to(scanner, "?>", "`?>` to end the processing instruction", Some(&mut data))?;
    }
    if data.contains('\r') {
        data = data.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    scanner.expect("?>").map(|()| Instruction { offset, target, data })
}

fn skip_to(
    scanner: &mut Scanner,
    end: &str,
    expected: &str,
    mut passed: Option<&mut CompactString>,
) -> Step {
    let mut keep = |text: &str| passed.iter_mut().for_each(|passed| passed.push_str(text));
    loop {
        keep(scanner.take_until(|text| memchr::memchr(end.as_bytes()[0], text.as_bytes())));
        if scanner.looks_at(end) {
            return Ok(());
        }
        if scanner.peek().is_none() {
            return Err(scanner.unexpected(expected));
        }
        scanner.advance(1);
        keep(&end[..1]);
    }
}
