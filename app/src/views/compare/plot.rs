//! Box plots and scaling plots, as SVG text.
//!
//! The picture carries the colours of print as attributes, so that it stands alone as a file. In the page,
//! `plot.css` overrides them with those of the theme.

mod picture;
mod scale;

use horae_engine::experiments::Statistics;
use horae_layout::Size;

use crate::ui::wording::figure;
use picture::{Anchor, Picture, text_width};
use scale::Scale;

const WIDEST_BOX: f64 = 46.0;
/// The series of a scaling plot stand this far apart, so that their bars do not hide each other.
const WIDEST_DODGE: f64 = 11.0;
/// Outliers nearer to each other than this could not be clicked apart. The more extreme is kept.
const OUTLIER_PITCH: f64 = 7.0;
/// A solid marker whose centre is this far from an outlier's leaves it in sight.
const CLEARANCE: f64 = 10.5;
const LINE_HEIGHT: f64 = 19.0;

pub(super) struct Plot {
    pub title: String,
    pub x_title: String,
    /// The title with its unit.
    pub x_label: String,
    pub y_label: String,
    pub logarithmic: bool,
    /// Lines through the means, where there would be boxes.
    pub scaling: bool,
    pub series: Vec<Series>,
    pub places: Vec<Place>,
    pub cells: Vec<Cell>,
}

pub(super) struct Series {
    pub title: String,
    /// Picks the colour, the marker and the dashes.
    pub style: usize,
}

/// A place on the horizontal axis.
pub(super) struct Place {
    pub label: String,
    /// What a scaling plot spaces it by.
    pub position: f64,
}

/// The runs of one series at one place.
pub(super) struct Cell {
    pub place: usize,
    pub series: usize,
    pub statistics: Statistics,
}

/// The rectangle within the axes.
#[derive(Clone, Copy)]
struct Area {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
    scale: Scale,
}

impl Area {
    fn y(self, value: f64) -> f64 {
        self.bottom - self.scale.share(value) * (self.bottom - self.top)
    }
}

impl Plot {
    /// For the page if `interactive`, where outliers are buttons with a `data-run`; otherwise for a file.
    pub fn svg(&self, size: Size, interactive: bool) -> String {
        let mut picture = Picture::new(size, &self.title, interactive);
        let scale = Scale::holding(&self.values(), self.logarithmic);
        let widest = scale.ticks().iter().flat_map(|tick| &tick.label).map(|it| text_width(it)).fold(0.0, f64::max);
        let (left, right) = (widest + 38.0, size.width - 12.0);
        let top = self.legend(&mut picture, right) + 20.0;
        let pitch = (right - left) / self.places.len().max(1) as f64;
        let slot = (pitch * 0.84 / self.series.len().max(1) as f64).min(if self.scaling {
            WIDEST_DODGE
        } else {
            WIDEST_BOX * 2.0
        });
        picture.fit_markers(if self.scaling { f64::INFINITY } else { slot });
        let names_boxes = !self.scaling && self.series.iter().all(|series| text_width(&series.title) + 4.0 < slot);
        let bottom = size.height - 48.0 - if names_boxes { LINE_HEIGHT } else { 0.0 };
        let area = Area { left, right, top, bottom, scale };
        self.axes(&mut picture, area, size);

        let mut free_from = 0.0;
        for (index, place) in self.places.iter().enumerate() {
            let (x, half) = (self.x(area, index), text_width(&place.label) / 2.0);
            if self.scaling {
                picture.rule(&format!("M{x:.1} {bottom:.1}v5"));
            } else if index > 0 {
                picture.grid(&format!("M{:.1} {top:.1}V{bottom:.1}", x - pitch / 2.0));
            }
            if x - half >= free_from {
                picture.text(x, size.height - 34.0, Anchor::Middle, &place.label);
                free_from = x + half + 4.0;
            }
        }
        for (index, series) in self.series.iter().enumerate() {
            let offset = (index as f64 - (self.series.len() - 1) as f64 / 2.0) * slot;
            let cells = self.cells.iter().filter(|cell| cell.series == index);
            let cells: Vec<_> = cells.map(|cell| (self.x(area, cell.place) + offset, cell)).collect();
            picture.series(series.style, |picture| match self.scaling {
                true => self.curve(picture, area, &cells),
                false => cells.iter().for_each(|&(x, cell)| self.boxed(picture, area, x, slot, cell)),
            });
            for (x, cell) in cells {
                if names_boxes {
                    picture.text(x, bottom + 14.0, Anchor::Middle, &series.title);
                }
                if let Some(paper) = cell.statistics.paper.map(|paper| paper.mean) {
                    let aside = if self.scaling { 0.0 } else { (slot * 0.34).clamp(CLEARANCE, WIDEST_BOX / 2.0) };
                    let title = format!("The paper’s {}: mean {paper}", self.name(cell));
                    picture.series(series.style, |picture| {
                        picture.titled(&title, |picture| picture.star(x + aside, area.y(paper)))
                    });
                }
            }
        }
        picture.finish()
    }

    /// All that the vertical axis must hold.
    fn values(&self) -> Vec<f64> {
        let mut values = Vec::new();
        for Cell { statistics, .. } in &self.cells {
            values.extend(if self.scaling { &statistics.quartiles[1..4] } else { &statistics.quartiles[..] });
            values.extend(statistics.paper.iter().map(|paper| paper.mean).chain([statistics.mean]));
        }
        values
    }

    fn x(&self, area: Area, place: usize) -> f64 {
        let share = match self.places.as_slice() {
            [first, .., last] if self.scaling => {
                0.1 + 0.8 * (self.places[place].position - first.position) / (last.position - first.position)
            }
            places => (place as f64 + 0.5) / places.len() as f64,
        };
        area.left + share * (area.right - area.left)
    }

    /// Draws the keys, and tells how far down they go.
    fn legend(&self, picture: &mut Picture, right: f64) -> f64 {
        const LEFT: f64 = 8.0;
        const KEY: f64 = 32.0;
        let (mut x, mut y) = (LEFT, 14.0);
        let mut place = |width: f64, gap: f64| {
            if x > LEFT && x + width > right {
                (x, y) = (LEFT, y + LINE_HEIGHT);
            }
            x += width + gap;
            (x - width - gap, y)
        };
        for series in &self.series {
            let (x, y) = place(KEY + text_width(&series.title), 14.0);
            picture.series(series.style, |picture| {
                match self.scaling {
                    true => picture.dashed(&format!("M{x:.1} {y:.1}h28")),
                    false => picture.shaded(x + 2.0, y - 7.0, 24.0, 14.0),
                }
                picture.marker(x + 14.0, y);
            });
            picture.text(x + KEY, y, Anchor::Start, &series.title);
        }
        if self.cells.iter().any(|cell| cell.statistics.paper.is_some()) {
            let (x, y) = place(18.0 + text_width("The paper’s mean"), 14.0);
            picture.star(x + 7.0, y);
            picture.text(x + 18.0, y, Anchor::Start, "The paper’s mean");
        }
        let notes = match self.scaling {
            true => ["Markers: means.", "Bars: first to third quartile."],
            false => ["Boxes: quartiles. Whiskers: 1.5 IQR.", "Solid markers: means. Hollow: outliers."],
        };
        let whole = notes.join(" ");
        let lines = if LEFT + text_width(&whole) <= right { vec![whole.as_str()] } else { notes.to_vec() };
        for line in lines {
            let (x, y) = place(text_width(line), right);
            picture.note(x, y, line);
        }
        y
    }

    fn axes(&self, picture: &mut Picture, area: Area, size: Size) {
        let Area { left, right, top, bottom, scale } = area;
        for tick in scale.ticks() {
            let y = area.y(tick.value);
            picture.rule(&format!("M{left:.1} {y:.1}h{}", if tick.label.is_some() { -5 } else { -3 }));
            if let Some(label) = tick.label {
                picture.grid(&format!("M{left:.1} {y:.1}H{right:.1}"));
                picture.text(left - 8.0, y, Anchor::End, &label);
            }
        }
        picture.rule(&format!("M{left:.1} {top:.1}V{bottom:.1}H{right:.1}"));
        if let Some(share) = scale.gap() {
            picture.rule(&format!("M{:.1} {:.1}l10-4m-10 8l10-4", left - 5.0, bottom - share * (bottom - top)));
        }
        picture.text(f64::midpoint(left, right), size.height - 13.0, Anchor::Middle, &self.x_label);
        picture.text(12.0, f64::midpoint(top, bottom), Anchor::Upwards, &self.y_label);
    }

    fn name(&self, cell: &Cell) -> String {
        format!("{}, {} {}", self.series[cell.series].title, self.x_title, self.places[cell.place].label)
    }

    fn description(&self, cell: &Cell) -> String {
        let [_, low, median, high, _] = cell.statistics.quartiles.map(figure);
        format!(
            "{}: mean {}, median {median}, quartiles {low} and {high}",
            self.name(cell),
            figure(cell.statistics.mean)
        )
    }

    fn boxed(&self, picture: &mut Picture, area: Area, x: f64, slot: f64, cell: &Cell) {
        let width = (slot * 0.76).min(WIDEST_BOX);
        let [_, low, median, high, _] = cell.statistics.quartiles.map(|value| area.y(value));
        let mean = area.y(cell.statistics.mean);
        let meets_outlier = cell.statistics.outliers.iter().any(|&(value, _)| (area.y(value) - mean).abs() < CLEARANCE);
        picture.titled(&self.description(cell), |picture| {
            for (from, to) in [low, high].into_iter().zip(cell.statistics.whiskers) {
                picture.line(
                    &format!("M{x:.1} {from:.1}V{:.1}m{:.1} 0h{:.1}", area.y(to), -width / 4.0, width / 2.0),
                    1.0,
                );
            }
            picture.shaded(x - width / 2.0, high, width, low - high);
            picture.line(&format!("M{:.1} {median:.1}h{width:.1}", x - width / 2.0), 2.25);
            picture.marker(if meets_outlier { x - CLEARANCE } else { x }, mean);
        });
        // From the extremes inwards, so that those are the ones kept.
        let mut outliers = cell.statistics.outliers.clone();
        outliers.sort_by_key(|&(value, _)| -(area.y(value) - median).abs() as i64);
        let mut drawn: Vec<(f64, _)> = Vec::new();
        for (value, run) in outliers {
            if drawn.iter().all(|other| (area.y(other.0) - area.y(value)).abs() >= OUTLIER_PITCH) {
                drawn.insert(drawn.partition_point(|other| other.0 > value), (value, run));
            }
        }
        picture.outliers(|picture| {
            for (rank, (value, run)) in drawn.into_iter().enumerate() {
                let label = format!("{}: a run at {}", self.name(cell), figure(value));
                picture.outlier(x, area.y(value), run, &label, rank == 0);
            }
        });
    }

    fn curve(&self, picture: &mut Picture, area: Area, cells: &[(f64, &Cell)]) {
        let points: Vec<_> =
            cells.iter().map(|(x, cell)| format!("{x:.1} {:.1}", area.y(cell.statistics.mean))).collect();
        if points.len() > 1 {
            picture.dashed(&format!("M{}", points.join("L")));
        }
        for &(x, cell) in cells {
            let [_, low, _, high, _] = cell.statistics.quartiles.map(|value| area.y(value));
            picture.titled(&self.description(cell), |picture| {
                picture.line(&format!("M{:.1} {low:.1}h6m-3 0V{high:.1}m-3 0h6", x - 3.0), 1.0);
                picture.marker(x, area.y(cell.statistics.mean));
            });
        }
    }
}
