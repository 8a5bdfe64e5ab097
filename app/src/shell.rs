//! What surrounds every view: the top bar, the view switch, and notices.
//!
//! A new view is a row of [`VIEWS`]. It finds the [`Session`] and the notation in context.

mod examples;
mod notice;
mod preferences;

use leptos::prelude::*;

use crate::analyze::{AnalyzeView, Choices};
use crate::run::RunView;
use crate::session::{Page, Session, Status};
use examples::ExamplePicker;
use notice::StatusNotice;
use preferences::{NamesSwitch, Preferences, ThemeButton};

struct Tab {
    page: Page,
    title: &'static str,
    view: fn() -> AnyView,
}

static VIEWS: &[Tab] = &[
    Tab { page: Page::Run, title: "Run", view: || view! { <RunView /> }.into_any() },
    Tab { page: Page::Analyze, title: "Analyze", view: || view! { <AnalyzeView /> }.into_any() },
];

#[component]
pub fn App() -> impl IntoView {
    let session = Session::provide();
    let preferences = Preferences::provide(session);
    Choices::provide();
    let shown = Memo::new(move |_| session.page.get());
    let tabs = VIEWS.iter().map(|tab| {
        let current = move || (shown.get() == tab.page).then_some("page");
        view! { <button aria-current=current on:click=move |_| session.page.set(tab.page)>{tab.title}</button> }
    });
    let description = move || session.scenario().description.clone();
    view! {
        <header class="top-bar">
            <h1><img src="icon.svg" alt="" />"Horae"</h1>
            <ExamplePicker />
            <p class="top-bar-description" title=description>{description}</p>
            <nav class="segmented" aria-label="Views">{tabs.collect_view()}</nav>
            <NamesSwitch preferences />
            <ThemeButton preferences />
        </header>
        <main aria-busy=move || (*session.status.read() == Status::Preparing).to_string()>
            {move || VIEWS.iter().find(|tab| tab.page == shown.get()).map(|tab| untrack(tab.view))}
        </main>
        <StatusNotice />
    }
}
