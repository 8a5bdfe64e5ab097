//! A field for a name or another short text.

use leptos::prelude::*;
use web_sys::{HtmlInputElement, KeyboardEvent};

use super::draft::Draft;
use crate::ui::controls::field_error;

/// Text that is committed on Enter or on leaving. Text that is refused stays, with the reason below it.
pub fn text_field(
    draft: Draft,
    label: Signal<String>,
    placeholder: &'static str,
    value: Signal<String>,
    commit: impl Fn(String) -> Result<(), String> + 'static,
) -> AnyView {
    let value = Memo::new(move |_| value.get());
    let refusal = RwSignal::new(None::<String>);
    draft.note_untaken_text(move || refusal.read().is_some());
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
            {move || refusal.get().map(|reason| field_error(&reason))}
        </div>
    }
    .into_any()
}
