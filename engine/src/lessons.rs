//! Lessons: steps that drive the explorer, then a task whose answers are checked here.
//!
//! ```
//! use horae_engine::lessons::{Answer, BUILT_IN, Lesson};
//!
//! let lesson = Lesson::read(BUILT_IN[0].1.as_bytes())?;
//! let nothing_happens = Answer::Trace(vec![vec![false, false]]);
//! assert!(!lesson.check(&nothing_happens)?.right);
//! # Ok::<(), horae_engine::formats::FormatError>(())
//! ```

mod answer;
mod construction;
mod exercise;
mod link;
mod prediction;
mod read;
mod task;

use std::rc::Rc;

use serde::Deserialize;

use crate::model::{Round, Scenario};
pub use answer::{Answer, Feedback, Form, MAX_ANSWER_ROUNDS};
pub use link::{LINK_PREFIX, text_in_fragment};

/// The largest file of a lesson.
pub const MAX_LESSON_BYTES: usize = 256 << 10;

macro_rules! built_in {
    ($($id:literal),*) => { &[$(($id, include_str!(concat!("../lessons/", $id, ".toml")))),*] };
}

/// The id and the text of each lesson of the course, in order. An id never changes.
pub static BUILT_IN: &[(&str, &str)] = built_in![
    "verdicts",
    "observation",
    "ehe",
    "merging",
    "orchestration",
    "migration",
    "choreography",
    "monitorability",
    "compatibility",
    "chiron"
];

/// A lesson, as read from its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lesson {
    /// Its name.
    pub title: String,
    /// What it teaches, in a line; it may be empty.
    pub summary: String,
    /// At least one. The last poses the task, which is about that step's scenario.
    pub steps: Vec<Step>,
    /// Help with the task; it may be empty.
    pub hint: String,
    /// What to learn from the task, once it is solved; it may be empty.
    pub moral: String,
    /// The file.
    pub text: String,
    task: task::Task,
    task_line: u64,
}

/// Some words, and what the explorer shows beside them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Plain text, with code between backticks and blank lines between paragraphs.
    pub text: String,
    /// The round shown.
    pub round: Round,
    /// The view shown.
    pub view: View,
    /// The part of that view that the text speaks of.
    pub point: Option<Part>,
    scenario: Rc<Scenario>,
    algorithm: Option<String>,
}

impl Step {
    /// What runs, under the step's algorithm.
    pub fn scenario(&self) -> Scenario {
        let mut scenario = Scenario::clone(&self.scenario);
        scenario.settings.algorithm = self.algorithm.clone().or(scenario.settings.algorithm);
        scenario
    }
}

/// A view of the explorer, or a section of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum View {
    #[default]
    Run,
    Monitorability,
    Placement,
    Equivalence,
    Compare,
}

/// What a step can point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    Formula,
    Algorithms,
    Verdicts,
    System,
    Monitors,
    Ehe,
    Automaton,
    Memory,
    Narration,
    Timeline,
    Cost,
    Finding,
    Structure,
    Inspector,
    Network,
    Links,
    Assignments,
    Race,
}

impl Part {
    fn view(self) -> View {
        match self {
            Self::Finding | Self::Structure | Self::Inspector => View::Monitorability,
            Self::Network | Self::Links | Self::Assignments => View::Placement,
            Self::Race => View::Compare,
            _ => View::Run,
        }
    }
}
