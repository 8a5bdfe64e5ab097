//! How far the learner has come, as the browser keeps it.

use horae_engine::lessons::Answer;
use serde::{Deserialize, Serialize};

use crate::platform::storage::{local_storage, version_of};

const KEY: &str = "horae.lessons";
const VERSION: u64 = 1;

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Progress {
    version: u64,
    /// The lessons that were begun, the latest last.
    marks: Vec<Mark>,
    /// The text of the last lesson that came from a file or a link.
    pub own: Option<String>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
pub(super) struct Mark {
    pub lesson: String,
    pub step: usize,
    pub solved: bool,
    /// The last answer to its task, right or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
}

impl Progress {
    /// What is stored, unless it is damaged or of another version.
    pub fn load() -> Option<Self> {
        serde_json::from_str(&stored()?).ok().filter(|progress: &Self| progress.version == VERSION)
    }

    /// Leaves alone what a newer Horae has stored. Where nothing can be stored, progress lasts as long as the page.
    pub fn save(&mut self) {
        self.version = VERSION;
        if stored().and_then(|text| version_of(&text)).is_none_or(|version| version <= VERSION) {
            local_storage().and_then(|storage| storage.set_item(KEY, &serde_json::json!(self).to_string()).ok());
        }
    }

    pub fn of(&self, lesson: &str) -> Option<&Mark> {
        self.marks.iter().find(|mark| mark.lesson == lesson)
    }

    /// The mark of `lesson`, which becomes the latest.
    pub fn mark(&mut self, lesson: &str) -> &mut Mark {
        let mark = self.of(lesson).cloned().unwrap_or_else(|| Mark { lesson: lesson.to_owned(), ..Mark::default() });
        self.marks.retain(|mark| mark.lesson != lesson);
        self.marks.push(mark);
        self.marks.last_mut().expect("one was just added")
    }
}

fn stored() -> Option<String> {
    local_storage()?.get_item(KEY).ok()?
}
