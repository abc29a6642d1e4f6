//! From text to a checked value. This is the hot path: a fault is a word until it is explained.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::duration::{self, Span};
use super::lexical::{self, is_ncname, normalize, trim, words};
use super::moment::Moment;
use super::number::{Number, leading_float, leading_short_double, parse_float};
use super::qname::QName;
use super::union::Union;
use super::{Builtin, Datatype, ExplicitTimezone, Kind, Scope, Value, Version, Whole, binary};
use crate::Result;
use crate::xml::chars::{after_space, is_space};

/// The check that a text failed.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Fault {
    Lexical(Builtin),
    UndeclaredPrefix,
    Length(usize),
    /// With the index of the restriction among those that have patterns.
    Pattern(usize),
    Enumeration,
    Range,
    TotalDigits(u64),
    FractionDigits(u64),
    /// With the index of the list item.
    Item(usize),
    NoMember,
    /// With whether the value has an offset.
    Timezone(bool),
    Assertion,
    /// An assertion, perhaps of an item or a member, went past a limit.
    Undecided,
}

impl Datatype {
    /// Checks raw text against the whole type, and gives its value.
    #[inline]
    pub fn parse<'t>(&self, text: &'t str, scope: Scope<'_>) -> Result<Value<'t>> {
        self.parse_within(text, scope, usize::MAX)
    }

    /// The same, seeking a near miss only in an enumeration of at most `most_compared` values.
    #[inline]
    pub(crate) fn parse_within<'t>(
        &self,
        text: &'t str,
        scope: Scope<'_>,
        most_compared: usize,
    ) -> Result<Value<'t>> {
        self.check(text, scope).map_err(|fault| self.explain(text, scope, fault, most_compared))
    }

    /// Whether [`Self::parse`] would succeed.
    #[inline(always)]
    pub fn accepts(&self, text: &str, scope: Scope<'_>) -> bool {
        self.is_any_text || self.accepts_checked(text, scope)
    }

    fn accepts_checked(&self, text: &str, scope: Scope<'_>) -> bool {
        if self.whole == Some(Whole::List(Builtin::Double)) {
            return each_double(text.as_bytes(), self.version, |_| ());
        }
        self.check(text, scope).is_ok()
    }

    /// The value, without the cost of saying why there is none.
    #[inline(always)]
    pub(crate) fn check<'t>(&self, text: &'t str, scope: Scope<'_>) -> Result<Value<'t>, Fault> {
        if self.is_any_text {
            Ok(Value::String(normalize(text, self.white_space)))
        } else if self.facets.assertions.is_empty() {
            self.check_before_assertions(text, scope)
        } else {
            self.check_asserted(text, scope)
        }
    }

    #[inline(never)]
    fn check_asserted<'t>(&self, text: &'t str, scope: Scope<'_>) -> Result<Value<'t>, Fault> {
        let value = self.check_before_assertions(text, scope)?;
        self.check_assertions(&value).map(|()| value)
    }

    #[inline]
    pub(super) fn check_before_assertions<'t>(
        &self,
        text: &'t str,
        scope: Scope<'_>,
    ) -> Result<Value<'t>, Fault> {
        let parsed = match &self.kind {
            Kind::Atomic(builtin) => self.atom(*builtin, text, scope),
            Kind::List(item) => item.items(text, scope),
            Kind::Union(union) => first_member(union, text, scope),
        };
        if let Ok(value) = &parsed {
            if self.limits_values {
                self.check_value(value)?;
            }
            if !self.facets.patterns.is_empty() {
                self.check_patterns(value, text, scope)?;
            }
        }
        parsed
    }

    /// The value of a bound, which need not meet the other facets.
    pub(super) fn bound_value(&self, text: &str) -> Result<Value<'static>> {
        let value = match self.kind {
            Kind::Atomic(builtin) => self.atom(builtin, text, Scope::Expanded),
            _ => self.check(text, Scope::Expanded),
        };
        value
            .map(Value::into_owned)
            .map_err(|fault| self.explain(text, Scope::Expanded, fault, usize::MAX))
    }

    #[inline(never)]
    fn atom<'t>(
        &self,
        builtin: Builtin,
        text: &'t str,
        scope: Scope<'_>,
    ) -> Result<Value<'t>, Fault> {
        use Builtin as B;
        let trimmed = trim(text);
        let word = |is_valid: fn(&str) -> bool| is_valid(trimmed).then_some(Cow::Borrowed(trimmed));
        let number = || Number::parse(Cow::Borrowed(trimmed));
        let is_1_1 = self.version == Version::V1_1;
        let value = match builtin {
            B::AnySimpleType | B::AnyAtomicType | B::String | B::NormalizedString | B::Token => {
                return Ok(Value::String(normalize(text, self.white_space)));
            }
            B::Language => word(lexical::is_language).map(Value::String),
            B::Name => word(lexical::is_name).map(Value::String),
            B::NcName | B::Id | B::IdRef | B::IdRefs | B::Entity | B::Entities => {
                word(is_ncname).map(Value::String)
            }
            B::NmToken | B::NmTokens => word(lexical::is_nmtoken).map(Value::String),
            B::Boolean => match trimmed {
                "true" | "1" => Some(Value::Boolean(true)),
                "false" | "0" => Some(Value::Boolean(false)),
                _ => None,
            },
            B::Decimal => number().map(Value::Decimal),
            B::Integer
            | B::NonPositiveInteger
            | B::NegativeInteger
            | B::Long
            | B::Int
            | B::Short
            | B::Byte
            | B::NonNegativeInteger
            | B::PositiveInteger => {
                number().filter(|number| !number.has_point()).map(Value::Decimal)
            }
            B::UnsignedLong | B::UnsignedInt | B::UnsignedShort | B::UnsignedByte => number()
                .filter(|number| {
                    !number.has_point() && (is_1_1 || !number.as_str().starts_with(['+', '-']))
                })
                .map(Value::Decimal),
            B::Float => parse_float(trimmed, self.version).map(Value::Float),
            B::Double => parse_float(trimmed, self.version).map(Value::Double),
            B::Duration => word(|word| Span::parse(word).is_some()).map(Value::Duration),
            B::DayTimeDuration => word(duration::is_day_time).map(Value::Duration),
            B::YearMonthDuration => word(duration::is_year_month).map(Value::Duration),
            B::Error => None,
            B::DateTime
            | B::DateTimeStamp
            | B::Time
            | B::Date
            | B::GYearMonth
            | B::GYear
            | B::GMonthDay
            | B::GDay
            | B::GMonth => Moment::parse(builtin, trimmed, self.version).map(Value::Moment),
            B::HexBinary => word(binary::is_hex).map(Value::HexBinary),
            B::Base64Binary => word(binary::is_base64).map(Value::Base64Binary),
            B::AnyUri => Some(normalize(text, self.white_space))
                .filter(|uri| is_1_1 || lexical::is_uri(uri))
                .map(Value::AnyUri),
            B::QName => qname(trimmed, scope)?.map(Value::QName),
            B::Notation => qname(trimmed, scope)?.map(Value::Notation),
        };
        value.ok_or(Fault::Lexical(builtin))
    }

    /// A list of this type.
    #[inline(never)]
    fn items<'t>(&self, text: &'t str, scope: Scope<'_>) -> Result<Value<'t>, Fault> {
        let item = |(index, word)| {
            self.check(word, scope).map_err(|fault| match fault {
                Fault::Undecided => fault,
                _ => Fault::Item(index),
            })
        };
        if !matches!(self.kind, Kind::Atomic(Builtin::Double)) {
            return words(text).enumerate().map(item).collect::<Result<_, _>>().map(Value::List);
        }
        if self.limits_values
            || !self.facets.patterns.is_empty()
            || !self.facets.assertions.is_empty()
        {
            words(text).enumerate().try_for_each(|word| item(word).map(drop))?;
        }
        // Most lists are one position in the plane.
        let mut doubles = Vec::with_capacity(2);
        if !each_double(text.as_bytes(), self.version, |double| doubles.push(double)) {
            return Err(Fault::Item(doubles.len()));
        }
        Ok(Value::Doubles(doubles))
    }

    pub(super) fn check_value(&self, value: &Value<'_>) -> Result<(), Fault> {
        let facets = &self.facets;
        if facets.enumeration.as_ref().is_some_and(|allowed| allowed.position(value).is_none()) {
            return Err(Fault::Enumeration);
        }
        if facets.limits_length()
            && let Some(length) = value.length()
        {
            let count = length as u64;
            if facets.length.is_some_and(|exact| count != exact)
                || facets.min_length.is_some_and(|least| count < least)
                || facets.max_length.is_some_and(|most| count > most)
            {
                return Err(Fault::Length(length));
            }
        }
        if facets.lower.as_ref().is_some_and(|bound| !bound.admits(value, Ordering::Greater))
            || facets.upper.as_ref().is_some_and(|bound| !bound.admits(value, Ordering::Less))
            || self.version == Version::V1_1
                && value.is_nan()
                && (facets.lower.is_some() || facets.upper.is_some())
        {
            return Err(Fault::Range);
        }
        if let (Some(rule), Value::Moment(moment)) = (facets.timezone, value) {
            match (rule, moment.fields.zone.minutes().is_some()) {
                (ExplicitTimezone::Required, has @ false)
                | (ExplicitTimezone::Prohibited, has @ true) => return Err(Fault::Timezone(has)),
                _ => {}
            }
        }
        self.check_digits(value)
    }

    #[inline]
    pub(super) fn check_digits(&self, value: &Value<'_>) -> Result<(), Fault> {
        let Value::Decimal(number) = value else { return Ok(()) };
        let digits = number.digits();
        let (whole, fraction) = (digits.whole.len() as u64, digits.fraction.len() as u64);
        match (self.facets.fraction_digits, self.facets.total_digits) {
            (Some(most), _) if fraction > most => Err(Fault::FractionDigits(most)),
            (_, Some(most)) if whole + fraction > most => Err(Fault::TotalDigits(most)),
            _ => Ok(()),
        }
    }

    fn check_patterns(&self, value: &Value<'_>, text: &str, scope: Scope<'_>) -> Result<(), Fault> {
        let text = match value.plain() {
            Value::String(normal) | Value::AnyUri(normal) => Cow::Borrowed(&**normal),
            Value::Decimal(_) | Value::Moment(_) => Cow::Borrowed(trim(text)),
            _ if self.has_qnames && matches!(scope, Scope::Expanded) => {
                let names =
                    words(text).map(|word| split_namespace(word).map_or(word, |(_, name)| name));
                Cow::Owned(names.collect::<Vec<_>>().join(" "))
            }
            _ => normalize(text, self.white_space_of(value)),
        };
        let failed = self.facets.patterns.iter().position(|step| !step.is_match(&text));
        failed.map_or(Ok(()), |step| Err(Fault::Pattern(step)))
    }
}

#[inline(never)]
fn first_member<'t>(union: &Union, text: &'t str, scope: Scope<'_>) -> Result<Value<'t>, Fault> {
    let value = union.first(text, |index, member| match member.check(text, scope) {
        Ok(value) => Some(Ok(Value::Union(index, Box::new(value)))),
        Err(Fault::Undecided) => Some(Err(Fault::Undecided)),
        Err(_) => None,
    });
    value.unwrap_or(Err(Fault::NoMember))
}

/// Visits a list of coordinates in one pass, and says whether that came to the end.
#[inline(always)]
fn each_double(mut rest: &[u8], version: Version, mut visit: impl FnMut(f64)) -> bool {
    loop {
        rest = after_space(rest);
        if rest.is_empty() {
            return true;
        }
        let parsed = leading_short_double(rest).or_else(|| leading_float(rest, version));
        let Some((double, length)) = parsed else { return false };
        rest = match &rest[length..] {
            [] => &[],
            [space, after @ ..] if is_space(*space) => after,
            _ => return false,
        };
        visit(double);
    }
}

/// Gives `None` for what is not a name at all.
#[inline(never)]
fn qname(text: &str, scope: Scope<'_>) -> Result<Option<QName>, Fault> {
    let (stated, name) = match (scope, split_namespace(text)) {
        (Scope::Expanded, Some((namespace, name))) => (Some(namespace), name),
        _ => (None, text),
    };
    let (prefix, local) = match name.split_once(':') {
        Some((prefix, _)) if !is_ncname(prefix) => return Ok(None),
        parts => parts.unwrap_or(("", name)),
    };
    if !is_ncname(local) {
        return Ok(None);
    }
    let namespace = match scope {
        _ if prefix == "xml" && stated.is_none() => Some("http://www.w3.org/XML/1998/namespace"),
        Scope::Document(prefixes) => prefixes.namespace(prefix),
        Scope::Expanded => stated,
    };
    match namespace.unwrap_or_default() {
        "" if !prefix.is_empty() => Err(Fault::UndeclaredPrefix),
        namespace => Ok(Some(QName::from_parts(namespace, prefix, local))),
    }
}

fn split_namespace(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('{')?.rsplit_once('}')
}
