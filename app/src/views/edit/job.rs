//! The work that this view gives to a worker.

use std::error::Error;

use horae_engine::analysis::{Equivalence, MonitorNetwork, compare};
use horae_engine::logic::Formula;
use horae_engine::model::{Automaton, Drawing, Specification, System};
use horae_engine::synthesis::{Library, Limits, minimize, synthesize};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::fields::{button, error};
use crate::platform::worker::{Job, Worker};

/// The longest traces on which a network of monitors is compared. One monitor is compared exactly.
const LENGTH: usize = 8;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum EditJob {
    Synthesize(Formula),
    Minimize { drawing: Drawing, declared: Vec<String> },
    Compare(System, Specification, Formula),
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Outcome {
    Automaton(Box<Automaton>),
    Compared(Equivalence),
}

impl Job for EditJob {
    type Reply = Outcome;

    fn run(self) -> Result<Outcome, String> {
        self.perform().map_err(|error| error.to_string())
    }
}

impl EditJob {
    fn perform(self) -> Result<Outcome, Box<dyn Error>> {
        Ok(match self {
            Self::Synthesize(formula) => Outcome::Automaton(synthesize(&formula, &Limits::default())?.into()),
            Self::Minimize { drawing, declared } => {
                let automaton = drawing.to_automaton(&declared.iter().map(String::as_str).collect::<Vec<_>>())?;
                Outcome::Automaton(minimize(&automaton)?.into())
            }
            Self::Compare(system, specification, formula) => {
                let mut library = Library::default();
                let ours = MonitorNetwork::new(&system, &specification, &mut library)?;
                let theirs = MonitorNetwork::new(&system, &formula.into(), &mut library)?;
                Outcome::Compared(compare(&ours, &theirs, LENGTH)?)
            }
        })
    }
}

#[derive(Clone, PartialEq)]
enum State {
    Idle,
    Working,
    Failed(String),
}

/// Runs one job at a time, for as long as its component lives.
#[derive(Clone, Copy)]
pub(super) struct JobRunner {
    worker: StoredValue<Worker, LocalStorage>,
    state: RwSignal<State>,
}

impl JobRunner {
    pub fn new() -> Self {
        Self { worker: StoredValue::new_local(Worker::default()), state: RwSignal::new(State::Idle) }
    }

    pub fn run(self, job: EditJob, done: impl FnOnce(Outcome) + 'static) {
        self.state.set(State::Working);
        self.worker.get_value().submit(&job, move |reply| match reply {
            Ok(outcome) => {
                self.state.set(State::Idle);
                done(outcome);
            }
            Err(reason) => self.fail(reason),
        });
    }

    /// For a job that gives an automaton.
    pub fn build(self, job: EditJob, done: impl FnOnce(Automaton) + 'static) {
        self.run(job, |outcome| {
            if let Outcome::Automaton(automaton) = outcome {
                done(*automaton);
            }
        });
    }

    /// For a job that gives an automaton to put on the canvas.
    pub fn draw(self, job: EditJob, done: impl FnOnce(Drawing) + 'static) {
        self.build(job, move |automaton| match Drawing::from_automaton(&automaton) {
            Ok(drawing) => done(drawing),
            Err(error) => self.fail(error.to_string()),
        });
    }

    pub fn cancel(self) {
        self.worker.read_value().cancel();
        self.state.set(State::Idle);
    }

    pub fn fail(self, reason: String) {
        self.state.set(State::Failed(reason));
    }

    /// That it is under way, or why it failed.
    pub fn report(self) -> AnyView {
        let report = move || match self.state.get() {
            State::Idle => ().into_any(),
            State::Working => {
                let cancel = button("Cancel", "Stop working on it", true.into(), move || self.cancel());
                view! { <p class="edit-working" role="status"><i class="spinner" />"Working…"{cancel}</p> }.into_any()
            }
            State::Failed(reason) => error(&reason),
        };
        report.into_any()
    }
}
