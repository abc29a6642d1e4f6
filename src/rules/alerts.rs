//! The rules of CAP, but for its shapes.

use xsdbind_runtime::inspect::Element;

use super::positions::finite;
use super::{Finding, Rule};
use crate::names::{
    CAP_1_1, DE_1_0, field, fields, is_cap, is_field, is_in_excerpt, quoted, value_of,
};
use crate::xs;

pub(super) fn check(element: Element<'_>, findings: &mut Vec<Finding>) {
    findings.extend(offset_fault(element));
    if is_field(element, "alert") && is_cap(element) && !is_in_excerpt(element) {
        check_alert(element, findings);
    } else if element.parent().is_none() && is_cap(element) {
        // A part of an alert, checked by itself.
        match element.local() {
            "info" => check_info(element, None, findings),
            "resource" => check_resource(element, findings),
            "area" => findings.extend(ceiling_fault(element)),
            _ => {}
        }
    }
}

/// Why a text cannot be a sender or an identifier.
pub(crate) fn name_fault(name: &str) -> Option<String> {
    let found = match name.chars().find(|it| it.is_whitespace() || ",<&".contains(*it))? {
        space if space.is_whitespace() => "a space".to_owned(),
        other => format!("`{other}`"),
    };
    Some(format!("{} has {found}, so no later alert could refer to it", quoted(name)))
}

/// The sender, identifier and time of one reference, or what is wrong with it.
pub(crate) fn split_reference(text: &str) -> Result<(&str, &str, xs::DateTime), String> {
    let fault = |reason| format!("the reference {} {reason}", quoted(text));
    match text.split(',').collect::<Vec<_>>()[..] {
        [sender, identifier, sent] if !sender.is_empty() && !identifier.is_empty() => {
            let sent = sent.parse().map_err(|_| fault("does not end in a date and time"))?;
            name_fault(sender)
                .or_else(|| name_fault(identifier))
                .map_or(Ok((sender, identifier, sent)), Err)
        }
        _ => Err(fault("is not `sender,identifier,sent`")),
    }
}

fn check_alert(alert: Element<'_>, findings: &mut Vec<Finding>) {
    let names = fields(alert, "identifier").chain(fields(alert, "sender"));
    findings.extend(names.filter_map(identifier_fault));
    findings.extend(scope_fault(alert));
    check_references(alert, findings);
    let sent = time(alert, "sent");
    fields(alert, "info").for_each(|info| check_info(info, sent.as_ref(), findings));
}

fn check_info(info: Element<'_>, sent: Option<&xs::DateTime>, findings: &mut Vec<Finding>) {
    findings.extend(expiry_fault(info, sent));
    findings.extend(field(info, "web").and_then(|web| link_fault(web, "")));
    fields(info, "resource").for_each(|resource| check_resource(resource, findings));
    findings.extend(fields(info, "area").filter_map(ceiling_fault));
}

fn identifier_fault(element: Element<'_>) -> Option<Finding> {
    let (name, text) = (element.local(), value_of(element));
    if let Some(fault) = name_fault(text) {
        let help = "it may have no space, comma, `<` or `&`".to_owned();
        return Some(
            Finding::error(Rule::Identifier, element, format!("the {name} {fault}")).help(help),
        );
    }
    let doubt = if text.is_empty() { "is empty" } else { "has space around it" };
    (text.is_empty() || text != element.text())
        .then(|| Finding::warning(Rule::Identifier, element, format!("the {name} {doubt}")))
}

fn scope_fault(alert: Element<'_>) -> Option<Finding> {
    let (element, scope) = field(alert, "scope")?;
    let needed = match scope {
        "Restricted" => "restriction",
        "Private" => "addresses",
        _ => return None,
    };
    let message = format!("the scope is `{scope}`, but the alert has no `{needed}`");
    field(alert, needed).is_none().then(|| Finding::error(Rule::Scope, element, message))
}

fn check_references(alert: Element<'_>, findings: &mut Vec<Finding>) {
    let Some((element, list)) = field(alert, "references") else {
        if let Some((element, kind @ ("Update" | "Cancel"))) = field(alert, "msgType") {
            let message =
                format!("the `{kind}` has no `references` to say which alerts it concerns");
            findings.push(Finding::warning(Rule::References, element, message));
        }
        return;
    };
    let own = ["sender", "identifier"].map(|name| field(alert, name).map(|(_, text)| text));
    let sent = time(alert, "sent");
    let faults = list.split_ascii_whitespace().filter_map(|text| match split_reference(text) {
        Err(message) => Some(Finding::error(Rule::References, element, message)),
        Ok((sender, identifier, _)) if own != [Some(sender), Some(identifier)] => None,
        Ok((.., time)) if Some(&time) == sent.as_ref() => {
            Some(Finding::error(Rule::References, element, "the alert refers to itself"))
        }
        Ok(_) => {
            let message = "the alert has the same sender and identifier as one that it refers to";
            Some(Finding::warning(Rule::References, element, message))
        }
    });
    // One fault shows how the list is wrong.
    findings.extend(faults.min_by_key(|fault| fault.severity != crate::Severity::Error));
}

fn expiry_fault(info: Element<'_>, sent: Option<&xs::DateTime>) -> Option<Finding> {
    let ((element, _), end) = (field(info, "expires")?, time(info, "expires")?);
    let start = time(info, "effective").or_else(|| sent.cloned())?;
    (end <= start).then(|| {
        let message = format!("it expires at {end}, which is not after it takes effect at {start}");
        Finding::warning(Rule::Period, element, message)
    })
}

fn check_resource(resource: Element<'_>, findings: &mut Vec<Finding>) {
    match field(resource, "derefUri") {
        Some((element, data)) if data.parse::<xs::Base64Binary>().is_err() => {
            let help = "it holds the file itself, in Base64; a link goes in `uri`".to_owned();
            findings
                .push(Finding::error(Rule::Base64, element, "`derefUri` is not Base64").help(help));
        }
        Some(_) => {}
        None => {
            let uri = field(resource, "uri");
            findings.extend(uri.and_then(|uri| link_fault(uri, ", and there is no `derefUri`")));
        }
    }
}

fn link_fault((element, link): (Element<'_>, &str), more: &str) -> Option<Finding> {
    let has_scheme = link.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|first: char| first.is_ascii_alphabetic())
            && scheme.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
    });
    (!has_scheme).then(|| {
        let message = format!("the link {} is relative{more}", quoted(link));
        Finding::warning(Rule::Link, element, message).help("start it with `https://`".to_owned())
    })
}

fn ceiling_fault(area: Element<'_>) -> Option<Finding> {
    let (element, ceiling) = field(area, "ceiling")?;
    let message = match field(area, "altitude") {
        None => "the area has a `ceiling`, but no `altitude`".to_owned(),
        Some((_, altitude)) if finite(ceiling)? < finite(altitude)? => {
            format!("the ceiling {} is below the altitude {}", quoted(ceiling), quoted(altitude))
        }
        Some(_) => return None,
    };
    Some(Finding::error(Rule::Ceiling, element, message))
}

/// The later versions' schemas demand the offset.
fn offset_fault(element: Element<'_>) -> Option<Finding> {
    let is_time = matches!(
        (element.namespace(), element.local()),
        (CAP_1_1, "sent" | "effective" | "onset" | "expires") | (DE_1_0, "dateTimeSent")
    );
    let time = is_time.then(|| value_of(element).parse::<xs::DateTime>().ok())??;
    time.offset_minutes().is_none().then(|| {
        let message = format!("the time {time} has no offset from UTC, so it is no one instant");
        Finding::warning(Rule::TimeOffset, element, message)
            .help("end it as in `-05:00`".to_owned())
    })
}

fn time(parent: Element<'_>, name: &str) -> Option<xs::DateTime> {
    field(parent, name)?.1.parse().ok()
}
