//! Experiments: a form, the workers that run it, and the results as they come.

mod coordinator;
mod design;
mod form;
mod job;
mod reading;
mod results;
mod store;
mod table;

use leptos::prelude::*;

use crate::session::Session;
pub(super) use coordinator::Coordinator;
pub use job::ExperimentJob;

pub(super) fn view(coordinator: Coordinator) -> AnyView {
    // The first visit finds the quick sample under way, not an empty panel.
    if coordinator.kept.launch.read().is_none() {
        coordinator.start(&Session::current().scenario());
    }
    view! { <div class="experiment">{form::view(coordinator)} {results::view(coordinator)}</div> }.into_any()
}
