//! Form controls and menus for any view.

use std::ops::RangeInclusive;

use leptos::prelude::*;

use crate::ui::wording::sentence;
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

/// A button whose `label` is read out, and shown under the pointer.
pub fn icon_button(icon: Icon, label: Signal<String>, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
    view! {
        <button class="button quiet icon-only" aria-label=label title=label disabled=move || !enabled.get() on:click=move |_| act()>
            <IconView icon />
        </button>
    }
    .into_any()
}

/// A small button, with its `hint` under the pointer.
pub fn button(title: &'static str, hint: &'static str, enabled: Signal<bool>, act: impl Fn() + 'static) -> AnyView {
    view! { <button class="button small" title=hint disabled=move || !enabled.get() on:click=move |_| act()>{title}</button> }
        .into_any()
}

/// One of a group of buttons, which shows whether it is chosen.
pub fn pressable(
    title: impl Into<String>,
    is_pressed: impl Fn() -> bool + Send + 'static,
    press: impl Fn() + 'static,
) -> AnyView {
    let title: String = title.into();
    view! { <button aria-pressed=move || is_pressed().to_string() on:click=move |_| press()>{title}</button> }
        .into_any()
}

/// Why a field’s text was refused, or its work failed.
pub fn field_error(reason: &str) -> AnyView {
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
