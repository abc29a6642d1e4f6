//! Cuts shapes at the antimeridian, as flat maps need (RFC 7946, 3.1.9), and joins such parts again.

use std::cmp::Ordering;

use super::Position;
use super::antimeridian::{
    self, Segment, crossing, is_on_seam, is_wrapping, runs_along_seam, wraps,
};

pub(super) type Path = Vec<Position>;

/// The boxes that an envelope covers: two if it crosses the antimeridian.
pub(super) fn boxes(lower: Position, upper: Position) -> Vec<[Position; 2]> {
    let west = [lower, Position { longitude: 180.0, ..upper }];
    let east = [Position { longitude: -180.0, ..lower }, upper];
    if lower.longitude <= upper.longitude {
        vec![[lower, upper]]
    } else if upper.longitude == -180.0 {
        vec![west]
    } else if lower.longitude == 180.0 {
        vec![east]
    } else {
        vec![west, east]
    }
}

/// One line or more.
pub(super) fn line(path: &[Position]) -> Vec<Path> {
    if !is_wrapping(path) {
        return vec![path.to_vec()];
    }
    chained(on_map(path), |_| true)
}

/// One ring or more, which turn the way that `ring` does. The first starts where it does.
///
/// A ring that goes round the earth holds the nearer pole.
pub(super) fn ring(ring: &[Position]) -> Vec<Path> {
    let mut closed = ring.to_vec();
    closed.extend(ring.first().filter(|first| ring.last() != Some(first)));
    if !is_wrapping(&closed) {
        return vec![ring.to_vec()];
    }
    let arcs = arcs(on_map(&closed));
    let pole = 90f64.copysign(mean_latitude(&arcs));
    let partners = partners(&arcs, pole);
    let (mut rings, mut is_used) = (Vec::new(), vec![false; arcs.len()]);
    for first in 0..arcs.len() {
        let (mut part, mut entry) = (Path::new(), 2 * first);
        while !std::mem::replace(&mut is_used[entry / 2], true) {
            let start = part.len();
            part.extend(&arcs[entry / 2]);
            if entry % 2 == 1 {
                part[start..].reverse();
            }
            let exit = tip(&arcs, entry ^ 1)[0];
            entry = partners[entry ^ 1];
            let next = tip(&arcs, entry)[0];
            if exit.longitude != next.longitude {
                part.extend([exit, next].map(|at| Position { latitude: pole, ..at }));
            }
        }
        if let Some(&start) = part.first() {
            part.push(start);
            part.dedup();
            rings.push(if first == 0 { starting_at(part, ring[0]) } else { part });
        }
    }
    rings
}

/// The line that [`line`] cuts into these parts, if there is one.
pub(super) fn joined_line(parts: &[Path]) -> Option<Path> {
    let whole = joined(parts);
    (parts.len() > 1 && line(&whole) == parts).then_some(whole)
}

/// The ring that [`ring`] cuts into these parts, if there is one, whatever their order and starts.
pub(super) fn joined_ring(parts: &[Path]) -> Option<Path> {
    let start = *parts.first()?.first()?;
    let turned = |part: &Path| turned(part.clone(), is_clockwise(&parts[0]));
    let edges = |part: Path| part.windows(2).map(|edge| [edge[0], edge[1]]).collect::<Vec<_>>();
    let mut arcs: Vec<_> = parts.iter().flat_map(|part| arcs(edges(turned(part)))).collect();
    arcs.retain(|arc| !arc.iter().all(|at| at.latitude.abs() == 90.0));
    // Wherever a simple ring meets the antimeridian, one arc ends and one starts.
    let by_latitude = |end: usize| {
        let mut order: Vec<_> = (0..arcs.len()).collect();
        let latitude = |arc: &usize| tip(&arcs, 2 * arc + end)[0].latitude;
        order.sort_by(|a, b| latitude(a).total_cmp(&latitude(b)));
        order
    };
    let mut next = vec![0; arcs.len()];
    by_latitude(1).into_iter().zip(by_latitude(0)).for_each(|(ending, arc)| next[ending] = arc);
    let cycle = std::iter::successors(Some(0), |arc| next.get(*arc).copied().filter(|it| *it != 0));
    let mut cycle: Vec<_> = cycle.map(|arc| arcs.get(arc).cloned()).collect::<Option<_>>()?;
    // Opened away from the antimeridian, so that the last cut is mended like the others.
    let opening = cycle[0].iter().position(|at| !is_on_seam(*at))?;
    let head = cycle[0][..=opening].to_vec();
    cycle[0].drain(..opening);
    cycle.push(head);
    let whole = starting_at(joined(&cycle), start);
    (is_wrapping(&whole) && in_normal_form(&ring(&whole)) == in_normal_form(parts)).then_some(whole)
}

pub(super) fn turned(mut ring: Path, clockwise: bool) -> Path {
    if is_clockwise(&ring) != clockwise {
        ring.reverse();
    }
    ring
}

fn is_clockwise(ring: &[Position]) -> bool {
    // Measured from one corner, so that a small ring far from the origin keeps its digits.
    let offset = |p: Position| (p.longitude - ring[0].longitude, p.latitude - ring[0].latitude);
    let edges = ring.windows(2).map(|edge| (offset(edge[0]), offset(edge[1])));
    edges.map(|(a, b)| a.0 * b.1 - b.0 * a.1).sum::<f64>() < 0.0
}

fn on_map(path: &[Position]) -> impl Iterator<Item = Segment> {
    antimeridian::segments(path).into_iter().map(|(_, segment)| segment)
}

/// Strings segments together wherever one starts at the end of the last, and `may_join` there.
fn chained(segments: impl Iterator<Item = Segment>, may_join: fn(Position) -> bool) -> Vec<Path> {
    let mut paths: Vec<Path> = Vec::new();
    for [from, to] in segments.filter(|[from, to]| from != to) {
        match paths.last_mut() {
            Some(path) if path.last() == Some(&from) && may_join(from) => path.push(to),
            _ => paths.push(vec![from, to]),
        }
    }
    paths
}

/// The stretches of a ring between its meetings with the antimeridian.
fn arcs(ring: impl IntoIterator<Item = Segment>) -> Vec<Path> {
    let inland = ring.into_iter().filter(|segment| !runs_along_seam(*segment));
    let mut arcs = chained(inland, |at| !is_on_seam(at));
    if arcs.len() > 1
        && !is_on_seam(arcs[0][0])
        && let Some(last) = arcs.pop()
    {
        arcs[0].splice(..1, last);
    }
    arcs
}

/// The tip `2 * i` is the start of arc `i`, and the next is its end. Gives it and its neighbour.
fn tip(arcs: &[Path], tip: usize) -> Segment {
    let arc = &arcs[tip / 2];
    if tip.is_multiple_of(2) { [arc[0], arc[1]] } else { [arc[arc.len() - 1], arc[arc.len() - 2]] }
}

/// For each tip, the one that the border of the map leads to through the inside of the ring.
///
/// Along each side, from the far pole on, inside and outside take turns. A tip that is left over on
/// each side leads to the other by way of `pole`.
fn partners(arcs: &[Path], pole: f64) -> Vec<usize> {
    // Tips at one point go in the order that their arcs have beside the border.
    let height = |index: &usize| {
        let [at, next] = tip(arcs, *index);
        let slope = (next.latitude - at.latitude) / (next.longitude - at.longitude).abs();
        (at.latitude * pole.signum(), slope * pole.signum())
    };
    let mut tips: Vec<_> = (0..2 * arcs.len()).collect();
    tips.sort_by(|a, b| height(a).partial_cmp(&height(b)).unwrap_or(Ordering::Equal));
    let (west, east): (Vec<_>, Vec<_>) =
        tips.into_iter().partition(|index| tip(arcs, *index)[0].longitude < 0.0);
    let round: Vec<_> = west.into_iter().chain(east.into_iter().rev()).collect();
    let mut partners = vec![0; round.len()];
    for pair in round.chunks_exact(2) {
        (partners[pair[0]], partners[pair[1]]) = (pair[1], pair[0]);
    }
    partners
}

/// Over all longitudes, for a ring that goes round the earth.
fn mean_latitude(arcs: &[Path]) -> f64 {
    let edges = || arcs.iter().flat_map(|arc| arc.windows(2));
    let width = |edge: &[Position]| edge[1].longitude - edge[0].longitude;
    let area = edges().map(|edge| width(edge) * edge[0].latitude.midpoint(edge[1].latitude));
    area.sum::<f64>() / edges().map(width).sum::<f64>()
}

/// One path, without the positions that a cut would add again.
fn joined(parts: &[Path]) -> Path {
    let mut whole = Path::new();
    for part in parts {
        let (Some(&exit), [entry, rest @ ..]) = (whole.last(), &part[..]) else {
            whole.extend(part);
            continue;
        };
        // On the same side, or the edge between them would run round the earth.
        let entry = Position { longitude: exit.longitude, ..*entry };
        if entry != exit {
            whole.push(entry);
        } else if let ([.., from, _], [to, ..]) = (&whole[..], rest)
            && wraps(*from, *to)
            && crossing(*from, *to).0 == exit
        {
            whole.pop();
        }
        whole.extend(rest);
    }
    whole
}

fn starting_at(mut ring: Path, start: Position) -> Path {
    if let Some(index) = ring.iter().position(|at| *at == start).filter(|index| *index > 0) {
        ring.pop();
        ring.rotate_left(index);
        ring.push(start);
    }
    ring
}

/// The edges of rings that all turn one way, sorted.
fn in_normal_form(rings: &[Path]) -> Vec<[[u64; 3]; 2]> {
    let bits = |at: Position| {
        [at.latitude, at.longitude, at.altitude.unwrap_or(f64::NAN)].map(|x| (x + 0.0).to_bits())
    };
    let mut edges = Vec::new();
    for ring in rings.iter().map(|ring| turned(ring.clone(), false)) {
        edges.extend(ring.windows(2).filter(|e| e[0] != e[1]).map(|e| [bits(e[0]), bits(e[1])]));
    }
    edges.sort_unstable();
    edges
}
