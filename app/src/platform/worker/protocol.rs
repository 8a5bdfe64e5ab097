//! What passes between the page and a worker: a job one way, a message the other.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

/// Sent by `boot.js`, which outlives a panic or a trap of the module.
#[derive(Deserialize)]
pub(super) enum Message {
    Finished(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    Crashed(String),
}

pub(super) fn encode(value: &impl Serialize) -> Result<JsValue, String> {
    // A seed takes all 64 bits, which a JavaScript number does not have.
    let serializer = Serializer::new().serialize_large_number_types_as_bigints(true);
    value.serialize(&serializer).map_err(|error| error.to_string())
}

pub(super) fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(value).map_err(|error| error.to_string())
}
