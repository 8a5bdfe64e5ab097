//! What a worker can do.

use std::any::type_name;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::protocol::{decode, encode};
use crate::parts::ANNEX;
use crate::{analyze, compare, edit, files, learn, run, session};

/// Work for a worker. It must be listed in [`annexed_job`].
pub trait Job: Serialize + DeserializeOwned {
    type Reply: Serialize + DeserializeOwned;

    /// Runs inside the worker. The error is for the user to read.
    fn run(self) -> Result<Self::Reply, String>;
}

/// From an encoded job to its encoded result.
pub type Performer = fn(JsValue) -> Result<JsValue, String>;

/// The page and its workers are one program, so a job goes by the name of its type.
fn entry<J: Job>() -> (&'static str, Performer) {
    (type_name::<J>(), |job| encode(&decode::<J>(job)?.run()))
}

/// Synthesis comes before a first step, so it alone is outside the annex.
pub(super) async fn find_job(name: &str) -> Option<Performer> {
    match entry::<session::Synthesis>() {
        (synthesis, performer) if synthesis == name => Some(performer),
        _ => (ANNEX.load().await?.jobs)(name),
    }
}

pub fn annexed_job(name: &str) -> Option<Performer> {
    let jobs = [
        entry::<analyze::Inquiry>(),
        entry::<analyze::placement::Question>(),
        entry::<compare::Errand>(),
        entry::<edit::Task>(),
        entry::<files::Export>(),
        entry::<files::Import>(),
        entry::<learn::Errand>(),
        entry::<run::Inquest>(),
        entry::<session::Resolving>(),
    ];
    jobs.into_iter().find(|job| job.0 == name).map(|job| job.1)
}
