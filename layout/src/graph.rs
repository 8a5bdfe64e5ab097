//! What goes in and what comes out.

use crate::{Arrow, Point, Rect, Size, search};

/// A node's place in the order in which the nodes were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    pub size: Size,
    pub corner_radius: f64,
    /// Where the centre must be. `None` leaves it to the layout.
    pub position: Option<Point>,
    /// An initial node comes first and gets an arrow from nowhere.
    pub initial: bool,
}

impl Node {
    pub fn rounded(size: Size, corner_radius: f64) -> Self {
        let corner_radius = corner_radius.min(size.width.min(size.height) / 2.0);
        Self { size, corner_radius, position: None, initial: false }
    }

    pub fn circle(diameter: f64) -> Self {
        Self::rounded(Size::new(diameter, diameter), diameter)
    }

    pub fn at(self, position: Point) -> Self {
        Self { position: Some(position), ..self }
    }

    pub fn initial(self) -> Self {
        Self { initial: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub label: Option<Size>,
    /// How far the middle must lie to the left of the straight line, looking along the edge.
    /// For a loop, the direction in which it must point, in radians clockwise from rightwards.
    pub bend: Option<f64>,
}

impl Edge {
    pub fn new(from: NodeId, to: NodeId) -> Self {
        Self { from, to, label: None, bend: None }
    }

    pub fn labelled(self, label: Size) -> Self {
        Self { label: Some(label), ..self }
    }

    pub fn bent(self, bend: f64) -> Self {
        Self { bend: Some(bend), ..self }
    }

    pub(crate) fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

/// How to place the nodes that have no position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// Left to right, in whichever shape reads best in the room given. For automata.
    Compact,
    /// Top down: outside cycles, every edge points to a lower row. For dependencies and trees.
    Hierarchy,
    /// Clockwise in the order of the nodes. For networks.
    Ring,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
}

impl Graph {
    pub fn add_node(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    /// # Panics
    /// If an end is not a node of this graph.
    pub fn add_edge(&mut self, edge: Edge) {
        assert!(edge.from.max(edge.to).0 < self.nodes.len(), "an edge needs both of its nodes");
        self.edges.push(edge);
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Lays the graph out. `room` is the space that it will be shown in: the result favours that
    /// shape, but may be larger.
    pub fn lay_out(&self, arrangement: Arrangement, room: Size) -> Layout {
        search::best_layout(self, arrangement, room)
    }
}

/// Where everything goes. Nodes and edges are in the order in which they were added.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    pub nodes: Vec<Rect>,
    pub edges: Vec<Route>,
    /// The arrow into each initial node.
    pub entries: Vec<Arrow>,
    /// Holds all of the above, with a small margin.
    pub bounds: Rect,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    pub arrow: Arrow,
    /// `None` if the edge has no label or there was no room for it.
    pub label: Option<Rect>,
}
