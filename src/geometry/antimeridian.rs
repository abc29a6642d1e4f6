//! Where edges cross the antimeridian.
//!
//! An edge that spans more than 180° of longitude takes the short way. One between -180 and 180 has
//! no short way, and runs across the whole map.

use super::Position;

pub(crate) type Segment = [Position; 2];

/// The indices of the edges that take the short way. A path that leaves the map has none.
pub(crate) fn wrapping_edges(path: &[Position]) -> impl Iterator<Item = usize> {
    let is_on_map = |at: &Position| at.longitude.abs() <= 180.0 && at.latitude.abs() <= 90.0;
    let path = if path.iter().all(is_on_map) { path } else { &[] };
    path.windows(2).enumerate().filter(|(_, edge)| wraps(edge[0], edge[1])).map(|(index, _)| index)
}

pub(crate) fn is_wrapping(path: &[Position]) -> bool {
    wrapping_edges(path).next().is_some()
}

/// The path in one piece, with longitudes past ±180, unless it reaches all the way round the earth.
pub(crate) fn unwrapped(path: &[Position]) -> Option<Vec<Position>> {
    let (mut unwrapped, mut shift) = (vec![*path.first()?], 0.0);
    for edge in path.windows(2) {
        if wraps(edge[0], edge[1]) {
            shift += 360f64.copysign(edge[0].longitude);
        }
        unwrapped.push(Position { longitude: edge[1].longitude + shift, ..edge[1] });
    }
    let longitudes = || unwrapped.iter().map(|at| at.longitude);
    (longitudes().reduce(f64::max)? - longitudes().reduce(f64::min)? < 360.0).then_some(unwrapped)
}

/// The path as it lies on the map, each segment with the index of its edge.
pub(crate) fn segments(path: &[Position]) -> Vec<(usize, Segment)> {
    let mut segments: Vec<(usize, Segment)> = Vec::with_capacity(path.len());
    for (index, edge) in path.windows(2).enumerate() {
        let (from, to) = (edge[0], edge[1]);
        if wraps(from, to) {
            let (exit, entry) = crossing(from, to);
            let halves = [[from, exit], [entry, to]].into_iter().filter(|[a, b]| a != b);
            segments.extend(halves.map(|half| (index, half)));
        } else if let Some((_, [_, last])) = segments.last().filter(|_| runs_along_seam([from, to]))
        {
            // It stays on the side where the path is.
            segments
                .push((index, [from, to].map(|at| Position { longitude: last.longitude, ..at })));
        } else {
            segments.push((index, [from, to]));
        }
    }
    segments
}

pub(super) fn is_on_seam(position: Position) -> bool {
    position.longitude.abs() == 180.0
}

pub(super) fn runs_along_seam([from, to]: Segment) -> bool {
    is_on_seam(from) && from.longitude == to.longitude
}

pub(super) fn wraps(from: Position, to: Position) -> bool {
    (to.longitude - from.longitude).abs() > 180.0 && !(is_on_seam(from) && is_on_seam(to))
}

/// Where an edge that wraps leaves the map, and where it comes back.
pub(super) fn crossing(from: Position, to: Position) -> (Position, Position) {
    // Always measured eastwards, so that an edge and its reverse are cut at the very same point.
    let (west, east) = if from.longitude > to.longitude { (from, to) } else { (to, from) };
    let (before, after) = (180.0 - west.longitude, east.longitude + 180.0);
    let between =
        |a: f64, b: f64| if after == 0.0 { b } else { a + (b - a) * (before / (before + after)) };
    let on_side_of = |end: Position| Position {
        latitude: between(west.latitude, east.latitude),
        longitude: 180f64.copysign(end.longitude),
        altitude: west.altitude.zip(east.altitude).map(|(a, b)| between(a, b)),
    };
    (on_side_of(from), on_side_of(to))
}
