//! The canvas on which an automaton is drawn, and checked while it is.
//!
//! The drawing belongs to the caller. A gesture or a field in progress changes only a draft, which
//! the [`Board`] hands over when it ends.

mod board;
mod camera;
mod edits;
mod field;
mod figure;
mod findings;
mod keys;
mod picture;
mod pointer;
mod problems;
mod tools;

use horae_engine::analysis::Scope;
use horae_engine::model::Drawing;
use leptos::prelude::*;

use board::Board;
use picture::{MOST_STATES, MOST_TRANSITIONS};
use pointer::Pointer;

/// Fills the element around it, which must have a size of its own.
#[component]
pub fn Canvas(
    #[prop(into)] drawing: Signal<Drawing>,
    /// The names that guards may use.
    #[prop(into)]
    scope: Signal<Scope>,
    /// One call is one step to undo.
    #[prop(into)]
    on_change: Callback<Drawing>,
    /// More for the toolbar.
    #[prop(optional, into)]
    actions: ViewFn,
) -> impl IntoView {
    let board = Board::new(drawing, scope, on_change);
    let pointer = Pointer::new(board);
    let blank = Memo::new(move |_| board.shown.read().states.is_empty());
    let too_large = Memo::new(move |_| picture::is_too_large(&board.placed.read()));
    let inactive = move || blank.get() || too_large.get();
    let press = move |event: web_sys::KeyboardEvent| {
        if keys::press(board, pointer, &event) {
            event.prevent_default();
            event.stop_propagation();
        }
    };
    let editing = Memo::new(move |_| board.editing.get());
    let selection = Memo::new(move |_| (board.selection.get(), board.source.get()));
    view! {
        <div class="canvas" data-testid="canvas">
            <div class="canvas-bar">{tools::drawing_tools(board)} <div class="canvas-actions">{actions.run()}</div></div>
            <div class="canvas-frame">
                <div
                    class="canvas-stage"
                    data-testid="canvas-stage"
                    node_ref=board.stage
                    role="application"
                    aria-label="Automaton canvas"
                    aria-description="N adds a state. Tab selects. Enter edits, C connects, V sets the verdict, arrows move."
                    tabindex="0"
                    inert=move || too_large.get()
                    on:keydown=press
                >
                    {figure::figure(board, pointer)}
                    {move || editing.get().and_then(|item| untrack(|| field::field(board, item)))}
                </div>
                <div class="canvas-welcome" hidden=move || !blank.get()>
                    <h3>"Draw a monitor"</h3>
                    <ol>
                        <li>"Double-click or double-tap to add a state."</li>
                        <li>"Drag from its rim to connect it, and type a guard such as " <code>"a & !b"</code> "."</li>
                        <li>"Select a state to give it the verdict ⊤ or ⊥."</li>
                    </ol>
                </div>
                <p class="canvas-welcome" hidden=move || !too_large.get()>
                    {format!("This automaton is too large to draw: the canvas takes {MOST_STATES} states and {MOST_TRANSITIONS} transitions.")}
                </p>
                <div hidden=inactive>{tools::camera_tools(board)}</div>
            </div>
            <div class="canvas-bar canvas-selection" role="group" aria-label="Selection" hidden=move || too_large.get()>
                {move || selection.with(|_| untrack(|| tools::selection_tools(board)))}
            </div>
            <div class="canvas-problems">{move || problems::problems(board)}</div>
        </div>
    }
    .into_any()
}
