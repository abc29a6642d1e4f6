//! Finds where a chain of segments meets itself: a Shamos-Hoey sweep, exact and O(n log n).
//!
//! The predicate is georust's `robust`. The sweep is our own because that of `geo` 0.34 tests every
//! pair of segments that overlap on one axis, which is quadratic on a comb or a spiral.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

pub(super) type Point = [f64; 2];

/// Two segments that meet where they should not. Segment `i` runs from point `i` to the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Meeting {
    pub segments: [usize; 2],
    /// They share a stretch, and not one point.
    pub retraces: bool,
}

/// The points are finite, two or more, and each differs from the one before. The last may be the
/// first. A segment that is not `present` is a gap, and has one that is on each side.
pub(super) fn first_meeting(points: &[Point], present: &dyn Fn(usize) -> bool) -> Option<Meeting> {
    let chain = Chain::new(points, present);
    let [a, b] = chain.fold().or_else(|| chain.may_meet().then(|| chain.search())?)?;
    Some(Meeting {
        segments: [a.min(b), a.max(b)],
        retraces: chain.segment(a).overlaps(chain.segment(b)),
    })
}

struct Chain<'a> {
    points: Vec<Point>,
    present: &'a dyn Fn(usize) -> bool,
    is_closed: bool,
}

/// Ordered from below to above, among segments that span the sweep line and have not yet met.
#[derive(Clone, Copy)]
struct Segment {
    index: usize,
    left: Point,
    right: Point,
}

impl<'a> Chain<'a> {
    fn new(points: &[Point], present: &'a dyn Fn(usize) -> bool) -> Self {
        // A power of two changes no digit, and keeps the predicate's products clear of both
        // overflow and underflow. Adding zero makes -0 equal 0.
        let largest = points.iter().flatten().fold(0.0, |most: f64, x| most.max(x.abs()));
        let scale = 2f64.powi((400.0 - largest.log2()).min(1000.0) as i32);
        Self {
            points: points.iter().map(|point| point.map(|x| x * scale + 0.0)).collect(),
            present,
            is_closed: points.first() == points.last(),
        }
    }

    fn segment(&self, index: usize) -> Segment {
        let (a, b) = (self.points[index], self.points[index + 1]);
        let (left, right) = if sweep_order(a, b).is_lt() { (a, b) } else { (b, a) };
        Segment { index, left, right }
    }

    /// The segments that end and start at a vertex.
    fn at_vertex(&self, vertex: usize) -> [Option<usize>; 2] {
        let count = self.points.len() - 1;
        [
            vertex.checked_sub(1).or(self.is_closed.then(|| count - 1)),
            (vertex < count).then_some(vertex),
        ]
        .map(|segment| segment.filter(|segment| (self.present)(*segment)))
    }

    /// A segment that turns straight back over the one before.
    fn fold(&self) -> Option<[usize; 2]> {
        (0..self.points.len() - 1).find_map(|vertex| match self.at_vertex(vertex) {
            [Some(a), Some(b)] if self.segment(a).overlaps(self.segment(b)) => Some([a, b]),
            _ => None,
        })
    }

    /// A short chain is cleared sooner by trying each pair, as most lie far apart.
    fn may_meet(&self) -> bool {
        const SHORT: usize = 32;
        if self.points.len() > SHORT {
            return true;
        }
        let segments: Vec<_> = (0..self.points.len() - 1).map(|i| self.segment(i)).collect();
        let heights = |it: &Segment| (it.left[1].min(it.right[1]), it.left[1].max(it.right[1]));
        segments.iter().any(|a| {
            let (low, high) = heights(a);
            let is_near = |b: &&Segment| {
                (a.left[0] <= b.right[0] && b.left[0] <= a.right[0])
                    && (low <= heights(b).1 && heights(b).0 <= high)
            };
            let mut near = segments.iter().skip(a.index + 2).filter(is_near);
            near.any(|b| self.meeting(Some(*a), Some(*b)).is_some())
        })
    }

    /// For a chain with no [fold](Self::fold), whose neighbours therefore cannot overlap.
    fn search(&self) -> Option<[usize; 2]> {
        let mut order: Vec<_> = (0..self.points.len() - usize::from(self.is_closed)).collect();
        order.sort_unstable_by(|a, b| sweep_order(self.points[*a], self.points[*b]).then(a.cmp(b)));
        // With this ruled out, the sweep meets no vertex twice.
        self.repeated_vertex(&order).or_else(|| self.sweep(&order))
    }

    fn repeated_vertex(&self, order: &[usize]) -> Option<[usize; 2]> {
        let pair = order.windows(2).find(|pair| self.points[pair[0]] == self.points[pair[1]])?;
        let ([into_first, from_first], [into_second, from_second]) =
            (self.at_vertex(pair[0]), self.at_vertex(pair[1]));
        Some([from_first.or(into_first)?, into_second.or(from_second)?])
    }

    fn sweep(&self, order: &[usize]) -> Option<[usize; 2]> {
        let mut active = BTreeSet::<Segment>::new();
        let neighbours = |active: &BTreeSet<Segment>, of: Segment| {
            (
                active.range(..of).next_back().copied(),
                active.range((Excluded(of), Unbounded)).next().copied(),
            )
        };
        for &vertex in order {
            let here = self.points[vertex];
            let segments = self.at_vertex(vertex).into_iter().flatten().map(|i| self.segment(i));
            for ending in segments.clone().filter(|segment| segment.right == here) {
                active.remove(&ending);
                let (below, above) = neighbours(&active, ending);
                if let Some(pair) = self.meeting(below, above) {
                    return Some(pair);
                }
            }
            for starting in segments.filter(|segment| segment.left == here) {
                if let Some(touched) = active.replace(starting) {
                    return Some([touched.index, starting.index]);
                }
                let (below, above) = neighbours(&active, starting);
                let with = |other| self.meeting(Some(starting), other);
                if let Some(pair) = with(below).or_else(|| with(above)) {
                    return Some(pair);
                }
            }
        }
        None
    }

    fn meeting(&self, a: Option<Segment>, b: Option<Segment>) -> Option<[usize; 2]> {
        let (a, b) = (a?, b?);
        let gap = a.index.abs_diff(b.index);
        let are_joined = gap == 1 || self.is_closed && gap == self.points.len() - 2;
        (!are_joined && a.meets(b)).then_some([a.index, b.index])
    }
}

impl Segment {
    /// `Greater` if the point is above the segment's line.
    fn side_of(self, point: Point) -> Ordering {
        let coord = |[x, y]: Point| robust::Coord { x, y };
        let area = robust::orient2d(coord(self.left), coord(self.right), coord(point));
        area.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }

    /// For two segments that both span the sweep line, so that collinear ones do meet.
    fn meets(self, other: Self) -> bool {
        let straddles = |a: Self, b: Self| a.side_of(b.left) as i8 * a.side_of(b.right) as i8 <= 0;
        straddles(self, other) && straddles(other, self)
    }

    fn overlaps(self, other: Self) -> bool {
        sweep_order(self.left, other.right).is_lt()
            && sweep_order(other.left, self.right).is_lt()
            && self.side_of(other.left).is_eq()
            && self.side_of(other.right).is_eq()
    }
}

/// Ties in x go by y, so that a vertical segment needs no case of its own.
fn sweep_order(a: Point, b: Point) -> Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

/// Two are equal if one starts on the other.
impl Ord for Segment {
    fn cmp(&self, other: &Self) -> Ordering {
        match sweep_order(self.left, other.left) {
            _ if self.index == other.index => Ordering::Equal,
            Ordering::Less => self.side_of(other.left).reverse(),
            Ordering::Equal => other.side_of(self.right),
            Ordering::Greater => other.side_of(self.left),
        }
    }
}

impl PartialOrd for Segment {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Segment {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Segment {}

#[cfg(test)]
mod tests {
    use super::*;

    type Whole = [i64; 2];

    /// Whether segments `i < j` meet where they should not, in integers.
    fn clash(points: &[Whole], i: usize, j: usize) -> bool {
        let side = |a: Whole, b: Whole, p: Whole| {
            ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])).signum()
        };
        let on =
            |a: Whole, b: Whole, p: Whole| side(a, b, p) == 0 && a.min(b) <= p && p <= a.max(b);
        let (a, b, c, d) = (points[i], points[i + 1], points[j], points[j + 1]);
        if j == i + 1 {
            return on(a, b, d) || on(c, d, a);
        }
        if i == 0 && j == points.len() - 2 && a == d {
            return on(a, b, c) || on(c, d, b);
        }
        let crosses = side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
        crosses || on(a, b, c) || on(a, b, d) || on(c, d, a) || on(c, d, b)
    }

    fn is_simple(points: &[Whole]) -> bool {
        (1..points.len() - 1).all(|j| (0..j).all(|i| !clash(points, i, j)))
    }

    /// Small grids are full of touches, overlaps and vertical segments. Each chain is grown while
    /// it stays simple, so that it has few meetings to find, or none.
    #[test]
    fn agrees_with_testing_every_pair() {
        let (mut random, mut simple) = (fastrand::Rng::with_seed(7), 0);
        for round in 0..20_000 {
            let size = random.i64(2..9);
            let mut points: Vec<Whole> = Vec::new();
            let tries = random.usize(3..40);
            for attempt in 0..tries {
                points.push([random.i64(-1..size), random.i64(-1..size)]);
                points.dedup();
                let last = points.len().saturating_sub(2);
                if attempt + round % 2 < tries && (0..last).any(|i| clash(&points, i, last)) {
                    points.pop();
                }
            }
            if round % 3 == 0 {
                points.push(points[0]);
                points.dedup();
            }
            if points.len() < 2 {
                continue;
            }
            let unit = [1.0, 2f64.powi(1000), -(2f64.powi(-1000))][round % 5 % 3];
            let scaled: Vec<_> =
                points.iter().map(|point| point.map(|x| x as f64 * unit)).collect();
            let found = first_meeting(&scaled, &|_| true);
            assert_eq!(found.is_none(), is_simple(&points), "{points:?}");
            match found {
                Some(Meeting { segments: [i, j], .. }) => {
                    assert!(clash(&points, i, j), "{points:?}")
                }
                None => {
                    assert_eq!(Chain::new(&scaled, &|_| true).search(), None, "{points:?}");
                    simple += 1;
                }
            }
        }
        assert!((4_000..16_000).contains(&simple), "{simple}");
    }

    #[test]
    fn tells_a_touch_from_the_nearest_miss() {
        let chain = |y: f64| [[0.0, 0.0], [24.0, 24.0], [24.0, 0.0], [12.1, y], [12.0, 0.0]];
        assert_eq!(first_meeting(&chain(12.1f64.next_down()), &|_| true), None);
        assert!(first_meeting(&chain(12.1), &|_| true).is_some());
    }
}
