//! A trace that proves something, which the Run view shows over the user's document.

use std::sync::Arc;

use horae_engine::formats::{read_scenario, write_scenario};
use horae_engine::model::Scenario;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A scenario to watch the trace in, and the title of the button that shows it.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Side {
    pub title: String,
    #[serde(serialize_with = "write", deserialize_with = "read")]
    pub scenario: Arc<Scenario>,
}

/// Evidence of a difference has two sides, which share one trace.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Evidence {
    pub shown: Side,
    pub other: Option<Side>,
}

impl Evidence {
    /// Shows the other side, on the trace as it is now.
    pub fn turn(&mut self) {
        if let Some(other) = &mut self.other {
            Arc::make_mut(&mut other.scenario).trace = self.shown.scenario.trace.clone();
            std::mem::swap(other, &mut self.shown);
        }
    }
}

fn write<S: Serializer>(scenario: &Arc<Scenario>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&write_scenario(scenario))
}

/// It may come from a link, so it is checked as a file is.
fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<Scenario>, D::Error> {
    read_scenario(String::deserialize(deserializer)?.as_bytes()).map(Arc::new).map_err(D::Error::custom)
}
