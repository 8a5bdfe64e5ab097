//! A graph with typeset labels, measured and laid out.

use horae_engine::logic::Verdict;
use horae_layout::{Arrangement, Edge, Graph, Layout, Node, NodeId, Size};

use super::{Math, Typesetting, verdict_class};

/// In the units of the drawing, as `graph.css` sets them.
const NODE_FONT_SIZE: f64 = 17.0;
const LABEL_FONT_SIZE: f64 = 15.0;
pub(super) const LINE_HEIGHT: f64 = 18.0;
const NODE_HEIGHT: f64 = 34.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outline {
    Round,
    DoubleRound,
    Square,
}

impl Outline {
    pub(super) fn corner_radius(self) -> f64 {
        if self == Self::Square { 5.0 } else { NODE_HEIGHT / 2.0 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramNode {
    pub label: Math,
    pub outline: Outline,
    /// A component's or a verdict's class, to colour it.
    pub class: &'static str,
    pub initial: bool,
}

impl DiagramNode {
    /// A state of an automaton, whose verdict shows in its colour, outline and label.
    pub fn state(name: &str, verdict: Verdict, initial: bool) -> Self {
        let name = Math::name(name);
        let (label, class) = match verdict {
            Verdict::Inconclusive => (name, ""),
            _ => (name.then(Math::plain(format!(" {}", verdict.symbol()))), verdict_class(verdict)),
        };
        let outline = match verdict {
            Verdict::True => Outline::DoubleRound,
            Verdict::False => Outline::Square,
            Verdict::Inconclusive => Outline::Round,
        };
        Self { label, outline, class, initial }
    }

    pub fn measured(&self) -> Node {
        let width = (self.label.width() * NODE_FONT_SIZE + 17.0).max(NODE_HEIGHT);
        let shape = Node::rounded(Size::new(width, NODE_HEIGHT), self.outline.corner_radius());
        if self.initial { shape.initial() } else { shape }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramEdge {
    pub from: NodeId,
    pub to: NodeId,
    /// The label's lines; none for no label.
    pub lines: Vec<Math>,
}

impl DiagramEdge {
    pub fn measured(&self) -> Edge {
        let line = Edge::new(self.from, self.to);
        self.label_size().map_or(line, |size| line.labelled(size))
    }

    pub(super) fn label_size(&self) -> Option<Size> {
        let width = self.lines.iter().map(Math::width).reduce(f64::max)?;
        Some(Size::new(width * LABEL_FONT_SIZE + 2.0, self.lines.len() as f64 * LINE_HEIGHT))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    pub nodes: Vec<DiagramNode>,
    pub edges: Vec<DiagramEdge>,
    pub layout: Layout,
}

impl Diagram {
    /// Lays the graph out, which takes milliseconds: keep the result in a memo.
    pub fn new(nodes: Vec<DiagramNode>, edges: Vec<DiagramEdge>, arrangement: Arrangement, room: Size) -> Self {
        let mut graph = Graph::default();
        for node in &nodes {
            graph.add_node(node.measured());
        }
        for edge in &edges {
            graph.add_edge(edge.measured());
        }
        Self { layout: graph.lay_out(arrangement, room), nodes, edges }
    }
}
