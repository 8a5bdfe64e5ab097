//! The questions that this view puts to a worker.

use horae_engine::analysis::{Equivalence, MonitorNetwork, Monitorability, compare};
use horae_engine::model::{Specification, System};
use horae_engine::synthesis::Library;
use serde::{Deserialize, Serialize};

use crate::session::Networks;
use crate::worker::Job;

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) enum Question {
    /// Whether the specifications fit the system.
    Fit,
    Monitorability,
    /// Of the first two specifications.
    Equivalence {
        length: usize,
    },
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Inquiry {
    system: System,
    library: Library,
    specifications: Vec<Specification>,
    question: Question,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Answer {
    Fits,
    /// Of each specification.
    Monitorability(Vec<Monitorability>),
    Equivalence(Equivalence),
}

impl Inquiry {
    /// About `specifications`, on the system of `networks` and with their automata.
    pub(super) fn new(networks: &Networks, specifications: Vec<Specification>, question: Question) -> Self {
        Self { system: networks.scenario.system.clone(), library: networks.library.clone(), specifications, question }
    }
}

impl Job for Inquiry {
    type Reply = Answer;

    fn run(mut self) -> Result<Answer, String> {
        let networks = self.specifications.iter().map(|it| MonitorNetwork::new(&self.system, it, &mut self.library));
        let networks = networks.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
        Ok(match self.question {
            Question::Fit => Answer::Fits,
            Question::Monitorability => Answer::Monitorability(networks.iter().map(Monitorability::of).collect()),
            Question::Equivalence { length } => {
                Answer::Equivalence(compare(&networks[0], &networks[1], length).map_err(|error| error.to_string())?)
            }
        })
    }
}
