//! The switch between the sections of a view.

use leptos::prelude::*;

use crate::session::{Section, Session};

/// The button that shows `section`. It belongs in a `.segmented` group.
#[component]
pub fn SectionButton(section: Section) -> impl IntoView {
    let session = Session::current();
    let pressed = move || (session.section.get() == section).to_string();
    view! { <button aria-pressed=pressed on:click=move |_| session.show(section)>{section.title()}</button> }
}
