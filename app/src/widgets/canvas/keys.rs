//! The keyboard. Tab selects each state and transition in turn, and keys act on the selection.

use horae_engine::logic::Verdict;
use horae_layout::Point;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::board::Board;
use super::edits::{self, Item};
use super::pointer::Pointer;

pub const ZOOM_STEP: f64 = 1.25;
const MOVE_STEP: f64 = 10.0;
/// In radians: an hour of the clock.
const TURN_STEP: f64 = std::f64::consts::FRAC_PI_6;

/// Whether the key was one of the canvas's.
pub fn press(board: Board, pointer: Pointer, event: &KeyboardEvent) -> bool {
    let key = event.key().to_lowercase();
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        let all = key == "a" && !event.alt_key();
        if all {
            board.selection.set(board.picture.read().items().collect());
        }
        return all;
    }
    let item = board.only_selected();
    match (key.as_str(), item.and_then(Item::state)) {
        ("escape", _) if pointer.is_pressed() || board.source.get().is_some() => pointer.abandon(),
        _ if pointer.is_pressed() => return false,
        ("escape", _) => board.selection.set(Vec::new()),
        ("enter" | "f2", state) => match (board.source.get().zip(state), item) {
            (Some((from, to)), _) => board.connect(from, |_| to),
            (None, Some(item)) => board.edit(item),
            (None, None) => return false,
        },
        ("n", _) => board.add_state_anywhere(),
        ("c", Some(state)) => board.source.set(Some(state)),
        ("l", Some(state)) => board.connect(state, |_| state),
        ("i", Some(state)) => board.make_initial(state),
        ("v", _) => board.set_verdict(match board.verdict() {
            Some(Verdict::Inconclusive) => Verdict::True,
            Some(Verdict::True) => Verdict::False,
            _ => Verdict::Inconclusive,
        }),
        ("m", _) => board.several.update(|several| *several = !*several),
        ("t", _) => board.tidy(),
        ("delete" | "backspace", _) => board.delete(),
        ("+" | "=", _) => board.zoom(ZOOM_STEP),
        ("-", _) => board.zoom(1.0 / ZOOM_STEP),
        ("0", _) => board.following.set(true),
        ("arrowleft", _) => nudge(board, Point::new(-1.0, 0.0)),
        ("arrowright", _) => nudge(board, Point::new(1.0, 0.0)),
        ("arrowup", _) => nudge(board, Point::new(0.0, -1.0)),
        ("arrowdown", _) => nudge(board, Point::new(0.0, 1.0)),
        _ => return false,
    }
    true
}

/// Moves the selected states, bends the selected transition or, with no selection, pans.
fn nudge(board: Board, direction: Point) {
    let (items, step) = (board.selection.get(), direction * MOVE_STEP);
    match items[..] {
        [] => board.carry(step * 4.0, Point::default(), 1.0),
        [Item::Transition(transition)] => {
            let bend = board.picture.with(|picture| {
                let middle = picture.middle(transition)?;
                match picture.bend_through(transition, middle)? {
                    (angle, true) => Some(angle + (direction.x + direction.y) * TURN_STEP),
                    _ => Some(picture.bend_through(transition, middle + step)?.0),
                }
            });
            board.change(|drawing| drawing.transitions[transition].bend = bend);
        }
        _ => board.change(|drawing| edits::move_states(drawing, &items, step)),
    }
}
