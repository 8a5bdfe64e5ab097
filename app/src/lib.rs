//! The Horae explorer. One wasm module holds both the page and its worker.

pub mod draw;
mod start;
pub mod worker;

use leptos::prelude::*;

#[component]
fn App() -> impl IntoView {
    view! { <h1>"Horae"</h1> }
}
