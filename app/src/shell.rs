//! What surrounds every view: the top bar, the view switch, and notices.
//!
//! A new view is a row of [`VIEWS`]. It finds the [`Session`] and the notation in context.

mod examples;
mod notice;
mod preferences;

use leptos::prelude::*;

use crate::run::RunView;
use crate::session::{Session, Status};
use examples::ExamplePicker;
use notice::StatusNotice;
use preferences::{NamesSwitch, Preferences, ThemeButton};

struct Page {
    title: &'static str,
    view: fn() -> AnyView,
}

/// The explorer opens on the first.
static VIEWS: &[Page] = &[Page { title: "Run", view: || view! { <RunView /> }.into_any() }];

#[component]
pub fn App() -> impl IntoView {
    let session = Session::provide();
    let preferences = Preferences::provide(session);
    let chosen = RwSignal::new(0);
    let shown = Memo::new(move |_| chosen.get());
    let tabs = VIEWS.iter().enumerate().map(|(index, page)| {
        let current = move || (shown.get() == index).then_some("page");
        view! { <button aria-current=current on:click=move |_| chosen.set(index)>{page.title}</button> }
    });
    let description = move || session.scenario().description.clone();
    view! {
        <header class="top-bar">
            <h1><img src="icon.svg" alt="" />"Horae"</h1>
            <ExamplePicker />
            <p class="top-bar-description" title=description>{description}</p>
            {(VIEWS.len() > 1).then(|| view! { <nav class="segmented" aria-label="Views">{tabs.collect_view()}</nav> })}
            <NamesSwitch preferences />
            <ThemeButton preferences />
        </header>
        <main aria-busy=move || (*session.status.read() == Status::Preparing).to_string()>
            {move || untrack(VIEWS[shown.get()].view)}
        </main>
        <StatusNotice />
    }
}
