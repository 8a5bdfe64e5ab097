//! The fields in which each form of task is answered.

use horae_engine::lessons::{Answer, Form, MAX_ANSWER_ROUNDS};
use horae_engine::model::Drawing;
use leptos::prelude::*;

use super::places;
use crate::ui::{Math, MathView};

const FIRST_ROUNDS: usize = 3;

pub(super) fn blank(form: &Form) -> Answer {
    match form {
        Form::Trace(propositions) => Answer::Trace(vec![vec![false; propositions.len()]; FIRST_ROUNDS]),
        Form::Monitor => Answer::Monitor(Drawing::default()),
        Form::Places { monitors, components } => Answer::Chosen(vec![components.len(); monitors.len()]),
        _ => Answer::Chosen(Vec::new()),
    }
}

/// Whether a stored answer has the shape that `form` asks for. A lecturer may have changed the task since.
pub(super) fn fits(form: &Form, answer: &Answer) -> bool {
    match (form, answer) {
        (Form::One(options) | Form::Several(options), Answer::Chosen(chosen)) => {
            chosen.iter().all(|&it| it < options.len())
        }
        (Form::Places { monitors, .. }, Answer::Chosen(chosen)) => chosen.len() == monitors.len(),
        (Form::Trace(names), Answer::Trace(rounds)) => {
            (1..=MAX_ANSWER_ROUNDS).contains(&rounds.len()) && rounds.iter().all(|round| round.len() == names.len())
        }
        (Form::Monitor, Answer::Monitor(_)) => true,
        _ => false,
    }
}

pub(super) fn fields(form: Form, answer: Signal<Answer>, set: Callback<Answer>) -> AnyView {
    let chosen = Signal::derive(move || if let Answer::Chosen(chosen) = answer.get() { chosen } else { Vec::new() });
    match form {
        Form::One(options) => choices(options, false, chosen, set),
        Form::Several(options) => choices(options, true, chosen, set),
        Form::Places { monitors, components } => places::fields(monitors, &components),
        Form::Trace(propositions) => grid(propositions, answer, set),
        _ => ().into_any(),
    }
}

fn choices(options: Vec<String>, several: bool, chosen: Signal<Vec<usize>>, set: Callback<Answer>) -> AnyView {
    let option = |(index, title): (usize, String)| {
        let change = move |event| {
            let others = chosen.get_untracked().into_iter().filter(|&other| several && other != index);
            set.run(Answer::Chosen(others.chain(event_target_checked(&event).then_some(index)).collect()));
        };
        let kind = if several { "checkbox" } else { "radio" };
        view! {
            <label class="lesson-option">
                <input type=kind name="answer" prop:checked=move || chosen.read().contains(&index) on:change=change />
                {title}
            </label>
        }
    };
    let options = options.into_iter().enumerate().map(option).collect_view();
    view! { <div class="lesson-options" role="group" aria-label="Your answer">{options}</div> }.into_any()
}

fn grid(propositions: Vec<String>, answer: Signal<Answer>, set: Callback<Answer>) -> AnyView {
    let rounds = move || if let Answer::Trace(rounds) = answer.get() { rounds } else { Vec::new() };
    let (length, width) = (Memo::new(move |_| rounds().len()), propositions.len());
    let resize = move |length| {
        let mut rounds = untrack(rounds);
        rounds.resize(length, vec![false; width]);
        set.run(Answer::Trace(rounds));
    };
    let cell = move |round: usize, column: usize, name: &str| {
        let change = move |event| {
            let mut rounds = untrack(rounds);
            rounds[round][column] = event_target_checked(&event);
            set.run(Answer::Trace(rounds));
        };
        let holds = move || rounds().get(round).is_some_and(|values| values[column]);
        view! { <td><input type="checkbox" aria-label=format!("{name} in round {}", round + 1) prop:checked=holds on:change=change /></td> }
    };
    let table = move || {
        let rows = propositions.iter().enumerate().map(|(column, name)| {
            let cells = (0..length.get()).map(|round| cell(round, column, name)).collect_view();
            view! { <tr><th scope="row"><MathView math=Math::name(name) /></th>{cells}</tr> }
        });
        let numbers = (1..=length.get()).map(|round| view! { <th scope="col" class="numeric">{round}</th> });
        view! { <table><thead><tr><th scope="col">"Round"</th>{numbers.collect_view()}</tr></thead><tbody>{rows.collect_view()}</tbody></table> }
    };
    let (is_longest, is_shortest) = (move || length.get() == MAX_ANSWER_ROUNDS, move || length.get() == 1);
    view! {
        <p class="field-hint">"Tick what is true in each round."</p>
        <div class="lesson-trace">{table}</div>
        <div class="lesson-actions">
            <button class="button small" disabled=is_longest on:click=move |_| resize(length.get() + 1)>"Add a round"</button>
            <button class="button small" disabled=is_shortest on:click=move |_| resize(length.get() - 1)>"Remove one"</button>
        </div>
    }
    .into_any()
}
