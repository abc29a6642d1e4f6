//! Diagnostics drawn with their source line, in rustc's style.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Error, Excerpt, Location, Severity, printable_within};

/// Excerpts are already cut around the fault, so the renderer need not cut them again.
const WIDTH: usize = 2048;
const UNNAMED: &str = "<input>";

impl Error {
    /// Every fault as [`Diagnostic::render`] draws it, with a blank line between them.
    pub fn render(&self, colour: bool) -> String {
        let drawn: Vec<_> = self.diagnostics().iter().map(|fault| fault.render(colour)).collect();
        drawn.join("\n\n")
    }
}

impl Diagnostic {
    /// Draws the fault under its source line, with ANSI colours if asked and no final newline.
    /// Control characters from the input are escaped.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(escaped(&self.message)));
        let mut expected = self.expected.as_ref().map(|text| format!("expected {}", escaped(text)));
        let mut columns = None;
        if let Some(location) = &self.location {
            let file = escaped(location.file.as_deref().unwrap_or(UNNAMED));
            let line = usize::try_from(location.line).unwrap_or(usize::MAX);
            group = match location.excerpt.as_ref().and_then(escaped_excerpt) {
                Some((source, span)) => {
                    columns = Some((source[..span.start].chars().count() + 1, location));
                    let mark = AnnotationKind::Primary.span(span).label(expected.take());
                    group.element(
                        Snippet::source(source).path(file).line_start(line).annotation(mark),
                    )
                }
                None => {
                    let column = usize::try_from(location.column).unwrap_or(usize::MAX);
                    group.element(Origin::path(file).line(line).char_column(column))
                }
            };
        }
        let path = self.path.as_ref().map(|path| format!("at {}", escaped(path)));
        let notes = expected.into_iter().chain(path).map(|note| Level::NOTE.message(note));
        let help = self.help.as_ref().map(|help| Level::HELP.message(escaped(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let drawn = renderer.term_width(WIDTH).render(&[group.elements(notes).elements(help)]);
        match columns {
            Some((counted, location)) => with_true_column(drawn, counted, location),
            None => drawn,
        }
    }
}

/// annotate-snippets counts the column in the text that it is given, and cannot be told another.
fn with_true_column(mut drawn: String, counted: usize, location: &Location) -> String {
    let counted = format!(":{}:{counted}", location.line);
    let origin_end = drawn.match_indices('\n').nth(1).map_or(drawn.len(), |(at, _)| at);
    if let Some(at) = drawn[..origin_end].rfind(&counted) {
        drawn.replace_range(
            at..at + counted.len(),
            &format!(":{}:{}", location.line, location.column),
        );
    }
    drawn
}

/// Nothing, if the span does not lie in the text.
fn escaped_excerpt(Excerpt { text, span }: &Excerpt) -> Option<(String, Range<usize>)> {
    let part = |text: &str| escaped(&text.replace('\t', "    "));
    let (before, marked) = (part(text.get(..span.start)?), part(text.get(span.clone())?));
    let source = format!("{before}{marked}{}", part(&text[span.end..]));
    Some((source, before.len()..before.len() + marked.len()))
}

fn escaped(text: &str) -> String {
    printable_within(text, usize::MAX)
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use super::*;
    use crate::ErrorKind;
    use crate::error::is_unprintable;
    use crate::xml::locate;

    fn fault_at(text: &str, marked: &str) -> Diagnostic {
        let start = text.find(marked).unwrap();
        let mut fault = Diagnostic::new(ErrorKind::Value, "not a decimal").expected("digits");
        fault.location = Some(locate(text, start..start + marked.len()));
        fault
    }

    #[test]
    fn draws_every_part() {
        let mut fault = fault_at("<a>\n\t<é>1,5</é>\n</a>", "1,5").help("write `1.5`".to_owned());
        fault.path = Some("/a/é".into());
        assert_snapshot!(Error::from(fault).in_file("a.xml").render(false), @r"
        error: not a decimal
         --> a.xml:2:5
          |
        2 |     <é>1,5</é>
          |        ^^^ expected digits
          |
          = note: at /a/é
          = help: write `1.5`
        ");
    }

    #[test]
    fn keeps_the_true_column_of_a_cut_line() {
        let fault = fault_at(&format!("{0}1,5{0}", "<b/>".repeat(500)), "1,5");
        assert_snapshot!(fault.render(false), @r"
        error: not a decimal
         --> <input>:1:2001
          |
        1 | …<b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/>1,5<b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><b/><…
          |                                                              ^^^ expected digits
        ");
        assert!(fault.render(true).contains("<input>:1:2001"));
    }

    #[test]
    fn draws_faults_without_an_excerpt_or_a_place() {
        let mut bare = fault_at("x", "x");
        bare.location.as_mut().unwrap().excerpt = None;
        let mut unplaced = Diagnostic::new(ErrorKind::Missing, "`b` is missing").expected("`b`");
        unplaced.severity = Severity::Warning;
        let error = Error::from_diagnostics(vec![bare, unplaced, fault_at("", "")]).unwrap();
        assert_snapshot!(error.render(false), @r"
        error: not a decimal
        --> <input>:1:1
         = note: expected digits

        warning: `b` is missing
         |
         = note: expected `b`

        error: not a decimal
         --> <input>:1:1
          |
        1 |
          | ^ expected digits
        ");
    }

    #[test]
    fn control_characters_never_reach_the_terminal() {
        let hostile = "\u{1b}[2J\u{9b}\u{202e}\u{7}";
        let mut fault = fault_at(&format!("{hostile}x{hostile}"), "x").expected(hostile);
        fault.message = hostile.into();
        (fault.path, fault.help) = (Some(hostile.into()), Some(hostile.into()));
        let drawn = Error::from(fault).in_file(hostile).render(false);
        assert!(!drawn.contains(|c| c != '\n' && is_unprintable(c)), "{drawn:?}");
        assert!(drawn.contains(":1:8\n"), "{drawn}");
    }
}
