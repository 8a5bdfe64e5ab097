//! The clipboard.

use leptos::prelude::window;
use wasm_bindgen_futures::JsFuture;

/// False if the browser refuses.
pub async fn copy(text: &str) -> bool {
    // A page that is not served securely has no clipboard.
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
