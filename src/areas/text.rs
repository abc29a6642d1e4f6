//! The areas of CAP and DE 1.0, whose shapes are text.

use xsdbind_runtime::inspect::Tree;

use super::{Coverage, of_text_area, of_value};
use crate::names::quoted;
use crate::rules::text_shapes;
use crate::sealed::Sealed;
use crate::{Bound, Geometry, Position, Result, refusal};

/// For CAP's `Area` and DE 1.0's `TargetAreaType`.
pub trait AreaExt: Sealed + Bound {
    /// Its polygons and circles, without the empty ones. It fails if any breaks a rule.
    fn geometries(&self) -> Result<Vec<Geometry>> {
        Tree::of(self)?.root().children().filter_map(text_shapes::read).collect()
    }

    /// With one more polygon or circle. A ring is closed if need be, a point becomes a circle of no
    /// radius, and an envelope a polygon. It fails for a line, an altitude, or a broken rule.
    fn with_geometry(self, geometry: &Geometry) -> Result<Self>;

    /// Its codes from the list of this name, such as `SAME`. DE 1.0 has `country`, `subdivision`
    /// and `locCodeUN`.
    fn geocodes(&self, name: &str) -> Vec<&str>;

    /// Whether one of its shapes holds the position.
    fn covers(&self, position: impl Into<Position>) -> Coverage {
        of_value(self, |area| of_text_area(area, position.into()))
    }
}

macro_rules! text_area {
    ($type:ty, $empty:expr, |$area:ident, $name:ident| $codes:expr) => {
        impl Sealed for $type {}

        impl AreaExt for $type {
            fn with_geometry(mut self, geometry: &Geometry) -> Result<Self> {
                let mut alone: Self = $empty;
                match geometry {
                    Geometry::Point(_) | Geometry::Circle { .. } => &mut alone.circle,
                    _ => &mut alone.polygon,
                }
                .push(as_text(geometry)?);
                alone.geometries()?;
                self.circle.append(&mut alone.circle);
                self.polygon.append(&mut alone.polygon);
                Ok(self)
            }

            fn geocodes(&self, $name: &str) -> Vec<&str> {
                let $area = self;
                $codes
            }
        }
    };
}

#[cfg(feature = "cap")]
const _: () = {
    use crate::cap::traits::values_named;
    use crate::cap::{v1_1, v1_2};

    text_area!(v1_1::Area, Self::new(""), |area, name| values_named!(area.geocode, name));
    text_area!(v1_2::Area, Self::new(""), |area, name| values_named!(area.geocode, name));
};

#[cfg(feature = "de")]
text_area!(crate::de::v1_0::TargetAreaType, Self::new(), |area, name| {
    let lists = [
        ("country", &area.country),
        ("subdivision", &area.subdivision),
        ("locCodeUN", &area.loc_code_un),
    ];
    let codes = lists.into_iter().filter(|(list, _)| list.eq_ignore_ascii_case(name));
    codes.flat_map(|(_, codes)| codes).map(|code| code.trim_ascii()).collect()
});

fn as_text(geometry: &Geometry) -> Result<String> {
    match geometry {
        Geometry::Point(center) => Ok(format!("{} 0", pair(center)?)),
        Geometry::Circle { center, radius } => {
            let unit = || refusal(format!("{} is no known unit of length", quoted(&radius.unit)));
            let metres = radius.metres().ok_or_else(unit)?;
            // Kilometres stay as they are, unrounded by the way through metres.
            let kilometres = if radius.unit == "km" { radius.value } else { metres / 1000.0 };
            Ok(format!("{} {kilometres}", pair(center)?))
        }
        Geometry::Polygon(ring) => {
            let first =
                ring.first().ok_or_else(|| refusal("a polygon needs three or more corners"))?;
            let closed = ring.iter().chain(Some(first).filter(|_| ring.last() != Some(first)));
            Ok(closed.map(pair).collect::<Result<Vec<_>>>()?.join(" "))
        }
        Geometry::Envelope { lower, upper } => {
            // Only a sound box can be asked about a position.
            geometry.contains(*lower)?;
            as_text(&Geometry::Polygon(outline(*lower, *upper)))
        }
        Geometry::LineString(_) => Err(refusal("an area has polygons and circles, but no lines")),
    }
}

/// A wide box gets positions in between, so that no edge is taken the other way round the earth.
fn outline(lower: Position, upper: Position) -> Vec<Position> {
    let (west, east) = (lower.longitude, upper.longitude);
    let width = if west <= east { east - west } else { east - west + 360.0 };
    let between = [1.0, 2.0].into_iter().filter(|_| width >= 180.0);
    let between = between.map(|third| (west + width * third / 3.0 + 180.0) % 360.0 - 180.0);
    let longitudes: Vec<_> = [west].into_iter().chain(between).chain([east]).collect();
    let south = longitudes.iter().map(|&longitude| Position { longitude, ..lower });
    south.chain(longitudes.iter().rev().map(|&longitude| Position { longitude, ..upper })).collect()
}

fn pair(position: &Position) -> Result<String> {
    match position.altitude {
        None => Ok(format!("{},{}", position.latitude, position.longitude)),
        Some(_) => Err(refusal("the positions of an area have no altitude")),
    }
}
