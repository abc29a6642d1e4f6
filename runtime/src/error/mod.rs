//! What went wrong, and where.

#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "render")]
mod render;

use std::fmt::{self, Write};
use std::ops::Range;

/// The result of reading, writing or checking.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One or more faults, in the order they were found.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Faults>);

#[derive(Clone, PartialEq, Eq)]
struct Faults {
    /// Never empty.
    diagnostics: Vec<Diagnostic>,
    is_truncated: bool,
}

/// One fault or warning.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The class of fault.
    pub kind: ErrorKind,
    /// Whether the input was refused.
    pub severity: Severity,
    /// One line that says what is wrong.
    pub message: String,
    /// The place in the text. A value built in code has none.
    pub location: Option<Location>,
    /// The element or attribute, such as `/alert/info[2]/@lang`.
    pub path: Option<String>,
    /// The offending value or name, cut if long and with control characters escaped.
    pub found: Option<String>,
    /// What would have been accepted.
    pub expected: Option<String>,
    /// A likely fix.
    pub help: Option<String>,
    /// What the reader or writer failed with, such as a timeout.
    pub io_kind: Option<std::io::ErrorKind>,
}

/// The class of a fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read, or the output written.
    Io,
    /// The bytes are not text in the encoding that they declare.
    Encoding,
    /// The text is not well-formed XML.
    Malformed,
    /// The input is past one of the [`Limits`](crate::Limits).
    Limit,
    /// An element, attribute or text stands where the schema allows none.
    Unexpected,
    /// A required element or attribute is absent.
    Missing,
    /// A value does not belong to its type.
    Value,
    /// An `xsi:type` or `xsi:nil` is wrong, or an abstract declaration is used.
    Type,
    /// An ID, key or reference is duplicated or dangling.
    Identity,
    /// A schema is at fault.
    Schema,
    /// An argument, or the generator's configuration, is at fault.
    Config,
    /// An element or a value fails an assertion of XSD 1.1.
    Assertion,
}

/// Whether a diagnostic refuses the input.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The input was accepted.
    Warning,
    /// The input was refused.
    Error,
}

/// A place in a text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, when known.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: u64,
    /// The column in characters, from 1.
    pub column: u64,
    /// The text around the place.
    pub excerpt: Option<Excerpt>,
}

/// Part of one source line.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The line, cut if long.
    pub text: String,
    /// The bytes of `text` at fault.
    pub span: Range<usize>,
}

impl Error {
    /// The first fault.
    pub fn first(&self) -> &Diagnostic {
        &self.0.diagnostics[0]
    }

    /// Every fault. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The class of the first fault.
    pub fn kind(&self) -> ErrorKind {
        self.first().kind
    }

    /// Whether there were more faults than [`Limits::errors`](crate::Limits::errors) lets through.
    pub fn is_truncated(&self) -> bool {
        self.0.is_truncated
    }

    pub(crate) fn truncated(mut self, is_truncated: bool) -> Self {
        self.0.is_truncated = is_truncated;
        self
    }

    /// Names the file that the located faults lie in, where they name none.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        for location in self.diagnostics_mut().iter_mut().filter_map(|d| d.location.as_mut()) {
            location.file.get_or_insert_with(|| file.to_owned());
        }
        self
    }

    /// Gathers faults into an error, unless there are none.
    pub fn from_diagnostics(diagnostics: Vec<Diagnostic>) -> Option<Self> {
        (!diagnostics.is_empty())
            .then(|| Self(Box::new(Faults { diagnostics, is_truncated: false })))
    }

    /// Every fault, by value.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.0.diagnostics
    }

    pub(crate) fn diagnostics_mut(&mut self) -> &mut [Diagnostic] {
        &mut self.0.diagnostics
    }
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            severity: Severity::Error,
            message: message.into(),
            location: None,
            path: None,
            found: None,
            expected: None,
            help: None,
            io_kind: None,
        }
    }

    pub(crate) fn found(mut self, text: &str) -> Self {
        self.found = Some(printable(text));
        self
    }

    pub(crate) fn expected(mut self, expected: impl Into<String>) -> Self {
        self.expected = Some(expected.into());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<Option<String>>) -> Self {
        self.help = help.into();
        self
    }
}

impl Location {
    /// A line and a column, and no more.
    pub(crate) fn at((line, column): (u64, u64)) -> Self {
        Self { file: None, line, column, excerpt: None }
    }
}

/// Outside text in backticks, fit for a one-line message.
pub fn quoted(text: &str) -> String {
    format!("`{}`", printable(text))
}

/// Cuts long text, and escapes what could move a terminal's cursor or reorder its line.
pub(crate) fn printable(text: &str) -> String {
    printable_within(text, 120)
}

/// The same, cut after so many characters.
pub(crate) fn printable_within(text: &str, longest: usize) -> String {
    let mut shown = String::new();
    for (count, c) in text.chars().enumerate() {
        if count == longest {
            shown.push('…');
            break;
        }
        if is_unprintable(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(Faults { diagnostics: vec![diagnostic], is_truncated: false }))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Diagnostic {
            io_kind: Some(error.kind()),
            ..Diagnostic::new(ErrorKind::Io, error.to_string())
        }
        .into()
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics().iter().enumerate() {
            if index > 0 {
                f.write_char('\n')?;
            }
            diagnostic.fmt(f)?;
        }
        if self.is_truncated() {
            f.write_str("\nand more faults, not listed")?;
        }
        Ok(())
    }
}

/// The same as `Display`, because `main`, `unwrap` and build scripts show this form to people.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        if let Some(path) = &self.path {
            write!(f, "{path}: ")?;
        }
        f.write_str(&self.message)?;
        if let Some(expected) = &self.expected {
            write!(f, "; expected {expected}")?;
        }
        if let Some(help) = &self.help {
            write!(f, " (help: {help})")?;
        }
        Ok(())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}:")?;
        }
        write!(f, "{}:{}", self.line, self.column)
    }
}
