//! The Merging section: each component's EHE is merged with the others, in any order.

use horae_engine::Id;
use horae_engine::ehe::Ehe;
use horae_engine::model::{ComponentId, Source, System};
use horae_engine::workloads::events_of;
use leptos::prelude::*;

use crate::session::{Choice, Networks, Session};
use crate::ui::controls::NumberField;
use crate::ui::wording::{component_name, fill, listed};
use crate::ui::{Math, MathView, Notation, component_class};
use crate::widgets::ehe_table::entries_table;

const MOST_ROUNDS: u32 = 3;
/// How many EHEs go into one merge.
const MOST_MERGED: usize = 100;

/// The EHE of each component that the automaton reads, rewritten with its own observations alone.
struct LocalEhes {
    system: System,
    ehes: Vec<(ComponentId, Ehe)>,
}

impl LocalEhes {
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
    let (networks, chosen_rounds) = (session.networks(), Choice::new("analyze.merge-rounds", || 1_u32));
    let rounds = Signal::derive(move || chosen_rounds.get().clamp(1, MOST_ROUNDS));
    let local = move || match networks.get().map(|networks| LocalEhes::new(&networks, session, rounds.get())) {
        Some(Ok(local)) => untrack(|| show(local)),
        Some(Err(reason)) => view! { <p class="analyze-waiting">{reason}</p> }.into_any(),
        None => view! { <p class="analyze-waiting">"Building the monitor…"</p> }.into_any(),
    };
    view! {
        <div class="merging-bar">
            <NumberField
                label="Rounds"
                hint="Each component rewrites the EHE of the first rounds with what it alone observed"
                range=Signal::stored(1..=MOST_ROUNDS)
                value=rounds
                set=Callback::new(move |count| chosen_rounds.set(count))
            />
        </div>
        {local}
    }
}

fn show(local: LocalEhes) -> AnyView {
    let notation = Notation::current();
    let chosen = Choice::new("analyze.merge-order", Vec::<String>::new);
    let names: Vec<_> = local.ehes.iter().map(|(id, _)| local.system.component_name(*id).to_owned()).collect();
    let order = Memo::new(move |_| {
        let position = |name: String| names.iter().position(|it| *it == name);
        chosen.get().into_iter().filter_map(position).take(MOST_MERGED).collect::<Vec<_>>()
    });
    let tried = RwSignal::new(vec![order.get()]);
    let add = move |name: &String| {
        chosen.set(chosen.get().into_iter().chain([name.clone()]).collect());
        tried.write().push(order.get_untracked());
    };
    let card = |(component, ehe): &(ComponentId, Ehe)| {
        let name = local.system.component_name(*component).to_owned();
        let (title, label) = (name.clone(), format!("Merge {name}"));
        view! {
            <article class=format!("panel merging-card {}", component_class(*component)) data-testid="local-ehe">
                <header class="panel-header">
                    <h2 class="panel-title">{title}</h2>
                    <button class="button small" aria-label=label on:click=move |_| add(&name)>
                        "Merge"
                    </button>
                </header>
                {local.table(ehe, notation)}
            </article>
        }
    };
    let cards = local.ehes.iter().map(card).collect_view();
    let local = StoredValue::new_local(local);
    let finding = move || view! { <MathView math=local.read_value().finding(&order.read(), &tried.read()) /> };
    let result = move || local.with_value(|local| local.merged(&order.read()).map(|ehe| local.table(&ehe, notation)));
    view! {
        <div class="merging">
            <div class="merging-cards">{cards}</div>
            <section class="panel merging-card" data-testid="merged-ehe">
                <header class="panel-header">
                    <h2 class="panel-title">"Merged, entry by entry"</h2>
                    <button class="button small" on:click=move |_| chosen.set(Vec::new())>"Start again"</button>
                </header>
                <p class="merging-finding" role="status">{finding}</p>
                {result}
            </section>
        </div>
    }
    .into_any()
}
