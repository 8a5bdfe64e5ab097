//! Edges and labels, for nodes that stand still.
//!
//! Edges are drawn one by one. Each takes the cheapest of a few shapes that keeps clear of the
//! nodes and of the labels so far, and puts its label on a free spot beside it.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_6};

use crate::arrow::Polyline;
use crate::geometry::Outline;
use crate::{Arrow, Edge, Graph, Layout, Point, Rect, Route, Size, detour};

const NODE_CLEARANCE: f64 = 5.0;
const LABEL_CLEARANCE: f64 = 2.0;
const MARGIN: f64 = 6.0;
/// Past this many edges, crossings are beyond help and not worth counting.
const MOST_EDGES_TO_UNTANGLE: usize = 48;

// Costs, in units of length.
const CROSSING: f64 = 45.0;
const CROWDING: f64 = 60.0;
const LOST_LABEL: f64 = 1000.0;

/// Whether loops pick their place before the other edges or after.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Loops {
    First,
    Last,
}

/// The layout, and how untidy it is.
pub(crate) fn route(graph: &Graph, positions: &[Point], loops: Loops) -> (Layout, f64) {
    let mut board = Board::new(graph, positions);
    let initial = board.nodes.iter().zip(&graph.nodes).filter(|(_, node)| node.initial);
    let entries: Vec<_> = initial.map(|(&outline, _)| Arrow::entry(outline)).collect();
    board.lines.extend(entries.iter().map(Polyline::of));

    let mut order: Vec<_> = graph.edges.iter().enumerate().collect();
    order.sort_by_key(|(_, edge)| {
        let length = positions[edge.from.0].distance(positions[edge.to.0]);
        (edge.bend.is_none(), edge.is_loop() == (loops == Loops::Last), length as u64)
    });
    let mut untidiness = 0.0;
    let mut arrows = vec![None; graph.edges.len()];
    for (index, edge) in order {
        let choice = board.choose(edge);
        untidiness += choice.cost;
        arrows[index] = Some(choice.arrow.clone());
        board.draw(index, choice);
    }
    let arrows: Vec<Arrow> = arrows.into_iter().flatten().collect();
    board.rehouse_labels(&arrows);

    let nodes: Vec<_> = board.nodes.iter().map(|outline| outline.rect).collect();
    let lines = board.lines.iter().map(|line| line.bounds);
    let everything = nodes.iter().chain(board.labels.iter().flatten()).copied().chain(lines);
    let bounds = Rect::around(everything.flat_map(Rect::corners)).grown(MARGIN);
    let edges = arrows.into_iter().zip(board.labels).map(|(arrow, label)| Route { arrow, label });
    (Layout { nodes, edges: edges.collect(), entries, bounds }, untidiness)
}

/// What has been drawn so far.
struct Board<'a> {
    graph: &'a Graph,
    joined: BTreeSet<(usize, usize)>,
    nodes: Vec<Outline>,
    lines: Vec<Polyline>,
    labels: Vec<Option<Rect>>,
}

struct Choice {
    arrow: Arrow,
    line: Polyline,
    label: Option<Rect>,
    cost: f64,
}

impl<'a> Board<'a> {
    fn new(graph: &'a Graph, positions: &[Point]) -> Self {
        let nodes = graph
            .nodes
            .iter()
            .zip(positions)
            .map(|(node, &center)| Outline { rect: Rect::new(center, node.size), corner_radius: node.corner_radius });
        Self {
            graph,
            joined: graph.edges.iter().map(|edge| (edge.from.0, edge.to.0)).collect(),
            nodes: nodes.collect(),
            lines: Vec::new(),
            labels: vec![None; graph.edges.len()],
        }
    }

    fn choose(&self, edge: &Edge) -> Choice {
        let (from, to) = (self.nodes[edge.from.0], self.nodes[edge.to.0]);
        let shape = |bend: f64, height: f64| match edge.is_loop() {
            true => Arrow::self_loop(from, bend, height),
            false => Arrow::arc(from, to, bend),
        };
        let options = self.options(edge);
        let mut best: Option<Choice> = None;
        for &(cost, bend, height) in &options {
            let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.cost);
            if cost >= to_beat {
                break;
            }
            best = self.weigh(edge, shape(bend, height), cost, to_beat).or(best);
        }
        best.or_else(|| self.detour(edge)).unwrap_or_else(|| {
            let arrow = shape(options[0].1, options[0].2);
            Choice { line: Polyline::of(&arrow), arrow, label: None, cost: LOST_LABEL }
        })
    }

    /// The shapes to try, cheapest first, as cost, bend and (for a loop) height.
    fn options(&self, edge: &Edge) -> Vec<(f64, f64, f64)> {
        const LOOP_HEIGHT: f64 = 22.0;
        if let Some(bend) = edge.bend {
            return vec![(0.0, bend, LOOP_HEIGHT)];
        }
        if edge.is_loop() {
            let hours = [0, 6, 3, 1, 11, 5, 7, 2, 4, 10, 8, 9].into_iter().zip(0..);
            let at_height = |(extra, height): (f64, f64)| {
                hours.clone().map(move |(hour, rank)| {
                    (extra + 3.0 * f64::from(rank), f64::from(hour) * FRAC_PI_6 - FRAC_PI_2, height)
                })
            };
            return [(0.0, LOOP_HEIGHT), (40.0, 38.0), (80.0, 12.0)].into_iter().flat_map(at_height).collect();
        }
        // Each edge of a two-way pair bends to its own left, and so away from the other.
        let two_way = self.joined.contains(&(edge.to.0, edge.from.0));
        let straight = (!two_way).then_some((0.0, 0.0, 0.0));
        let bends = [12.0, 24.0, 38.0, 54.0, 74.0, 100.0, 135.0].into_iter();
        let arcs = bends.flat_map(|bend| [(bend * 0.6, bend, 0.0), (bend * 0.6 + 4.0, -bend, 0.0)]);
        straight.into_iter().chain(arcs).collect()
    }

    /// The nodes that `edge` must keep clear of.
    fn obstacles(&self, edge: &Edge) -> impl Iterator<Item = Rect> {
        let others = self.nodes.iter().enumerate().filter(|&(node, _)| node != edge.from.0 && node != edge.to.0);
        others.map(|(_, outline)| outline.rect.grown(NODE_CLEARANCE))
    }

    /// The choice of this arrow, unless it runs into a node or costs `to_beat` or more.
    fn weigh(&self, edge: &Edge, arrow: Arrow, mut cost: f64, to_beat: f64) -> Option<Choice> {
        let line = Polyline::of(&arrow);
        if self.obstacles(edge).any(|obstacle| line.meets(obstacle)) {
            return None;
        }
        let covered = self.labels.iter().flatten().filter(|label| line.meets(label.grown(LABEL_CLEARANCE)));
        cost += LOST_LABEL / 2.0 * covered.count() as f64;
        let untangle = self.graph.edges.len() <= MOST_EDGES_TO_UNTANGLE;
        let [tail, middle, tip] = line.landmarks();
        for other in &self.lines {
            let [other_tail, other_middle, other_tip] = other.landmarks();
            let near = |(a, b): (Point, Point)| (a.x - b.x).abs() < 7.0 && (a.y - b.y).abs() < 7.0;
            let ends = [(tip, other_tip), (tip, other_tail), (tail, other_tip)];
            if near((middle, other_middle)) || untangle && ends.into_iter().any(near) {
                cost += CROWDING;
            }
            if untangle && line.crosses(other) {
                cost += CROSSING;
            }
            if cost >= to_beat {
                return None;
            }
        }
        let spot = edge.label.map(|size| self.label_spot(&arrow, &line, size));
        cost += spot.map_or(0.0, |spot| spot.map_or(LOST_LABEL, |(_, cost)| cost));
        let label = spot.flatten().map(|(label, _)| label);
        (cost < to_beat).then_some(Choice { arrow, line, label, cost })
    }

    fn detour(&self, edge: &Edge) -> Option<Choice> {
        if edge.is_loop() || edge.bend.is_some() {
            return None;
        }
        let (from, to) = (self.nodes[edge.from.0], self.nodes[edge.to.0]);
        let obstacles: Vec<_> = self.obstacles(edge).map(|obstacle| obstacle.grown(0.5)).collect();
        // Detours take turns at three distances, so that they do not all merge into one line.
        let berth = 4.0 + 3.0 * (self.lines.len() % 3) as f64;
        let corners = detour::corners(from.rect.center, to.rect.center, &obstacles, berth)?;
        [60.0, 24.0, 8.0, 0.5].into_iter().find_map(|rounding| {
            let arrow = Arrow::through(from, &corners, to, rounding);
            let cost = Polyline::of(&arrow).length() / 2.0;
            self.weigh(edge, arrow, cost, f64::INFINITY)
        })
    }

    /// The best free spot beside the arrow, and its cost: near the middle, and outside the bend.
    fn label_spot(&self, arrow: &Arrow, line: &Polyline, size: Size) -> Option<(Rect, f64)> {
        let (tail, neck) = (arrow.at(0.0), arrow.at(1.0));
        let bulge = (neck - tail).unit().cross(arrow.at(0.5) - tail);
        let outside = if bulge > 1.0 || bulge > -1.0 && neck.x < tail.x { -1.0 } else { 1.0 };
        let middle = arrow.middle();
        let shifts = [0.0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3];
        let spots = [outside, -outside].into_iter().flat_map(|side| shifts.map(|shift| (side, shift)));
        let mut free = spots.filter_map(|(side, shift): (f64, f64)| {
            let t = middle + shift;
            let normal = (arrow.at(t + 0.02) - arrow.at(t - 0.02)).unit().left() * side;
            // The box touches the tangent with a corner or, where that is nearly level or
            // upright, with the middle of a side.
            let lean = |part: f64| ((part.abs() - 0.12) * 5.0).clamp(0.0, 1.0).copysign(part);
            let half = size.half();
            let corner = Point::new(half.x * lean(normal.x), half.y * lean(normal.y));
            let overhang = normal.x.abs() * (half.x - corner.x.abs()) + normal.y.abs() * (half.y - corner.y.abs());
            let label = Rect::new(arrow.at(t) + corner + normal * (overhang + 2.0 * LABEL_CLEARANCE), size);
            let cost = shift.abs() * 40.0 + if side == outside { 0.0 } else { 8.0 };
            (!line.meets(label.grown(1.0)) && self.is_free(label)).then_some((label, cost))
        });
        free.next()
    }

    fn is_free(&self, label: Rect) -> bool {
        let room = label.grown(LABEL_CLEARANCE);
        !self.nodes.iter().any(|node| node.rect.overlaps(room))
            && !self.labels.iter().flatten().any(|other| other.grown(LABEL_CLEARANCE).overlaps(room))
            && !self.lines.iter().any(|line| line.meets(room))
    }

    /// Adds an edge. A label in its way loses its spot.
    fn draw(&mut self, index: usize, choice: Choice) {
        for label in &mut self.labels {
            label.take_if(|label| choice.line.meets(label.grown(LABEL_CLEARANCE)));
        }
        self.labels[index] = choice.label;
        self.lines.push(choice.line);
    }

    /// Gives each label without a spot another try.
    fn rehouse_labels(&mut self, arrows: &[Arrow]) {
        for (index, (edge, arrow)) in self.graph.edges.iter().zip(arrows).enumerate() {
            if let (Some(size), None) = (edge.label, self.labels[index]) {
                let spot = self.label_spot(arrow, &Polyline::of(arrow), size);
                self.labels[index] = spot.map(|(label, _)| label);
            }
        }
    }
}
