//! The page's entry point, which `boot.js` calls.

use std::{cell::OnceCell, panic};

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::App;
use crate::platform::worker;

thread_local! {
    static SHOW_CRASH: OnceCell<Function> = const { OnceCell::new() };
}

/// Mounts the explorer. `show_crash` replaces it with a message, should it panic.
#[wasm_bindgen]
pub fn start_page(spawn_worker: Function, show_crash: Function) {
    SHOW_CRASH.with(|slot| slot.set(show_crash).ok());
    panic::set_hook(Box::new(|panic| {
        let cause = JsValue::from(panic.to_string());
        web_sys::console::error_1(&cause);
        SHOW_CRASH.with(|slot| slot.get()?.call1(&JsValue::NULL, &cause).ok());
    }));
    worker::set_spawner(spawn_worker);
    leptos::mount::mount_to_body(App);
    leptos::prelude::document().get_element_by_id("horae-loading").inspect(|notice| notice.remove());
}
