//! References, and the quoted values that may hold them.

use std::collections::HashMap;
use std::sync::Arc;

use super::chars::{is_char, is_name_start};
use super::scanner::{Fault, Scanner, Step};
use super::search::{ByteSet, find_value_end};
use crate::error::quoted;

static IN_ENTITY_VALUE: ByteSet = ByteSet::of(b"\"'%&\r");

/// The declared entities, general and parameter, by their reference: `&name;` or `%name;`.
#[derive(Default)]
pub(super) struct Entities {
    declared: HashMap<Arc<str>, Entity>,
    /// Whether the DOCTYPE names a DTD, which might declare more.
    pub has_external_subset: bool,
}

pub(super) enum Entity {
    Internal(Arc<str>),
    External,
    Unparsed,
}

impl Entities {
    /// The first declaration of a name holds. Says whether this is it.
    pub fn declare(&mut self, reference: &str, entity: Entity) -> bool {
        let is_first = !self.declared.contains_key(reference);
        self.declared.entry(reference.into()).or_insert(entity);
        is_first
    }

    /// Reads a reference at `&`: appends its character to `out`, or enters its entity.
    pub fn resolve(&self, scanner: &mut Scanner, depth: usize, out: &mut String) -> Step {
        let predefined =
            [("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&quot;", '"'), ("&apos;", '\'')];
        match predefined.into_iter().find(|(reference, _)| scanner.eat(reference)) {
            Some((_, c)) => out.push(c),
            None if scanner.looks_at("&#") => out.push(character_reference(scanner)?),
            None => self.expand(scanner, '&', depth)?,
        }
        Ok(())
    }

    /// Reads a reference at its `sigil` and enters the entity.
    pub fn expand(&self, scanner: &mut Scanner, sigil: char, depth: usize) -> Step {
        let start = scanner.here();
        let reference = entity_reference(scanner, sigil)?;
        let (problem, help) = match self.declared.get_key_value(reference.as_str()) {
            Some((key, Entity::Internal(text))) => {
                return scanner.enter(key.clone(), text.clone(), start, depth);
            }
            Some((_, Entity::External)) => (
                "is external, and external entities are never opened",
                "put its text in the document",
            ),
            Some((_, Entity::Unparsed)) => {
                ("is unparsed, so it has no text", "name it in an attribute of type ENTITY")
            }
            None if self.has_external_subset => (
                "is not declared in the document, and an external DTD is never opened",
                "declare it inside the DOCTYPE, or write the text itself",
            ),
            None if sigil == '%' => ("is not declared", "declare it before this place"),
            None => (
                "is not declared",
                "XML predefines only `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&apos;`; \
                 write any other character as itself or by number, such as `&#160;`",
            ),
        };
        let message = format!("the entity {} {problem}", quoted(&reference));
        Err(Fault::malformed(scanner.since(start), message).found(&reference).help(help))
    }

    /// Reads a quoted attribute value, and appends it normalised to `out`.
    pub fn attribute_value(&self, scanner: &mut Scanner, out: &mut String) -> Step {
        let quote = scanner.quote()?;
        let (nesting, start) = (scanner.nesting(), out.len());
        loop {
            out.push_str(scanner.take_until(|text| find_value_end(text.as_bytes(), quote)));
            match scanner.peek() {
                Some(byte) if byte == quote && scanner.nesting() == nesting => {
                    scanner.advance(1);
                    return scanner.check_size(out.len() - start);
                }
                Some(b'&') => self.resolve(scanner, 0, out)?,
                Some(b'<') => {
                    let fault = Fault::malformed(scanner.ahead(1), "an attribute value holds `<`");
                    return Err(
                        fault.help("write `&lt;`, or add the closing quote if it is missing")
                    );
                }
                Some(b'\r') => {
                    scanner.carriage_return();
                    out.push(' ');
                }
                Some(byte) => {
                    scanner.advance(1);
                    out.push(if matches!(byte, b'\t' | b'\n') { ' ' } else { char::from(byte) });
                }
                None if scanner.nesting() > nesting => scanner.leave(),
                None => return Err(scanner.unexpected("the closing quote")),
            }
        }
    }
}

/// Reads the quoted value of an entity declaration. Entity references in it wait until it is used.
pub(super) fn replacement_text(scanner: &mut Scanner) -> Step<String> {
    let quote = scanner.quote()?;
    let mut text = String::new();
    loop {
        text.push_str(scanner.take_until_any(&IN_ENTITY_VALUE));
        match scanner.peek() {
            Some(b'&') if scanner.looks_at("&#") => text.push(character_reference(scanner)?),
            Some(b'&') => text.push_str(&entity_reference(scanner, '&')?),
            Some(b'%') => {
                let fault = Fault::malformed(scanner.ahead(1), "an entity's value holds `%`");
                return Err(fault.help(
                    "write `&#37;`; a parameter entity may only stand between declarations",
                ));
            }
            Some(b'\r') => text.push(scanner.carriage_return()),
            Some(byte) => {
                scanner.advance(1);
                if byte == quote {
                    return Ok(text);
                }
                text.push(char::from(byte));
            }
            None => return Err(scanner.unexpected("the closing quote")),
        }
    }
}

fn entity_reference(scanner: &mut Scanner, sigil: char) -> Step<String> {
    let start = scanner.here();
    scanner.advance(1);
    let reference = format!("{sigil}{};", scanner.name_characters());
    if reference[1..].starts_with(is_name_start) && !reference.contains(':') && scanner.eat(";") {
        return Ok(reference);
    }
    let message = format!("`{sigil}` does not start a reference of the form `{sigil}name;`");
    let fault = Fault::malformed(scanner.since(start), message);
    Err(if sigil == '&' { fault.help("write `&amp;` for an ampersand") } else { fault })
}

fn character_reference(scanner: &mut Scanner) -> Step<char> {
    let start = scanner.here();
    scanner.advance("&#".len());
    let radix = if scanner.eat("x") { 16 } else { 10 };
    let digits = scanner.take_until(|text| text.find(|c: char| !c.is_digit(radix)));
    let code = u32::from_str_radix(digits, radix).ok();
    if digits.is_empty() {
        return Err(scanner.unexpected("the digits of a character reference"));
    }
    scanner.expect(";")?;
    code.and_then(char::from_u32).filter(|&c| is_char(c)).ok_or_else(|| {
        let message = match code {
            Some(code @ ..=0x10FFFF) => {
                format!("XML does not allow the character U+{code:04X}, even as a reference")
            }
            _ => "the character reference is beyond the end of Unicode".to_owned(),
        };
        Fault::malformed(scanner.since(start), message)
    })
}
