//! Messages at the foot of the page, with what the user can do about them.

use std::rc::Rc;

use leptos::prelude::*;

use crate::ui::wording::prose;
use crate::ui::{Icon, IconView};

#[derive(Clone)]
pub struct Notice {
    heading: String,
    text: String,
    is_alert: bool,
    actions: Vec<(String, Rc<dyn Fn()>)>,
}

impl Notice {
    pub fn news(text: impl Into<String>) -> Self {
        Self { heading: String::new(), text: text.into(), is_alert: false, actions: Vec::new() }
    }

    pub fn alert(heading: impl Into<String>, text: impl Into<String>) -> Self {
        Self { heading: heading.into(), is_alert: true, ..Self::news(text) }
    }

    /// Adds a button, which also dismisses the notice.
    pub fn offering(mut self, label: impl Into<String>, action: impl Fn() + 'static) -> Self {
        self.actions.push((label.into(), Rc::new(action)));
        self
    }
}

/// A place for one notice. The next one replaces it.
#[derive(Clone, Copy)]
pub struct NoticeBoard(RwSignal<Option<Notice>, LocalStorage>);

impl NoticeBoard {
    pub fn new() -> Self {
        Self(RwSignal::new_local(None))
    }

    pub fn post(self, notice: Notice) {
        self.0.set(Some(notice));
    }

    pub fn clear(self) {
        self.0.set(None);
    }

    pub fn view(self) -> impl IntoView {
        move || self.0.get().map(|notice| self.draw(notice))
    }

    fn draw(self, Notice { heading, text, is_alert, actions }: Notice) -> impl IntoView {
        let buttons = actions.into_iter().map(|(label, action)| {
            let act = move |_| {
                self.clear();
                action();
            };
            view! { <button class="button small primary" on:click=act>{label}</button> }
        });
        view! {
            <div class="popover status-notice" role=if is_alert { "alert" } else { "status" }>
                <IconView icon=if is_alert { Icon::Warning } else { Icon::Info } />
                <p><b>{heading}</b> " " {prose(&text)}</p>
                <div class="notice-actions">
                    {buttons.collect_view()}
                    <button class="button small" on:click=move |_| self.clear()>"Dismiss"</button>
                </div>
            </div>
        }
    }
}
