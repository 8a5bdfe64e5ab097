//! The work that a lesson gives to a worker.

use horae_engine::formats::lesson::{Answer, Feedback, Form, Lesson};
use serde::{Deserialize, Serialize};

use crate::worker::Job;

/// Poses the task of the lesson in `text`, or checks an answer to it.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Errand {
    pub(super) text: String,
    pub(super) answer: Option<Answer>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Report {
    Posed(Form),
    Checked(Feedback),
}

impl Job for Errand {
    type Reply = Report;

    fn run(self) -> Result<Report, String> {
        let report = Lesson::read(self.text.as_bytes()).and_then(|lesson| match self.answer {
            Some(answer) => lesson.check(&answer).map(Report::Checked),
            None => lesson.form().map(Report::Posed),
        });
        report.map_err(|error| format!("At {error}."))
    }
}
