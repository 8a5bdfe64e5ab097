//! The small controls that the Edit view is made of.

use horae_engine::logic::{Formula, ParseError};
use leptos::prelude::*;
use web_sys::{HtmlInputElement, KeyboardEvent};

use crate::draw::{Icon, IconView};
use crate::run::SyntaxError;
use crate::wording::sentence;

type Action = Box<dyn Fn()>;
type Commit = Box<dyn Fn(String) -> Result<(), String>>;

pub fn icon_button(icon: Icon, label: Signal<String>, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
    let act: Action = Box::new(act);
    view! {
        <button class="button quiet icon-only" aria-label=label title=label disabled=move || !enabled.get() on:click=move |_| act()>
            <IconView icon />
        </button>
    }
    .into_any()
}

pub fn button(title: &'static str, hint: &'static str, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
    let act: Action = Box::new(act);
    view! { <button class="button small" title=hint disabled=move || !enabled.get() on:click=move |_| act()>{title}</button> }
        .into_any()
}

/// Text that is committed on Enter or on leaving. Text that is refused stays, with the reason below it.
pub fn text_field(
    label: Signal<String>,
    placeholder: &'static str,
    value: Signal<String>,
    commit: impl Fn(String) -> Result<(), String> + 'static,
) -> AnyView {
    let commit: Commit = Box::new(commit);
    let value = Memo::new(move |_| value.get());
    let refusal = RwSignal::new(None::<String>);
    Effect::new(move || {
        value.track();
        refusal.set(None);
    });
    let changed = move |event: web_sys::Event| {
        let (input, Some(current)) = (event_target::<HtmlInputElement>(&event), value.try_get_untracked()) else {
            return;
        };
        let outcome = if input.value().trim() == current { Ok(()) } else { commit(input.value()) };
        if outcome.is_ok() {
            input.set_value(&value.get_untracked());
        }
        refusal.set(outcome.err());
    };
    let key = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            event_target::<HtmlInputElement>(&event).set_value(&value.get_untracked());
            refusal.set(None);
        }
    };
    view! {
        <div class="edit-text">
            <input
                class="input"
                aria-label=label
                aria-invalid=move || refusal.read().is_some().to_string()
                placeholder=placeholder
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                prop:value=move || value.get()
                on:change=changed
                on:keydown=key
            />
            {move || refusal.get().map(|reason| error(&reason))}
        </div>
    }
    .into_any()
}

pub fn error(reason: &str) -> AnyView {
    view! { <p class="field-error" role="alert">{sentence(reason)}</p> }.into_any()
}

/// A choice among `options`, by position.
pub fn select(
    label: Signal<String>,
    options: Signal<Vec<String>>,
    chosen: Signal<usize>,
    pick: impl Fn(usize) + 'static,
) -> AnyView {
    let pick: Box<dyn Fn(usize)> = Box::new(pick);
    let option = move |(index, title): (usize, String)| {
        view! { <option value=index prop:selected=move || chosen.get() == index>{title}</option> }
    };
    view! {
        <select class="input" aria-label=label title=label on:change=move |event| pick(event_target_value(&event).parse().unwrap_or(0))>
            {move || options.get().into_iter().enumerate().map(option).collect_view()}
        </select>
    }
    .into_any()
}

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
