//! The answer to a placement task, which the Placement board shows and changes too.

use horae_engine::lessons::Answer;
use leptos::prelude::*;

use crate::widgets::places::{NamedPlaces, chosen_places};

/// A monitor that has no place gets a position past the last component.
pub(super) fn to_answer(places: &NamedPlaces, monitors: &[String], components: &[String]) -> Answer {
    let position = |monitor| components.iter().position(|it| Some(it) == places.get(monitor));
    Answer::Chosen(monitors.iter().map(|monitor| position(monitor).unwrap_or(components.len())).collect())
}

pub(super) fn from_answer(answer: &Answer, monitors: &[String], components: &[String]) -> NamedPlaces {
    let Answer::Chosen(chosen) = answer else { return NamedPlaces::new() };
    monitors
        .iter()
        .zip(chosen)
        .filter_map(|(monitor, &at)| Some((monitor.clone(), components.get(at)?.clone())))
        .collect()
}

pub(super) fn fields(monitors: Vec<String>, components: &[String]) -> AnyView {
    let places = chosen_places();
    let field = |monitor: String| {
        let (name, label) = (monitor.clone(), format!("Component of {monitor}"));
        let monitor = StoredValue::new(monitor);
        let host = move || places.get().remove(&monitor.get_value());
        let options = components.iter().cloned().map(|component| {
            let (value, text) = (component.clone(), component.clone());
            view! { <option value=value prop:selected=move || host().as_ref() == Some(&component)>{text}</option> }
        });
        let change = move |event| {
            let mut changed = places.get();
            changed.insert(monitor.get_value(), event_target_value(&event));
            places.set(changed);
        };
        view! {
            <label class="lesson-place">
                <span><code>{name}</code> " on"</span>
                <select class="input" aria-label=label on:change=change>
                    <option value="" disabled selected prop:selected=move || host().is_none()>"Choose…"</option>
                    {options.collect_view()}
                </select>
            </label>
        }
    };
    monitors.into_iter().map(field).collect_view().into_any()
}
