//! Facets as a schema states them, and as a type keeps them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::assertion::Asserted;
use super::number::Number;
use super::pattern::Patterns;
use super::{Builtin, Datatype, Kind, Scope, Value, Version};
use crate::Result;
use crate::xml::search::same_name;

/// One constraint in a restriction of a simple type.
///
/// Values are spelt as in a document, except that a QName is `{uri}local`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facet<'a> {
    /// The exact number of characters, bytes or list items.
    Length(u64),
    /// The least number of characters, bytes or list items.
    MinLength(u64),
    /// The greatest number of characters, bytes or list items.
    MaxLength(u64),
    /// An XSD regular expression. The text must match one pattern of each restriction.
    Pattern(&'a str),
    /// The only values allowed.
    Enumeration(&'a [&'a str]),
    /// How whitespace is treated before any other check.
    WhiteSpace(WhiteSpace),
    /// The least value allowed.
    MinInclusive(&'a str),
    /// What every value must be above.
    MinExclusive(&'a str),
    /// The greatest value allowed.
    MaxInclusive(&'a str),
    /// What every value must be below.
    MaxExclusive(&'a str),
    /// The most digits that a decimal may need.
    TotalDigits(u64),
    /// The most digits that a decimal may need after its point.
    FractionDigits(u64),
    /// Whether a date or time has an offset from UTC. Only XSD 1.1 has this facet.
    ExplicitTimezone(ExplicitTimezone),
}

/// Whether a date or time has an offset from UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ExplicitTimezone {
    /// It may.
    Optional,
    /// It must.
    Required,
    /// It must not.
    Prohibited,
}

/// How whitespace in a value is treated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WhiteSpace {
    /// It is kept.
    Preserve,
    /// Each tab, line feed and carriage return becomes a space.
    Replace,
    /// Each run becomes one space, and both ends are trimmed.
    Collapse,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Facets {
    pub length: Option<u64>,
    pub min_length: Option<u64>,
    pub max_length: Option<u64>,
    pub total_digits: Option<u64>,
    pub fraction_digits: Option<u64>,
    pub timezone: Option<ExplicitTimezone>,
    pub assertions: Vec<Asserted>,
    pub lower: Option<Arc<Bound>>,
    pub upper: Option<Arc<Bound>>,
    pub enumeration: Option<Arc<Enumeration>>,
    /// One entry for each restriction that has patterns.
    pub patterns: Vec<Arc<Patterns>>,
    /// The names of the facets that no restriction may change.
    pub fixed: Vec<&'static str>,
}

#[derive(Debug)]
pub(super) struct Bound {
    pub value: Value<'static>,
    pub inclusive: bool,
}

#[derive(Debug)]
pub(crate) struct Enumeration {
    base: Arc<Datatype>,
    /// The literals, end to end, so that a long code list costs two allocations.
    text: String,
    ends: Vec<usize>,
    positions: OnceLock<FxHashMap<Value<'static>, usize>>,
}

impl Facets {
    pub fn of(builtin: Builtin) -> Self {
        let bound = |text: &'static str| {
            let value = Value::Decimal(Number::parse(Cow::Borrowed(text))?);
            Some(Arc::new(Bound { value, inclusive: true }))
        };
        let (lower, upper) = builtin.range();
        Self {
            min_length: builtin.item().map(|_| 1),
            timezone: (builtin == Builtin::DateTimeStamp).then_some(ExplicitTimezone::Required),
            lower: lower.and_then(bound),
            upper: upper.and_then(bound),
            ..Self::default()
        }
    }

    pub fn narrowed(base: &Arc<Datatype>, facets: &[Facet<'_>]) -> Result<Self> {
        let bound = |text, inclusive| -> Result<_> {
            Ok(Some(Arc::new(Bound { value: base.bound_value(text)?, inclusive })))
        };
        let mut narrowed = base.facets.clone();
        let mut patterns = Vec::new();
        let mut literals = Vec::new();
        for facet in facets {
            match *facet {
                Facet::Length(count) => narrowed.length = Some(count),
                Facet::MinLength(count) => narrowed.min_length = Some(count),
                Facet::MaxLength(count) => narrowed.max_length = Some(count),
                Facet::TotalDigits(count) => narrowed.total_digits = Some(count),
                Facet::FractionDigits(count) => narrowed.fraction_digits = Some(count),
                Facet::MinInclusive(text) => narrowed.lower = bound(text, true)?,
                Facet::MinExclusive(text) => narrowed.lower = bound(text, false)?,
                Facet::MaxInclusive(text) => narrowed.upper = bound(text, true)?,
                Facet::MaxExclusive(text) => narrowed.upper = bound(text, false)?,
                Facet::Pattern(source) => patterns.push(source.into()),
                Facet::Enumeration(more) => literals.extend_from_slice(more),
                Facet::ExplicitTimezone(rule) => narrowed.timezone = Some(rule),
                Facet::WhiteSpace(_) => {}
            }
        }
        if !patterns.is_empty() {
            narrowed.patterns.push(Arc::new(Patterns::new(patterns)));
        }
        if !literals.is_empty() {
            narrowed.enumeration = Some(Arc::new(Enumeration::new(base, &literals)));
        }
        Ok(narrowed)
    }

    pub fn limits_values(&self) -> bool {
        self.limits_length()
            || self.total_digits.or(self.fraction_digits).is_some()
            || self.lower.is_some()
            || self.upper.is_some()
            || self.enumeration.is_some()
            || self.timezone.is_some()
    }

    pub fn limits_length(&self) -> bool {
        self.length.or(self.min_length).or(self.max_length).is_some()
    }
}

impl Bound {
    /// Whether `value` lies on the given side of the bound.
    #[inline]
    pub fn admits(&self, value: &Value<'_>, side: Ordering) -> bool {
        value
            .compare(&self.value)
            .is_some_and(|order| order == side || self.inclusive && order.is_eq())
    }
}

impl Enumeration {
    fn new(base: &Arc<Datatype>, literals: &[&str]) -> Self {
        let ends = literals.iter().scan(0, |end, literal| {
            *end += literal.len();
            Some(*end)
        });
        Self {
            base: Arc::clone(base),
            text: literals.concat(),
            ends: ends.collect(),
            positions: OnceLock::new(),
        }
    }

    /// The index of a literal that spells `value`.
    pub(crate) fn position(&self, value: &Value<'_>) -> Option<usize> {
        const FEW: usize = 8;
        // Strings are mostly spelt as in the schema, and a few are quicker to compare than to hash.
        if let (Value::String(text), ..=FEW) = (value, self.ends.len())
            && let Some(index) =
                self.literals().position(|literal| same_name(literal.as_bytes(), text.as_bytes()))
        {
            return Some(index);
        }
        let positions: &FxHashMap<Value<'_>, usize> = self.positions.get_or_init(|| {
            let mut positions = FxHashMap::default();
            for (index, literal) in self.literals().enumerate() {
                if let Ok(value) = self.base.check(literal, Scope::Expanded) {
                    let value = self.unlisted(&value).unwrap_or(value);
                    positions.entry(value.into_owned()).or_insert(index);
                }
            }
            positions
        });
        positions.get(self.unlisted(value).as_ref().unwrap_or(value)).copied()
    }

    /// Only a union can have both a list and its item among its values.
    #[inline]
    fn unlisted<'t>(&self, value: &Value<'t>) -> Option<Value<'t>> {
        let may_mix =
            self.base.version == Version::V1_1 && matches!(self.base.kind, Kind::Union(_));
        may_mix.then(|| value.sole_item())?
    }

    pub(crate) fn spells(&self, literal: &str, value: &Value<'_>) -> bool {
        self.base.check(literal, Scope::Expanded).is_ok_and(|spelt| spelt == *value)
    }

    #[inline]
    pub(crate) fn literal(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }

    pub(super) fn literals(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.literal(index))
    }
}
