//! The scenarios that undo and redo lead to.

use std::rc::Rc;

use horae_engine::model::{Scenario, TraceSource};
use horae_engine::workloads::MAX_ROUNDS;

use crate::session::DocumentId;

const MOST_STEPS: usize = 500;

/// A step knows its document, so that undoing past the opening of one never overwrites it with another.
pub type Step = (DocumentId, Rc<Scenario>);

#[derive(Clone, Copy)]
pub enum Direction {
    Back,
    Forward,
}

#[derive(Default)]
pub struct History {
    /// The nearest is last in both.
    past: Vec<Step>,
    future: Vec<Step>,
}

impl History {
    /// Keeps the scenario that an edit leaves. The oldest steps give way, sooner where traces are long.
    pub fn record(&mut self, left: Step) {
        self.future.clear();
        let mut rounds = 0;
        let fits = |(_, scenario): &&Step| {
            if let TraceSource::Recorded(trace) = &scenario.trace {
                rounds += trace.events().len();
            }
            rounds <= MAX_ROUNDS
        };
        let kept = self.past.iter().rev().take(MOST_STEPS - 1).take_while(fits).count();
        self.past.drain(..self.past.len() - kept);
        self.past.push(left);
    }

    pub fn can_travel(&self, direction: Direction) -> bool {
        match direction {
            Direction::Back => !self.past.is_empty(),
            Direction::Forward => !self.future.is_empty(),
        }
    }

    pub fn travel(&mut self, direction: Direction, left: Step) -> Option<Step> {
        let (ahead, behind) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        ahead.pop().inspect(|_| behind.push(left))
    }
}
