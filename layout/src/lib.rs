//! Places the nodes, edges and labels of a small graph. It knows sizes, not text or pixels, so
//! the page, the editor and the exports share it. `y` grows downwards.
//!
//! No label covers a node, an edge or another label, and no edge runs through a node. A label
//! for which there is no room is left out, never overlapped. Only what the caller pins (a
//! node's position, an edge's bend) can force an edge across a node.
//!
//! ```
//! use horae_layout::{Arrangement, Edge, Graph, Node, Size};
//!
//! let mut graph = Graph::default();
//! let waiting = graph.add_node(Node::circle(36.0).initial());
//! let done = graph.add_node(Node::circle(36.0));
//! graph.add_edge(Edge::new(waiting, waiting).labelled(Size::new(24.0, 18.0)));
//! graph.add_edge(Edge::new(waiting, done).labelled(Size::new(12.0, 18.0)));
//!
//! let layout = graph.lay_out(Arrangement::Compact, Size::new(400.0, 200.0));
//! assert!(layout.nodes[0].center.x < layout.nodes[1].center.x);
//! assert!(layout.edges.iter().all(|edge| edge.label.is_some()));
//! ```

mod arrow;
mod detour;
mod geometry;
mod graph;
mod placement;
mod routing;
mod search;

pub use arrow::{Arrow, Cubic};
pub use geometry::{Point, Rect, Size};
pub use graph::{Arrangement, Edge, Graph, Layout, Node, NodeId, Route};
