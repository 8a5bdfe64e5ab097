//! A monitor's EHE as a table.
//!
//! The table stands still in its scroller, above which an empty spacer gives the scrollbar its
//! length. Scrolling only chooses the excerpt.

use std::ops::RangeInclusive;

use horae_engine::algorithms::Role;
use horae_engine::model::{MonitorId, Round};
use horae_layout::Size;
use leptos::prelude::*;

use super::entry::{Column, EntryRow};
use super::excerpt::Excerpt;
use super::subject::{Run, Subject};
use crate::draw::{Hint, HintView, Math, Notation, use_room};

// In sixteenths of a rem, as `table.css` sets them.
const LINE_HEIGHT: f64 = 23.0;
const HEADER_HEIGHT: f64 = 21.0;
const EM: f64 = 16.05;
const CELL_PADDING: f64 = 10.0;

const PIXELS_PER_STEP: f64 = 24.0;
/// Browsers cap the height of an element.
const TALLEST_SPACER: f64 = 8e6;

#[component]
pub(super) fn EheTable(run: Run, id: Signal<MonitorId>, instance: Signal<Option<Round>>) -> impl IntoView {
    let notation = Notation::current();
    let scroller = NodeRef::new();
    let room = use_room(scroller);
    let hint = RwSignal::new(None);
    let back = RwSignal::new(0);
    let steps = RwSignal::new(0);
    let step_height = move || PIXELS_PER_STEP.min(TALLEST_SPACER / steps.get() as f64);
    let scrolled = move |_| {
        // The scroller's origin is its end, so the offset is negative.
        let offset = scroller.get().map_or(0, |scroller| -scroller.scroll_top());
        let wanted = (f64::from(offset) / step_height()).round() as u64;
        back.maybe_update(|back| std::mem::replace(back, wanted) != wanted);
    };
    let table = move || {
        hint.maybe_update(|hint| hint.take().is_some());
        let window = Window { room: room.get().unwrap_or(Size::new(300.0, 200.0)), back: back.get() };
        let animated = run.animated.get() && window.back == 0;
        let drawn = run.about(id.get(), |it| draw(it, instance.get(), window, animated, notation, hint))?;
        let (view, length) = drawn.unzip();
        let length = length.unwrap_or(0);
        steps.maybe_update(|steps| std::mem::replace(steps, length) != length);
        view.map(IntoAny::into_any)
            .or_else(|| run.about(id.get(), |it| view! { <p class="ehe-none">{absence(it)}</p> }.into_any()))
    };
    view! {
        <div
            class="ehe"
            class:ehe-animated=move || run.animated.get() && back.get() == 0
            class:ehe-odd-round=move || run.round.get().0 % 2 == 1
            role="group"
            aria-label="Execution history encoding"
            tabindex="0"
            node_ref=scroller
            on:scroll=scrolled
            on:mouseleave=move |_| hint.set(None)
        >
            <div class="ehe-view">{table}</div>
            <div class="ehe-spacer" style:height=move || format!("{}px", steps.get() as f64 * step_height()) />
        </div>
        <HintView hint />
    }
}

#[derive(Clone, Copy)]
struct Window {
    room: Size,
    back: u64,
}

fn absence(it: Subject<'_>) -> &'static str {
    match it.placement.role {
        _ if it.state.done => "No monitor needs its verdicts any more.",
        Role::Child => "No instance is running.",
        _ => "It does not hold the EHE.",
    }
}

/// The table, and how many steps it can be scrolled.
fn draw(
    it: Subject<'_>,
    instance: Option<Round>,
    Window { room, back }: Window,
    animated: bool,
    notation: Notation,
    hint: RwSignal<Option<Hint>>,
) -> Option<(impl IntoView + use<>, u64)> {
    let table = it.table(instance)?;
    let automaton = it.placement.machine.as_ref()?.automaton();
    let digits = table.rounds.end().to_string().len().max(2);
    let round_width = digits as f64 * 0.55 * EM + CELL_PADDING;
    let names = automaton.states().rev().take(64).map(|state| Math::name(automaton.name(state)).width());
    let state_width = names.fold(1.0, f64::max).min(6.0) * EM + 1.5 * CELL_PADDING;
    // Where lines are scarce, the column headings give theirs up.
    let headed = room.height >= HEADER_HEIGHT + 7.0 * LINE_HEIGHT;
    let budget = (((room.height - if headed { HEADER_HEIGHT } else { 0.0 }) / LINE_HEIGHT) as usize).max(2);
    let width = (room.width - round_width - state_width - CELL_PADDING) / EM - 1.0;
    let column = Column { width, most_lines: (budget / 3).clamp(1, 3) };
    let excerpt =
        Excerpt::new(table, budget, back, |row, entry| EntryRow::new(it, table, row, entry, notation, column));

    let rows = |entries: Vec<EntryRow>| {
        let mut above = None;
        let rows = entries.into_iter().map(|entry| {
            let round = Some(entry.round);
            entry.view(std::mem::replace(&mut above, round) != round, animated, hint)
        });
        rows.collect_view()
    };
    let known = table.known.map(|(round, _)| round);
    let fold = |rounds: Option<RangeInclusive<Round>>| {
        rounds.map(|rounds| view! { <tr class="ehe-fold" data-testid="ehe-fold"><td colspan="3">{left_out(&rounds, known)}</td></tr> })
    };
    let view = view! {
        <table class="ehe-table" data-testid="ehe">
            <caption class="visually-hidden">{format!("EHE of {}", it.placement.name)}</caption>
            <thead class:ehe-unheaded=!headed>
                <tr>
                    <th scope="col" class="ehe-round" aria-label="Round" style:width=format!("{}rem", round_width / 16.0)><var>"t"</var></th>
                    <th scope="col" class="ehe-state" aria-label="State" style:width=format!("{}rem", state_width / 16.0)><var>"q"</var></th>
                    <th scope="col">"condition"</th>
                </tr>
            </thead>
            <tbody>{rows(excerpt.head)} {fold(excerpt.earlier)} {rows(excerpt.window)} {fold(excerpt.later)}</tbody>
        </table>
    };
    Some((view, excerpt.steps))
}

/// Words for the rounds that are out of view, given the last round whose state is known.
fn left_out(rounds: &RangeInclusive<Round>, known: Option<Round>) -> String {
    let (first, last) = (*rounds.start(), *rounds.end());
    let count = last.since(first) + 1;
    match known {
        Some(known) if count > 1 && last < known => format!("{count} collected rounds, {first} to {last}"),
        _ if count > 1 && known < Some(first) => format!("{count} pending rounds, {first} to {last}"),
        _ => format!("more, from round {first}"),
    }
}
