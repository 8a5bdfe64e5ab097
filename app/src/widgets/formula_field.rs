//! A field in which a formula is typed, and its syntax error.

use horae_engine::logic::{Formula, ParseError};
use leptos::prelude::*;

use crate::ui::wording::prose;

/// How many characters are shown on each side of a syntax error.
const CONTEXT: usize = 36;

/// A formula as it is being typed.
#[derive(Clone, Copy)]
pub struct TypedFormula {
    pub text: RwSignal<String>,
    /// `None` while there is no text.
    parsed: Memo<Option<Result<Formula, ParseError>>>,
}

impl TypedFormula {
    pub fn new(text: RwSignal<String>, declared: Signal<Vec<String>>) -> Self {
        let parsed = Memo::new(move |_| {
            let text = Some(text.get()).filter(|text| !text.trim().is_empty())?;
            Some(Formula::parse_with(&text, &declared.read().iter().map(String::as_str).collect::<Vec<_>>()))
        });
        Self { text, parsed }
    }

    pub fn formula(self) -> Option<Formula> {
        self.parsed.try_get()??.ok()
    }

    pub fn error(self) -> Option<ParseError> {
        self.parsed.get()?.err()
    }

    /// A `change` event bubbles from it.
    pub fn field(self, label: &'static str, placeholder: &'static str) -> AnyView {
        let (text, error) = (self.text, move || self.error());
        view! {
            <input
                class="input formula-input"
                aria-label=label
                aria-invalid=move || error().is_some().to_string()
                placeholder=placeholder
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                prop:value=move || text.get()
                on:input=move |event| text.set(event_target_value(&event))
            />
            {move || error().map(|error| view! { <SyntaxError text=text.get() error /> })}
        }
        .into_any()
    }
}

#[component]
pub fn SyntaxError(text: String, error: ParseError) -> impl IntoView {
    let clip = |characters: &mut dyn Iterator<Item = char>| {
        let mut kept: Vec<_> = characters.take(CONTEXT).collect();
        kept.extend(characters.next().map(|_| '…'));
        kept
    };
    let before: String = clip(&mut text[..error.span.start].chars().rev()).into_iter().rev().collect();
    let [culprit, after] =
        [&text[error.span.clone()], &text[error.span.end..]].map(|it| String::from_iter(clip(&mut it.chars())));
    let message = format!("Column {}: {}.", error.column, error.message());
    view! {
        <div class="formula-error" role="alert">
            <pre>{before}<mark>{culprit}</mark>{after}</pre>
            <p class="field-error">{prose(&message)}</p>
            {error.hint.map(|hint| view! { <p class="field-hint">"Hint: " {prose(&hint)} "."</p> })}
        </div>
    }
}
