//! What every view draws with: mathematics, verdicts, icons and graphs.
//!
//! An expression becomes a [`Math`] through the [`Notation`] in context, which knows each name's
//! colour and short form. A `Math` is then shown in the page by [`MathView`], or measured and set
//! in a graph.

mod automaton;
mod dependencies;
mod diagram;
mod entries;
mod graph;
mod hint;
mod icon;
mod markup;
mod math;
mod measure;
mod notation;
mod room;
mod verdict;

pub use automaton::{AutomatonView, Lighting};
pub use dependencies::{Dependencies, DependencyGraph};
pub use diagram::{Diagram, DiagramEdge, DiagramNode, Outline};
pub use entries::entries_table;
pub use graph::{GraphView, arrow, label, shape};
pub use hint::{Hint, HintView};
pub use icon::{Icon, IconView};
pub use markup::{Markup, classes};
pub use math::{Math, MathView};
pub use notation::{FormulaView, Name, Notation, Vocabulary, component_class};
pub use room::use_room;
pub use verdict::{VerdictBadge, verdict_class};
