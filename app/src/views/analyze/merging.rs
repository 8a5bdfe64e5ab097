//! A bench on which each component's EHE is merged with the others, in any order.

use horae_engine::Id;
use horae_engine::ehe::Ehe;
use horae_engine::model::{ComponentId, Source, System};
use horae_engine::workloads::events_of;
use leptos::prelude::*;

use crate::session::{Networks, Session};
use crate::ui::controls::NumberField;
use crate::ui::wording::{component_name, fill, listed};
use crate::ui::{Math, MathView, Notation, component_class};
use crate::widgets::ehe_table::entries_table;

const MOST_ROUNDS: u32 = 3;

/// The EHE of each component that the automaton reads, rewritten with its own observations alone.
struct Bench {
    system: System,
    ehes: Vec<(ComponentId, Ehe)>,
}

impl Bench {
    fn new(networks: &Networks, session: Session, rounds: u32) -> Result<Self, String> {
        let network = networks.own.clone()?;
        if !network.is_centralized() {
            return Err("Only EHEs of one automaton can be merged, and this is a network of monitors.".to_owned());
        }
        let (scenario, system) = (session.scenario(), network.system().clone());
        let events: Vec<_> = events_of(&scenario).take(rounds as usize).collect();
        if events.is_empty() {
            return Err("The trace is empty. Give it a round in the Edit view.".to_owned());
        }
        let machine = network.member(network.root()).machine.clone();
        let read = system.components().filter(|&id| !machine.variables_of(system.observed_by(id)).is_empty());
        let ehes = read.map(|id| (id, Ehe::of_observer(machine.clone(), system.observed_by(id), &events))).collect();
        Ok(Self { system, ehes })
    }

    /// `order` has positions in `ehes`.
    fn merged(&self, order: &[usize]) -> Option<Ehe> {
        order.iter().map(|&position| self.ehes[position].1.clone()).reduce(|mut merged, next| {
            merged.merge(next);
            merged
        })
    }

    fn names(&self, order: &[usize]) -> impl Iterator<Item = Math> {
        order.iter().map(|&position| component_name(&self.system, self.ehes[position].0))
    }

    fn chain(&self, order: &[usize]) -> Math {
        self.names(order).reduce(|all, next| fill("{} ∨ {}", [all, next])).unwrap_or_default()
    }

    /// How the result of `order` compares with those of the orders `tried` before.
    fn finding(&self, order: &[usize], tried: &[Vec<usize>]) -> Math {
        let result = self.merged(order).map(|ehe| ehe.pack());
        let same = |other: &&Vec<usize>| *other != order && self.merged(other).map(|ehe| ehe.pack()) == result;
        let missing: Vec<_> = (0..self.ehes.len()).filter(|position| !order.contains(position)).collect();
        match tried.iter().rfind(same) {
            _ if order.is_empty() => Math::plain("Merge the components’ EHEs in any order. One may go in twice."),
            Some(other) => fill("{} is exactly the same EHE as {}.", [self.chain(order), self.chain(other)]),
            None if missing.is_empty() => fill("{} has them all. Now try another order.", [self.chain(order)]),
            None => fill("{} has not met {} yet.", [self.chain(order), listed(self.names(&missing))]),
        }
    }

    fn table(&self, ehe: &Ehe, notation: Notation) -> AnyView {
        let source = |source| match source {
            Source::Proposition(id) => notation.name(self.system.proposition_name(id)),
            Source::Monitor(monitor) => Math::name(&format!("m{}", monitor.index())),
        };
        entries_table(ehe, ehe.end(), &source).into_any()
    }
}

#[component]
pub(super) fn MergingSection() -> impl IntoView {
    let session = Session::current();
    let (networks, rounds) = (session.networks(), RwSignal::new(1));
    let bench = move || match networks.get().map(|networks| Bench::new(&networks, session, rounds.get())) {
        Some(Ok(bench)) => bench_view(bench),
        Some(Err(reason)) => view! { <p class="analyze-waiting">{reason}</p> }.into_any(),
        None => view! { <p class="analyze-waiting">"Building the monitor…"</p> }.into_any(),
    };
    view! {
        <div class="merging-bar">
            <NumberField
                label="Rounds"
                hint="Each component rewrites the EHE of the first rounds with what it alone observed"
                range=Signal::stored(1..=MOST_ROUNDS)
                value=rounds.into()
                set=Callback::new(move |count| rounds.set(count))
            />
        </div>
        {bench}
    }
}

fn bench_view(bench: Bench) -> AnyView {
    let notation = Notation::current();
    let (order, tried) = (RwSignal::new(Vec::new()), RwSignal::new(Vec::new()));
    let add = move |position| {
        order.write().push(position);
        tried.write().push(order.get_untracked());
    };
    let card = |(position, (component, ehe)): (usize, &(ComponentId, Ehe))| {
        let name = bench.system.component_name(*component).to_owned();
        view! {
            <article class=format!("panel merging-card {}", component_class(*component)) data-testid="local-ehe">
                <header class="panel-header">
                    <h2 class="panel-title">{name.clone()}</h2>
                    <button class="button small" aria-label=format!("Merge {name}") on:click=move |_| add(position)>
                        "Merge"
                    </button>
                </header>
                {bench.table(ehe, notation)}
            </article>
        }
    };
    let cards = bench.ehes.iter().enumerate().map(card).collect_view();
    let bench = StoredValue::new_local(bench);
    let finding = move || view! { <MathView math=bench.read_value().finding(&order.read(), &tried.read()) /> };
    let result = move || bench.with_value(|bench| bench.merged(&order.read()).map(|ehe| bench.table(&ehe, notation)));
    view! {
        <div class="merging">
            <div class="merging-cards">{cards}</div>
            <section class="panel merging-card" data-testid="merged-ehe">
                <header class="panel-header">
                    <h2 class="panel-title">"Merged, entry by entry"</h2>
                    <button class="button small" on:click=move |_| order.set(Vec::new())>"Start again"</button>
                </header>
                <p class="merging-finding" role="status">{finding}</p>
                {result}
            </section>
        </div>
    }
    .into_any()
}
