//! What the run has cost so far.

use horae_engine::simulation::{EXTRA_METRICS, Metrics};
use leptos::prelude::*;

use crate::session::Session;
use crate::ui::glossary::{Term, terms};
use crate::ui::wording::figure;

struct Measure {
    label: &'static str,
    term: Term,
    value: fn(&Metrics) -> String,
}

static MEASURES: [Measure; 6] = [
    Measure {
        label: "Delay, mean · max",
        term: terms::DELAY,
        value: |it| format!("{} · {}", figure(it.delay_mean), it.delay_max),
    },
    Measure { label: "Messages a round", term: terms::MESSAGES, value: |it| figure(it.messages_per_round) },
    Measure { label: "Bytes a round", term: terms::DATA, value: |it| figure(it.bytes_per_round) },
    Measure { label: "Bytes a message", term: terms::DATA, value: |it| figure(it.bytes_per_message) },
    Measure {
        label: "Simplifications",
        term: terms::SIMPLIFICATIONS,
        value: |it| format!("{} · {}", figure(it.simplifications_critical), it.simplifications_max),
    },
    Measure { label: "Convergence", term: terms::CONVERGENCE, value: |it| figure(it.convergence) },
];

#[component]
pub(super) fn MetricsPanel() -> impl IntoView {
    let frame = Session::current().player.frame;
    let rows = MEASURES.iter().map(|measure| {
        view! {
            <div>
                <dt>{measure.term.on(measure.label)}</dt>
                <dd class="numeric">{move || (measure.value)(&frame.read().metrics)}</dd>
            </div>
        }
    });
    let extra = EXTRA_METRICS.iter().map(|metric| {
        let value = move || frame.read().metrics.get(metric.key).map(figure);
        view! { <div title=format!("In {}", metric.unit)><dt>{metric.title}</dt><dd class="numeric">{value}</dd></div> }
    });
    view! {
        <section class="panel metrics" aria-labelledby="metrics-title" data-testid="metrics">
            <h2 id="metrics-title">"Cost so far"</h2>
            <dl>{rows.collect_view()}{extra.collect_view()}</dl>
        </section>
    }
}
