//! An automaton as a figure: labelled in a [`Sketch`], then laid out in a [`Picture`].

pub(super) mod dot;
mod measure;
pub(super) mod svg;
pub(super) mod tikz;

use horae_layout::{Arrangement, Arrow, Edge, Graph, Layout, Node, NodeId, Point, Rect, Size};
use rustc_hash::FxHashMap;

use super::ExportError;
use super::math::Math;
use crate::logic::{Formula, Verdict};
use crate::model::{Drawing, DrawingError, DrawnState, DrawnTransition};
use measure::{width_of, wrapped};

/// Layout costs about the square of the transitions.
pub(super) const MAX_STATES: usize = 100;
pub(super) const MAX_TRANSITIONS: usize = 400;

/// A position or a bend beyond this is left to the layout.
const MAX_COORDINATE: f64 = 20_000.0;

const FONT_SIZE: f64 = 15.0;
const LINE_HEIGHT: f64 = 19.0;
const STATE_HEIGHT: f64 = 36.0;

/// In ems: the lines of a guard, and those of the legend.
const GUARD_WIDTH: f64 = 14.0;
const LEGEND_WIDTH: f64 = 44.0;

/// A guard with more lines goes in the legend.
const MAX_GUARD_LINES: usize = 4;

/// The shape that the layout aims for, which suits a slide or a page.
const ROOM: Size = Size::new(1100.0, 600.0);

pub(super) struct Sketch {
    states: Vec<SketchedState>,
    transitions: Vec<SketchedTransition>,
}

struct SketchedState {
    label: Math,
    verdict: Verdict,
    initial: bool,
    position: Option<Point>,
}

struct SketchedTransition {
    from: usize,
    to: usize,
    guard: Math,
    bend: Option<f64>,
}

impl Sketch {
    pub fn new(drawing: &Drawing, declared: &[&str]) -> Result<Self, DrawingError> {
        let is_near = |coordinate: &f64| coordinate.abs() <= MAX_COORDINATE;
        let state = |state: &DrawnState| SketchedState {
            label: match state.verdict {
                Verdict::Inconclusive => Math::name(&state.name),
                verdict => Math::name(&state.name).then(Math::plain(format!("\u{A0}{}", verdict.symbol()))),
            },
            verdict: state.verdict,
            initial: state.name == drawing.initial,
            position: state.position.filter(|position| position.iter().all(is_near)).map(|[x, y]| Point::new(x, y)),
        };
        let numbers: FxHashMap<_, _> = drawing.states.iter().map(|state| &state.name).zip(0..).collect();
        let number = |name: &String| numbers.get(name).copied().ok_or_else(|| DrawingError::UnknownState(name.clone()));
        let transition = |DrawnTransition { from, to, guard, bend }: &DrawnTransition| {
            let (from, to, guard) = (number(from)?, number(to)?, typeset(guard, declared));
            Ok(SketchedTransition { from, to, guard, bend: bend.filter(is_near) })
        };
        let transitions = drawing.transitions.iter().map(transition).collect::<Result<_, DrawingError>>()?;
        Ok(Self { states: drawing.states.iter().map(state).collect(), transitions })
    }

    /// With the labels that LaTeX will set, so that the layout leaves room for them.
    pub fn within_latex_fonts(mut self) -> Self {
        let labels = self.states.iter_mut().map(|state| &mut state.label);
        for math in labels.chain(self.transitions.iter_mut().map(|transition| &mut transition.guard)) {
            *math = math.within_latex_fonts();
        }
        self
    }

    fn lay_out(&self, labels: &[Vec<Math>]) -> Layout {
        let mut graph = Graph::default();
        for state in &self.states {
            let width = (width_of(&state.label) * FONT_SIZE + 18.0).max(STATE_HEIGHT);
            let mut node = Node::rounded(Size::new(width, STATE_HEIGHT), corner_radius(state.verdict));
            (node.position, node.initial) = (state.position, state.initial);
            graph.add_node(node);
        }
        for (transition, lines) in self.transitions.iter().zip(labels) {
            let mut edge = Edge::new(NodeId(transition.from), NodeId(transition.to)).labelled(size_of(lines));
            edge.bend = transition.bend;
            graph.add_edge(edge);
        }
        graph.lay_out(Arrangement::Compact, ROOM)
    }
}

/// A guard that does not parse is shown as typed.
fn typeset(guard: &str, declared: &[&str]) -> Math {
    Formula::parse_with(guard, declared)
        .map_or_else(|_| Math::name(guard), |formula| Math::formula(&formula, Math::name))
}

fn corner_radius(verdict: Verdict) -> f64 {
    if verdict == Verdict::False { 5.0 } else { STATE_HEIGHT / 2.0 }
}

fn size_of(lines: &[Math]) -> Size {
    let width = lines.iter().map(width_of).fold(0.0, f64::max);
    Size::new(width * FONT_SIZE + 4.0, lines.len() as f64 * LINE_HEIGHT)
}

/// Everything in its place. No guard is lost: one with no room is numbered, and spelt out in a legend.
pub(super) struct Picture {
    states: Vec<(SketchedState, Rect)>,
    arrows: Vec<Arrow>,
    /// Each line of each guard, and its centre.
    labels: Vec<(Math, Point)>,
    /// Each line, and the middle of its left end.
    legend: Vec<(Math, Point)>,
    corner: Point,
    size: Size,
}

impl Picture {
    pub fn new(sketch: Sketch) -> Result<Self, ExportError> {
        if sketch.states.len() > MAX_STATES || sketch.transitions.len() > MAX_TRANSITIONS {
            return Err(ExportError::TooLarge);
        }
        let mut guards: Vec<_> = sketch.transitions.iter().map(|it| wrapped(&it.guard, GUARD_WIDTH)).collect();
        let mut layout = sketch.lay_out(&guards);
        let mut legend = Vec::new();
        let crowded = guards.iter_mut().zip(&sketch.transitions).zip(&layout.edges).filter(|((lines, it), route)| {
            lines.len() > MAX_GUARD_LINES || (route.label.is_none() && width_of(&it.guard) > 2.0)
        });
        for (number, ((lines, transition), _)) in (1..).zip(crowded) {
            *lines = vec![Math::plain(format!("[{number}]"))];
            let entry = Math::plain(format!("[{number}]\u{A0}\u{A0}")).then(transition.guard.clone());
            legend.extend(wrapped(&entry, LEGEND_WIDTH));
        }
        if !legend.is_empty() {
            layout = sketch.lay_out(&guards);
        }

        let mut labels = Vec::new();
        for (lines, route) in guards.into_iter().zip(&layout.edges) {
            let center = route.label.map_or_else(|| route.arrow.at(route.arrow.middle()), |label| label.center);
            labels.extend(stacked(Point::new(center.x, center.y - size_of(&lines).height / 2.0), lines));
        }
        let (bounds, below) = (layout.bounds.grown(10.0), size_of(&legend));
        let corner = bounds.top_left();
        let size = Size::new(bounds.size.width.max(below.width + 28.0), bounds.size.height + below.height);
        Ok(Self {
            states: sketch.states.into_iter().zip(layout.nodes).collect(),
            arrows: layout.edges.into_iter().map(|route| route.arrow).chain(layout.entries).collect(),
            labels,
            legend: stacked(Point::new(corner.x + 14.0, bounds.bottom_right().y - 8.0), legend).collect(),
            corner,
            size,
        })
    }
}

/// `lines`, one below the other from `top`.
fn stacked(top: Point, lines: Vec<Math>) -> impl Iterator<Item = (Math, Point)> {
    let place = move |(row, line)| (line, Point::new(top.x, top.y + (row as f64 + 0.5) * LINE_HEIGHT));
    lines.into_iter().enumerate().map(place)
}
