//! Puts a fault into words.

use super::lexical::{normalize, words};
use super::parse::Fault;
use super::{Builtin, Datatype, Kind, Scope};
use crate::error::quoted;
use crate::{Diagnostic, Error, ErrorKind};

/// How many alternatives a message lists.
const LISTED: usize = 12;

impl Datatype {
    #[cold]
    #[inline(never)]
    pub(super) fn explain(
        &self,
        text: &str,
        scope: Scope<'_>,
        fault: Fault,
        most_compared: usize,
    ) -> Error {
        if let (Fault::Item(index), Kind::List(item)) = (fault, &self.kind)
            && let Some(Err(mut error)) =
                words(text).nth(index).map(|word| item.parse_within(word, scope, most_compared))
        {
            for diagnostic in error.diagnostics_mut() {
                diagnostic.message = format!("list item {}: {}", index + 1, diagnostic.message);
            }
            return error;
        }
        if matches!(fault, Fault::Assertion | Fault::Undecided)
            && let Some(error) = self.assertion_error(text, scope)
        {
            return error;
        }
        let text = normalize(text, self.white_space);
        let subject = if text.is_empty() { "an empty value".to_owned() } else { quoted(&text) };
        Diagnostic::new(ErrorKind::Value, format!("{subject} {}", self.complaint(fault)))
            .found(&text)
            .expected(self.expectation(fault, scope))
            .help(
                self.anchor_help(&text, fault).or_else(|| self.repair(&text, scope, most_compared)),
            )
            .into()
    }

    fn anchor_help(&self, text: &str, fault: Fault) -> Option<String> {
        match (fault, &self.kind) {
            (Fault::Pattern(step), _) => self.facets.patterns[step].anchor_help(),
            (Fault::NoMember, Kind::Union(union)) => {
                union.members.iter().take(LISTED).find_map(|member| {
                    member.anchor_help(text, member.check(text, Scope::Expanded).err()?)
                })
            }
            _ => None,
        }
    }

    fn complaint(&self, fault: Fault) -> String {
        match fault {
            Fault::Lexical(Builtin::Error) => "has the type `xs:error`".to_owned(),
            Fault::Lexical(builtin) => format!("is not a valid {}", builtin.name()),
            Fault::UndeclaredPrefix => "has a prefix that is not declared".to_owned(),
            Fault::Length(length) => format!("has {}", counted(length as u64, self.unit())),
            Fault::Pattern(step) => match self.facets.patterns[step].failure() {
                Some(failure) => format!("cannot be checked: {failure}"),
                None => "does not match the pattern".to_owned(),
            },
            Fault::Enumeration => "is not an allowed value".to_owned(),
            Fault::Range => "is out of range".to_owned(),
            Fault::TotalDigits(_) => "has too many digits".to_owned(),
            Fault::FractionDigits(_) => "has too many digits after the point".to_owned(),
            Fault::Item(_) => "has an invalid item".to_owned(),
            Fault::NoMember => "fits no member of the union".to_owned(),
            Fault::Timezone(true) => "has an offset from UTC".to_owned(),
            Fault::Timezone(false) => "has no offset from UTC".to_owned(),
            Fault::Assertion | Fault::Undecided => "fails an assertion".to_owned(),
        }
    }

    fn expectation(&self, fault: Fault, scope: Scope<'_>) -> String {
        match fault {
            Fault::UndeclaredPrefix => match scope {
                Scope::Document(_) => "a prefix that an `xmlns` attribute declares".to_owned(),
                Scope::Expanded => "a name such as `{urn:example}local`".to_owned(),
            },
            Fault::Length(_) => self.lengths(),
            Fault::Pattern(step) => self.pattern(step),
            Fault::Range => self.range().unwrap_or_default(),
            Fault::TotalDigits(most) => format!("at most {}", counted(most, "digit")),
            Fault::FractionDigits(most) => {
                format!("at most {} after the point", counted(most, "digit"))
            }
            Fault::Timezone(true) => "a value without an offset".to_owned(),
            Fault::Timezone(false) => {
                "a value that ends in an offset such as `Z` or `-05:00`".to_owned()
            }
            Fault::Assertion
            | Fault::Undecided
            | Fault::Lexical(_)
            | Fault::Enumeration
            | Fault::Item(_)
            | Fault::NoMember => self.summary(),
        }
    }

    /// The type in a phrase.
    fn summary(&self) -> String {
        if let Some(enumeration) = self.enumeration() {
            return alternatives(enumeration.literals().map(quoted));
        }
        let form = match &self.kind {
            Kind::Atomic(builtin) => form(*builtin).to_owned(),
            Kind::List(item) => format!("a list, each item {}", item.summary()),
            Kind::Union(union) => alternatives(union.members.iter().map(|member| member.summary())),
        };
        let detail = match self.facets.patterns.len().checked_sub(1) {
            Some(step) => Some(self.pattern(step)),
            None => self.range().or_else(|| self.facets.limits_length().then(|| self.lengths())),
        };
        match detail {
            Some(detail) => format!("{form} ({detail})"),
            None => form,
        }
    }

    fn pattern(&self, step: usize) -> String {
        let sources = self.facets.patterns[step].sources().iter();
        format!("a match for {}", alternatives(sources.map(|source| quoted(source))))
    }

    fn range(&self) -> Option<String> {
        let sides = [
            (&self.facets.lower, "at least", "more than"),
            (&self.facets.upper, "at most", "less than"),
        ];
        let phrases = sides.into_iter().filter_map(|(bound, inclusive, exclusive)| {
            let bound = bound.as_ref()?;
            Some(format!("{} {}", if bound.inclusive { inclusive } else { exclusive }, bound.value))
        });
        phrases.reduce(|lower, upper| format!("{lower} and {upper}"))
    }

    fn lengths(&self) -> String {
        let counted = |count| counted(count, self.unit());
        match (self.facets.length, self.facets.min_length, self.facets.max_length) {
            (Some(exact), ..) => format!("exactly {}", counted(exact)),
            (_, Some(least), Some(most)) => format!("{least} to {}", counted(most)),
            (_, None, Some(most)) => format!("at most {}", counted(most)),
            (_, least, None) => format!("at least {}", counted(least.unwrap_or(0))),
        }
    }

    fn unit(&self) -> &'static str {
        match self.kind {
            Kind::Atomic(Builtin::HexBinary | Builtin::Base64Binary) => "byte",
            Kind::List(_) => "item",
            _ => "character",
        }
    }
}

fn counted(count: u64, unit: &str) -> String {
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

fn alternatives(all: impl ExactSizeIterator<Item = String>) -> String {
    let unlisted = all.len().saturating_sub(LISTED);
    let mut listed: Vec<_> = all.take(LISTED).collect();
    let last = if unlisted > 0 { Some(format!("{unlisted} more")) } else { listed.pop() };
    match last {
        Some(last) if !listed.is_empty() => format!("{} or {last}", listed.join(", ")),
        last => last.unwrap_or_else(|| "nothing".to_owned()),
    }
}

fn form(builtin: Builtin) -> &'static str {
    use Builtin as B;
    match builtin {
        B::Error => "nothing, as no value is valid",
        B::AnySimpleType | B::AnyAtomicType | B::String | B::NormalizedString | B::Token => "text",
        B::Language => "a language tag such as `en-US`",
        B::Name => "a name that starts with a letter or `_` and has no space",
        B::NcName | B::Id | B::IdRef | B::IdRefs | B::Entity | B::Entities => {
            "a name that starts with a letter or `_` and has no space or colon"
        }
        B::NmToken | B::NmTokens => "a word of letters, digits, `.`, `-`, `_` and `:`",
        B::Boolean => "`true`, `false`, `1` or `0`",
        B::Decimal => "a number such as `-12.5`",
        B::Integer
        | B::NonPositiveInteger
        | B::NegativeInteger
        | B::Long
        | B::Int
        | B::Short
        | B::Byte
        | B::NonNegativeInteger
        | B::PositiveInteger => "a whole number",
        B::UnsignedLong | B::UnsignedInt | B::UnsignedShort | B::UnsignedByte => {
            "a whole number without a sign"
        }
        B::Float | B::Double => "a number such as `-12.5`, `1.5E3`, `INF` or `NaN`",
        B::Duration => "a duration such as `P1Y2M3DT4H5M6S`",
        B::DayTimeDuration => "a duration without years or months, such as `P3DT4H5M6S`",
        B::YearMonthDuration => "a duration in years and months, such as `P1Y2M`",
        B::DateTime | B::DateTimeStamp => "a date and time such as `2024-12-31T23:59:00-05:00`",
        B::Time => "a time such as `23:59:00`",
        B::Date => "a date such as `2024-12-31`",
        B::GYearMonth => "a year and month such as `2024-12`",
        B::GYear => "a year such as `2024`",
        B::GMonthDay => "a month and day such as `--12-31`",
        B::GDay => "a day such as `---31`",
        B::GMonth => "a month such as `--12`",
        B::HexBinary => "pairs of hexadecimal digits",
        B::Base64Binary => "Base64 with its padding",
        B::AnyUri => "a URI such as `https://example.org/a%20b#c`",
        B::QName | B::Notation => "a name such as `local` or `prefix:local`",
    }
}
