//! What the user has done with a study: the places chosen, the monitor in hand, the step shown.

use std::sync::Arc;

use horae_engine::Id;
use horae_engine::analysis::{Assignment, Obstacle};
use horae_engine::model::{ComponentId, MonitorId, Routes};
use horae_layout::Point;
use leptos::prelude::*;

use super::study::{Blueprint, Study};
use crate::ui::Math;

pub(super) type Places = Vec<Option<ComponentId>>;

/// A monitor that has been picked up.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Held {
    pub monitor: MonitorId,
    pub over: Option<ComponentId>,
}

/// A pointer that is down on a monitor.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Grip {
    pub start: Point,
    /// Where it is, once it has moved too far for a click.
    pub dragged_to: Option<Point>,
}

/// Its monitors and components never change, so their ids stay valid.
#[derive(Clone, Copy)]
pub(super) struct Bench {
    pub blueprint: StoredValue<Blueprint>,
    pub study: RwSignal<Arc<Study>>,
    pub routes: Memo<Routes>,
    chosen: RwSignal<Places>,
    pub held: RwSignal<Option<Held>>,
    pub grip: RwSignal<Option<Grip>>,
    /// The attempt of the paper's search that is shown instead of the places chosen.
    pub step: RwSignal<Option<usize>>,
    /// Where the monitors are drawn.
    pub places: Memo<Places>,
    /// The same, if the monitor in hand were dropped.
    pub preview: Memo<Places>,
    /// What is wrong with the preview: with the monitor in hand, if it is over a component.
    pub obstacle: Memo<Option<Obstacle>>,
}

impl Bench {
    pub fn new(study: Arc<Study>) -> Self {
        let chosen = RwSignal::new(study.blueprint.places.clone());
        let blueprint = StoredValue::new(study.blueprint.clone());
        let (study, step) = (RwSignal::new(study), RwSignal::new(None::<usize>));
        let (held, grip) = (RwSignal::new(None::<Held>), RwSignal::new(None));
        let routes = Memo::new_with_compare(move |_| study.with(|it| Routes::new(&it.system, it.delay)), |_, _| true);
        let places = Memo::new(move |_| match step.get() {
            Some(step) => study.read().attempts[step].places.clone(),
            None => chosen.get(),
        });
        let hovering = move || held.get().filter(|held| held.over.is_some());
        let preview = Memo::new(move |_| {
            let mut places = places.get();
            if let Some(held) = hovering() {
                places[held.monitor.index()] = held.over;
            }
            places
        });
        let obstacle = Memo::new(move |_| {
            let obstacles = blueprint.read_value().demands.obstacles(&routes.read(), &preview.read());
            obstacles.into_iter().find(|obstacle| hovering().is_none_or(|held| concerns(obstacle, held.monitor)))
        });
        Self { blueprint, study, routes, chosen, held, grip, step, places, preview, obstacle }
    }

    /// Takes a study of the same monitors on other links. The paper's search starts again.
    pub fn adopt(self, study: Arc<Study>) {
        if study.blueprint == *self.blueprint.read_value() && !Arc::ptr_eq(&study, &self.study.read()) {
            self.step.update(|step| *step = step.map(|_| 0));
            self.study.set(study);
        }
    }

    pub fn choose(self, places: Places) {
        self.held.set(None);
        self.step.set(None);
        self.chosen.set(places);
    }

    /// Lets go of the monitor in hand, on the component that it is over.
    pub fn release(self) {
        if self.held.get_untracked().is_some_and(|held| held.over.is_some()) {
            self.choose(self.preview.get_untracked());
        }
        self.held.set(None);
    }

    /// Moves the monitor in hand, unless it is pinned.
    pub fn hover(self, over: Option<ComponentId>) {
        if let Some(held) = self.held.get_untracked().filter(|it| it.over != over && self.pin(it.monitor).is_none()) {
            self.held.set(Some(Held { over, ..held }));
        }
    }

    pub fn pin(self, monitor: MonitorId) -> Option<ComponentId> {
        self.blueprint.read_value().demands.fixed[monitor.index()]
    }

    /// Whether `monitor` could go on `component`, with the others where they are.
    pub fn fits(self, monitor: MonitorId, component: ComponentId) -> bool {
        let mut places = self.places.get();
        places[monitor.index()] = Some(component);
        let obstacles = self.blueprint.read_value().demands.obstacles(&self.routes.read(), &places);
        !obstacles.iter().any(|obstacle| concerns(obstacle, monitor))
    }

    /// The links to offer: those that make the system compatible, or else one that the places chosen lack.
    pub fn mending(self) -> Vec<Obstacle> {
        match &self.study.read().compatibility.obstacles[..] {
            _ if self.held.read().is_some() || self.step.read().is_some() => Vec::new(),
            [] => self.obstacle.get().into_iter().collect(),
            obstacles => obstacles.to_vec(),
        }
    }

    /// The preview and its cost, if it is whole and compatible.
    pub fn assignment(self) -> Option<(u64, Assignment)> {
        let assignment = self.preview.read().iter().copied().collect::<Option<Assignment>>()?;
        Some((self.blueprint.read_value().demands.cost(&self.routes.read(), &assignment)?, assignment))
    }

    pub fn monitor_name(self, monitor: MonitorId) -> Math {
        Math::name(&self.blueprint.read_value().demands.names[monitor.index()]).owned_by(self.pin(monitor))
    }

    pub fn component_name(self, component: ComponentId) -> Math {
        Math::plain(&self.blueprint.read_value().components[component.index()]).owned_by(Some(component))
    }
}

fn concerns(obstacle: &Obstacle, monitor: MonitorId) -> bool {
    obstacle.sender == monitor || obstacle.receiver == monitor
}
