//! The monitor of a drawing, which may be defined by a timed formula.

use super::{Limits, synthesize_temporal};
use crate::model::{Automaton, Drawing, DrawingError};

impl Drawing {
    /// The monitor that it shows, or that its formula defines. Guards are read as
    /// [`Formula::parse_with`](crate::logic::Formula::parse_with) reads them.
    pub fn to_automaton(&self, declared: &[&str]) -> Result<Automaton, DrawingError> {
        let Some(formula) = &self.formula else { return self.as_drawn(declared) };
        synthesize_temporal(formula, &Limits::default()).map_err(|error| DrawingError::TooLarge(error.to_string()))
    }
}
