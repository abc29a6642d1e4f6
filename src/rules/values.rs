//! The rules of periods, currencies and languages.

use xsdbind_runtime::inspect::Element;

use super::{Finding, Rule};
use crate::names::{CT, child, quoted};
use crate::xs;

pub(super) fn check(element: Element<'_>, findings: &mut Vec<Finding>) {
    if element.has_type(CT, "CurrencyType") {
        findings.extend(currency_fault(element, element.text()));
    }
    for attribute in element.attributes() {
        let fault = if attribute.has_type(CT, "CurrencyType") {
            currency_fault(element, attribute.value())
        } else if attribute.local() == "language"
            && is_alternate_text(element, attribute.namespace())
        {
            language_fault(attribute.value())
                .map(|(message, help)| Finding::error(Rule::Language, element, message).help(help))
        } else {
            None
        };
        findings.extend(fault.map(|fault| fault.in_attribute(attribute.local())));
    }
}

/// A message and help, unless the text is an RFC 3066 tag.
pub(crate) fn language_fault(tag: &str) -> Option<(String, String)> {
    let mut subtags = tag.split('-');
    // Section 2.2 assigns only ISO 639 codes, and `i` and `x` before a further subtag.
    let has_primary = subtags.next().is_some_and(|primary| {
        matches!(primary.len(), 2 | 3) && primary.bytes().all(|b| b.is_ascii_alphabetic())
            || matches!(primary, "i" | "I" | "x" | "X") && tag.len() > 1
    });
    let is_subtag = |subtag: &str| {
        matches!(subtag.len(), 1..=8) && subtag.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    (!has_primary || !subtags.all(is_subtag)).then(|| {
        let help = if tag.contains('_') {
            "join subtags with a hyphen, as in `fr-CA`"
        } else {
            "use a code of two or three letters, as in `es` or `fr-CA`"
        };
        (format!("{} is not an RFC 3066 language tag", quoted(tag)), help.to_owned())
    })
}

/// Copies generated from other schema files may leave the attribute unqualified.
fn is_alternate_text(element: Element<'_>, attribute_namespace: &str) -> bool {
    attribute_namespace == CT
        || attribute_namespace.is_empty() && element.has_type(CT, "AlternateTextType")
}

/// By its children, as a period stands under names that other standards give it.
pub(super) fn period_fault(element: Element<'_>) -> Option<Finding> {
    let time = |name| child(element, CT, name)?.text().parse::<xs::DateTime>().ok();
    let (from, to) = (time("FromDateTime")?, time("ToDateTime")?);
    (to < from).then(|| {
        Finding::warning(
            Rule::Period,
            element,
            format!("the period ends at {to}, before it starts at {from}"),
        )
    })
}

fn currency_fault(element: Element<'_>, text: &str) -> Option<Finding> {
    let (_, code) = text.split_once(' ')?;
    iso_currency::Currency::from_code(code).is_none().then(|| {
        Finding::warning(
            Rule::Currency,
            element,
            format!("{} is not an ISO 4217 currency code", quoted(code)),
        )
    })
}
