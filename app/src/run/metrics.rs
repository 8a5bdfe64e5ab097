//! What the run has cost so far.

use horae_engine::simulation::{EXTRA_METRICS, Metrics};
use leptos::prelude::*;

use crate::session::Session;
use crate::wording::figure;

struct Measure {
    label: &'static str,
    meaning: &'static str,
    value: fn(&Metrics) -> String,
}

static MEASURES: [Measure; 6] = [
    Measure {
        label: "Delay, mean · max",
        meaning: "How many rounds pass before the state at a round is known",
        value: |it| format!("{} · {}", figure(it.delay_mean), it.delay_max),
    },
    Measure {
        label: "Messages a round",
        meaning: "A message counts once for each link that it crosses",
        value: |it| figure(it.messages_per_round),
    },
    Measure {
        label: "Bytes a round",
        meaning: "In the paper’s normalized units",
        value: |it| figure(it.bytes_per_round),
    },
    Measure {
        label: "Bytes a message",
        meaning: "In the paper’s normalized units",
        value: |it| figure(it.bytes_per_message),
    },
    Measure {
        label: "Simplifications",
        meaning: "The entries that each round’s busiest monitor had to simplify: the mean, and the most",
        value: |it| format!("{} · {}", figure(it.simplifications_critical), it.simplifications_max),
    },
    Measure {
        label: "Convergence",
        meaning: "How unevenly the components share the work: 0 is even",
        value: |it| figure(it.convergence),
    },
];

#[component]
pub(super) fn MetricsPanel() -> impl IntoView {
    let frame = Session::current().player.frame;
    let rows = MEASURES.iter().map(|measure| {
        view! {
            <div title=measure.meaning>
                <dt>{measure.label}</dt>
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
