//! What a check finds.

use std::fmt;
use std::ops::Deref;

use xsdbind_runtime::inspect::Element;

use crate::{Diagnostic, Error, ErrorKind, Location, Result, Severity};

/// Everything that one check found. It dereferences to a slice.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[must_use = "a check only reports: look at its findings, or call `into_result`"]
pub struct Findings(Vec<Finding>);

/// One broken rule.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether the message is wrong, or only doubtful.
    pub severity: Severity,
    /// The rule.
    pub rule: Rule,
    /// The element or attribute, such as `/Polygon/exterior/LinearRing/pos[3]`.
    pub path: String,
    /// One line that says what is wrong.
    pub message: String,
    /// What would have been accepted, where the message does not say.
    pub expected: Option<String>,
    /// A likely fix.
    pub help: Option<String>,
    /// The place in the text. Only the findings of a `Message` have one.
    pub location: Option<Location>,
}

/// What a [`Finding`] is about. Each is an error unless it says otherwise.
///
/// The rules for shapes hold in GML, CAP and DE 1.0. In DE 1.0 a space may follow the comma of
/// `latitude,longitude`, as in that standard's example.
///
/// - A position takes `srsName` and `srsDimension` from the nearest geometry around it. With no
///   `srsName` it is WGS 84, in 2D or 3D.
/// - A `posList` whose dimension nothing states is 2D, unless its `count` fits only 3D, or it is in
///   another CRS and its length does.
/// - A line may end where it starts, and a position may be given twice in a row.
/// - Edges are straight in latitude and longitude. One that spans more than 180° takes the short
///   way, across the antimeridian. One from -180 to 180 has no short way, and runs round the earth.
/// - The crossing test is O(n log n), and reports one crossing for each geometry. It is exact, but
///   for a rounding of about 1e-13° in a shape that crosses the antimeridian. In one that reaches
///   all the way round the earth, 180 and -180 do not touch.
/// - Past ten faults in one geometry's positions, the rest are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The schema, with the class of the fault.
    Schema(ErrorKind),
    /// An ordinate or radius is a finite number.
    NotANumber,
    /// A position has 2 or 3 ordinates, as its CRS and `srsDimension` say and as the others of its
    /// geometry have, and a `posList` is a whole number of positions. In CAP it is
    /// `latitude,longitude`.
    Dimension,
    /// A `posList` has as many positions as its `count` says.
    Count,
    /// In WGS 84, latitude is within ±90 and longitude within ±180.
    Range,
    /// A line has two distinct positions or more, and a ring three. A polygon of CAP or DE 1.0 has
    /// four pairs or more, with a warning if they make under three corners.
    TooFewPositions,
    /// A ring ends where it starts.
    OpenRing,
    /// A line or ring neither crosses, touches nor retraces itself. A warning where a line passes
    /// over itself at another altitude, and for a polygon of CAP or DE 1.0.
    SelfCrossing,
    /// A circle is a centre in 2D, and a radius that is not negative.
    Circle,
    /// An envelope's lower corner is at or below its upper corner. A warning for longitude, as the
    /// box may cross the antimeridian.
    EnvelopeCorners,
    /// The language of an alternate text is an RFC 3066 tag. Its form is checked, not the registry.
    Language,
    /// A currency's code is in ISO 4217, as the `iso_currency` crate has it. A warning.
    Currency,
    /// A time period does not end before it starts, and an alert expires after it takes effect. A
    /// warning.
    Period,
    /// WGS 84 is not named `EPSG:4326` or `EPSG:4979`, which much software reads longitude first. A
    /// warning.
    AxisOrder,
    /// A CRS has a [known name](crate::Position) of WGS 84, or an EPSG code. A warning.
    UnknownCrs,
    /// A radius is in a unit that [`Radius::metres`](crate::Radius::metres) knows. A warning.
    Unit,
    /// No edge spans more than 180° of longitude, unless from -180 to 180. A warning, as the edge is
    /// taken the short way.
    Antimeridian,
    /// A `polygon` or `circle` of CAP or DE 1.0 is not empty. A warning, and it counts as absent.
    EmptyShape,
    /// An alert's `identifier` and `sender` have no space, comma, `<` or `&`. A warning if one is
    /// empty, or only has space around it.
    Identifier,
    /// An alert's `references` is a list of `sender,identifier,sent`, without the alert itself. A
    /// warning if an `Update` or `Cancel` has none, or an identifier is used again.
    References,
    /// A `Restricted` alert has a `restriction`, and a `Private` one has `addresses`.
    Scope,
    /// An area's `ceiling` comes with an `altitude`, and is not below it.
    Ceiling,
    /// A resource's `derefUri` is Base64.
    Base64,
    /// An alert's `web` is absolute, and so is a resource's `uri` unless it has a `derefUri`. A warning.
    Link,
    /// A time of CAP 1.1 or DE 1.0 has its offset from UTC. A warning.
    TimeOffset,
}

impl Findings {
    /// Whether any finding is more than a warning.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// The findings that make the message wrong.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.iter().filter(|finding| finding.severity == Severity::Error)
    }

    /// The findings that make it doubtful.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.iter().filter(|finding| finding.severity == Severity::Warning)
    }

    /// Fails with the errors, if there are any. Otherwise gives the warnings.
    pub fn into_result(self) -> Result<Vec<Finding>> {
        let errors = self.errors().map(Finding::to_diagnostic).collect();
        Error::from_diagnostics(errors).map_or(Ok(self.0), Err)
    }

    /// Those with a location come in the order of the text.
    pub(crate) fn new(mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(|finding| finding.location.as_ref().map(|at| (at.line, at.column)));
        Self(findings)
    }
}

impl Finding {
    /// The finding in the form that reading and writing report their faults in.
    pub fn to_diagnostic(&self) -> Diagnostic {
        let kind = if let Rule::Schema(kind) = self.rule { kind } else { ErrorKind::Value };
        let mut diagnostic = Diagnostic::new(kind, &self.message);
        diagnostic.severity = self.severity;
        diagnostic.path = (!self.path.is_empty()).then(|| self.path.clone());
        diagnostic.expected.clone_from(&self.expected);
        diagnostic.help.clone_from(&self.help);
        diagnostic.location.clone_from(&self.location);
        diagnostic
    }

    pub(crate) fn error(rule: Rule, element: Element<'_>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            rule,
            path: element.path(),
            message: message.into(),
            expected: None,
            help: None,
            location: element.location(),
        }
    }

    pub(crate) fn warning(rule: Rule, element: Element<'_>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(rule, element, message) }
    }

    pub(crate) fn help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub(crate) fn in_attribute(self, local: &str) -> Self {
        Self { path: format!("{}/@{local}", self.path), ..self }
    }

    pub(crate) fn of_schema(error: &Error) -> impl Iterator<Item = Self> {
        let more = error.is_truncated().then(|| {
            Diagnostic::new(
                ErrorKind::Limit,
                "there are more faults against the schema, not listed",
            )
        });
        error.diagnostics().iter().cloned().chain(more).map(Self::of_diagnostic)
    }

    pub(crate) fn of_diagnostic(fault: Diagnostic) -> Self {
        // The specifications' own examples have this fault.
        let is_pos_list = fault.found.as_deref() == Some("posList")
            && fault.expected.as_ref().is_some_and(|expected| expected.contains("`pos`"));
        let advice = is_pos_list.then(|| "write each position in a `pos` of its own".to_owned());
        Self {
            severity: fault.severity,
            rule: Rule::Schema(fault.kind),
            path: fault.path.unwrap_or_default(),
            message: fault.message,
            expected: fault.expected,
            help: advice.or(fault.help),
            location: fault.location,
        }
    }
}

impl Rule {
    /// A name for logs and JSON, such as `open-ring`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Schema(_) => "schema",
            Self::NotANumber => "not-a-number",
            Self::Dimension => "dimension",
            Self::Count => "count",
            Self::Range => "range",
            Self::TooFewPositions => "too-few-positions",
            Self::OpenRing => "open-ring",
            Self::SelfCrossing => "self-crossing",
            Self::Circle => "circle",
            Self::EnvelopeCorners => "envelope-corners",
            Self::Language => "language",
            Self::Currency => "currency",
            Self::Period => "period",
            Self::AxisOrder => "axis-order",
            Self::UnknownCrs => "unknown-crs",
            Self::Unit => "unit",
            Self::Antimeridian => "antimeridian",
            Self::EmptyShape => "empty-shape",
            Self::Identifier => "identifier",
            Self::References => "references",
            Self::Scope => "scope",
            Self::Ceiling => "ceiling",
            Self::Base64 => "base64",
            Self::Link => "link",
            Self::TimeOffset => "time-offset",
        }
    }
}

impl Deref for Findings {
    type Target = [Finding];

    fn deref(&self) -> &[Finding] {
        &self.0
    }
}

impl IntoIterator for Findings {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Findings {
    type Item = &'a Finding;
    type IntoIter = std::slice::Iter<'a, Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// One finding a line.
impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Finding::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(f, "{severity}: {}", self.to_diagnostic())
    }
}
