//! The message sequence chart and the trace, on one time axis. Only the rounds in view are drawn.

mod axis;
mod chart;
mod lanes;

use horae_engine::model::Round;
use leptos::prelude::*;
use web_sys::WheelEvent;

use crate::draw::use_room;
use crate::session::Session;
use axis::{Axis, Ruler};
use chart::Chart;
use lanes::Lanes;

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Both,
    Trace,
    Messages,
}

#[component]
pub(super) fn TimelinePanel() -> impl IntoView {
    let player = Session::current().player;
    let shown = RwSignal::new(Shown::Both);
    let track = NodeRef::new();
    let room = use_room(track);
    // The first round in view. It has a fraction, so that small turns of the wheel add up.
    let scroll = RwSignal::new(0.0);
    let axis = Memo::new(move |_| {
        let end = player.extent.get().last.max(player.run.read().trace.end());
        Axis::new(room.get().map_or(0.0, |room| room.width), Round(scroll.get() as u64), end)
    });
    Effect::new(move || {
        room.track();
        if let Some(first) = axis.get_untracked().page_for(player.round.get()) {
            scroll.set(first.0 as f64);
        }
    });
    let wheel = move |event: WheelEvent| {
        let sideways = if event.shift_key() { event.delta_x() + event.delta_y() } else { event.delta_x() };
        if event.shift_key() || sideways.abs() > event.delta_y().abs() {
            event.prevent_default();
            let axis = axis.get_untracked();
            scroll.update(|first| *first = axis.scrolled(*first, sideways));
        }
    };
    let choices = [(Shown::Both, "Both"), (Shown::Trace, "Trace"), (Shown::Messages, "Messages")].map(|(choice, label)| {
        view! {
            <button aria-pressed=move || (shown.get() == choice).to_string() on:click=move |_| shown.set(choice)>{label}</button>
        }
    });
    let now = move || {
        let (axis, round) = (axis.get(), player.round.get());
        format!("--now: {:.3}%; --cell: {:.3}%", axis.percent(round), axis.cell_percent())
    };
    view! {
        <section class="panel timeline" aria-label="Timeline" data-testid="timeline" on:wheel=wheel>
            <div class="timeline-row timeline-head">
                <div class="segmented" role="group" aria-label="Timeline shows">{choices}</div>
                <div node_ref=track><Ruler axis /></div>
            </div>
            <div class="timeline-scroller" tabindex="0" role="group" aria-label="Messages and trace">
                <div class="timeline-rows">
                    <div class="timeline-marks" style=now><i class="timeline-now" /></div>
                    <Show when=move || shown.get() != Shown::Trace><Chart axis /></Show>
                    <Show when=move || shown.get() != Shown::Messages><Lanes axis /></Show>
                    <div class="timeline-marks" style=now><i class="timeline-future" /></div>
                </div>
            </div>
        </section>
    }
}
