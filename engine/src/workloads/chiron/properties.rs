//! Chiron's properties, after the survey of specification patterns by Dwyer, Avrunin and Corbett.

use super::system;
use crate::logic::Formula;
use crate::model::{ChironRecipe, Fault, Recipe, Scenario};

/// A requirement on Chiron.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChironProperty {
    /// Its number in the paper, such as `15b`.
    pub id: &'static str,
    /// A word or two.
    pub title: &'static str,
    /// What it asks, in a sentence.
    pub meaning: &'static str,
    /// The fault that violates it, if any trace can.
    pub fault: Option<Fault>,
    text: &'static str,
}

/// The paper's seven properties, and `7r`: a monitorable restatement of `7`.
pub static PROPERTIES: &[ChironProperty] = &[
    ChironProperty {
        id: "1",
        title: "Registration",
        meaning: "An artist never registers twice, and unregisters only when it is registered.",
        text: "G((registered_event_a1_e1 -> !register_event_a1_e1) & (unregister_event_a1_e1 -> \
            registered_event_a1_e1))",
        fault: Some(Fault::DoubleRegister),
    },
    ChironProperty {
        id: "2",
        title: "Delivery",
        meaning: "An event reaches a registered artist before the next event comes.",
        text: "G((register_event_a1_e1 & F unregister_event_a1_e1) -> ((notify_artists_e1 -> \
            X((!(notify_artists_e1 | notify_artists_e2) & !unregister_event_a1_e1) U notify_client_a1_e1)) U \
            unregister_event_a1_e1))",
        fault: Some(Fault::LostNotification),
    },
    ChironProperty {
        id: "3",
        title: "Precedence",
        meaning: "No artist is notified before the dispatcher has received an event.",
        text: "!(notify_client_a1_e1 | notify_client_a2_e1) U (notify_artists_e1 | G !(notify_client_a1_e1 | \
            notify_client_a2_e1))",
        fault: Some(Fault::EarlyNotification),
    },
    ChironProperty {
        id: "5",
        title: "Absence",
        meaning: "No artist is notified while the list is empty.",
        text: "G(lst_sz0_e1 -> (!(notify_client_a1_e1 | notify_client_a2_e1) U (!lst_sz0_e1 | G \
            !(notify_client_a1_e1 | notify_client_a2_e1))))",
        fault: Some(Fault::EarlyNotification),
    },
    ChironProperty {
        id: "7",
        title: "Order",
        meaning: "Artists are notified in the order of their registration; as written, no trace can ever decide it.",
        text: "F term -> G((register_event_a1_e1 & (!unregister_event_a1_e1 U (register_event_a2_e1 & \
            ((!unregister_event_a1_e1 & !unregister_event_a2_e1) U notify_artists_e1)))) -> \
            F(notify_artists_e1 & (!notify_client_a2_e1 U notify_client_a1_e1)))",
        fault: None,
    },
    ChironProperty {
        id: "7r",
        title: "Order, restated",
        meaning: "If Artist2 registers after Artist1, each event reaches Artist1 first until one of them leaves.",
        text: "G((registered_event_a1_e1 & register_event_a2_e1) -> ((notify_artists_e1 -> \
            (!notify_client_a2_e1 W notify_client_a1_e1)) W (unregister_event_a1_e1 | \
            unregister_event_a2_e1)))",
        fault: Some(Fault::WrongOrder),
    },
    ChironProperty {
        id: "15a",
        title: "Termination",
        meaning: "The program ends only when both lists are empty.",
        text: "G(term -> (lst_sz0_e1 & lst_sz0_e2))",
        fault: Some(Fault::NoUnregister),
    },
    ChironProperty {
        id: "15b",
        title: "Response",
        meaning: "An artist that registers also unregisters before the program ends.",
        text: "(register_event_a1_e1 -> (!term U unregister_event_a1_e1)) U (term | G !term)",
        fault: Some(Fault::NoUnregister),
    },
];

/// The property numbered `id`.
pub fn find_property(id: &str) -> Option<&'static ChironProperty> {
    PROPERTIES.iter().find(|property| property.id == id)
}

impl ChironProperty {
    /// The property in LTL.
    pub fn formula(&self) -> Formula {
        Formula::parse(self.text).expect("Chiron's properties are well formed")
    }

    /// The property on the run that `recipe` gives.
    pub fn scenario(&self, recipe: ChironRecipe) -> Scenario {
        let (name, description) = self.heading(recipe.fault);
        Scenario::new(system(), self.formula(), Recipe::Chiron(recipe)).titled(name, description)
    }

    /// The name and the description of a scenario with this `fault`.
    pub(in crate::workloads) fn heading(&self, fault: Option<Fault>) -> (String, String) {
        let Self { id, title, meaning, .. } = self;
        match fault {
            None => (format!("Chiron {id} · {title}"), (*meaning).to_owned()),
            Some(fault) => (format!("Chiron {id} · {title}, with a fault"), format!("{meaning} {}", fault.summary())),
        }
    }
}
