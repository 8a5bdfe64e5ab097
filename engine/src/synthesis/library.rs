//! Monitors that have been synthesized already.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Limits, SynthesisError, synthesize, synthesize_temporal};
use crate::logic::{Formula, Temporal};
use crate::model::Automaton;

/// A cache of monitors, by formula. It can be filled in a worker and sent to the page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Library {
    monitors: BTreeMap<String, Rc<Automaton>>,
}

impl Library {
    /// The monitor of `formula`, synthesized within the default [`Limits`] unless it is here already.
    pub fn monitor(&mut self, formula: &Formula) -> Result<Rc<Automaton>, SynthesisError> {
        self.find_or(formula.to_string(), || synthesize(formula, &Limits::default()))
    }

    /// Like [`monitor`](Self::monitor), for a formula that may have bounds and past operators.
    pub fn temporal_monitor(&mut self, formula: &Temporal) -> Result<Rc<Automaton>, SynthesisError> {
        let text = formula.period().map_or_else(|| formula.to_string(), |period| format!("{formula} @ {period}"));
        self.find_or(text, || synthesize_temporal(formula, &Limits::default()))
    }

    fn find_or(
        &mut self,
        text: String,
        build: impl FnOnce() -> Result<Automaton, SynthesisError>,
    ) -> Result<Rc<Automaton>, SynthesisError> {
        if let Some(monitor) = self.monitors.get(&text) {
            return Ok(monitor.clone());
        }
        let monitor = Rc::new(build()?);
        self.monitors.insert(text, monitor.clone());
        Ok(monitor)
    }
}
