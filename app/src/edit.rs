//! The Edit view: the specification, the system and the trace of the current scenario.

pub(crate) mod canvas;
mod draft;
mod fields;
mod history;
mod monitors;
mod property;
mod rival;
mod start;
mod system;
mod task;
mod trace;

use horae_engine::model::Scenario;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use crate::draw::{Icon, IconView};
use crate::session::{Page, Session};
use crate::wording::sentence;
pub use draft::Draft;
use fields::{icon_button, text_field};
use history::Direction;
pub use task::Task;

/// Where Ctrl+Z undoes typing.
const TEXT_FIELDS: &str = "input:not([type=checkbox], [type=radio]), textarea";

type Section = (&'static str, fn(Draft) -> AnyView);

static SECTIONS: &[Section] =
    &[("Specification", specification), ("System", system::section), ("Trace", trace::section)];

#[component]
pub fn EditView() -> impl IntoView {
    let (session, draft) = (Session::current(), expect_context::<Draft>());
    // Edits are of the user's own trace.
    session.restore_trace();
    let keys = window_event_listener(ev::keydown, move |event| {
        if let Some(direction) = shortcut(&event) {
            event.prevent_default();
            draft.travel(direction);
        }
    });
    on_cleanup(move || keys.remove());

    let shown = Memo::new(move |_| draft.section.get());
    let tabs = SECTIONS.iter().enumerate().map(|(index, &(title, _))| {
        let pressed = move || (shown.get() == index).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| draft.section.set(index)>{title}</button> }
    });
    let travel = move |icon, label: &str, direction| {
        icon_button(icon, label.into(), Signal::derive(move || draft.can_travel(direction)), move || {
            draft.travel(direction)
        })
    };
    let text = move |label: &str, hint, read: fn(&Scenario) -> &String, write: fn(&mut Scenario) -> &mut String| {
        text_field(label.into(), hint, Signal::derive(move || read(&draft.scenario()).clone()), move |text| {
            draft.change(|scenario| *write(scenario) = text);
            Ok(())
        })
    };
    view! {
        <div class="edit">
            <div class="edit-bar">
                <div class="segmented" role="group" aria-label="Part to edit">{tabs.collect_view()}</div>
                <div class="edit-titles">
                    {text("Name of the scenario", "Name", |it| &it.name, |it| &mut it.name)}
                    {text("Description of the scenario", "Description", |it| &it.description, |it| &mut it.description)}
                </div>
                {travel(Icon::Undo, "Undo", Direction::Back)}
                {travel(Icon::Redo, "Redo", Direction::Forward)}
                {start::menu(draft)}
            </div>
            {move || { let section = SECTIONS[shown.get()].1; untrack(|| section(draft)) }}
            {status(session, draft)}
        </div>
    }
}

fn specification(draft: Draft) -> AnyView {
    view! {
        <div class="edit-specification">
            {property::editor(draft)}
            <div class="edit-side">{system::unobserved(draft)} {monitors::panel(draft)} {rival::panel(draft)}</div>
        </div>
    }
    .into_any()
}

/// Why the last edit was refused, or else whether the scenario runs.
fn status(session: Session, draft: Draft) -> AnyView {
    let state = Memo::new(move |_| match (draft.refusal.get(), session.obstacle()) {
        (Some(reason), _) => ("bad", Icon::Close, format!("Nothing was changed: {reason}.")),
        (_, Some(reason)) => ("doubtful", Icon::Warning, format!("It cannot run yet. {}", sentence(&reason))),
        _ => ("good", Icon::Check, "Ready to run.".to_owned()),
    });
    view! {
        <div class="edit-status" data-tone=move || state.read().0>
            <IconView icon=Signal::derive(move || state.read().1) />
            <p role="status" data-testid="edit-status">{move || state.get().2}</p>
            <button class="button small primary" on:click=move |_| session.page.set(Page::Run)>
                <IconView icon=Icon::Play />"Run it"
            </button>
        </div>
    }
    .into_any()
}

fn shortcut(event: &KeyboardEvent) -> Option<Direction> {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let typing = target.is_some_and(|target| target.matches(TEXT_FIELDS) == Ok(true));
    match event.key().to_lowercase().as_str() {
        _ if typing || event.alt_key() || !(event.ctrl_key() || event.meta_key()) => None,
        "z" if !event.shift_key() => Some(Direction::Back),
        "z" | "y" => Some(Direction::Forward),
        _ => None,
    }
}
