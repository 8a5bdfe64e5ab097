//! How a task is answered, and what the engine says to an answer.

use serde::{Deserialize, Serialize};

use crate::model::{Drawing, Round, Scenario};

/// The longest trace that is taken as an answer.
pub const MAX_ANSWER_ROUNDS: usize = 8;

/// How a task is answered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Form {
    /// One of these, as an [`Answer::Chosen`].
    One(Vec<String>),
    /// Any of these, as an [`Answer::Chosen`].
    Several(Vec<String>),
    /// An [`Answer::Trace`] over these propositions.
    Trace(Vec<String>),
    /// An [`Answer::Monitor`].
    Monitor,
    /// An [`Answer::Chosen`], with one of the `components` for each of the `monitors`.
    Places { monitors: Vec<String>, components: Vec<String> },
}

/// What the learner says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Answer {
    /// Positions among what the [`Form`] offers.
    Chosen(Vec<usize>),
    /// For each round, the value of each proposition.
    Trace(Vec<Vec<bool>>),
    /// An automaton.
    Monitor(Drawing),
}

/// What the engine says to an answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Feedback {
    /// Whether the task is solved.
    pub right: bool,
    /// Why, with code between backticks.
    pub text: String,
    /// A run that shows it, and the round to look at.
    pub evidence: Option<(Box<Scenario>, Round)>,
}

impl Feedback {
    pub(super) fn new(right: bool, text: impl Into<String>) -> Self {
        Self { right, text: text.into(), evidence: None }
    }

    pub(super) fn shown_by(self, scenario: Scenario, round: Round) -> Self {
        Self { evidence: Some((Box::new(scenario), round)), ..self }
    }
}
