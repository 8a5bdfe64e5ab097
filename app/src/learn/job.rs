//! The work that a lesson gives to a worker. Each job has the text of the lesson.

use horae_engine::formats::FormatError;
use horae_engine::lessons::{Answer, Feedback, Form, Lesson};
use serde::{Deserialize, Serialize};

use crate::platform::worker::Job;

/// Finds how the task is answered.
#[derive(Deserialize, Serialize)]
pub struct PoseJob(pub(super) String);

impl Job for PoseJob {
    type Reply = Form;

    fn run(self) -> Result<Form, String> {
        Lesson::read(self.0.as_bytes()).and_then(|lesson| lesson.form()).map_err(placed)
    }
}

/// Judges an answer to the task.
#[derive(Deserialize, Serialize)]
pub struct CheckJob(pub(super) String, pub(super) Answer);

impl Job for CheckJob {
    type Reply = Feedback;

    fn run(self) -> Result<Feedback, String> {
        Lesson::read(self.0.as_bytes()).and_then(|lesson| lesson.check(&self.1)).map_err(placed)
    }
}

fn placed(error: FormatError) -> String {
    format!("At {error}.")
}
