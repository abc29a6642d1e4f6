//! The rules of lines and rings.

use xsdbind_runtime::inspect::Element;

use super::crossing::{Meeting, first_meeting};
use super::positions::Vertex;
use super::{Finding, Rule};
use crate::Position;
use crate::geometry::antimeridian::{self, Segment};

pub(super) fn check_line(line: Element<'_>, vertices: &[Vertex<'_>], findings: &mut Vec<Finding>) {
    let path = Path::new(vertices);
    findings.extend(path.wrapping_fault(line));
    if path.positions.iter().all(|position| *position == path.positions[0]) {
        let message = "a line needs two or more distinct positions";
        findings.push(Finding::error(Rule::TooFewPositions, line, message));
    } else if let Some(crossing) = path.crossing() {
        findings.push(if crossing.may_pass_over() {
            Finding::warning(
                Rule::SelfCrossing,
                line,
                crossing.describe("seen from above, the line"),
            )
            .help("the altitudes differ there, so it may be meant".to_owned())
        } else {
            Finding::error(Rule::SelfCrossing, line, crossing.describe("the line"))
        });
    }
}

pub(super) fn check_ring(ring: Element<'_>, vertices: &[Vertex<'_>], findings: &mut Vec<Finding>) {
    let path = Path::new(vertices);
    findings.extend(path.wrapping_fault(ring));
    if let [first, .., last] = *vertices
        && first.position != last.position
    {
        let (first, last) = (first.as_written(), last.as_written());
        let message =
            format!("the ring is not closed: it starts at `{first}` and ends at `{last}`");
        findings.push(
            Finding::error(Rule::OpenRing, ring, message)
                .help("repeat the first position at the end".to_owned()),
        );
    }
    let mut corners: Vec<_> = path.positions.iter().map(|position| flat(*position)).collect();
    corners.dedup();
    if corners.len() < 3 + usize::from(corners.first() == corners.last()) {
        findings.push(Finding::error(
            Rule::TooFewPositions,
            ring,
            "a ring needs three or more distinct positions",
        ));
    } else if let Some(crossing) = path.crossing() {
        findings.push(
            Finding::error(Rule::SelfCrossing, ring, crossing.describe("the ring"))
                .help("list the corners in order around the edge".to_owned()),
        );
    }
}

struct Path {
    positions: Vec<Position>,
    /// It is in WGS 84, and some edge takes the short way across the antimeridian.
    wraps: bool,
}

/// Two edges that meet when seen from above.
struct Crossing {
    /// The index of each, and its part that meets the other.
    edges: [(usize, Segment); 2],
    retraces: bool,
}

impl Path {
    fn new(vertices: &[Vertex<'_>]) -> Self {
        let positions: Vec<_> = vertices.iter().map(|vertex| vertex.position).collect();
        let is_wgs84 = vertices.iter().all(|vertex| vertex.crs.is_wgs84());
        Self { wraps: is_wgs84 && antimeridian::is_wrapping(&positions), positions }
    }

    fn wrapping_fault(&self, element: Element<'_>) -> Option<Finding> {
        let mut edges = antimeridian::wrapping_edges(&self.positions).filter(|_| self.wraps);
        let first = edges.next()? + 1;
        let others = match edges.count() {
            0 => String::new(),
            count => format!(", like {count} more"),
        };
        let message = format!(
            "the edge from position {first} to {} spans more than 180° of longitude{others}, and is \
             taken the short way, across the antimeridian",
            first + 1
        );
        let help =
            "other software may go the long way. If that is meant, add a position in between";
        Some(Finding::warning(Rule::Antimeridian, element, message).help(help.to_owned()))
    }

    /// A position given twice in a row is no fault, as in OGC Simple Features.
    fn crossing(&self) -> Option<Crossing> {
        let uncut = |path: &[Position]| path.windows(2).map(|e| [e[0], e[1]]).enumerate().collect();
        let mut edges: Vec<_> = match self.wraps.then(|| antimeridian::unwrapped(&self.positions)) {
            None => uncut(&self.positions),
            Some(Some(unwrapped)) => uncut(&unwrapped),
            Some(None) => antimeridian::segments(&self.positions),
        };
        edges.retain(|(_, [from, to])| flat(*from) != flat(*to));
        // Where the path leaves the map and comes back, there is a gap in place of an edge.
        let (mut points, mut links) = (vec![flat(edges.first()?.1[0])], Vec::new());
        for edge @ (_, [from, to]) in edges {
            if points.last() != Some(&flat(from)) {
                points.push(flat(from));
                links.push(None);
            }
            points.push(flat(to));
            links.push(Some(edge));
        }
        let Meeting { segments: [a, b], retraces } =
            first_meeting(&points, &|segment| links[segment].is_some())?;
        Some(Crossing { edges: [links[a]?, links[b]?], retraces })
    }
}

impl Crossing {
    fn describe(&self, subject: &str) -> String {
        let verb = if self.retraces { "retraces" } else { "crosses or touches" };
        let [a, b] = self.edges.map(|(index, _)| index + 1);
        format!(
            "{subject} {verb} itself: the edge from position {a} to {} meets the edge from {b} to {}",
            a + 1,
            b + 1
        )
    }

    /// Whether the edges lie in no common plane, or at no common altitude.
    fn may_pass_over(&self) -> bool {
        let [[a, b], [c, d]] = self.edges.map(|(_, segment)| {
            segment.map(|position| robust::Coord3D {
                x: position.longitude,
                y: position.latitude,
                z: position.altitude.unwrap_or(0.0),
            })
        });
        a.z.min(b.z) > c.z.max(d.z)
            || c.z.min(d.z) > a.z.max(b.z)
            || robust::orient3d(a, b, c, d).abs() > 0.0
    }
}

fn flat(position: Position) -> [f64; 2] {
    [position.longitude, position.latitude]
}
