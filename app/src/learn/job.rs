//! The work that a lesson gives to a worker.

use horae_engine::lessons::{Answer, Feedback, Form, Lesson};
use serde::{Deserialize, Serialize};

use crate::platform::worker::Job;

/// Poses the task of the lesson in `text`, or checks an answer to it.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct LessonJob {
    pub(super) text: String,
    pub(super) answer: Option<Answer>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum LessonReply {
    Posed(Form),
    Checked(Feedback),
}

impl Job for LessonJob {
    type Reply = LessonReply;

    fn run(self) -> Result<LessonReply, String> {
        let report = Lesson::read(self.text.as_bytes()).and_then(|lesson| match self.answer {
            Some(answer) => lesson.check(&answer).map(LessonReply::Checked),
            None => lesson.form().map(LessonReply::Posed),
        });
        report.map_err(|error| format!("At {error}."))
    }
}
