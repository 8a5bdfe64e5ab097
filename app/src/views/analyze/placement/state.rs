//! What the user has done on the board: the places chosen, the monitor in hand, the step shown.

use std::sync::Arc;

use horae_engine::Id;
use horae_engine::analysis::{Assignment, Obstacle};
use horae_engine::model::{ComponentId, MonitorId, Routes};
use horae_layout::Point;
use leptos::prelude::*;

use super::job::{MonitorsToPlace, SearchResults};
use crate::session::Choice;
use crate::ui::Math;
use crate::widgets::places::{NamedPlaces, chosen_places};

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
pub(super) struct Placement {
    pub monitors: StoredValue<MonitorsToPlace>,
    pub results: RwSignal<Arc<SearchResults>>,
    pub routes: Memo<Routes>,
    chosen: Choice<NamedPlaces>,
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
    /// The links that would let each monitor stay where the user put it, and leave a place for the others.
    missing_links: Memo<Vec<Obstacle>>,
}

impl Placement {
    pub fn new(results: Arc<SearchResults>) -> Self {
        let chosen = chosen_places();
        let monitors = StoredValue::new(results.monitors.clone());
        let (results, step) = (RwSignal::new(results), RwSignal::new(None::<usize>));
        let (held, grip) = (RwSignal::new(None::<Held>), RwSignal::new(None));
        let routes = Memo::new_with_compare(move |_| results.with(|it| Routes::new(&it.system, it.delay)), |_, _| true);
        let places = Memo::new(move |_| match step.get() {
            Some(step) => results.read().attempts[step].places.clone(),
            None => monitors.read_value().places_with(&chosen.get()),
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
            let obstacles = monitors.read_value().demands.obstacles(&routes.read(), &preview.read());
            obstacles.into_iter().find(|obstacle| hovering().is_none_or(|held| concerns(obstacle, held.monitor)))
        });
        let missing_links =
            Memo::new(move |_| monitors.read_value().demands.missing_links(&routes.read(), &places.read()));
        Self { monitors, results, routes, chosen, held, grip, step, places, preview, obstacle, missing_links }
    }

    /// Takes the results for the same monitors on other links. The paper's search starts again.
    pub fn adopt(self, results: Arc<SearchResults>) {
        if results.monitors == *self.monitors.read_value() && !Arc::ptr_eq(&results, &self.results.read()) {
            self.step.update(|step| *step = step.map(|_| 0));
            self.results.set(results);
        }
    }

    pub fn choose(self, places: Places) {
        self.held.set(None);
        self.step.set(None);
        let named = self.monitors.read_value().named(&places);
        self.chosen.set(named);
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
        self.monitors.read_value().demands.fixed[monitor.index()]
    }

    /// Whether `monitor` could go on `component`, with the others where they are.
    pub fn fits(self, monitor: MonitorId, component: ComponentId) -> bool {
        let mut places = self.places.get();
        places[monitor.index()] = Some(component);
        let obstacles = self.monitors.read_value().demands.obstacles(&self.routes.read(), &places);
        !obstacles.iter().any(|obstacle| concerns(obstacle, monitor))
    }

    /// The links to offer, unless a monitor is in hand or the paper's search is shown.
    pub fn mending(self) -> Vec<Obstacle> {
        if self.held.read().is_some() || self.step.read().is_some() { Vec::new() } else { self.missing_links.get() }
    }

    /// Whether the monitors can run as they are shown.
    pub fn can_run(self) -> bool {
        self.assignment().is_some() && self.monitors.read_value().demands.cycle.is_none()
    }

    /// The preview and its cost, if it is whole and compatible.
    pub fn assignment(self) -> Option<(u64, Assignment)> {
        let assignment = self.preview.read().iter().copied().collect::<Option<Assignment>>()?;
        Some((self.monitors.read_value().demands.cost(&self.routes.read(), &assignment)?, assignment))
    }

    pub fn monitor_name(self, monitor: MonitorId) -> Math {
        Math::name(&self.monitors.read_value().demands.names[monitor.index()]).owned_by(self.pin(monitor))
    }

    pub fn component_name(self, component: ComponentId) -> Math {
        Math::plain(&self.monitors.read_value().components[component.index()]).owned_by(Some(component))
    }
}

fn concerns(obstacle: &Obstacle, monitor: MonitorId) -> bool {
    obstacle.sender == monitor || obstacle.receiver == monitor
}
