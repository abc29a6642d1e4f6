//! What stands between tags, by the full grammar.

use super::{Parser, State, TextMode};
use crate::error::quoted;
use crate::xml::chars::{is_name_start, is_space};
use crate::xml::scanner::{Fault, Step};
use crate::xml::search::find_text_end;
use crate::xml::{Event, declaration, misc};

impl Parser<'_> {
    /// Reads up to the root's start tag, or from its end tag to the end of the input.
    pub(super) fn outside_root(&mut self) -> Step<Event> {
        let is_prolog = self.state == State::Prolog;
        if is_prolog {
            declaration::read(&mut self.scanner)?;
        }
        self.skip_misc()?;
        if is_prolog && self.scanner.looks_at("<!DOCTYPE") {
            self.scanner.begin("the DOCTYPE");
            self.scanner.expect("<!DOCTYPE")?;
            self.dtd.read(&mut self.scanner)?;
            self.scanner.finish()?;
            self.skip_misc()?;
        }
        let side = if is_prolog { "before" } else { "after" };
        let message = match self.scanner.peek() {
            None if !is_prolog && self.scanner.ended_cleanly() => {
                self.state = State::Finished;
                return Ok(Event::Eof);
            }
            None if self.scanner.here() == 0 => "the document is empty".to_owned(),
            None => "the document has no root element".to_owned(),
            Some(b'<') if self.scanner.looks_at("<!") => return Err(self.misplaced_declaration()),
            Some(b'<') if self.scanner.looks_at("</") => {
                format!("an end tag stands {side} the root element")
            }
            Some(b'<') if is_prolog => return self.start_tag(),
            Some(b'<') => {
                self.scanner.begin("a tag");
                self.scanner.advance(1);
                let name = quoted(self.scanner.qualified_name("an element name")?);
                let span = self.scanner.since(self.span.start + 1);
                let fault = Fault::malformed(span, format!("{name} is a second root element"));
                return Err(fault.help("a document has one element that holds all others"));
            }
            Some(_) if self.scanner.looks_at("\u{FEFF}") => {
                "a byte-order mark stands after the start of the document".to_owned()
            }
            Some(_) => format!("text stands {side} the root element"),
        };
        let length = self.scanner.peek_char().map_or(0, char::len_utf8);
        Err(Fault::malformed(self.scanner.ahead(length), message))
    }

    pub(super) fn inside_root(&mut self, mode: TextMode) -> Step<Event> {
        let start = self.scanner.here();
        self.gather_text()?;
        let is_empty = self.text_buffer.is_empty();
        self.text_span = if is_empty { self.span } else { self.scanner.since(start) };
        let is_reported = match mode {
            TextMode::Report => !is_empty,
            TextMode::ReportUnlessSpace => !self.text_buffer.bytes().all(is_space),
            TextMode::Keep => false,
        };
        if is_reported {
            self.span = self.text_span;
            Ok(Event::Text)
        } else if self.scanner.looks_at("</") {
            self.end_tag()
        } else {
            self.start_tag()
        }
    }

    /// The end tag that the innermost element needs.
    pub(super) fn awaited_end_tag(&self) -> String {
        quoted(&format!("</{}>", String::from_utf8_lossy(self.open_name())))
    }

    fn skip_misc(&mut self) -> Step {
        loop {
            self.scanner.begin("blank space");
            self.scanner.skip_space();
            self.scanner.finish()?;
            self.span = self.scanner.ahead(0);
            self.slide();
            self.scanner.begin("a comment or processing instruction");
            if !misc::skip(&mut self.scanner)? {
                return Ok(());
            }
            self.scanner.finish()?;
        }
    }

    /// Reads everything up to the next tag into `text_buffer`.
    fn gather_text(&mut self) -> Step {
        self.text = None;
        self.text_buffer.clear();
        self.scanner.begin("a text");
        loop {
            let (scanner, text) = (&mut self.scanner, &mut self.text_buffer);
            text.push_str(scanner.take_until(|rest| find_text_end(rest.as_bytes())));
            match scanner.peek() {
                Some(b'<') => match scanner.peek_at(1) {
                    Some(b'?') if self.instructions.is_some() => {
                        let kept = self.instructions.get_or_insert_default();
                        kept.push(misc::instruction(scanner, text.len())?);
                        scanner.check_size(size_of_val(&**kept))?;
                    }
                    Some(b'!' | b'?') if misc::skip(scanner)? => {}
                    Some(b'!') if scanner.eat("<![CDATA[") => self.cdata()?,
                    Some(b'!') => return Err(self.misplaced_declaration()),
                    _ => return scanner.finish().and_then(|()| scanner.check_size(text.len())),
                },
                Some(b'&') => self.dtd.entities.resolve(scanner, self.open.len(), text)?,
                Some(b'\r') => text.push(scanner.carriage_return()),
                Some(_) if scanner.looks_at("]]>") => {
                    let fault = Fault::malformed(scanner.ahead(3), "a text holds `]]>`");
                    return Err(fault.help("write `]]&gt;`"));
                }
                Some(_) => {
                    scanner.advance(1);
                    text.push(']');
                }
                None if scanner.entity_depth() == Some(self.open.len()) => scanner.leave(),
                None => {
                    let expected = self.awaited_end_tag();
                    return Err(self.scanner.unexpected(&expected));
                }
            }
        }
    }

    fn cdata(&mut self) -> Step {
        let (scanner, text) = (&mut self.scanner, &mut self.text_buffer);
        loop {
            text.push_str(scanner.take_until(|rest| memchr::memchr2(b']', b'\r', rest.as_bytes())));
            match scanner.peek() {
                Some(b'\r') => text.push(scanner.carriage_return()),
                Some(_) if scanner.eat("]]>") => return Ok(()),
                Some(_) => {
                    scanner.advance(1);
                    text.push(']');
                }
                None => return Err(scanner.unexpected("`]]>` to end the CDATA section")),
            }
        }
    }

    /// The fault of a `<!` that starts nothing allowed here.
    #[cold]
    fn misplaced_declaration(&mut self) -> Fault {
        let message = if self.scanner.looks_at("<!DOCTYPE") {
            "a DOCTYPE may only stand once, before the root element"
        } else if self.scanner.looks_at("<![CDATA[") {
            "a CDATA section stands outside the root element"
        } else if self.scanner.ended_cleanly() {
            "the document is cut off"
        } else {
            "`<!` starts no comment, CDATA section or DOCTYPE"
        };
        Fault::malformed(self.scanner.ahead(2), message)
    }

    /// Consumes the `<` of a start tag.
    pub(super) fn open_angle(&mut self) -> Step {
        let span = self.scanner.ahead(1);
        self.scanner.advance(1);
        if self.scanner.peek_char().is_none_or(is_name_start) {
            return Ok(());
        }
        let fault = Fault::malformed(span, "`<` is not followed by an element name");
        Err(fault.help("a name starts with a letter or `_`; in text, write `&lt;`"))
    }
}
