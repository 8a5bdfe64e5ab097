//! The choice of algorithm.

use horae_engine::algorithms::{ALGORITHMS, Algorithm};
use leptos::prelude::*;

use crate::session::Session;

/// The algorithm as the paper abbreviates it, such as `Orch`.
pub(super) fn short_title(algorithm: &dyn Algorithm) -> String {
    let mut letters = algorithm.name().chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[component]
pub(super) fn AlgorithmSwitch() -> impl IntoView {
    let session = Session::current();
    let chosen = Memo::new(move |_| match session.obstacle() {
        None => Some(session.player.run.read().deployment().algorithm().name().to_owned()),
        Some(_) => session.scenario().settings.algorithm.clone(),
    });
    let buttons = ALGORITHMS.iter().map(|&algorithm| {
        let name = algorithm.name();
        view! {
            <button
                aria-pressed=move || (chosen.read().as_deref() == Some(name)).to_string()
                title=format!("{}. {}", algorithm.title(), algorithm.summary())
                on:click=move |_| session.change(|scenario| scenario.settings.algorithm = Some(name.to_owned()))
            >
                {short_title(algorithm)}
            </button>
        }
    });
    view! { <div class="segmented" role="group" aria-label="Algorithm">{buttons.collect_view()}</div> }
}
