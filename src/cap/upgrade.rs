//! From CAP 1.1 to 1.2, which has the same elements and narrows a few of their types.

use super::{v1_1, v1_2};
use crate::names::CAP_1_2;
use crate::{AnyElement, AnyNode, Result, xs};

pub(super) fn to_v1_2(alert: &v1_1::Alert) -> Result<v1_2::Alert> {
    let mut alert = v1_1::AlertType::clone(alert);
    let is_given = |text: &String| !text.trim_ascii().is_empty();
    for info in &mut alert.info {
        for resource in &mut info.resource {
            resource.mime_type.get_or_insert_with(|| "application/octet-stream".to_owned());
        }
        for area in &mut info.area {
            area.altitude = area.altitude.take().filter(is_given);
            area.ceiling = area.ceiling.take().filter(is_given);
        }
    }
    let mut root = AnyElement::from_typed(&v1_1::Alert::new(alert))?;
    respell(&mut root)?;
    root.read_as()
}

/// The schema has no wildcard, so this goes five levels down at most.
fn respell(element: &mut AnyElement) -> Result<()> {
    element.name = xs::QName::new(CAP_1_2, element.name.local())?;
    if matches!(element.name.local(), "sent" | "effective" | "onset" | "expires") {
        let time = element.content.text().replace('Z', "-00:00");
        let whole = time.split_once('.').map(|(clock, rest)| {
            format!("{clock}{}", rest.trim_start_matches(|it: char| it.is_ascii_digit()))
        });
        element.content = whole.unwrap_or(time).as_str().into();
    }
    element.content.nodes.iter_mut().try_for_each(|node| match node {
        AnyNode::Element(child) => respell(child),
        _ => Ok(()),
    })
}
