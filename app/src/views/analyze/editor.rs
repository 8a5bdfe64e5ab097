//! The formula of one monitor of a decentralized specification, editable in place.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::logic::{ParseError, Temporal};
use horae_engine::model::{MonitorId, Scenario, Specification};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::job::FitJob;
use crate::platform::worker::Worker;
use crate::session::{Networks, Session};
use crate::ui::Name;
use crate::ui::wording::sentence;
use crate::widgets::formula_field::SyntaxError;

/// The specification of `scenario`, where monitor `id` checks `text`.
fn edited(scenario: &Scenario, id: MonitorId, text: &str) -> Result<Specification, ParseError> {
    let mut specification = scenario.specification.clone();
    if let Specification::Decentralized(network) = &mut specification {
        let monitors = network.monitors.iter().map(|monitor| monitor.name.as_str());
        let formula = Temporal::parse_with(
            text,
            &monitors.chain(scenario.system.proposition_names()).collect::<Vec<_>>(),
            scenario.period(),
        )?;
        let monitor = &mut network.monitors[id.index()];
        // It follows the propositions that it reads.
        if formula.propositions().iter().any(|name| scenario.system.find_proposition(name).is_some()) {
            monitor.component = None;
        }
        monitor.property = formula.into();
    }
    Ok(specification)
}

/// Nothing, unless the specification is decentralized and the monitor has a formula.
pub(super) fn monitor_editor(networks: &Rc<Networks>, id: MonitorId) -> Option<AnyView> {
    let Specification::Decentralized(network) = &networks.scenario.specification else { return None };
    let monitor = network.monitors.get(id.index())?;
    let (name, initial) = (monitor.name.clone(), monitor.property.temporal()?.to_string());
    let session = Session::current();
    let text = RwSignal::new(initial.clone());
    let misfit = RwSignal::new(None::<String>);
    let (initial, networks) = (StoredValue::new(initial), StoredValue::new_local(networks.clone()));
    let worker = StoredValue::new_local(Worker::default());
    let parsed = Memo::new(move |_| edited(&networks.read_value().scenario, id, &text.read()));
    let type_in = move |typed| {
        worker.read_value().cancel();
        misfit.set(None);
        text.set(typed);
    };
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let (Ok(specification), networks) = (parsed.get(), networks.get_value()) else { return };
        let job = FitJob::new(&networks, specification.clone());
        worker.get_value().submit(&job, move |answer| match answer {
            // Of several errors, the user can mend only one at a time.
            Err(reason) if networks.own.is_ok() => drop(misfit.try_set(Some(reason))),
            _ => session.change(|scenario| {
                *scenario = scenario.clone().titled("", "");
                scenario.specification = specification;
            }),
        });
    };
    let feedback = move || match (parsed.get(), misfit.get()) {
        (Err(error), _) => view! { <SyntaxError text=text.get() error /> }.into_any(),
        (_, Some(reason)) => view! { <p class="field-error" role="alert">{sentence(&reason)}</p> }.into_any(),
        _ => ().into_any(),
    };
    let label = format!("Formula of {name}");
    let form = view! {
        <form class="monitor-editor" on:submit=submit>
            <span><Name name /> " ="</span>
            <input
                class="input formula-input"
                aria-label=label
                aria-invalid=move || (parsed.read().is_err() || misfit.read().is_some()).to_string()
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                prop:value=move || text.get()
                on:input=move |event| type_in(event_target_value(&event))
                on:keydown=move |event: KeyboardEvent| {
                    if event.key() == "Escape" {
                        type_in(initial.get_value());
                    }
                }
            />
            <button class="button" disabled=move || parsed.read().is_err() || text.get() == initial.get_value()>"Apply"</button>
            <div>{feedback}</div>
        </form>
    };
    Some(form.into_any())
}
