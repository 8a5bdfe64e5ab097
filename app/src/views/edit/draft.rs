//! The user's scenario as the Edit view reads and edits it.

use std::sync::Arc;

use horae_engine::Id;
use horae_engine::editing::Edit;
use horae_engine::model::{MonitorId, NamedMonitor, Property, Scenario, Specification, System};
use leptos::prelude::*;

use crate::session::{Choice, Session};

#[derive(Clone, Copy)]
pub struct Draft {
    pub session: Session,
    pub system: Memo<System>,
    pub chosen: Choice<MonitorId>,
    /// Why the last edit was not made.
    pub refusal: RwSignal<Option<String>>,
    /// How many fields hold text that the scenario could not take.
    untaken: RwSignal<usize>,
}

impl Draft {
    pub fn new(session: Session) -> Self {
        let refusal = RwSignal::default();
        Effect::watch(move || session.document.track(), move |(), _, _| refusal.set(None), false);
        let system = Memo::new(move |_| session.scenario().system.clone());
        Self {
            session,
            system,
            chosen: Choice::new("edit.monitor", MonitorId::default),
            refusal,
            untaken: RwSignal::new(0),
        }
    }

    /// Counts the current component's field for as long as its text `is_untaken`.
    pub fn note_untaken_text(self, is_untaken: impl Fn() -> bool + 'static) {
        Effect::new(move || {
            if is_untaken() {
                self.untaken.update(|count| *count += 1);
                on_cleanup(move || _ = self.untaken.try_update(|count| *count -= 1));
            }
        });
    }

    pub fn has_untaken_text(self) -> bool {
        self.untaken.get() > 0
    }

    /// Reading it is reactive, as are the monitors and the property.
    pub fn scenario(self) -> Arc<Scenario> {
        self.session.scenario()
    }

    pub fn component_names(self) -> Vec<String> {
        self.system.with(|system| system.components().map(|id| system.component_name(id).to_owned()).collect())
    }

    /// None, if the specification is centralized.
    pub fn with_monitors<T>(self, read: impl FnOnce(&[NamedMonitor]) -> T) -> T {
        match &self.scenario().specification {
            Specification::Centralized(_) => read(&[]),
            Specification::Decentralized(network) => read(&network.monitors),
        }
    }

    /// The monitor whose property is shown.
    pub fn monitor(self) -> MonitorId {
        self.chosen.get().min(MonitorId::new(self.with_monitors(<[_]>::len).saturating_sub(1)))
    }

    pub fn property(self) -> Option<Property> {
        match &self.scenario().specification {
            Specification::Centralized(property) => Some(property.clone()),
            Specification::Decentralized(it) => it.monitors.get(self.monitor().index()).map(|it| it.property.clone()),
        }
    }

    pub fn set_property(self, property: Property) {
        self.apply(Edit::SetProperty(untrack(|| self.monitor()), property));
    }

    pub fn try_apply(self, edit: Edit) -> Result<(), String> {
        let edited = edit.apply(&untrack(|| self.scenario()));
        edited.map(|edited| self.replace(edited)).map_err(|error| error.to_string())
    }

    pub fn apply(self, edit: Edit) {
        self.refusal.set(self.try_apply(edit).err());
    }

    pub fn change(self, change: impl FnOnce(&mut Scenario)) {
        let mut edited = Arc::unwrap_or_clone(untrack(|| self.scenario()));
        change(&mut edited);
        self.replace(edited);
    }

    pub fn replace(self, edited: Scenario) {
        self.session.update(|state| state.edit(edited));
    }
}
