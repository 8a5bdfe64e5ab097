//! What passes between the page and a worker: a job one way, messages the other.

use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::{Error, Serializer};
use wasm_bindgen::JsValue;

use super::{Progress, Reply};

#[derive(Deserialize, Serialize)]
pub(super) enum Message {
    Progress(Progress),
    Finished(Box<Reply>),
    /// Sent by `boot.js`, which outlives a panic or a trap of the module.
    Crashed(String),
}

pub(super) fn encode(value: &impl Serialize) -> Result<JsValue, Error> {
    // A seed takes all 64 bits, which a JavaScript number does not have.
    value.serialize(&Serializer::new().serialize_large_number_types_as_bigints(true))
}
