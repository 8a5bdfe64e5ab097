//! Form controls and menus for any view.

use std::ops::RangeInclusive;

use leptos::prelude::*;

use crate::ui::{Icon, IconView};

/// Pixels between a menu and its button, or the window's edge.
const MARGIN: f64 = 6.0;

/// A popover under the first button whose `popovertarget` is `id`. The browser opens and closes it.
#[component]
pub fn Menu(id: &'static str, label: &'static str, children: Children) -> impl IntoView {
    let place = RwSignal::new(String::new());
    let find_place = move || {
        let button = document().query_selector(&format!("[popovertarget={id}]")).ok()??.get_bounding_client_rect();
        Some(format!("--top: {}px; --left: {}px; --margin: {MARGIN}px", button.bottom() + MARGIN, button.left()))
    };
    view! {
        <div
            class="popover menu"
            id=id
            popover="auto"
            role="dialog"
            aria-label=label
            style=move || place.get()
            on:beforetoggle=move |_: web_sys::Event| place.set(find_place().unwrap_or_default())
        >
            {children()}
        </div>
    }
}

/// A whole number. What is typed is brought within `range`.
#[component]
pub fn NumberField(
    label: &'static str,
    #[prop(optional)] hint: Option<&'static str>,
    range: Signal<RangeInclusive<u32>>,
    value: Signal<u32>,
    set: Callback<u32>,
) -> impl IntoView {
    let change = move |event: web_sys::Event| {
        let (input, range) = (event_target::<web_sys::HtmlInputElement>(&event), range.get());
        let typed = Some(input.value_as_number()).filter(|typed| typed.is_finite());
        let number = typed.map_or(value.get(), |typed| (typed.round() as u32).clamp(*range.start(), *range.end()));
        input.set_value(&number.to_string());
        set.run(number);
    };
    view! {
        <label class="setting">
            <Caption label hint />
            <input
                class="input numeric"
                type="number"
                min=move || *range.get().start()
                max=move || *range.get().end()
                prop:value=move || value.get()
                on:change=change
            />
        </label>
    }
}

#[component]
pub fn Toggle(
    label: &'static str,
    #[prop(optional)] hint: Option<&'static str>,
    value: Signal<bool>,
    set: Callback<bool>,
) -> impl IntoView {
    view! {
        <label class="setting toggle">
            <Caption label hint />
            <input type="checkbox" prop:checked=move || value.get() on:change=move |event| set.run(event_target_checked(&event)) />
        </label>
    }
}

/// The words of a `label.setting`.
#[component]
pub fn Caption(label: &'static str, hint: Option<&'static str>) -> impl IntoView {
    view! { <span><span class="field-label">{label}</span> {hint.map(|hint| view! { <small>{hint}</small> })}</span> }
}

/// A button of the top bar that opens a [`Menu`]: a word, or on a narrow screen an icon.
#[component]
pub fn MenuButton(menu: &'static str, label: &'static str, icon: Icon) -> impl IntoView {
    view! {
        <button class="button quiet menu-button" popovertarget=menu aria-label=label>
            <IconView icon />
            <span>{label}</span>
        </button>
    }
}
