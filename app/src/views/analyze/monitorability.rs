//! The Monitorability section: the verdict on the whole, every monitor, and one of them in full.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::analysis::{Diagnosis, MonitorNetwork, Monitorability};
use horae_engine::model::{ComponentId, MonitorId, Specification, StateId};
use leptos::context::Provider;
use leptos::prelude::*;

use super::editor::monitor_editor;
use super::findings::findings;
use super::inspector::inspector;
use super::job::{Analysis, AnalysisJob, Answer};
use super::overview::overview;
use crate::platform::worker::Worker;
use crate::session::{Networks, Session, split_of};
use crate::ui::wording::sentence;
use crate::ui::{Icon, IconView, Math, Notation};

/// A network, and what was found of it.
pub(super) struct Examined {
    pub network: Rc<MonitorNetwork>,
    pub found: Monitorability,
    /// Whether it is Chor's split of the specification, not the specification itself.
    pub is_split: bool,
}

impl Examined {
    pub fn title(&self) -> &'static str {
        match (self.is_split, self.network.is_centralized()) {
            (true, _) => "Chor’s split",
            (_, false) => "The specification",
            _ if self.network.member(self.network.root()).formula.is_some() => "The formula",
            _ => "The automaton",
        }
    }

    pub fn host(&self, id: MonitorId) -> Option<ComponentId> {
        let member = self.network.member(id);
        member.pinned.or(member.placed)
    }

    pub fn name(&self, id: MonitorId) -> Math {
        match self.network.is_centralized() {
            true => Math::plain("The central monitor"),
            false => Math::name(&self.network.member(id).name).owned_by(self.host(id)),
        }
    }

    pub fn state(&self, id: MonitorId, state: StateId) -> Math {
        Math::name(self.network.member(id).machine.automaton().name(state))
    }

    pub fn diagnosis(&self, id: MonitorId) -> &Diagnosis {
        &self.found.monitors[id.index()]
    }

    /// What is wrong with a monitor, the worst first.
    pub fn flaw(&self, id: MonitorId) -> Option<&'static str> {
        let diagnosis = self.diagnosis(id);
        let cyclic = self.found.cycle.iter().flatten().any(|&other| other == id).then_some("on a cycle");
        let hopeless = (!diagnosis.prospects.is_monitorable()).then_some("not monitorable");
        cyclic.or(hopeless).or(diagnosis.starvation.as_ref().map(|_| "starved"))
    }
}

pub(super) struct Examination {
    pub networks: Rc<Networks>,
    /// The specification and then its split, of those that resolve.
    pub examined: Vec<Rc<Examined>>,
    /// Why the others do not.
    errors: Vec<(&'static str, String)>,
}

/// A monitor, and whether it is one of the split.
pub(super) type Selection = (bool, MonitorId);

impl Examination {
    /// The monitor `wanted` if there is such a one; else the first with a flaw, or the root.
    fn resolve(&self, wanted: Option<Selection>) -> Option<Selection> {
        let all = || self.examined.iter().flat_map(|it| it.network.members().map(move |(id, _)| (it, id)));
        let chosen = all().find(|(it, id)| Some((it.is_split, *id)) == wanted);
        let root = self.examined.first().map(|it| (it, it.network.root()));
        chosen.or_else(|| all().find(|(it, id)| it.flaw(*id).is_some())).or(root).map(|(it, id)| (it.is_split, id))
    }
}

fn examine(networks: Rc<Networks>, worker: &Worker, done: impl FnOnce(Examination) + 'static) {
    let (mut resolved, mut specifications, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let own = (false, Some(networks.own.clone()), Some(networks.scenario.specification.clone()));
    for (is_split, network, specification) in [own, (true, networks.split.clone(), split_of(&networks.scenario))] {
        match network {
            Some(Ok(network)) => {
                resolved.push((network, is_split));
                specifications.extend(specification);
            }
            Some(Err(reason)) if is_split => errors.push(("Chor’s split cannot be analyzed", reason)),
            Some(Err(reason)) => errors.push(("The specification cannot be analyzed", reason)),
            None => {}
        }
    }
    worker.submit(&AnalysisJob::new(&networks, specifications, Analysis::Monitorability), move |answer| {
        errors.extend(answer.as_ref().err().map(|reason| ("The analysis stopped", reason.clone())));
        let found = if let Ok(Answer::Monitorability(found)) = answer { found } else { Vec::new() };
        let pair = |((network, is_split), found)| Rc::new(Examined { network, found, is_split });
        done(Examination { networks, examined: resolved.into_iter().zip(found).map(pair).collect(), errors });
    });
}

#[component]
pub(super) fn MonitorabilitySection() -> impl IntoView {
    let session = Session::current();
    let networks = session.networks();
    let examination = RwSignal::new_local(None::<Rc<Examination>>);
    let worker = Worker::default();
    Effect::new(move || match networks.get() {
        Some(networks) => examine(networks, &worker, move |it| drop(examination.try_set(Some(Rc::new(it))))),
        None => {
            worker.cancel();
            examination.set(None);
        }
    });
    let notation = Notation::current().with_owners(Signal::derive(move || {
        let examined = examination.read().as_ref().and_then(|it| it.examined.last().cloned());
        let owners = |it: &Examined| {
            it.network.members().filter_map(|(id, member)| Some((member.name.clone(), it.host(id)?))).collect()
        };
        examined.as_deref().map(owners).unwrap_or_default()
    }));
    // A choice of monitor holds through edits, but not into another example.
    let wanted = RwSignal::new(None);
    Effect::new(move || {
        if !session.scenario().name.is_empty() {
            wanted.set(None);
        }
    });
    let content = move || match examination.get() {
        Some(examination) => untrack(|| show(examination, wanted)),
        None => view! { <p class="analyze-waiting" role="status"><i class="spinner" />"Building the monitors…"</p> }
            .into_any(),
    };
    view! { <Provider value=notation>{content}</Provider> }
}

fn show(examination: Rc<Examination>, wanted: RwSignal<Option<Selection>>) -> AnyView {
    let stored = StoredValue::new_local(examination.clone());
    let selected = Memo::new(move |_| stored.read_value().resolve(wanted.get()));
    let errors = examination.errors.iter().map(|(headline, reason)| {
        view! {
            <section class="panel finding" data-tone="bad">
                <h2><IconView icon=Icon::Warning />{*headline}</h2>
                <p role="alert">{sentence(reason)}</p>
            </section>
        }
    });
    let detail = move || {
        let ((is_split, id), examination) = (selected.get()?, stored.get_value());
        let examined = examination.examined.iter().find(|it| it.is_split == is_split)?.clone();
        Some(untrack(|| inspector(&examination.networks, examined, id)))
    };
    // Monitors that do not resolve can still be mended.
    let repairs = match &examination.networks.scenario.specification {
        Specification::Decentralized(it) if examination.networks.own.is_err() => {
            let editors = MonitorId::all(it.monitors.len()).map(|id| monitor_editor(&examination.networks, id));
            Some(view! { <section class="panel repairs">{editors.collect_view()}</section> })
        }
        _ => None,
    };
    view! {
        <div class="findings">{move || stored.read_value().examined.iter().map(|it| findings(it)).collect_view()} {errors.collect_view()}</div>
        <div class="analyze-columns">{overview(&examination, selected, wanted)} {detail} {repairs}</div>
    }
    .into_any()
}
