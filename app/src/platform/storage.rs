//! The browser's storage, which may be forbidden or full.

use leptos::prelude::window;
use web_sys::Storage;

use super::address::is_embedded;

/// The storage that outlives the tab. An embedded explorer leaves it alone.
pub fn local_storage() -> Option<Storage> {
    if is_embedded() { None } else { window().local_storage().ok()? }
}

/// The storage that outlives a reload, but not the tab.
pub fn tab_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

/// The `version` of a stored JSON object, whatever else it holds.
pub fn version_of(json: &str) -> Option<u64> {
    serde_json::from_str::<serde_json::Value>(json).ok()?.get("version")?.as_u64()
}
