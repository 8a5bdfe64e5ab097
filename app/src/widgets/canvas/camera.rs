//! Which part of the drawing is in view. Places on the stage are in sixteenths of a rem.

use horae_layout::{Point, Rect, Size};

const SMALLEST_ZOOM: f64 = 0.1;
const LARGEST_ZOOM: f64 = 4.0;
/// Fitting enlarges a small drawing no more than this.
const USUAL_ZOOM: f64 = 1.3;
const MARGIN: f64 = 24.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point of the drawing at the stage's top left.
    pub corner: Point,
    pub zoom: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { corner: Point::default(), zoom: USUAL_ZOOM }
    }
}

impl Camera {
    pub fn fitting(bounds: Rect, room: Size) -> Self {
        let zoom = bounds.grown(MARGIN).size.scale_to_fit(room).clamp(SMALLEST_ZOOM, USUAL_ZOOM);
        Self { corner: bounds.center - middle(room) * (1.0 / zoom), zoom }
    }

    pub fn to_drawing(self, place: Point) -> Point {
        self.corner + place * (1.0 / self.zoom)
    }

    pub fn to_stage(self, point: Point) -> Point {
        (point - self.corner) * self.zoom
    }

    pub fn view(self, room: Size) -> Rect {
        Rect::new(self.to_drawing(middle(room)), Size::new(room.width / self.zoom, room.height / self.zoom))
    }

    /// Zooms by `factor`, and brings what was at `from` on the stage to `to`.
    pub fn carry(&mut self, from: Point, to: Point, factor: f64) {
        let held = self.to_drawing(from);
        self.zoom = (self.zoom * factor).clamp(SMALLEST_ZOOM, LARGEST_ZOOM);
        self.corner = held - to * (1.0 / self.zoom);
    }
}

pub fn middle(room: Size) -> Point {
    Point::new(room.width / 2.0, room.height / 2.0)
}
