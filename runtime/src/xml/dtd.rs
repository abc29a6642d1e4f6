//! The DOCTYPE. Its internal subset is read as a non-validating processor must.

use std::collections::HashMap;

use super::entity::{self, Entities, Entity};
use super::scanner::{Fault, Scanner, Step};
use super::{UnparsedEntities, misc};
use crate::error::quoted;

#[derive(Default)]
pub(super) struct Dtd {
    pub entities: Entities,
    pub unparsed: UnparsedEntities,
    /// By element name, as spelt.
    pub attribute_lists: HashMap<Box<str>, AttributeList>,
}

#[derive(Default)]
pub(super) struct AttributeList {
    /// Whether each declared attribute has a type other than CDATA.
    tokenised: HashMap<Box<str>, bool>,
    /// Names and values.
    pub defaults: Vec<(String, String)>,
}

impl AttributeList {
    pub fn is_tokenised(&self, attribute: &str) -> bool {
        self.tokenised.get(attribute) == Some(&true)
    }
}

/// The value of a tokenised attribute. Only spaces count: other blanks came from references.
pub(super) fn collapse(value: &str) -> String {
    value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ")
}

impl Dtd {
    /// Reads the rest of the DOCTYPE, after its keyword.
    pub fn read(&mut self, scanner: &mut Scanner) -> Step {
        scanner.expect_space()?;
        scanner.qualified_name("an element name")?;
        if scanner.skip_space() && matches!(scanner.peek(), Some(b'S' | b'P')) {
            external_id(scanner, false)?;
            self.entities.has_external_subset = true;
            scanner.skip_space();
        }
        if scanner.eat("[") {
            self.internal_subset(scanner)?;
            scanner.skip_space();
        }
        scanner.expect(">")
    }

    fn internal_subset(&mut self, scanner: &mut Scanner) -> Step {
        loop {
            scanner.skip_space();
            match scanner.peek() {
                None if scanner.in_entity() => scanner.leave(),
                Some(b']') if !scanner.in_entity() => return scanner.expect("]"),
                Some(b'%') => self.entities.expand(scanner, '%', 0)?,
                _ if misc::skip(scanner)? => {}
                _ => self.declaration(scanner)?,
            }
        }
    }

    fn declaration(&mut self, scanner: &mut Scanner) -> Step {
        if !scanner.eat("<!") {
            return Err(scanner.unexpected("a declaration or `]`"));
        }
        let kind = keyword(scanner, &["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"])?;
        scanner.expect_space()?;
        match kind {
            "ELEMENT" => element(scanner)?,
            "ATTLIST" => self.attribute_list(scanner)?,
            "ENTITY" => self.entity(scanner)?,
            _ => {
                let name = scanner.plain_name("a notation name")?.to_owned();
                scanner.expect_space()?;
                self.unparsed.add_notation(&name, &external_id(scanner, true)?);
            }
        }
        scanner.skip_space();
        scanner.expect(">")
    }

    fn entity(&mut self, scanner: &mut Scanner) -> Step {
        let is_parameter = scanner.eat("%");
        if is_parameter {
            scanner.expect_space()?;
        }
        let sigil = if is_parameter { '%' } else { '&' };
        let name = scanner.plain_name("an entity name")?.to_owned();
        let reference = format!("{sigil}{name};");
        scanner.expect_space()?;
        let entity = if matches!(scanner.peek(), Some(b'S' | b'P')) {
            let id = external_id(scanner, false)?;
            if !is_parameter && scanner.skip_space() && scanner.eat("NDATA") {
                scanner.expect_space()?;
                let notation = scanner.plain_name("a notation name")?;
                if self.entities.declare(&reference, Entity::Unparsed) {
                    self.unparsed.add_entity(&name, &id, notation);
                }
                return Ok(());
            }
            Entity::External
        } else {
            Entity::Internal(entity::replacement_text(scanner)?.into())
        };
        self.entities.declare(&reference, entity);
        Ok(())
    }

    fn attribute_list(&mut self, scanner: &mut Scanner) -> Step {
        let element = scanner.qualified_name("an element name")?;
        let list = self.attribute_lists.entry(element.into()).or_default();
        while scanner.skip_space() && scanner.peek() != Some(b'>') {
            let name = scanner.qualified_name("an attribute name")?.to_owned();
            scanner.expect_space()?;
            let is_tokenised = attribute_type(scanner)?;
            scanner.expect_space()?;
            let mut default = None;
            if !scanner.eat("#REQUIRED") && !scanner.eat("#IMPLIED") {
                if scanner.eat("#FIXED") {
                    scanner.expect_space()?;
                }
                self.entities.attribute_value(scanner, default.insert(String::new()))?;
            }
            // The first declaration of an attribute holds.
            if !list.tokenised.contains_key(name.as_str()) {
                list.tokenised.insert(name.as_str().into(), is_tokenised);
                if let Some(value) = default {
                    list.defaults.push((name, if is_tokenised { collapse(&value) } else { value }));
                }
            }
        }
        Ok(())
    }
}

fn keyword(scanner: &mut Scanner, choices: &[&'static str]) -> Step<&'static str> {
    let start = scanner.here();
    let word = scanner.name_characters().to_owned();
    choices.iter().copied().find(|&choice| choice == word).ok_or_else(|| {
        let expected = format!("one of `{}`", choices.join("`, `"));
        if word.is_empty() || scanner.peek().is_none() {
            return scanner.unexpected(&expected);
        }
        let message = format!("unexpected {} in the DOCTYPE", quoted(&word));
        Fault::malformed(scanner.since(start), message).found(&word).expected(expected)
    })
}

fn external_id(scanner: &mut Scanner, public_suffices: bool) -> Step<String> {
    let mut text = keyword(scanner, &["SYSTEM", "PUBLIC"])?.to_owned();
    if text == "PUBLIC" {
        scanner.expect_space()?;
        let (id, span) = scanner.literal()?;
        let is_legal =
            |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
        if let Some(c) = id.matches(|c| !is_legal(c)).next() {
            return Err(Fault::malformed(span, format!("a public identifier holds {}", quoted(c))));
        }
        push_literal(&id, &mut text);
        if public_suffices {
            if scanner.skip_space() && scanner.peek() != Some(b'>') {
                push_literal(&scanner.literal()?.0, &mut text);
            }
            return Ok(text);
        }
    }
    scanner.expect_space()?;
    push_literal(&scanner.literal()?.0, &mut text);
    Ok(text)
}

/// A literal has no escapes, so it never holds both kinds of quote.
fn push_literal(literal: &str, text: &mut String) {
    let quote = if literal.contains('"') { '\'' } else { '"' };
    *text += &format!(" {quote}{literal}{quote}");
}

/// Reads an attribute's type, and says whether it is tokenised.
fn attribute_type(scanner: &mut Scanner) -> Step<bool> {
    const TYPES: &[&str] = &[
        "CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS", "NOTATION",
    ];
    let lists_notations = scanner.peek() != Some(b'(');
    if lists_notations {
        match keyword(scanner, TYPES)? {
            "NOTATION" => scanner.expect_space()?,
            name => return Ok(name != "CDATA"),
        }
    }
    scanner.expect("(")?;
    loop {
        scanner.skip_space();
        if lists_notations {
            scanner.plain_name("a notation name")?;
        } else if scanner.name_characters().is_empty() {
            return Err(scanner.unexpected("a name token"));
        }
        scanner.skip_space();
        if !scanner.eat("|") {
            return scanner.expect(")").map(|()| true);
        }
    }
}

/// Only the grammar of an element declaration is checked: the schema says what is valid.
fn element(scanner: &mut Scanner) -> Step {
    scanner.qualified_name("an element name")?;
    scanner.expect_space()?;
    if !scanner.eat("(") {
        return keyword(scanner, &["EMPTY", "ANY"]).map(drop);
    }
    scanner.skip_space();
    if scanner.eat("#PCDATA") { mixed_content(scanner) } else { element_content(scanner) }
}

fn mixed_content(scanner: &mut Scanner) -> Step {
    scanner.skip_space();
    if scanner.eat(")") {
        scanner.eat("*");
        return Ok(());
    }
    while scanner.eat("|") {
        scanner.skip_space();
        scanner.qualified_name("an element name")?;
        scanner.skip_space();
    }
    scanner.expect(")*")
}

fn element_content(scanner: &mut Scanner) -> Step {
    // The separator of each open group, once it has one.
    let mut groups: Vec<Option<u8>> = vec![None];
    loop {
        scanner.skip_space();
        if scanner.eat("(") {
            groups.push(None);
            continue;
        }
        scanner.qualified_name("an element name")?;
        loop {
            if matches!(scanner.peek(), Some(b'?' | b'*' | b'+')) {
                scanner.advance(1);
            }
            let Some(separator) = groups.last_mut() else { return Ok(()) };
            scanner.skip_space();
            match scanner.peek() {
                Some(b')') => {
                    scanner.advance(1);
                    groups.pop();
                }
                Some(byte @ (b'|' | b',')) if *separator.get_or_insert(byte) == byte => {
                    scanner.advance(1);
                    break;
                }
                _ => return Err(scanner.unexpected("`)` or the group's separator")),
            }
        }
    }
}
