//! What a worker can be asked to do.

use std::any::type_name;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::protocol::{decode, encode};

/// Work for a worker. The shell must list its [`JobKind`].
pub trait Job: Serialize + DeserializeOwned {
    type Reply: Serialize + DeserializeOwned;

    /// Runs inside the worker. The error is for the user to read.
    fn run(self) -> Result<Self::Reply, String>;
}

/// A type of job, as a worker finds it.
pub struct JobKind {
    /// The page and its workers are one program, so a job goes by the name of its type.
    pub name: &'static str,
    /// From an encoded job to its encoded result.
    pub perform: fn(JsValue) -> Result<JsValue, String>,
}

impl JobKind {
    pub fn of<J: Job>() -> Self {
        Self { name: type_name::<J>(), perform: |job| encode(&decode::<J>(job)?.run()) }
    }
}
