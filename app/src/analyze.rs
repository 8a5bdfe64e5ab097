//! The Analyze view: what can be known of the specification before any run.

pub mod placement;

use leptos::prelude::*;

use placement::PlacementSection;

struct Section {
    title: &'static str,
    /// What it answers.
    question: &'static str,
    /// It fills a column that has the rest of the window's height.
    view: fn() -> AnyView,
}

static SECTIONS: &[Section] = &[
    Section { title: "Monitorability", question: "Can a verdict always still come?", view: || ().into_any() },
    Section {
        title: "Placement",
        question: "Where can each monitor run?",
        view: || view! { <PlacementSection /> }.into_any(),
    },
    // The specification beside another.
    Section {
        title: "Equivalence",
        question: "Does another specification give the same verdicts?",
        view: || ().into_any(),
    },
];

#[component]
pub fn AnalyzeView() -> impl IntoView {
    let chosen = RwSignal::new(0);
    let shown = Memo::new(move |_| chosen.get());
    let tabs = SECTIONS.iter().enumerate().map(|(index, section)| {
        let pressed = move || (shown.get() == index).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| chosen.set(index)>{section.title}</button> }
    });
    view! {
        <div class="analyze">
            <div class="analyze-bar">
                <div class="segmented" role="group" aria-label="Analysis">{tabs.collect_view()}</div>
                <p class="muted">{move || SECTIONS[shown.get()].question}</p>
            </div>
            {move || untrack(SECTIONS[shown.get()].view)}
        </div>
    }
}
