//! The paper's case study: the Chiron user interface, where artists register with a dispatcher
//! to be notified of events.
//!
//! The paper's traces are not available, so these come from a model of the program.

mod program;
mod properties;
mod signals;

pub(super) use program::events;
pub use properties::{ChironProperty, PROPERTIES, find_property};
pub use signals::{short_name, system};
