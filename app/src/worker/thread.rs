//! The worker's side.

use std::panic;

use wasm_bindgen::prelude::*;

use super::jobs::{Performer, find_job};

/// A kind of job, whose code is ready. `boot.js` runs it, and tells the page what it returns or throws.
#[wasm_bindgen]
pub struct Trade(Performer);

#[wasm_bindgen]
impl Trade {
    pub fn perform(self, job: JsValue) -> Result<JsValue, String> {
        self.0(job)
    }
}

#[wasm_bindgen]
pub async fn learn_trade(name: String) -> Result<Trade, String> {
    panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    find_job(&name).await.map(Trade).ok_or_else(|| "its code could not be downloaded".to_owned())
}
