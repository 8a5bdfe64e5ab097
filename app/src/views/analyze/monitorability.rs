//! The Monitorability section: the verdict on the whole, every monitor, and one of them in full.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::model::{MonitorId, Specification};
use leptos::context::Provider;
use leptos::prelude::*;

use super::editor::monitor_editor;
use super::examination::{Examination, Selection};
use super::findings::findings;
use super::inspector::inspector;
use super::overview::overview;
use crate::platform::worker::use_answer;
use crate::session::{Choice, Session};
use crate::ui::wording::sentence;
use crate::ui::{Icon, IconView, Notation};

#[component]
pub(super) fn MonitorabilitySection() -> impl IntoView {
    let session = Session::current();
    let networks = session.networks();
    let answer = use_answer(move || networks.get(), |networks| Examination::job(networks));
    let notation = Notation::current().with_owners(Signal::derive(move || {
        let Some(Ok(network)) = networks.get().map(|it| it.choreographed().clone()) else { return Vec::new() };
        network.members().filter_map(|(_, it)| Some((it.name.clone(), it.pinned.or(it.placed)?))).collect()
    }));
    let wanted = Choice::new("analyze.monitor", || None);
    let content = move || match answer.get().as_deref() {
        Some((networks, found)) => untrack(|| show(Rc::new(Examination::new(networks.clone(), found.clone())), wanted)),
        None => view! { <p class="analyze-waiting" role="status"><i class="spinner" />"Building the monitors…"</p> }
            .into_any(),
    };
    view! { <Provider value=notation>{content}</Provider> }
}

fn show(examination: Rc<Examination>, wanted: Choice<Option<Selection>>) -> AnyView {
    let stored = StoredValue::new_local(examination.clone());
    let selected = Memo::new(move |_| stored.read_value().resolve(wanted.get()));
    let errors = examination.errors.iter().map(|(headline, reason)| {
        view! {
            <section class="panel finding" data-tone="bad">
                <h2><IconView icon=Icon::Warning />{*headline}</h2>
                <p role="alert">{sentence(reason)}</p>
            </section>
        }
    });
    let detail = move || {
        let ((is_split, id), examination) = (selected.get()?, stored.get_value());
        let examined = examination.examined.iter().find(|it| it.is_split == is_split)?.clone();
        Some(untrack(|| inspector(&examination.networks, examined, id)))
    };
    // Monitors that do not resolve can still be mended.
    let repairs = match &examination.networks.scenario.specification {
        Specification::Decentralized(it) if examination.networks.own.is_err() => {
            let editors = MonitorId::all(it.monitors.len()).map(|id| monitor_editor(&examination.networks, id));
            Some(view! { <section class="panel repairs">{editors.collect_view()}</section> })
        }
        _ => None,
    };
    view! {
        <div class="findings">{move || stored.read_value().examined.iter().map(|it| findings(it)).collect_view()} {errors.collect_view()}</div>
        <div class="analyze-columns">{overview(&examination, selected, wanted)} {detail} {repairs}</div>
    }
    .into_any()
}
