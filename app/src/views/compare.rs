//! The Compare view: the algorithms against each other, on one run or on many.

mod experiment;
mod plot;
mod race;

use horae_engine::algorithms::{ALGORITHMS, Algorithm};
use horae_engine::simulation::{Heading, Metrics};
use leptos::prelude::*;

use crate::session::{Section, Session, View};
use crate::ui::notices::NoticeBoard;
use crate::widgets::sections::SectionButton;
pub use experiment::ExperimentJob;
use experiment::Laboratory;

/// The metrics that the side-by-side columns start on.
const HEADLINES: [&str; 4] = ["delay_mean", "messages_per_round", "bytes_per_round", "convergence"];

/// What the user chose and started here. It outlives the view, so that a look at a run loses nothing.
#[derive(Clone, Copy)]
pub struct Choices {
    columns: [RwSignal<usize>; HEADLINES.len()],
    laboratory: Laboratory,
}

impl Choices {
    pub fn provide(notices: NoticeBoard) {
        provide_context(Self {
            columns: HEADLINES.map(|key| RwSignal::new(metric_called(key))),
            laboratory: Laboratory::new(notices),
        });
    }
}

#[component]
pub fn CompareView() -> impl IntoView {
    let choices = expect_context::<Choices>();
    let shown = Session::current().section;
    let tabs = View::Compare.sections().iter().map(|&section| view! { <SectionButton section /> });
    let question = move || match shown.get() == Section::Experiments {
        false => "This scenario under every algorithm. Click a round to open it.",
        true => "Many runs at once. Click an outlier to open it.",
    };
    let section = move || match shown.get() == Section::Experiments {
        false => untrack(|| race::view(choices.columns)),
        true => untrack(|| experiment::view(choices.laboratory)),
    };
    view! {
        <div class="compare">
            <div class="analyze-bar">
                <div class="segmented" role="group" aria-label="Comparison">{tabs.collect_view()}</div>
                <p class="muted">{question}</p>
            </div>
            {section}
        </div>
    }
}

/// A choice between two things.
fn switch(label: &'static str, options: [(bool, &'static str); 2], chosen: RwSignal<bool>) -> AnyView {
    let buttons = options.map(|(value, title)| {
        let pressed = move || (chosen.get() == value).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| chosen.set(value)>{title}</button> }
    });
    view! { <div class="segmented" role="group" aria-label=label>{buttons}</div> }.into_any()
}

/// A choice among `titles`, by position.
fn select(label: String, titles: Vec<String>, chosen: RwSignal<usize>) -> AnyView {
    let option = |(index, title): (usize, String)| {
        view! { <option value=index prop:selected=move || chosen.get() == index>{title}</option> }
    };
    let options = titles.into_iter().enumerate().map(option).collect_view();
    let choose = move |event| chosen.set(event_target_value(&event).parse().unwrap_or(0));
    view! { <select class="input" aria-label=label on:change=choose>{options}</select> }.into_any()
}

fn metric_select(label: String, chosen: RwSignal<usize>) -> AnyView {
    select(label, Metrics::headings().map(|heading| heading.title.to_owned()).collect(), chosen)
}

/// Metrics go by their position among the headings.
fn metric_called(key: &str) -> usize {
    Metrics::headings().position(|heading| heading.key == key).expect("the metric is one of the paper's")
}

fn heading(metric: usize) -> Heading {
    Metrics::headings().nth(metric).expect("the metric was chosen among the headings")
}

fn algorithms() -> impl Iterator<Item = (usize, &'static dyn Algorithm)> {
    ALGORITHMS.iter().copied().enumerate()
}
