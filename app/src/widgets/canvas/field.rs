//! The field in which a name or a guard is typed, where it stands on the canvas.

use std::ops::Range;

use horae_engine::logic::Formula;
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::board::Board;
use super::edits::{self, Item};
use super::findings::Phrase;
use super::problems::sentence;
use crate::ui::Name;

const MOST_COMPLETIONS: usize = 6;

/// The bytes of the name that ends at `caret`, which counts UTF-16 units as the browser does.
fn word_before(text: &str, caret: usize) -> Range<usize> {
    let mut units = 0;
    let past = |character: char| {
        units += character.len_utf16();
        units > caret
    };
    let end = text.find(past).unwrap_or(text.len());
    let rest = text[..end].trim_end_matches(|character: char| character.is_alphanumeric() || "_.".contains(character));
    rest.len()..end
}

/// The names that go on from `word`, or all of them where an operand is due.
fn completions(names: &[&str], text: &str, word: Range<usize>) -> Vec<String> {
    let typed = text[word.clone()].to_lowercase();
    let after_operand =
        text[..word.start].trim_end().ends_with(|last: char| last.is_alphanumeric() || "_)\"".contains(last));
    if typed.is_empty() && after_operand || names.iter().any(|name| **name == text[word.clone()]) {
        return Vec::new();
    }
    names
        .iter()
        .filter(|name| name.to_lowercase().starts_with(&typed))
        .take(MOST_COMPLETIONS)
        .map(|&name| name.into())
        .collect()
}

pub fn field(board: Board, item: Item) -> Option<AnyView> {
    let start = item.text(&board.shown.read())?.clone();
    let (base, anchor) = (StoredValue::new(board.shown.get()), board.picture.read().anchor(item)?);
    let input = NodeRef::<Input>::new();
    let (refusal, offers, chosen) = (RwSignal::new(None), RwSignal::new(Vec::new()), RwSignal::new(None::<usize>));

    let typed = move || {
        let input = input.get()?;
        let (text, caret) = (input.value(), input.selection_start().ok()??);
        let word = word_before(&text, caret as usize);
        Some((input, text, word))
    };
    let update = move || {
        let Some((_, text, word)) = typed() else { return };
        let mut drawing = base.get_value();
        match item {
            Item::State(state) => refusal.set(edits::rename(&mut drawing, state, text.trim()).err()),
            Item::Transition(transition) => {
                drawing.transitions[transition].guard = text.trim().into();
                offers.set(completions(&board.scope.read().names(), &text, word));
                chosen.set(None);
            }
        }
        board.draft.set(Some(drawing));
    };
    let complete = move |offer: usize| {
        let (Some((input, mut text, word)), Some(name)) = (typed(), offers.read().get(offer).cloned()) else { return };
        let name = Formula::Proposition(name).to_string();
        let caret = (text[..word.start].encode_utf16().count() + name.encode_utf16().count()) as u32;
        text.replace_range(word, &name);
        input.set_value(&text);
        let _ = input.set_selection_range(caret, caret);
        update();
    };
    let press = move |event: KeyboardEvent| {
        event.stop_propagation();
        let count = offers.read().len();
        match (event.key().as_str(), chosen.get()) {
            _ if event.is_composing() => return,
            ("ArrowDown", at) if count > 0 => chosen.set(Some(at.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", at) if count > 0 => chosen.set(Some((at.unwrap_or(0) + count - 1) % count)),
            ("Tab", at) if count > 0 && !event.shift_key() => complete(at.unwrap_or(0)),
            ("Enter", Some(at)) => complete(at),
            ("Enter", None) if refusal.read().is_some() => {}
            ("Enter", None) => {
                board.commit();
                board.focus();
            }
            ("Escape", _) => {
                board.cancel();
                board.focus();
            }
            _ => return,
        }
        event.prevent_default();
    };
    Effect::new(move || {
        if let Some(input) = input.get() {
            let _ = input.focus();
            input.select();
        }
    });

    let complaint = move || {
        let findings = board.findings.read();
        let own = findings.iter().find(|finding| item.state().is_none() && finding.items.contains(&item));
        let unfinished = !offers.read().is_empty();
        refusal
            .get()
            .map(|refusal| vec![Phrase::Text(refusal)])
            .or(own.filter(|_| !unfinished).map(|own| own.words.clone()))
    };
    let place = move || {
        let place = board.camera.get().to_stage(anchor);
        format!("--x: {:.2}rem; --y: {:.2}rem", place.x / 16.0, place.y / 16.0)
    };
    let low = move || board.camera.get().to_stage(anchor).y > board.room.get().height * 0.55;
    let offer = move |(index, name): (usize, String)| {
        view! {
            <li
                id=format!("canvas-offer-{index}")
                role="option"
                aria-selected=move || (chosen.get() == Some(index)).to_string()
                on:mousedown=|event| event.prevent_default()
                on:click=move |_| complete(index)
            >
                <Name name />
            </li>
        }
    };
    let view = view! {
        <div class="canvas-field" class:canvas-field-low=low style=place>
            <input
                class="input"
                node_ref=input
                role=item.state().is_none().then_some("combobox")
                aria-label=if item.state().is_some() { "State name" } else { "Guard" }
                aria-controls="canvas-offers"
                aria-expanded=move || item.state().is_none().then(|| (!offers.read().is_empty()).to_string())
                aria-activedescendant=move || chosen.get().map(|index| format!("canvas-offer-{index}"))
                aria-invalid=move || complaint().is_some().to_string()
                placeholder=item.state().is_none().then_some("a & !b")
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                value=start
                on:input=move |_| update()
                on:keydown=press
                on:blur=move |_| {
                    if board.editing.try_get_untracked() == Some(Some(item)) {
                        board.commit();
                    }
                }
            />
            <div class="canvas-advice">
                <ul id="canvas-offers" role="listbox" aria-label="Names" hidden=move || offers.read().is_empty()>
                    {move || offers.get().into_iter().enumerate().map(offer).collect_view()}
                </ul>
                {move || complaint().map(|words| view! { <p role="alert">{sentence(words)}</p> })}
            </div>
        </div>
    };
    Some(view.into_any())
}
