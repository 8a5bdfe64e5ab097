//! A time axis, and the message sequence chart that is drawn on it.

mod axis;
mod chart;

pub use axis::{Axis, Ruler, use_axis, use_axis_seeking};
pub use chart::Chart;
