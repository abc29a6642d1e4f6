//! Restriction of a simple type by facets.

use std::sync::Arc;

use xsdbind_runtime::engine::{
    Builtin, Datatype, ExplicitTimezone, Facet, WhiteSpace, pattern_lapse, quoted,
};

use super::xpath::with_assertions;
use super::{Builder, all};
use crate::load::FACETS;
use crate::model::{Enumerant, Facets, SimpleDefinition, SimpleType, TypeId};
use crate::resolve::derivation::{datatype, is_derived_from};
use crate::resolve::item::{Item, count};
use crate::resolve::lapses::Lapse;
use crate::resolve::symbols::Space;

impl<'s> Builder<'_, 's> {
    /// `base`, restricted by the facets among the children of `body`.
    pub(super) fn restriction(&mut self, body: Item<'s>, base: TypeId) -> Option<SimpleType> {
        let base_datatype = Arc::clone(datatype(&self.model, base)?);
        let (listed, mut items): (Vec<Item>, Vec<Item>) = body
            .children()
            .filter(|child| FACETS.contains(&child.tag()) && child.tag() != "assertion")
            .partition(|child| child.tag() == "enumeration");
        self.check_no_repeats(&items)?;
        let assertions = self.assertions(body, "assertion")?;
        let enumeration = all(listed.iter().map(|item| self.enumerant(*item, base)))?;

        let values: Vec<&str> =
            enumeration.iter().map(|enumerant| enumerant.value.as_str()).collect();
        let mut facets = all(items.iter().map(|item| facet(*item)))?;
        for (item, facet) in items.iter().zip(&facets) {
            if let Facet::Pattern(source) = facet
                && let Some(lapse) = pattern_lapse(source, base_datatype.version())
            {
                let message = format!("the pattern {} is invalid: {lapse}", quoted(source));
                self.faults.lapse(Lapse::Pattern, &item.span_of("value"), |_| message);
            }
        }
        if let Some(&first) = listed.first() {
            items.push(first);
            facets.push(Facet::Enumeration(&values));
        }
        let fixed: Vec<bool> = items.iter().map(|item| item.flag("fixed") == Some(true)).collect();
        match Datatype::checked_restriction(&base_datatype, &facets, &fixed) {
            Ok(datatype) => {
                let (plain, datatype) =
                    (plain_data(&facets), with_assertions(datatype, &assertions));
                let definition = SimpleDefinition::Restriction(Box::new(Facets {
                    enumeration,
                    assertions,
                    ..plain
                }));
                let stated = body.children().filter(|child| FACETS.contains(&child.tag()));
                let facet_spans = stated.map(|it| (it.tag().to_owned(), it.span())).collect();
                Some(SimpleType { definition, datatype, facet_spans })
            }
            Err(faults) => {
                for fault in faults {
                    let item = fault.enumerant.map_or(items[fault.facet], |index| listed[index]);
                    self.faults.add(&item.span_of("value"), fault.message);
                }
                None
            }
        }
    }

    fn check_no_repeats(&mut self, facets: &[Item]) -> Option<()> {
        let mut seen = Vec::new();
        for facet in facets.iter().filter(|facet| facet.tag() != "pattern") {
            if seen.contains(&facet.tag()) {
                let message = format!("a restriction can have only one `xs:{}`", facet.tag());
                return self.faults.refuse(&facet.span(), message);
            }
            seen.push(facet.tag());
        }
        Some(())
    }

    fn enumerant(&mut self, item: Item<'s>, base: TypeId) -> Option<Enumerant> {
        let text = item.text("value")?;
        let value = match datatype(&self.model, base)?.expand(text, item.scope()) {
            Ok(value) => value,
            Err(error) => return self.refuse_literal(item, "value", "enumeration value", &error),
        };
        if is_derived_from(&self.model, base, Builtin::Notation)
            && self.symbols.referent(Space::Notation, item, "value").is_none()
        {
            let message = format!("the notation {} is not declared", quoted(text));
            return self.faults.refuse(&item.span_of("value"), message);
        }
        Some(Enumerant { value, spelling: text.to_owned(), doc: item.doc() })
    }
}

/// Any facet but an enumeration.
fn facet(item: Item<'_>) -> Option<Facet<'_>> {
    let value = item.token("value")?;
    Some(match item.tag() {
        "length" => Facet::Length(count(value)?),
        "minLength" => Facet::MinLength(count(value)?),
        "maxLength" => Facet::MaxLength(count(value)?),
        "totalDigits" => Facet::TotalDigits(count(value)?),
        "fractionDigits" => Facet::FractionDigits(count(value)?),
        "minInclusive" => Facet::MinInclusive(value),
        "minExclusive" => Facet::MinExclusive(value),
        "maxInclusive" => Facet::MaxInclusive(value),
        "maxExclusive" => Facet::MaxExclusive(value),
        "whiteSpace" => Facet::WhiteSpace(match value {
            "preserve" => WhiteSpace::Preserve,
            "replace" => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        }),
        "explicitTimezone" => Facet::ExplicitTimezone(match value {
            "required" => ExplicitTimezone::Required,
            "prohibited" => ExplicitTimezone::Prohibited,
            _ => ExplicitTimezone::Optional,
        }),
        _ => Facet::Pattern(item.text("value")?),
    })
}

/// All but the enumeration, which has documentation too.
fn plain_data(facets: &[Facet]) -> Facets {
    let mut plain = Facets::default();
    for facet in facets {
        match *facet {
            Facet::Length(length) => plain.length = Some(length),
            Facet::MinLength(length) => plain.min_length = Some(length),
            Facet::MaxLength(length) => plain.max_length = Some(length),
            Facet::TotalDigits(digits) => plain.total_digits = Some(digits),
            Facet::FractionDigits(digits) => plain.fraction_digits = Some(digits),
            Facet::MinInclusive(bound) => plain.min_inclusive = Some(bound.to_owned()),
            Facet::MinExclusive(bound) => plain.min_exclusive = Some(bound.to_owned()),
            Facet::MaxInclusive(bound) => plain.max_inclusive = Some(bound.to_owned()),
            Facet::MaxExclusive(bound) => plain.max_exclusive = Some(bound.to_owned()),
            Facet::WhiteSpace(handling) => plain.white_space = Some(handling),
            Facet::ExplicitTimezone(rule) => plain.timezone = Some(rule),
            Facet::Pattern(pattern) => plain.patterns.push(pattern.to_owned()),
            _ => {}
        }
    }
    plain
}
