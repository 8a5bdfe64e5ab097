//! The scenario as it is being edited.
//!
//! The session adopts a change only once a worker has set it up. The draft has it at once, so that
//! each edit builds on the one before, however quickly it follows.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::model::{MonitorId, NamedMonitor, Property, Round, Scenario, Specification, System};
use horae_engine::workloads::editing::Edit;
use leptos::prelude::*;

use super::history::{Direction, History, Step};
use crate::session::Session;

/// It outlives the view, and so does its history.
#[derive(Clone, Copy)]
pub struct Draft {
    session: Session,
    present: RwSignal<Step, LocalStorage>,
    history: RwSignal<History, LocalStorage>,
    /// Whether the last step was made in another view. A series of those is undone as one.
    following: StoredValue<bool>,
    pub(super) system: Memo<System>,
    pub(super) section: RwSignal<usize>,
    pub(super) chosen: RwSignal<MonitorId>,
    /// The formula to compare with.
    pub(super) rival: RwSignal<String>,
    /// Why the last edit was not made.
    pub(super) refusal: RwSignal<Option<String>>,
}

impl Draft {
    pub fn provide(session: Session) {
        let present = RwSignal::new_local(untrack(|| session.work()));
        let draft = Self {
            session,
            present,
            history: RwSignal::new_local(History::default()),
            following: StoredValue::new(false),
            system: Memo::new(move |_| present.read().1.system.clone()),
            section: RwSignal::new(0),
            chosen: RwSignal::default(),
            rival: RwSignal::default(),
            refusal: RwSignal::default(),
        };
        Effect::new(move || draft.follow(session.work()));
        provide_context(draft);
    }

    /// Catches up with what was changed, opened or cancelled elsewhere.
    fn follow(self, work: Step) {
        let own = self.present.get_untracked();
        if own != work {
            let same_document = own.0 == work.0;
            if !(same_document && self.following.get_value()) {
                self.history.write().record(own);
            }
            self.following.set_value(same_document);
            self.refusal.set(None);
            self.present.set(work);
        }
    }

    /// Reading it is reactive, as are the monitors and the property.
    pub(super) fn scenario(self) -> Rc<Scenario> {
        self.present.get().1
    }

    /// None, if the specification is centralized.
    pub(super) fn with_monitors<T>(self, read: impl FnOnce(&[NamedMonitor]) -> T) -> T {
        match &self.scenario().specification {
            Specification::Centralized(_) => read(&[]),
            Specification::Decentralized(network) => read(&network.monitors),
        }
    }

    /// The monitor whose property is shown.
    pub(super) fn monitor(self) -> MonitorId {
        self.chosen.get().min(MonitorId::new(self.with_monitors(<[_]>::len).saturating_sub(1)))
    }

    pub(super) fn property(self) -> Option<Property> {
        match &self.scenario().specification {
            Specification::Centralized(property) => Some(property.clone()),
            Specification::Decentralized(it) => it.monitors.get(self.monitor().index()).map(|it| it.property.clone()),
        }
    }

    pub(super) fn set_property(self, property: Property) {
        self.apply(Edit::SetProperty(untrack(|| self.monitor()), property));
    }

    pub(super) fn try_apply(self, edit: Edit) -> Result<(), String> {
        let edited = edit.apply(&self.present.get_untracked().1);
        edited.map(|edited| self.replace(edited)).map_err(|error| error.to_string())
    }

    pub(super) fn apply(self, edit: Edit) {
        self.refusal.set(self.try_apply(edit).err());
    }

    pub(super) fn change(self, change: impl FnOnce(&mut Scenario)) {
        let mut edited = Rc::unwrap_or_clone(self.present.get_untracked().1);
        change(&mut edited);
        self.replace(edited);
    }

    /// One step to undo, unless nothing differs.
    pub(super) fn replace(self, edited: Scenario) {
        let (document, own) = self.present.get_untracked();
        if *own != edited {
            self.history.write().record((document, own));
            self.show((document, Rc::new(edited)));
        }
    }

    /// Leaves this scenario for a new one.
    pub(super) fn start(self, scenario: Scenario) {
        self.section.set(0);
        self.chosen.set(MonitorId::default());
        self.rival.set(String::new());
        self.session.open(scenario);
    }

    pub(super) fn can_travel(self, direction: Direction) -> bool {
        self.history.read().can_travel(direction)
    }

    pub(super) fn travel(self, direction: Direction) {
        let reached = self.history.write().travel(direction, self.present.get_untracked());
        if let Some(step) = reached {
            self.show(step);
        }
    }

    fn show(self, (document, scenario): Step) {
        self.following.set_value(false);
        self.refusal.set(None);
        let (left, _) = std::mem::replace(&mut *self.present.write(), (document, scenario.clone()));
        if left == document {
            self.session.change(|current| *current = Rc::unwrap_or_clone(scenario));
        } else {
            self.session.resume(document, scenario, Round::START);
        }
    }
}
