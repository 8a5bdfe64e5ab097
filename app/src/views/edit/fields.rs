//! The small controls that the Edit view is made of.

use leptos::prelude::*;
use web_sys::{HtmlInputElement, KeyboardEvent};

use crate::ui::wording::sentence;
use crate::ui::{Icon, IconView};

pub fn icon_button(icon: Icon, label: Signal<String>, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
    view! {
        <button class="button quiet icon-only" aria-label=label title=label disabled=move || !enabled.get() on:click=move |_| act()>
            <IconView icon />
        </button>
    }
    .into_any()
}

pub fn button(title: &'static str, hint: &'static str, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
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
