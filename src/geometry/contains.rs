//! Whether a geometry holds a position.

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::antimeridian::{self, Segment};
use super::{Geometry, Position, cut};
use crate::names::quoted;
use crate::{Result, refusal};

/// How near a boundary counts as on it. Decimal coordinates are rounded when they are read.
const SLACK_DEGREES: f64 = 1e-9;
/// About the same, on the ground.
const SLACK_METRES: f64 = 1e-4;

impl Geometry {
    /// Whether the position is inside or on the boundary, to about 0.1 mm, seen from above.
    ///
    /// A circle is measured along the WGS 84 ellipsoid. Edges are straight in latitude and
    /// longitude, and take the short way across the antimeridian. A ring that goes round the earth
    /// holds the nearer pole, and one that crosses itself holds all that it winds around.
    ///
    /// What cannot be told is an error, and never `false`: an unknown unit, a position that is not
    /// on the earth, or a shape that lacks positions.
    pub fn contains(&self, position: impl Into<Position>) -> Result<bool> {
        let at = on_earth(position.into())?;
        let checked = |path: &[Position], least: usize| {
            path.iter().try_for_each(|position| on_earth(*position).map(drop))?;
            let fault = || refusal(format!("the shape has fewer than {least} positions"));
            if path.len() < least { Err(fault()) } else { Ok(()) }
        };
        Ok(match self {
            Self::Point(point) => metres_between(on_earth(*point)?, at) <= SLACK_METRES,
            Self::Circle { center, radius } => {
                let unit =
                    || refusal(format!("{} is no known unit of length", quoted(&radius.unit)));
                let metres = radius.metres().ok_or_else(unit)?;
                if !(0.0..f64::INFINITY).contains(&metres) {
                    return Err(refusal(format!("the radius {:?} is no length", radius.value)));
                }
                metres_between(on_earth(*center)?, at) <= metres + SLACK_METRES
            }
            Self::LineString(path) => {
                checked(path, 2)?;
                antimeridian::segments(path).into_iter().any(|(_, edge)| touches(edge, at))
            }
            Self::Polygon(ring) => {
                checked(ring, 3)?;
                cut::ring(ring).iter().any(|part| ring_holds(part, at))
            }
            Self::Envelope { lower, upper } => {
                checked(&[*lower, *upper], 2)?;
                if lower.latitude > upper.latitude {
                    return Err(refusal("the envelope's lower corner is north of its upper one"));
                }
                cut::boxes(*lower, *upper).into_iter().any(|[lower, upper]| {
                    let others =
                        [(lower.latitude, upper.longitude), (upper.latitude, lower.longitude)];
                    ring_holds(&[lower, others[0].into(), upper, others[1].into()], at)
                })
            }
        })
    }
}

fn on_earth(position: Position) -> Result<Position> {
    if position.latitude.abs() <= 90.0 && position.longitude.abs() <= 180.0 {
        return Ok(position);
    }
    Err(refusal(format!("`{position}` is not a latitude within ±90 and a longitude within ±180")))
}

fn metres_between(a: Position, b: Position) -> f64 {
    Geodesic::wgs84().inverse(a.latitude, a.longitude, b.latitude, b.longitude)
}

/// On the flat map, by the winding number. The ring need not be closed.
fn ring_holds(ring: &[Position], at: Position) -> bool {
    let mut winding = 0_i64;
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if touches([from, to], at) {
            return true;
        }
        let flat = |it: Position| robust::Coord { x: it.longitude, y: it.latitude };
        let side = || robust::orient2d(flat(from), flat(to), flat(at));
        match (from.latitude <= at.latitude, to.latitude <= at.latitude) {
            (true, false) if side() > 0.0 => winding += 1,
            (false, true) if side() < 0.0 => winding -= 1,
            _ => {}
        }
    }
    winding != 0
}

/// A pole is the same place at every longitude, and so are 180 and -180.
fn touches([from, to]: Segment, at: Position) -> bool {
    if at.latitude.abs() == 90.0 {
        return from.latitude == at.latitude || to.latitude == at.latitude;
    }
    let (east, north) = (to.longitude - from.longitude, to.latitude - from.latitude);
    [0.0, -360.0, 360.0].into_iter().any(|turn| {
        let (x, y) = (at.longitude + turn - from.longitude, at.latitude - from.latitude);
        let length = east * east + north * north;
        let along =
            if length > 0.0 { ((x * east + y * north) / length).clamp(0.0, 1.0) } else { 0.0 };
        (x - along * east).hypot(y - along * north) <= SLACK_DEGREES
    })
}
