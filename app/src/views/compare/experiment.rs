//! Experiments: a form, the workers that run it, and the results as they come.

mod design;
mod form;
mod job;
mod laboratory;
mod reading;
mod results;
mod table;

use leptos::prelude::*;

use crate::session::Session;
pub use job::ExperimentJob;
pub(super) use laboratory::Laboratory;

pub(super) fn view(laboratory: Laboratory) -> AnyView {
    // The first visit finds the quick sample under way, not an empty panel.
    if laboratory.conducted.read().is_none() {
        laboratory.start(&Session::current().scenario());
    }
    view! { <div class="experiment">{form::view(laboratory)} {results::view(laboratory)}</div> }.into_any()
}
