//! A component: its monitors, and what it observes in this round.

use horae_engine::Id;
use horae_engine::algorithms::Role;
use horae_engine::model::{ComponentId, MonitorId, PropositionId};
use leptos::prelude::*;

use super::floor::{Floor, rem};
use crate::draw::{Math, MathView, Name, component_class};
use crate::run::what_if::Forks;
use crate::session::{Run, Session};

/// In a component with more propositions than this, those that no monitor reads go without a name.
const MOST_NAMES: usize = 4;

/// What does not change from round to round.
#[derive(Clone, Default, PartialEq)]
struct Contents {
    name: String,
    monitors: Vec<(MonitorId, String)>,
    named: Vec<(PropositionId, String)>,
    unnamed: Vec<(PropositionId, String)>,
}

impl Contents {
    /// Empty once the component is gone: a card can outlive its run by a moment.
    fn of(run: &Run, id: ComponentId) -> Self {
        let system = &run.scenario.system;
        if id.index() >= system.components().len() {
            return Self::default();
        }
        let (observed, read) = (system.observed_by(id), run.propositions_read());
        let propositions = observed.iter().map(|it| (it, system.proposition_name(it).to_owned()));
        let (named, unnamed) = propositions.partition(|&(it, _)| observed.len() <= MOST_NAMES || read.contains(it));
        let hosted = run
            .deployment()
            .placements()
            .filter(|(_, it)| it.component == id && !matches!(it.role, Role::Central | Role::Absorbed));
        let monitors = hosted.map(|(monitor, it)| (monitor, it.name.clone())).collect();
        Self { name: system.component_name(id).to_owned(), monitors, named, unnamed }
    }
}

/// Names are set so that the longest of any card, `longest_name` ems wide, would fit.
#[component]
pub(super) fn ComponentCard(id: ComponentId, floor: Memo<Option<Floor>>, longest_name: Memo<f64>) -> impl IntoView {
    let player = Session::current().player;
    let contents = Memo::new(move |_| Contents::of(&player.run.read(), id));
    let place = move || {
        let Some(plot) = floor.get().map(|floor| floor.plot(id)) else { return "display: none".to_owned() };
        let [x, y, width, height] = [plot.center.x, plot.center.y, plot.size.width, plot.size.height].map(rem);
        let fitting = rem((plot.size.width - 20.0) / (1.07 * longest_name.get() + 1.3));
        format!("left: {x}; top: {y}; width: {width}; max-height: {height}; --fitting: {fitting}")
    };
    // A card with few names and room to spare sets them larger; one with many, closer.
    let density = move || {
        let lines = contents.read().named.len() + 2 * usize::from(!contents.read().unnamed.is_empty());
        match floor.get().map_or(0.0, |floor| (floor.plot(id).size.height - 40.0) / lines as f64) {
            26.0.. => "roomy",
            18.0.. => "regular",
            _ => "tight",
        }
    };
    let unread = move || {
        let count = contents.read().unnamed.len();
        (count > 0).then(|| view! { <small>{format!("{count} not monitored")}</small> })
    };
    let monitor = move |(monitor, name): (MonitorId, String)| {
        let state = move || player.frame.read().monitors.get(monitor.index()).map(|it| (it.tables.is_empty(), it.done));
        view! {
            <span
                class="chip"
                class:solid=move || state() == Some((false, false))
                class:host-stopped=move || state().is_some_and(|(_, done)| done)
            >
                <MathView math=Math::name(&name) />
            </span>
        }
    };
    view! {
        <article
            class=format!("host {}", component_class(id))
            style=place
            data-density=density
            data-testid="component"
            aria-label=move || contents.read().name.clone()
        >
            <header class="host-header">
                <h3 title=move || contents.read().name.clone()>{move || contents.read().name.clone()}</h3>
                <For each=move || contents.get().monitors key=Clone::clone children=monitor />
            </header>
            <div class="host-values">
                <For each=move || contents.get().named key=Clone::clone let:it>
                    <Observation id=it.0 name=it.1 named=true />
                </For>
                <div class="host-unread">
                    {unread}
                    <For each=move || contents.get().unnamed key=Clone::clone let:it>
                        <Observation id=it.0 name=it.1 named=false />
                    </For>
                </div>
            </div>
        </article>
    }
}

/// A proposition's value in this round. Pressing it flips it, and with Shift hides it.
#[component]
fn Observation(id: PropositionId, name: String, named: bool) -> impl IntoView {
    let session = Session::current();
    let frame = session.player.frame;
    let value = Memo::new(move |_| frame.read().event.map(|event| event.get(id)));
    let pressed = move || match value.get() {
        Some(Some(true)) => "true",
        Some(None) => "mixed",
        Some(Some(false)) | None => "false",
    };
    let forks = Forks::current();
    let press = move |event: web_sys::MouseEvent| {
        let round = frame.get_untracked().round;
        if event.shift_key() { forks.hide(round, id) } else { session.flip(round, id) }
    };
    let (label, title) = (name.clone(), name.clone());
    view! {
        <button
            class="observation"
            aria-label=label
            title=title
            aria-pressed=pressed
            disabled=move || value.get().is_none()
            on:click=press
        >
            <i />
            {named.then(|| view! { <Name name /> })}
        </button>
    }
}
