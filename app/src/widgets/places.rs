//! Where the user has put the free monitors, on the Placement board or in a lesson's task.

use std::collections::BTreeMap;

use crate::session::Choice;

/// From the name of a monitor to that of its component. Either may be unknown to the scenario.
pub type NamedPlaces = BTreeMap<String, String>;

pub fn chosen_places() -> Choice<NamedPlaces> {
    Choice::new("analyze.places", NamedPlaces::new)
}
