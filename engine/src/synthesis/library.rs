//! Monitors that have been synthesized already.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Limits, SynthesisError, synthesize};
use crate::logic::Formula;
use crate::model::Automaton;

/// A cache of monitors, by formula. It can be filled in a worker and sent to the page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Library {
    monitors: BTreeMap<String, Rc<Automaton>>,
}

impl Library {
    /// The monitor of `formula`, synthesized within the default [`Limits`] unless it is here already.
    pub fn monitor(&mut self, formula: &Formula) -> Result<Rc<Automaton>, SynthesisError> {
        let text = formula.to_string();
        if let Some(monitor) = self.monitors.get(&text) {
            return Ok(monitor.clone());
        }
        let monitor = Rc::new(synthesize(formula, &Limits::default())?);
        self.monitors.insert(text, monitor.clone());
        Ok(monitor)
    }
}
