//! A monitor's EHE as a table.
//!
//! The table stands still in its scroller, above which an empty spacer gives the scrollbar its
//! length. Scrolling only chooses the excerpt.

use std::iter::successors;
use std::ops::RangeInclusive;

use horae_engine::algorithms::Role;
use horae_engine::model::{MonitorId, Round};
use horae_layout::Size;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget, KeyboardEvent, MouseEvent};

use super::entry::{Column, EntryRow};
use super::excerpt::Excerpt;
use super::stage::Stage;
use super::subject::{ShownMonitors, Subject};
use crate::ui::signals::change;
use crate::ui::{Hint, HintView, Markup, Math, Notation, Typesetting, use_element_size};
use crate::views::run::why::{Place, Question, Why};
use crate::widgets::ehe_table::head;

// In sixteenths of a rem, as `ehe_table.css` sets them.
const LINE_HEIGHT: f64 = 23.0;
const HEADER_HEIGHT: f64 = 21.0;
const EM: f64 = 16.05;
const CELL_PADDING: f64 = 10.0;

const PIXELS_PER_STEP: f64 = 24.0;
/// Browsers cap the height of an element.
const TALLEST_SPACER: f64 = 8e6;

#[component]
pub(super) fn EheTable(
    monitors: ShownMonitors,
    id: Signal<MonitorId>,
    instance: Signal<Option<Round>>,
) -> impl IntoView {
    let notation = Notation::current();
    let scroller = NodeRef::new();
    let room = use_element_size(scroller);
    let hint = RwSignal::new(None);
    let back = RwSignal::new(0);
    let sheet = Memo::new(move |_| {
        let room = room.get().unwrap_or(Size::new(300.0, 200.0));
        let sheet = |it: Subject<'_>| Sheet::new(it, instance.get(), room, back.get(), notation).ok_or(absence(it));
        monitors.about(id.get(), sheet).unwrap_or(Err(""))
    });
    let steps = Memo::new(move |_| sheet.read().as_ref().map_or(0, |sheet| sheet.steps));
    let heading = Memo::new(move |_| sheet.read().as_ref().map(|sheet| sheet.heading).map_err(|&absence| absence));
    let stage = Memo::new(move |_| if back.get() == 0 { monitors.stage.get() } else { Stage::Still });
    let step_height = move || PIXELS_PER_STEP.min(TALLEST_SPACER / steps.get() as f64);
    let scrolled = move |_| {
        // The scroller's origin is its end, so the offset is negative.
        let offset = scroller.get().map_or(0, |scroller| -scroller.scroll_top());
        change(back, (f64::from(offset) / step_height()).round() as u64);
    };
    let body = move || {
        hint.maybe_update(|hint| hint.take().is_some());
        let (sheet, stage) = (sheet.read(), stage.get());
        Markup::new("tbody", "").children(sheet.iter().flat_map(|sheet| &sheet.lines).map(|line| line.markup(stage)))
    };
    let pointed = move |event: MouseEvent| {
        let row = row_around(event.target());
        if row != row_around(event.related_target()) {
            let whole = row.and_then(|row| sheet.read().as_ref().ok()?.entry_in(row)?.whole());
            hint.set(whole.map(|math| Hint::at(&event, math)));
        }
    };
    let why = Why::current();
    let unfold = move |row: Option<Element>| {
        if let Some(place) = row.and_then(|row| monitors.about(id.get(), |it| place_of(&row, it, instance.get()))?) {
            hint.set(None);
            why.ask(Question::Entry(place));
        }
    };
    let clicked = move |event: MouseEvent| unfold(row_around(event.target()));
    let pressed = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            unfold(event_target::<Element>(&event).query_selector(":nth-last-child(1 of .ehe-entry)").ok().flatten());
        }
    };
    let caption = move || monitors.placed(id.get(), |_, placement| format!("EHE of {}", placement.name));
    let table = move || match heading.get() {
        Ok(heading) => view! {
            <table class="ehe-table" aria-label=caption data-testid="ehe">
                {head([heading.round_width, heading.state_width], heading.is_shown)}
                {body}
            </table>
        }
        .into_any(),
        Err(absence) => view! { <p class="ehe-none">{absence}</p> }.into_any(),
    };
    view! {
        <div
            class="ehe"
            role="group"
            aria-label="Execution history encoding"
            tabindex="0"
            node_ref=scroller
            aria-keyshortcuts="Enter"
            on:click=clicked
            on:keydown=pressed
            on:scroll=scrolled
            on:mouseover=pointed
            on:mouseleave=move |_| hint.set(None)
        >
            <div class="ehe-view">{table}</div>
            <div class="ehe-spacer" style:height=move || format!("{}px", steps.get() as f64 * step_height()) />
        </div>
        <HintView hint />
    }
}

fn row_around(target: Option<EventTarget>) -> Option<Element> {
    target?.dyn_into::<Element>().ok()?.closest(".ehe-entry").ok()?
}

fn place_of(row: &Element, it: Subject<'_>, instance: Option<Round>) -> Option<Place> {
    let (round, name) = (row.get_attribute("data-round")?.parse().ok()?, row.get_attribute("data-state")?);
    let state = it.placement.machine.as_ref()?.automaton().states().find(|&state| it.state_name(state) == name)?;
    Some(Place { monitor: it.id, instance, round: Round(round), state })
}

fn absence(it: Subject<'_>) -> &'static str {
    match it.placement.role {
        _ if it.state.done => "No monitor needs its verdicts any more.",
        Role::Child => "No instance is running.",
        _ => "It does not hold the EHE.",
    }
}

/// What the table shows.
#[derive(PartialEq)]
struct Sheet {
    heading: Heading,
    lines: Vec<Line>,
    /// How far it can be scrolled.
    steps: u64,
}

#[derive(Clone, Copy, PartialEq)]
struct Heading {
    is_shown: bool,
    round_width: f64,
    state_width: f64,
}

#[derive(PartialEq)]
enum Line {
    Entry { entry: EntryRow, opens_round: bool },
    Fold(String),
}

impl Line {
    fn markup(&self, stage: Stage) -> Markup {
        match self {
            Self::Entry { entry, opens_round } => entry.markup(*opens_round, stage),
            Self::Fold(words) => Markup::new("tr", "")
                // It has no cell that an entry could use.
                .keyed(0)
                .attribute("data-testid", "ehe-fold")
                .child(Markup::new("td", "ehe-folded").attribute("colspan", "3").text(words.clone())),
        }
    }
}

impl Sheet {
    fn entry_in(&self, row: Element) -> Option<&EntryRow> {
        match self.lines.get(successors(Some(row), Element::previous_element_sibling).count() - 1)? {
            Line::Entry { entry, .. } => Some(entry),
            Line::Fold(_) => None,
        }
    }

    fn new(it: Subject<'_>, instance: Option<Round>, room: Size, back: u64, notation: Notation) -> Option<Self> {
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

        let entries = |entries: Vec<EntryRow>| {
            let mut above = None;
            entries
                .into_iter()
                .map(move |entry| Line::Entry { opens_round: above.replace(entry.round) != Some(entry.round), entry })
        };
        let fold = |rounds| Line::Fold(left_out(&rounds, table.known.map(|(round, _)| round)));
        let lines = entries(excerpt.head)
            .chain(excerpt.earlier.map(fold))
            .chain(entries(excerpt.window))
            .chain(excerpt.later.map(fold));
        let heading = Heading { is_shown: headed, round_width, state_width };
        Some(Self { heading, lines: lines.collect(), steps: excerpt.steps })
    }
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
