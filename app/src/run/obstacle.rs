//! What stands in for a run that is impossible: the reason, and a way on.

use horae_engine::model::Specification;
use leptos::prelude::*;

use crate::draw::{Icon, IconView};
use crate::session::{Page, Session};

#[component]
pub(super) fn Obstacle() -> impl IntoView {
    let session = Session::current();
    let alternative = move || {
        let scenario = session.scenario();
        let (name, title) = match (&scenario.specification, scenario.settings.algorithm.as_deref()) {
            (Specification::Decentralized(_), Some("orch" | "migr" | "migrr")) => ("chor", "Run it under Chor"),
            (Specification::Centralized(it), Some("chor")) if it.formula().is_none() => ("orch", "Run it under Orch"),
            _ => return None,
        };
        let switch = move |_| session.change(|scenario| scenario.settings.algorithm = Some(name.to_owned()));
        Some(view! { <button class="button" on:click=switch>{title}</button> })
    };
    view! {
        <section class="panel run-obstacle" data-testid="obstacle">
            <IconView icon=Icon::Warning />
            <h2>"This scenario cannot run"</h2>
            <p role="alert">{move || session.obstacle().map(|reason| sentence(&reason))}</p>
            <div>
                {alternative}
                <button class="button primary" on:click=move |_| session.page.set(Page::Analyze)>"Analyze it"</button>
            </div>
        </section>
    }
}

/// The engine words its errors as clauses.
fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
