//! Points and upright rectangles.

use std::ops::{Add, Mul, Sub};

/// A position, or the step between two.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn at_angle(radians: f64) -> Self {
        Self::new(radians.cos(), radians.sin())
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub(crate) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The same direction with length 1; rightwards where there is no direction.
    pub(crate) fn unit(self) -> Self {
        match self.length() {
            length if length > 1e-9 => self * (1.0 / length),
            _ => Self::new(1.0, 0.0),
        }
    }

    /// A quarter turn to the left, as seen on the page.
    pub(crate) fn left(self) -> Self {
        Self::new(self.y, -self.x)
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub(crate) fn towards(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

impl Size {
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }

    /// The factor by which this must be scaled to just fit in `room`.
    pub fn scale_to_fit(self, room: Self) -> f64 {
        (room.width / self.width.max(1.0)).min(room.height / self.height.max(1.0))
    }

    pub(crate) fn half(self) -> Point {
        Point::new(self.width / 2.0, self.height / 2.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub center: Point,
    pub size: Size,
}

impl Rect {
    pub const fn new(center: Point, size: Size) -> Self {
        Self { center, size }
    }

    /// The smallest rectangle that holds all the points.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), |(low, high), point| {
            (Point::new(low.x.min(point.x), low.y.min(point.y)), Point::new(high.x.max(point.x), high.y.max(point.y)))
        });
        Self::new(low.towards(high, 0.5), Size::new(high.x - low.x, high.y - low.y))
    }

    pub fn top_left(self) -> Point {
        self.center - self.size.half()
    }

    pub fn bottom_right(self) -> Point {
        self.center + self.size.half()
    }

    pub(crate) fn corners(self) -> [Point; 4] {
        let (low, high) = (self.top_left(), self.bottom_right());
        [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
    }

    /// This rectangle with `margin` added on every side.
    pub fn grown(self, margin: f64) -> Self {
        let Size { width, height } = self.size;
        Self::new(self.center, Size::new(width + 2.0 * margin, height + 2.0 * margin))
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Self::new(point, Size::default()))
    }

    pub fn overlaps(self, other: Self) -> bool {
        let (apart, reach) = (self.center - other.center, self.size.half() + other.size.half());
        apart.x.abs() < reach.x && apart.y.abs() < reach.y
    }

    /// Whether the segment enters this rectangle: no axis, nor the segment's normal, separates them.
    pub(crate) fn meets_segment(self, from: Point, to: Point) -> bool {
        let (half, along) = (self.size.half(), (to - from) * 0.5);
        let apart = from + along - self.center;
        apart.x.abs() < half.x + along.x.abs()
            && apart.y.abs() < half.y + along.y.abs()
            && along.cross(apart).abs() <= half.x * along.y.abs() + half.y * along.x.abs()
    }
}

/// A node's outline: a rectangle with rounded corners, of which a circle is the extreme.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    pub rect: Rect,
    pub corner_radius: f64,
}

impl Outline {
    /// How far outside the point is; negative inside.
    pub fn distance(self, point: Point) -> f64 {
        let (apart, half) = (point - self.rect.center, self.rect.size.half());
        let x = apart.x.abs() - half.x + self.corner_radius;
        let y = apart.y.abs() - half.y + self.corner_radius;
        Point::new(x.max(0.0), y.max(0.0)).length() + x.max(y).min(0.0) - self.corner_radius
    }

    /// Where a ray from the centre leaves.
    pub fn rim(self, direction: Point) -> Point {
        let far = self.rect.center + direction * self.rect.size.half().length();
        let along = |fraction| self.rect.center.towards(far, fraction);
        along(bisect(0.0, 1.0, |fraction| self.distance(along(fraction)) < 0.0))
    }
}

/// Where `holds` stops holding, on the way from `inside` to `outside`.
pub(crate) fn bisect(mut inside: f64, mut outside: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..14 {
        let middle = (inside + outside) / 2.0;
        *(if holds(middle) { &mut inside } else { &mut outside }) = middle;
    }
    outside
}
