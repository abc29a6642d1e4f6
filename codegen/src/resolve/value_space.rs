//! The values that a simple type allows: the facets of its whole derivation, side by side.

use std::sync::Arc;

use xsdbind_runtime::engine::{Builtin, Datatype, ExplicitTimezone, Scope, Value};

use super::builtins::id_of;
use super::derivation::{ancestry, datatype};
use crate::model::{Enumerant, Model, SimpleDefinition, Test, TypeId, TypeKind};

pub(crate) struct Space<'m> {
    pub datatype: &'m Datatype,
    pub form: Form<'m>,
    pub min_length: Option<Stated<u64>>,
    pub max_length: Option<Stated<u64>>,
    pub total_digits: Option<Stated<u64>>,
    pub fraction_digits: Option<Stated<u64>>,
    pub lower: Option<Stated<Bound<'m>>>,
    pub upper: Option<Stated<Bound<'m>>>,
    pub enumeration: Option<Stated<&'m [Enumerant]>>,
    /// A text must match one pattern of each entry.
    pub patterns: Vec<Stated<&'m [String]>>,
    pub timezone: Option<Stated<ExplicitTimezone>>,
    pub assertions: Vec<&'m Arc<Test>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'m> {
    Atomic(Builtin),
    List(TypeId),
    Union(&'m [TypeId]),
}

/// A facet, and the type that states it.
#[derive(Clone, Copy)]
pub(crate) struct Stated<T> {
    pub value: T,
    pub by: TypeId,
}

#[derive(Clone, Copy)]
pub(crate) struct Bound<'m> {
    pub text: &'m str,
    pub is_inclusive: bool,
}

impl<'m> Space<'m> {
    /// `id` is a simple type.
    pub fn of(model: &'m Model, id: TypeId) -> Self {
        let mut space = Self {
            datatype: datatype(model, id).expect("only simple types have values"),
            form: Form::Atomic(Builtin::AnySimpleType),
            min_length: None,
            max_length: None,
            total_digits: None,
            fraction_digits: None,
            lower: None,
            upper: None,
            enumeration: None,
            patterns: Vec::new(),
            timezone: None,
            assertions: Vec::new(),
        };
        for by in ancestry(model, id) {
            let TypeKind::Simple(simple) = &model[by].kind else { break };
            space.form = match &simple.definition {
                SimpleDefinition::Restriction(facets) => {
                    fill(&mut space.min_length, facets.length.or(facets.min_length), by);
                    fill(&mut space.max_length, facets.length.or(facets.max_length), by);
                    fill(&mut space.timezone, facets.timezone, by);
                    space.assertions.extend(&facets.assertions);
                    fill(&mut space.total_digits, facets.total_digits, by);
                    fill(&mut space.fraction_digits, facets.fraction_digits, by);
                    let lower =
                        bound(facets.min_inclusive.as_deref(), facets.min_exclusive.as_deref());
                    let upper =
                        bound(facets.max_inclusive.as_deref(), facets.max_exclusive.as_deref());
                    fill(&mut space.lower, lower, by);
                    fill(&mut space.upper, upper, by);
                    let listed = Some(&*facets.enumeration).filter(|listed| !listed.is_empty());
                    fill(&mut space.enumeration, listed, by);
                    if !facets.patterns.is_empty() {
                        space.patterns.push(Stated { value: &facets.patterns, by });
                    }
                    // An exact length holds whatever a later step repeats of its ancestors' limits.
                    if let Some(value) = facets.length {
                        let exact = Some(Stated { value, by });
                        (space.min_length, space.max_length) = (exact, exact);
                    }
                    continue;
                }
                SimpleDefinition::Builtin(builtin) => {
                    fill(&mut space.lower, bound(builtin.range().0, None), by);
                    fill(&mut space.upper, bound(builtin.range().1, None), by);
                    let is_stamp = *builtin == Builtin::DateTimeStamp;
                    fill(&mut space.timezone, is_stamp.then_some(ExplicitTimezone::Required), by);
                    fill(&mut space.min_length, builtin.item().map(|_| 1), by);
                    builtin.item().map_or(Form::Atomic(*builtin), |item| Form::List(id_of(item)))
                }
                SimpleDefinition::List(item) => Form::List(*item),
                SimpleDefinition::Union(members) => Form::Union(members),
            };
            break;
        }
        space
    }

    pub fn parse<'t>(&self, literal: &'t str) -> Option<Value<'t>> {
        self.datatype.parse(literal, Scope::Expanded).ok()
    }

    pub fn accepts(&self, literal: &str) -> bool {
        self.datatype.accepts(literal, Scope::Expanded)
    }

    /// The least and the greatest length.
    pub fn lengths(&self) -> (u64, u64) {
        (self.min_length.map_or(0, |it| it.value), self.max_length.map_or(u64::MAX, |it| it.value))
    }

    /// The enumeration's literals, whether or not the other facets let them through.
    pub fn literals(&self) -> impl Iterator<Item = &'m str> + use<'m> {
        self.enumeration.into_iter().flat_map(|listed| listed.value).map(|it| it.value.as_str())
    }

    /// The item type or the member types.
    pub fn parts(&self) -> Vec<TypeId> {
        match self.form {
            Form::Atomic(_) => Vec::new(),
            Form::List(item) => vec![item],
            Form::Union(members) => members.to_vec(),
        }
    }
}

impl Bound<'_> {
    /// The nearest allowed decimal with `scale` digits after its point, without that point.
    ///
    /// `inward` is 1 for a lower bound and -1 for an upper one. `None` if it is too large.
    pub fn scaled(&self, scale: usize, inward: i128) -> Option<i128> {
        let text = self.text.trim_ascii();
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let (kept, cut) = fraction.split_at_checked(scale).unwrap_or((fraction, ""));
        let sign = if whole.starts_with('-') { -1 } else { 1 };
        let digits = format!("0{}{kept:0<scale$}", whole.trim_start_matches(['+', '-']));
        let towards_zero = sign * digits.parse::<i128>().ok()?;
        let is_exact = cut.bytes().all(|digit| digit == b'0');
        let is_outside = if is_exact { !self.is_inclusive } else { sign == inward };
        towards_zero.checked_add(if is_outside { inward } else { 0 })
    }
}

/// The step nearest to the type has the last word.
fn fill<T>(facet: &mut Option<Stated<T>>, value: Option<T>, by: TypeId) {
    if facet.is_none() {
        *facet = value.map(|value| Stated { value, by });
    }
}

fn bound<'m>(inclusive: Option<&'m str>, exclusive: Option<&'m str>) -> Option<Bound<'m>> {
    inclusive.or(exclusive).map(|text| Bound { text, is_inclusive: inclusive.is_some() })
}
