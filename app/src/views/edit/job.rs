//! The work that this view gives to a worker.

use std::error::Error;

use horae_engine::logic::Temporal;
use horae_engine::model::{Automaton, Drawing};
use horae_engine::synthesis::{Limits, minimize, synthesize_temporal};
use serde::{Deserialize, Serialize};

use crate::platform::worker::Job;

/// The minimal monitor of a formula.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct PreviewJob(pub Temporal);

impl Job for PreviewJob {
    type Reply = Automaton;

    fn run(self) -> Result<Automaton, String> {
        synthesize_temporal(&self.0, &Limits::default()).map_err(|error| error.to_string())
    }
}

/// A minimal monitor to put on the canvas.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub enum DrawingJob {
    Synthesize(Temporal),
    Minimize { drawing: Drawing, declared: Vec<String> },
}

impl Job for DrawingJob {
    type Reply = Drawing;

    fn run(self) -> Result<Drawing, String> {
        worded(|| {
            let automaton = match self {
                Self::Synthesize(formula) => synthesize_temporal(&formula, &Limits::default())?,
                Self::Minimize { drawing, declared } => {
                    minimize(&drawing.to_automaton(&declared.iter().map(String::as_str).collect::<Vec<_>>())?)?
                }
            };
            Ok(Drawing::from_automaton(&automaton)?)
        })
    }
}

fn worded<T>(work: impl FnOnce() -> Result<T, Box<dyn Error>>) -> Result<T, String> {
    work().map_err(|error| error.to_string())
}
