//! The message sequence chart and the trace, on one time axis. Only the rounds in view are drawn.

mod axis;
mod chart;
mod lanes;

use leptos::prelude::*;

use crate::session::Session;
pub(crate) use axis::{Axis, Ruler, use_axis};
pub(crate) use chart::Chart;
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
    let end = Signal::derive(move || player.extent.get().last.max(player.run.read().trace.end()));
    let (axis, wheel) = use_axis(track, player.clock, end);
    let choices = [(Shown::Both, "Both"), (Shown::Trace, "Trace"), (Shown::Messages, "Messages")].map(|(choice, label)| {
        view! {
            <button aria-pressed=move || (shown.get() == choice).to_string() on:click=move |_| shown.set(choice)>{label}</button>
        }
    });
    let now = move || axis.get().marks(player.round.get());
    view! {
        <section class="panel timeline" aria-label="Timeline" data-testid="timeline" on:wheel=wheel>
            <div class="timeline-row timeline-head">
                <div class="segmented" role="group" aria-label="Timeline shows">{choices}</div>
                <div node_ref=track><Ruler axis clock=player.clock /></div>
            </div>
            <div class="timeline-scroller" tabindex="0" role="group" aria-label="Messages and trace">
                <div class="timeline-rows">
                    <div class="timeline-marks" style=now><i class="timeline-now" /></div>
                    <Show when=move || shown.get() != Shown::Trace><Chart axis clock=player.clock run=player.run /></Show>
                    <Show when=move || shown.get() != Shown::Messages><Lanes axis /></Show>
                    <div class="timeline-marks" style=now><i class="timeline-future" /></div>
                </div>
            </div>
        </section>
    }
}
