//! What the session is busy with, or why it refused a scenario.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use crate::draw::{Icon, IconView};
use crate::session::{PATIENCE, Session, Status};

#[component]
pub(super) fn StatusNotice() -> impl IntoView {
    let session = Session::current();
    let status = Memo::new(move |_| session.status.get());
    let slow = RwSignal::new(false);
    Effect::new(move |_: Option<Option<Timeout>>| {
        slow.set(false);
        (*status.read() == Status::Preparing).then(|| Timeout::new(PATIENCE, move || slow.set(true)))
    });
    move || match status.get() {
        Status::Preparing if slow.get() => view! {
            <div class="popover status-notice" role="status">
                <i class="spinner" />
                <p>"Preparing the monitors…"</p>
                <button class="button small" on:click=move |_| session.cancel()>"Cancel"</button>
            </div>
        }
        .into_any(),
        Status::Refused(reason) => view! {
            <div class="popover status-notice" role="alert">
                <IconView icon=Icon::Warning />
                <p><b>"That cannot run: "</b> {reason} ". The previous run is still shown."</p>
                <button class="button small" on:click=move |_| session.cancel()>"Dismiss"</button>
            </div>
        }
        .into_any(),
        Status::Preparing | Status::Ready => ().into_any(),
    }
}
