//! The Analyze view: what can be known of the specification before any run.

mod editor;
mod equivalence;
mod evidence;
mod findings;
mod inquiry;
mod inspector;
mod merging;
mod monitorability;
mod overview;
pub mod placement;
mod tree;

use leptos::prelude::*;

use crate::glossary::{Term, terms};
use equivalence::EquivalenceSection;
pub(crate) use equivalence::explain as explain_equivalence;
pub use inquiry::Inquiry;
use merging::MergingSection;
use monitorability::MonitorabilitySection;
pub(crate) use monitorability::split_of;
use placement::PlacementSection;

/// What the user chose here. It outlives the view, so that a look at evidence loses nothing.
#[derive(Clone, Copy)]
pub struct Choices {
    section: RwSignal<usize>,
    /// Whether a formula is compared with its split, not with `rival`.
    against_split: RwSignal<bool>,
    rival: RwSignal<String>,
    /// The longest traces to compare on.
    length: RwSignal<u32>,
}

impl Choices {
    pub fn provide() {
        provide_context(Self {
            section: RwSignal::new(0),
            against_split: RwSignal::new(true),
            rival: RwSignal::default(),
            length: RwSignal::new(8),
        });
    }

    /// Turns to the section called `title`.
    pub fn show(self, title: &str) {
        self.section.set(SECTIONS.iter().position(|section| section.title == title).unwrap_or(0));
    }
}

struct Section {
    title: &'static str,
    term: Term,
    /// What it answers.
    question: &'static str,
    /// It fills a column that has the rest of the window's height.
    view: fn() -> AnyView,
}

static SECTIONS: &[Section] = &[
    Section {
        title: "Monitorability",
        term: terms::MONITORABILITY,
        question: "Can a verdict always still come?",
        view: || view! { <MonitorabilitySection /> }.into_any(),
    },
    Section {
        title: "Placement",
        term: terms::COMPATIBILITY,
        question: "Where can each monitor run?",
        view: || view! { <PlacementSection /> }.into_any(),
    },
    Section {
        title: "Equivalence",
        term: terms::EQUIVALENCE,
        question: "Does another specification give the same verdicts?",
        view: || view! { <EquivalenceSection /> }.into_any(),
    },
    Section {
        title: "Merging",
        term: terms::EHE,
        question: "Does the order in which EHEs meet matter?",
        view: || view! { <MergingSection /> }.into_any(),
    },
];

#[component]
pub fn AnalyzeView() -> impl IntoView {
    let chosen = expect_context::<Choices>().section;
    let shown = Memo::new(move |_| chosen.get());
    let tabs = SECTIONS.iter().enumerate().map(|(index, section)| {
        let pressed = move || (shown.get() == index).to_string();
        view! { <button data-term=section.term.name aria-pressed=pressed on:click=move |_| chosen.set(index)>{section.title}</button> }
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
