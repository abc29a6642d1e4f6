//! Whether the areas of a message hold a position. One walk serves every version, typed or not.

#[cfg(any(feature = "cap", feature = "de"))]
mod text;

use xsdbind_runtime::inspect::Element;

use crate::names::{DE_2_0, field, is_cap, is_de, is_field, quoted};
use crate::rules::{shapes, text_shapes};
use crate::{Geometry, Position, Result};

#[cfg(any(feature = "cap", feature = "de"))]
pub use text::AreaExt;

/// The answer to "does this concern me?".
///
/// | Area | Counts as |
/// |---|---|
/// | Shapes, with or without codes beside them | The union of the shapes |
/// | Only codes or an address; a broken shape; an unknown CRS or unit; an unknown element in an area; an alert of another version | `Unknown` |
/// | An alert with no area | `Unknown`. In an envelope, it goes where the envelope does |
/// | DE 2.0's `Union`, `Intersection` | In any, in all |
/// | `Complement` | In none |
/// | `ExclusiveOr` | In exactly one. Where three, five or so overlap it is `Unknown` |
/// | Another grouping of several areas | `Unknown` |
/// | A `SourceTargetArea` | Nothing: it is where the message comes from |
/// | An envelope and the alerts in it | The union of their areas |
/// | Other GML geometries | Their union, if the message has none of the above |
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub enum Coverage {
    /// An area holds the position, or has it on its boundary.
    Inside,
    /// Every area was tested, and none does.
    Outside,
    /// It cannot be told, for this reason: an area is given only by a code, or is broken, or there
    /// is none.
    Unknown(String),
}

impl Coverage {
    /// Nothing, for no areas.
    fn union(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().min_by_key(|coverage| match coverage {
            Self::Inside => 0,
            Self::Unknown(_) => 1,
            Self::Outside => 2,
        })
    }

    fn opposite(self) -> Self {
        match self {
            Self::Inside => Self::Outside,
            Self::Outside => Self::Inside,
            unknown => unknown,
        }
    }

    fn unknown(element: Element<'_>, reason: &str) -> Self {
        Self::Unknown(format!("{}: {reason}", element.path()))
    }

    fn of_shape(element: Element<'_>, shape: Result<Geometry>, at: Position) -> Self {
        match shape.and_then(|shape| shape.contains(at)) {
            Ok(true) => Self::Inside,
            Ok(false) => Self::Outside,
            Err(error) => Self::unknown(element, &error.first().message),
        }
    }
}

#[cfg(any(feature = "cap", feature = "de"))]
pub(crate) fn of_value<T: crate::Bound>(
    value: &T,
    coverage: impl FnOnce(Element<'_>) -> Coverage,
) -> Coverage {
    match xsdbind_runtime::inspect::Tree::of(value) {
        Ok(tree) => coverage(tree.root()),
        Err(error) => Coverage::Unknown(error.first().to_string()),
    }
}

/// By the areas of its alerts and envelopes. If it has none, by its other locations.
pub(crate) fn coverage(root: Element<'_>, at: Position) -> Coverage {
    let (mut areas, mut places, mut pending) = (Vec::new(), Vec::new(), vec![root]);
    while let Some(element) = pending.pop() {
        if is_field(element, "targetAreas") {
            // Where a message comes from says nothing of whom it concerns.
            if field(element, "areaKind").is_none_or(|(_, kind)| kind != "SourceTargetArea") {
                areas.push(of_group(element, at));
            }
            continue;
        }
        if is_field(element, "keyXMLContent") {
            continue;
        }
        if is_text_area(element) {
            areas.push(of_text_area(element, at));
        } else if is_field(element, "alert") && !element.parent().is_some_and(is_de) {
            // In an envelope, such an alert goes where the envelope does.
            let is_nowhere = !element.subtree().any(is_text_area);
            areas.extend(is_nowhere.then(|| Coverage::unknown(element, "the alert names no area")));
        } else if element.local() == "alert"
            && !is_cap(element)
            && element.children().any(|it| it.local() == "info")
        {
            areas.push(Coverage::unknown(
                element,
                "the alert is not in the namespace of CAP 1.1 or 1.2",
            ));
        } else if element.local() == "EDXLGeoPoliticalLocation" {
            places.push(Coverage::unknown(element, BY_NAME));
        }
        let start = pending.len();
        pending.extend(element.children());
        pending[start..].reverse();
    }
    let by_places = || {
        let is_in_group = |shape: &Element<'_>| {
            std::iter::successors(shape.parent(), |it| it.parent())
                .any(|it| is_field(it, "targetAreas"))
        };
        let shapes = shapes::outermost(root).into_iter().filter(|shape| !is_in_group(shape));
        Coverage::union(shapes.map(|it| Coverage::of_shape(it, shapes::read(it), at)).chain(places))
    };
    let none = || Coverage::Unknown("the message names no area that it concerns".into());
    Coverage::union(areas).or_else(by_places).unwrap_or_else(none)
}

const BY_NAME: &str = "the area is given only by a name or code";

/// Whatever holds a shape counts too: an entry of an Atom feed, or a misspelt `area`.
fn is_text_area(element: Element<'_>) -> bool {
    is_field(element, "area")
        || is_field(element, "targetArea") && element.namespace() != DE_2_0
        || element.children().any(|it| text_shapes::is_text_shape(it) || is_field(it, "geocode"))
}

/// Codes beside a shape are taken to name the same place.
fn of_text_area(area: Element<'_>, at: Position) -> Coverage {
    const CONTENT: [&str; 9] = [
        "areaDesc",
        "polygon",
        "circle",
        "geocode",
        "altitude",
        "ceiling",
        "country",
        "subdivision",
        "locCodeUN",
    ];
    let shapes =
        area.children().filter_map(|it| Some(Coverage::of_shape(it, text_shapes::read(it)?, at)));
    let strays = area.children().filter(|child| {
        (is_cap(area) || is_de(area)) && !CONTENT.iter().any(|name| is_field(*child, name))
    });
    let strays =
        strays.map(|it| Coverage::unknown(it, "the element is not known, and may be a shape"));
    Coverage::union(shapes.chain(strays)).unwrap_or_else(|| Coverage::unknown(area, BY_NAME))
}

/// DE 2.0's `targetAreas`.
fn of_group(group: Element<'_>, at: Position) -> Coverage {
    // Any other child is taken for an area, in case it is a misspelt one.
    let areas =
        group.children().filter(|it| !is_field(*it, "areaKind") && !is_field(*it, "areaGrouping"));
    let members = areas.map(|area| {
        let shapes = shapes::outermost(area).into_iter();
        Coverage::union(shapes.map(|it| Coverage::of_shape(it, shapes::read(it), at)))
            .unwrap_or_else(|| Coverage::unknown(area, BY_NAME))
    });
    let mut members: Vec<_> = members.collect();
    let grouping = field(group, "areaGrouping").map_or("", |(_, grouping)| grouping);
    let combined = match grouping {
        "Union" => Coverage::union(members),
        "Intersection" => {
            Coverage::union(members.into_iter().map(Coverage::opposite)).map(Coverage::opposite)
        }
        "Complement" => Coverage::union(members).map(Coverage::opposite),
        "ExclusiveOr" if !members.is_empty() => Some(exclusive_or(group, members)),
        _ if members.len() <= 1 => members.pop(),
        _ => Some(Coverage::unknown(
            group,
            &format!("the grouping {} does not say how the areas combine", quoted(grouping)),
        )),
    };
    combined.unwrap_or_else(|| Coverage::unknown(group, "there is no `targetArea`"))
}

/// "In exactly one" and "in an odd number" are both readings, so where they differ it is unknown.
fn exclusive_or(group: Element<'_>, members: Vec<Coverage>) -> Coverage {
    let holding = members.iter().filter(|member| **member == Coverage::Inside).count();
    match members.into_iter().find(|member| matches!(member, Coverage::Unknown(_))) {
        Some(unknown) => unknown,
        None if holding == 1 => Coverage::Inside,
        None if holding % 2 == 0 => Coverage::Outside,
        None => {
            Coverage::unknown(group, &format!("{holding} areas of an `ExclusiveOr` overlap there"))
        }
    }
}
