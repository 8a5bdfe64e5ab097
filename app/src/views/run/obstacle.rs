//! What stands in for a run that is impossible: the reason, and a way on.

use horae_engine::algorithms::ALGORITHMS;
use leptos::prelude::*;

use super::algorithms::misfit;
use crate::session::{Session, View};
use crate::ui::wording::{sentence, short_title};
use crate::ui::{Icon, IconView};

#[component]
pub(super) fn Obstacle() -> impl IntoView {
    let session = Session::current();
    let alternative = move || {
        let scenario = session.shown_scenario();
        let (_, name) = misfit(scenario.settings.algorithm.as_deref()?, &scenario.specification)?;
        let title = format!("Run it under {}", short_title(*ALGORITHMS.iter().find(|it| it.name() == name)?));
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
                <button class="button" on:click=move |_| session.show_view(View::Edit)>"Edit it"</button>
                <button class="button primary" on:click=move |_| session.show_view(View::Analyze)>"Analyze it"</button>
            </div>
        </section>
    }
}
