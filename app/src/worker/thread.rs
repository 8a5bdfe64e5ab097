//! The worker's side.

use std::panic;

use js_sys::Date;
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

use super::{
    Job,
    protocol::{Message, encode},
};

/// More reports than this would only keep the page busy.
const MILLISECONDS_BETWEEN_REPORTS: f64 = 30.0;

/// The worker's entry point. `boot.js` calls it for each job, and tells the page what it throws.
#[wasm_bindgen]
pub fn run_job(job: JsValue) -> Result<(), JsValue> {
    panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    let job: Job = serde_wasm_bindgen::from_value(job)?;
    let mut last_report = f64::NEG_INFINITY;
    let reply = job.run(&mut |progress| {
        let now = Date::now();
        if (now - last_report).abs() >= MILLISECONDS_BETWEEN_REPORTS {
            last_report = now;
            post(&Message::Progress(progress)).unwrap_or_else(|error| wasm_bindgen::throw_val(error));
        }
    });
    post(&Message::Finished(Box::new(reply)))
}

fn post(message: &Message) -> Result<(), JsValue> {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    scope.post_message(&encode(message)?)
}
