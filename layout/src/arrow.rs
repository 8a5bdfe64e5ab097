//! The shapes that an edge can take.

use std::fmt::Write;

use crate::geometry::{Outline, bisect};
use crate::{Point, Rect};

const HEAD_LENGTH: f64 = 8.0;
const HEAD_HALF_WIDTH: f64 = 3.6;
/// Between a tip and the outline that it points at.
const TIP_GAP: f64 = 1.5;
const ENTRY_LENGTH: f64 = 20.0;

/// A cubic Bézier curve: start, two controls, end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubic(pub [Point; 4]);

impl Cubic {
    fn line(from: Point, to: Point) -> Self {
        Self([from, from.towards(to, 1.0 / 3.0), from.towards(to, 2.0 / 3.0), to])
    }

    /// De Casteljau's construction, with a parameter of its own at each level.
    fn blossom(self, first: f64, second: f64, third: f64) -> Point {
        let [a, b, c, d] = self.0;
        let [a, b, c] = [a.towards(b, first), b.towards(c, first), c.towards(d, first)];
        a.towards(b, second).towards(b.towards(c, second), third)
    }

    /// The point at `t`, from 0 to 1.
    pub fn at(self, t: f64) -> Point {
        self.blossom(t, t, t)
    }

    fn between(self, from: f64, to: f64) -> Self {
        Self([self.at(from), self.blossom(from, from, to), self.blossom(from, to, to), self.at(to)])
    }
}

/// A smooth line with a triangular head. The line stops where the head begins.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    /// Never empty.
    curves: Vec<Cubic>,
    tip: Point,
}

impl Arrow {
    /// An arc whose middle is `bend` to the left of the straight line.
    pub(crate) fn arc(from: Outline, to: Outline, bend: f64) -> Self {
        let (start, end) = (from.rect.center, to.rect.center);
        let lift = (end - start).unit().left() * (bend * 4.0 / 3.0);
        let controls = [0.25, 0.75].map(|fraction| start.towards(end, fraction) + lift);
        Self::clipped(vec![Cubic([start, controls[0], controls[1], end])], from, to)
    }

    /// A loop that points in the direction `angle` and stands `height` off its node.
    pub(crate) fn self_loop(node: Outline, angle: f64, height: f64) -> Self {
        let outwards = Point::at_angle(angle);
        let rim = node.rim(outwards);
        let spread = (9.0 / rim.distance(node.rect.center).max(9.0)).asin().min(0.6);
        let foot = |turn: f64| node.rim(Point::at_angle(angle + turn));
        let (top, side) = (rim + outwards * (height * 1.35), outwards.left() * (height * 0.85));
        let curve = Cubic([foot(-spread), top + side, top - side, foot(spread)]);
        Self::clipped(vec![curve], node, node)
    }

    /// A line by way of `corners`, each rounded off over at most `rounding` on either side.
    pub(crate) fn through(from: Outline, corners: &[Point], to: Outline, rounding: f64) -> Self {
        let mut curves = Vec::new();
        let mut pen = from.rect.center;
        for (index, &corner) in corners.iter().enumerate() {
            let next = corners.get(index + 1).copied().unwrap_or(to.rect.center);
            let near = |other: Point| corner + (other - corner).unit() * rounding.min(corner.distance(other) / 2.0);
            let (before, after) = (near(pen), near(next));
            curves.push(Cubic::line(pen, before));
            curves.push(Cubic([before, before.towards(corner, 0.67), after.towards(corner, 0.67), after]));
            pen = after;
        }
        curves.push(Cubic::line(pen, to.rect.center));
        Self::clipped(curves, from, to)
    }

    /// The short arrow that marks an initial node.
    pub(crate) fn entry(node: Outline) -> Self {
        let back = |distance| node.rim(Point::new(-1.0, 0.0)) - Point::new(distance, 0.0);
        let line = Cubic::line(back(ENTRY_LENGTH), back(TIP_GAP + HEAD_LENGTH));
        Self { curves: vec![line], tip: back(TIP_GAP) }
    }

    /// Cuts away what lies inside the two nodes, and makes room for the head.
    fn clipped(curves: Vec<Cubic>, from: Outline, to: Outline) -> Self {
        let whole = Self { curves, tip: to.rect.center };
        let start = bisect(0.0, 0.5, |t| from.distance(whole.at(t)) < 0.0);
        let end = bisect(1.0, start.max(0.3), |t| to.distance(whole.at(t)) < TIP_GAP);
        let tip = whole.at(end);
        let neck = bisect(end, start.midpoint(end), |t| whole.at(t).distance(tip) < HEAD_LENGTH);
        let ((first, start), (last, neck)) = (whole.locate(start), whole.locate(neck.max(start)));
        let part = |index: usize| {
            let from = if index == first { start } else { 0.0 };
            whole.curves[index].between(from, if index == last { neck } else { 1.0 })
        };
        Self { curves: (first..=last).map(part).collect(), tip }
    }

    /// The curve on which `t` falls, and the parameter on that curve.
    fn locate(&self, t: f64) -> (usize, f64) {
        let scaled = t.clamp(0.0, 1.0) * self.curves.len() as f64;
        let index = (scaled as usize).min(self.curves.len() - 1);
        (index, scaled - index as f64)
    }

    /// The point at `t`, from 0 at the tail to 1 where the head begins.
    pub fn at(&self, t: f64) -> Point {
        let (index, t) = self.locate(t);
        self.curves[index].at(t)
    }

    /// The `t` of the point that is as far from the tail as from the tip.
    pub fn middle(&self) -> f64 {
        let tail = self.at(0.0);
        bisect(0.3, 0.8, |t| self.at(t).distance(tail) < self.at(t).distance(self.tip))
    }

    pub fn curves(&self) -> &[Cubic] {
        &self.curves
    }

    /// The head's corners, the tip first.
    pub fn head(&self) -> [Point; 3] {
        let forwards = (self.tip - self.at(1.0)).unit();
        let (base, side) = (self.tip - forwards * HEAD_LENGTH, forwards.left() * HEAD_HALF_WIDTH);
        [self.tip, base + side, base - side]
    }

    /// The line as SVG path data.
    pub fn line_path(&self) -> String {
        let start = self.at(0.0);
        let mut path = format!("M{:.1} {:.1}", start.x, start.y);
        for Cubic([_, a, b, c]) in &self.curves {
            let _ = write!(path, "C{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}", a.x, a.y, b.x, b.y, c.x, c.y);
        }
        path
    }

    /// The head as SVG path data.
    pub fn head_path(&self) -> String {
        let [a, b, c] = self.head();
        format!("M{:.1} {:.1}L{:.1} {:.1} {:.1} {:.1}Z", a.x, a.y, b.x, b.y, c.x, c.y)
    }
}

/// An arrow as straight segments, for collision tests.
pub(crate) struct Polyline {
    points: Vec<Point>,
    pub bounds: Rect,
}

impl Polyline {
    pub fn of(arrow: &Arrow) -> Self {
        let steps = if arrow.curves.len() == 1 { 14 } else { 3 * arrow.curves.len() };
        let samples = (0..=steps).map(|step| arrow.at(step as f64 / steps as f64));
        let points: Vec<_> = samples.chain([arrow.tip]).collect();
        Self { bounds: Rect::around(points.iter().copied()).grown(0.5), points }
    }

    fn segments(&self) -> impl Iterator<Item = (Point, Point)> {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|(from, to)| from.distance(to)).sum()
    }

    pub fn meets(&self, rect: Rect) -> bool {
        self.bounds.overlaps(rect) && self.segments().any(|(from, to)| rect.meets_segment(from, to))
    }

    pub fn crosses(&self, other: &Self) -> bool {
        let splits = |(a, b): (Point, Point), (c, d): (Point, Point)| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        self.bounds.overlaps(other.bounds)
            && self
                .segments()
                .filter(|&(from, to)| other.bounds.meets_segment(from, to))
                .any(|mine| other.segments().any(|theirs| splits(mine, theirs) && splits(theirs, mine)))
    }

    /// The tail, the middle and the tip: two arrows that share one are hard to tell apart.
    pub fn landmarks(&self) -> [Point; 3] {
        let last = self.points.len() - 1;
        [self.points[0], self.points[(last - 1) / 2], self.points[last]]
    }
}
