//! The buttons: those for the whole drawing, and those for the selection.

use horae_engine::logic::Verdict;
use leptos::prelude::*;

use super::board::Board;
use super::edits::Item;
use super::keys::ZOOM_STEP;
use crate::ui::VerdictBadge;

pub fn button(
    text: &'static str,
    tip: &'static str,
    pressed: Option<Signal<bool>>,
    act: impl Fn() + 'static,
) -> AnyView {
    let pressed = move || pressed.map(|pressed| pressed.get().to_string());
    view! { <button class="button small" title=tip aria-pressed=pressed on:click=move |_| act()>{text}</button> }
        .into_any()
}

pub fn drawing_tools(board: Board) -> Vec<AnyView> {
    let add = move || {
        board.add_state_anywhere();
        board.focus();
    };
    let several = move || board.several.update(|several| *several = !*several);
    vec![
        button("Add state", "Add a state (N), or double-click the canvas", None, add),
        button("Select several", "Pick or frame several items (M), or hold Shift", Some(board.several.into()), several),
        button("Tidy", "Lay the automaton out (T)", None, move || board.tidy()),
    ]
}

pub fn camera_tools(board: Board) -> AnyView {
    let zoom = |text: &'static str, name: &'static str, factor: f64| {
        view! { <button class="button small icon-only" aria-label=name title=name on:click=move |_| board.zoom(factor)>{text}</button> }
    };
    view! {
        <div class="canvas-camera">
            {zoom("−", "Zoom out", 1.0 / ZOOM_STEP)}
            {zoom("+", "Zoom in", ZOOM_STEP)}
            {button("Fit", "Show the whole automaton (0)", None, move || board.following.set(true))}
        </div>
    }
    .into_any()
}

/// What can be done to the selection or, with none, what to do next.
pub fn selection_tools(board: Board) -> AnyView {
    let hint = |text: &'static str| view! { <p class="muted">{text}</p> }.into_any();
    if board.source.get().is_some() {
        let cancel = button("Cancel", "Draw no transition (Escape)", None, move || board.cancel());
        return vec![hint("Pick the target, or an empty spot for a new state."), cancel].into_any();
    }
    if board.selection.read().is_empty() {
        return hint("Double-click to add a state. Drag from its rim to connect it. Click a guard to edit it.");
    }
    let mut tools = Vec::new();
    if board.selection.read().iter().any(|item| item.state().is_some()) {
        tools.push(verdicts(board));
    }
    match board.only_selected() {
        Some(item @ Item::State(state)) => {
            let initial =
                Signal::derive(move || board.shown.with(|drawing| item.text(drawing) == Some(&drawing.initial)));
            let connect = move || {
                board.source.set(Some(state));
                board.focus();
            };
            tools.extend([
                button("Initial", "Start in this state (I)", Some(initial), move || board.make_initial(state)),
                button("Connect", "Draw a transition from here (C)", None, connect),
                button("Loop", "Draw a loop (L)", None, move || board.connect(state, |_| state)),
                button("Rename", "Rename (Enter)", None, move || board.edit(item)),
            ]);
        }
        Some(item @ Item::Transition(transition)) => {
            let unbend = move || board.change(|drawing| drawing.transitions[transition].bend = None);
            tools.extend([
                button("Edit guard", "Edit the guard (Enter)", None, move || board.edit(item)),
                button("Reset curve", "Route it automatically. Drag it to bend it.", None, unbend),
            ]);
        }
        None => {}
    }
    tools.push(button("Delete", "Delete the selection (Delete)", None, move || board.delete()));
    tools.into_any()
}

fn verdicts(board: Board) -> AnyView {
    let choice = |verdict: Verdict| {
        view! {
            <button
                title=format!("Verdict: {verdict} (V)")
                aria-pressed=move || (board.verdict() == Some(verdict)).to_string()
                on:click=move |_| board.set_verdict(verdict)
            >
                <VerdictBadge verdict />
            </button>
        }
    };
    let choices = [Verdict::Inconclusive, Verdict::True, Verdict::False].map(choice);
    view! { <div class="segmented small" role="group" aria-label="Verdict">{choices}</div> }.into_any()
}
