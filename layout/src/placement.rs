//! Positions for the nodes.

use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

use crate::{Graph, Point, Rect, Size};

/// The least distance between two nodes that the layout places.
const GAP: f64 = 34.0;

/// The nodes' order, before any distance is chosen.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Plan {
    Columns(Vec<Vec<usize>>),
    Rows(Vec<Vec<usize>>),
    Ring,
}

/// How much more than the least room to leave, across and down.
#[derive(Clone, Copy)]
pub(crate) struct Spread(pub f64, pub f64);

impl Plan {
    /// Every node's centre. Pinned nodes stay where they are, and the others give way.
    pub fn positions(&self, graph: &Graph, spread: Spread) -> Vec<Point> {
        let planned = match self {
            Self::Columns(layers) => layered(graph, layers, spread, |point| point),
            Self::Rows(layers) => layered(graph, layers, spread, |point| Point::new(point.y, point.x)),
            Self::Ring => ring(graph, spread),
        };
        let pinned = graph.nodes.iter().filter_map(|node| Some(Rect::new(node.position?, node.size)));
        let mut taken: Vec<Rect> = pinned.collect();
        let place = |(node, planned): (&crate::Node, Point)| {
            node.position.unwrap_or_else(|| {
                let mut rect = Rect::new(planned, node.size);
                while let Some(other) = taken.iter().find(|other| other.grown(GAP / 2.0).overlaps(rect)) {
                    rect.center.y = other.bottom_right().y + GAP + node.size.height / 2.0;
                }
                taken.push(rect);
                rect.center
            })
        };
        graph.nodes.iter().zip(planned).map(place).collect()
    }
}

/// Layers follow each other along x; `turn` swaps the axes for rows.
fn layered(graph: &Graph, layers: &[Vec<usize>], spread: Spread, turn: fn(Point) -> Point) -> Vec<Point> {
    let half = |node: usize| turn(graph.nodes[node].size.half());
    let layer_of = layer_numbers(graph, layers);
    let mut label_room = vec![0.0_f64; layers.len()];
    for edge in &graph.edges {
        let (from, to) = (layer_of[edge.from.0], layer_of[edge.to.0]);
        if let (1, Some(label)) = (from.abs_diff(to), edge.label) {
            let room = &mut label_room[from.min(to)];
            *room = room.max(2.0 * turn(label.half()).x);
        }
    }
    let mut positions = vec![Point::default(); graph.nodes.len()];
    let mut x = 0.0;
    for (layer, label_room) in layers.iter().zip(label_room) {
        let reach = layer.iter().map(|&node| half(node).x).fold(0.0, f64::max);
        let pitch = |node: usize| 2.0 * half(node).y + GAP * spread.1;
        let mut y = -layer.iter().map(|&node| pitch(node)).sum::<f64>() / 2.0;
        for &node in layer {
            positions[node] = turn(Point::new(x + reach, y + pitch(node) / 2.0));
            y += pitch(node);
        }
        x += 2.0 * reach + (label_room + 24.0).max(GAP + 8.0) * spread.0;
    }
    positions
}

/// An ellipse, with the first node on the left.
fn ring(graph: &Graph, spread: Spread) -> Vec<Point> {
    let count = graph.nodes.len().max(2) as f64;
    let largest = graph.nodes.iter().fold(Size::default(), |largest, node| {
        Size::new(largest.width.max(node.size.width), largest.height.max(node.size.height))
    });
    let labels = graph.edges.iter().filter_map(|edge| edge.label);
    let label_room = labels.map(|label| label.width).fold(0.0, f64::max);
    // Neighbours on a circle differ by at least the chord over √2 in one of the two axes.
    let radius = |pitch: f64| pitch * 0.6 / (PI / count).sin();
    let across = radius(largest.width + (GAP + label_room * 0.7) * spread.0);
    let down = radius(largest.height + GAP * spread.1);
    let directions = (0..graph.nodes.len()).map(|node| Point::at_angle(PI + TAU * node as f64 / count));
    directions.map(|direction| Point::new(direction.x * across, direction.y * down)).collect()
}

/// Layers by distance from the first nodes: few and tall.
pub(crate) fn layers_by_distance(graph: &Graph) -> Vec<Vec<usize>> {
    let successors = successors(graph);
    let mut depth = vec![None; graph.nodes.len()];
    for root in roots(graph) {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((node, distance)) = queue.pop_front() {
            if depth[node].is_none() {
                depth[node] = Some(distance);
                queue.extend(successors[node].iter().map(|&next| (next, distance + 1)));
            }
        }
    }
    untangled(graph, &depth.into_iter().flatten().collect::<Vec<_>>())
}

/// Layers by longest path, so that only an edge that closes a cycle points back.
pub(crate) fn layers_by_dependency(graph: &Graph) -> Vec<Vec<usize>> {
    let successors = successors(graph);
    let mut seen = vec![false; graph.nodes.len()];
    let mut finished = Vec::new();
    for root in roots(graph) {
        let mut stack = vec![(root, false)];
        while let Some((node, done)) = stack.pop() {
            if done {
                finished.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                stack.push((node, true));
                stack.extend(successors[node].iter().rev().map(|&next| (next, false)));
            }
        }
    }
    let mut depth = vec![0; graph.nodes.len()];
    let mut settled = vec![false; graph.nodes.len()];
    for &node in finished.iter().rev() {
        settled[node] = true;
        for &next in successors[node].iter().filter(|&&next| !settled[next]) {
            depth[next] = depth[next].max(depth[node] + 1);
        }
    }
    untangled(graph, &depth)
}

fn successors(graph: &Graph) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        successors[edge.from.0].push(edge.to.0);
    }
    successors
}

/// All nodes, the best ones to start from first: initial nodes, then those that no edge enters.
fn roots(graph: &Graph) -> Vec<usize> {
    let mut entered = vec![false; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
        entered[edge.to.0] = true;
    }
    let mut nodes: Vec<_> = (0..graph.nodes.len()).collect();
    nodes.sort_by_key(|&node| (!graph.nodes[node].initial, entered[node]));
    nodes
}

fn layer_numbers(graph: &Graph, layers: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; graph.nodes.len()];
    for (number, layer) in layers.iter().enumerate() {
        layer.iter().for_each(|&node| numbers[node] = number);
    }
    numbers
}

/// Groups the nodes by depth, and orders each layer by the barycentre heuristic.
fn untangled(graph: &Graph, depth: &[usize]) -> Vec<Vec<usize>> {
    let mut layers = vec![Vec::new(); depth.iter().max().map_or(0, |deepest| deepest + 1)];
    let mut neighbours = vec![Vec::new(); depth.len()];
    for (node, &depth) in depth.iter().enumerate() {
        layers[depth].push(node);
    }
    for edge in graph.edges.iter().filter(|edge| depth[edge.from.0] != depth[edge.to.0]) {
        neighbours[edge.from.0].push(edge.to.0);
        neighbours[edge.to.0].push(edge.from.0);
    }
    let mut height = vec![0.0; depth.len()];
    // The first sweep looks only backwards, which alone untangles a tree.
    for sweep in 0..4 {
        for layer in &mut layers {
            for &node in layer.iter() {
                let pulling = neighbours[node].iter().filter(|&&other| sweep > 0 || depth[other] < depth[node]);
                let (sum, count) = pulling.fold((0.0, 0.0), |(sum, count), &other| (sum + height[other], count + 1.0));
                height[node] = sum / f64::max(count, 1.0);
            }
            layer.sort_by(|&a, &b| height[a].total_cmp(&height[b]));
            for (place, &node) in layer.iter().enumerate() {
                height[node] = place as f64 - (layer.len() - 1) as f64 / 2.0;
            }
        }
    }
    layers
}
