//! A graph whose nodes are elements of the page, spread over the room that it has.

use horae_layout::{Arrangement, Arrow, Edge, Graph, Layout, Node, NodeId, Point, Rect, Size};

/// Below this the text would be too small, so the board scrolls.
const LEAST_SCALE: f64 = 0.8;
/// Between the rows and the columns of a tree, before it is stretched.
const PITCH: f64 = 75.0;
const MOST_STRETCH: f64 = 2.8;
/// A graph of so many nodes is drawn larger.
const FEW: usize = 4;
const MARGIN: f64 = 12.0;
/// The least distance between two nodes.
const CLEARANCE: f64 = 5.0;
/// The least length of an arrow.
const REACH: f64 = 24.0;
const CORNER_RADIUS: f64 = 10.0;
/// Routing takes about the square of the number of edges, and more could not be told apart.
pub(super) const MOST_EDGES: usize = 66;

/// Lengths are in sixteenths of the board's em.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Board {
    pub layout: Layout,
    pub size: Size,
    /// Ems to a rem.
    pub scale: f64,
}

impl Board {
    /// `hierarchy` has an edge from each node to those below it. Without one the nodes form a ring.
    pub fn new(sizes: &[Size], edges: &[Edge], hierarchy: Option<&[Edge]>, room: Size) -> Self {
        let edges = if edges.len() > MOST_EDGES { &[] } else { edges };
        let hierarchy = hierarchy.filter(|edges| edges.len() <= MOST_EDGES);
        let upright = hierarchy.and_then(|edges| as_trees(sizes.len(), edges));
        let upright = upright.unwrap_or_else(|| arranged(sizes.len(), hierarchy, room));
        let sideways: Vec<_> = upright.iter().map(|center| Point::new(center.y, center.x)).collect();

        let mut scale = if sizes.len() <= FEW { 1.2 } else { 1.0 };
        loop {
            let size = Size::new(room.width.max(100.0) / scale, room.height.max(100.0) / scale);
            let spreads = [&upright, &sideways].map(|centers| spread(centers, sizes, size));
            if let Some(nodes) = spreads.iter().find(|nodes| is_clear(nodes, edges) || scale < 0.01) {
                return Self { layout: routed(nodes, edges), size, scale: scale.max(LEAST_SCALE) };
            }
            scale *= 0.95;
        }
    }

    /// An arrow that is not one of the edges. It bends to keep off one that joins the same nodes.
    pub fn extra_arrow(&self, from: NodeId, to: NodeId, bends: bool) -> Arrow {
        let edge = Edge::new(from, to);
        routed(&self.layout.nodes, &[if bends { edge.bent(26.0) } else { edge }]).edges.remove(0).arrow
    }

    pub fn style(&self) -> String {
        let Size { width, height } = self.size;
        format!("font-size: {}rem; width: {}em; height: {}em", self.scale, width.floor() / 16.0, height.floor() / 16.0)
    }

    pub fn view_box(&self) -> String {
        format!("0 0 {} {}", self.size.width, self.size.height)
    }

    pub fn node_style(&self, index: usize) -> Option<String> {
        let node = self.layout.nodes.get(index)?;
        let [left, top, width, height] =
            [node.top_left().x, node.top_left().y, node.size.width, node.size.height].map(|length| length / 16.0);
        Some(format!("left: {left}em; top: {top}em; width: {width}em; height: {height}em"))
    }
}

fn arranged(count: usize, hierarchy: Option<&[Edge]>, room: Size) -> Vec<Point> {
    let mut plan = Graph::default();
    (0..count).for_each(|_| _ = plan.add_node(Node::circle(40.0)));
    hierarchy.into_iter().flatten().for_each(|&edge| plan.add_edge(edge));
    let arrangement = if hierarchy.is_some() { Arrangement::Hierarchy } else { Arrangement::Ring };
    plan.lay_out(arrangement, room).nodes.iter().map(|node| node.center).collect()
}

/// A column for each leaf, and each parent above the middle of its children; none unless `edges` make trees.
fn as_trees(count: usize, edges: &[Edge]) -> Option<Vec<Point>> {
    let parents = |node: usize| edges.iter().filter(|edge| edge.to.0 == node).count();
    let children = |node: usize| edges.iter().filter(move |edge| edge.from.0 == node).map(|edge| edge.to.0);
    if edges.is_empty() || (0..count).any(|node| parents(node) > 1) {
        return None;
    }
    let mut pending: Vec<_> = (0..count).rev().filter(|&node| parents(node) == 0).map(|root| (root, 0.0)).collect();
    let (mut centers, mut visited, mut column) = (vec![Point::default(); count], Vec::new(), 0.0);
    while let Some((node, row)) = pending.pop() {
        centers[node] = Point::new(column, row) * PITCH;
        column += f64::from(children(node).next().is_none());
        pending.extend(children(node).rev().map(|child| (child, row + 1.0)));
        visited.push(node);
    }
    for &node in visited.iter().rev() {
        if let (Some(first), Some(last)) = (children(node).next(), children(node).next_back()) {
            centers[node].x = f64::midpoint(centers[first].x, centers[last].x);
        }
    }
    (visited.len() == count).then_some(centers)
}

/// Stretches or squeezes each axis, so that the nodes fill `room`.
fn spread(centers: &[Point], sizes: &[Size], room: Size) -> Vec<Rect> {
    let axis = |coordinate: fn(&Point) -> f64, extent: fn(&Size) -> f64| {
        let low = centers.iter().map(coordinate).fold(f64::INFINITY, f64::min);
        let high = centers.iter().map(coordinate).fold(low, f64::max);
        let free = (extent(&room) - sizes.iter().map(extent).fold(0.0, f64::max) - 2.0 * MARGIN).max(0.0);
        // Only a small graph can look too sparse.
        let most = if centers.len() <= FEW { MOST_STRETCH } else { f64::INFINITY };
        let stretch = (free / (high - low).max(1.0)).min(most);
        move |center: &Point| extent(&room) / 2.0 + (coordinate(center) - (low + high) / 2.0) * stretch
    };
    let (x, y) = (axis(|point| point.x, |size| size.width), axis(|point| point.y, |size| size.height));
    centers.iter().zip(sizes).map(|(center, &size)| Rect::new(Point::new(x(center), y(center)), size)).collect()
}

fn is_clear(nodes: &[Rect], edges: &[Edge]) -> bool {
    let apart = |a: usize, b: usize, gap: f64| !nodes[a].grown(gap).overlaps(nodes[b]);
    (0..nodes.len()).all(|a| (0..a).all(|b| apart(a, b, CLEARANCE)))
        && edges.iter().all(|edge| apart(edge.from.0, edge.to.0, REACH))
}

fn routed(nodes: &[Rect], edges: &[Edge]) -> Layout {
    let mut graph = Graph::default();
    nodes.iter().for_each(|node| _ = graph.add_node(Node::rounded(node.size, CORNER_RADIUS).at(node.center)));
    edges.iter().for_each(|&edge| graph.add_edge(edge));
    graph.lay_out(Arrangement::Ring, Size::new(1.0, 1.0))
}

/// The same edges, pointing away from the middle of each tree; none if they close a cycle.
pub(super) fn as_forest(edges: &[Edge]) -> Option<Vec<Edge>> {
    let (mut left, mut forest) = (edges.to_vec(), Vec::new());
    while !left.is_empty() {
        let before = left.clone();
        let is_leaf = |node| before.iter().filter(|edge| edge.from == node || edge.to == node).count() == 1;
        left.retain(|edge| {
            let outwards = [(edge.from, edge.to), (edge.to, edge.from)].into_iter().find(|ends| is_leaf(ends.1));
            forest.extend(outwards.map(|(from, to)| Edge::new(from, to)));
            outwards.is_none()
        });
        if left.len() == before.len() {
            return None;
        }
    }
    Some(forest)
}
