//! The saved scenarios in local storage. Each scenario has a key of its own, so tabs never write over each other's list.

use horae_engine::formats::{read_scenario, write_scenario};
use horae_engine::model::{Scenario, Specification};
use js_sys::Date;
use serde::{Deserialize, Serialize};

use crate::platform::download::download;
use crate::platform::storage::{local_storage, version_of};
use crate::session::DocumentId;
use crate::ui::wording::counted;

const VERSION: u64 = 1;
const PREFIX: &str = "horae.scenario.";
const SUMMARY_CHARACTERS: usize = 120;

/// A saved scenario, with what the list shows of it.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub(super) struct Entry {
    version: u64,
    pub name: String,
    pub summary: String,
    /// In milliseconds since 1970.
    pub modified: f64,
    pub toml: String,
}

impl Entry {
    pub fn of(scenario: &Scenario) -> Self {
        let summary = match &scenario.specification {
            Specification::Centralized(property) => match property.temporal() {
                Some(formula) => formula.to_string(),
                None => counted(property.drawing().map_or(0, |drawing| drawing.states.len() as u64), "state"),
            },
            Specification::Decentralized(network) => counted(network.monitors.len() as u64, "monitor"),
        };
        let summary = summary.chars().take(SUMMARY_CHARACTERS).collect();
        let (name, toml) = (scenario.name.clone(), write_scenario(scenario));
        Self { version: VERSION, name, summary, modified: Date::now(), toml }
    }

    pub fn to_json(&self) -> String {
        serde_json::json!(self).to_string()
    }

    pub fn parse(stored: &str) -> Result<Self, String> {
        match version_of(stored) {
            Some(version) if version > VERSION => {
                Err(format!("It was saved with version {version}, and this Horae reads version {VERSION}."))
            }
            _ => serde_json::from_str(stored).map_err(|_| "It is damaged.".to_owned()),
        }
    }
}

pub(super) fn scenario_in(stored: &str) -> Result<Scenario, String> {
    read_scenario(Entry::parse(stored)?.toml.as_bytes()).map_err(|error| format!("At {error}."))
}

pub(super) fn get(id: DocumentId) -> Option<String> {
    local_storage()?.get_item(&format!("{PREFIX}{id}")).ok()?
}

pub(super) fn put(id: DocumentId, stored: &str) -> Result<(), &'static str> {
    let storage = local_storage().ok_or("This browser forbids storage.")?;
    storage.set_item(&format!("{PREFIX}{id}"), stored).map_err(|_| "The browser’s storage is full.")
}

pub(super) fn remove(id: DocumentId) {
    local_storage().and_then(|storage| storage.remove_item(&format!("{PREFIX}{id}")).ok());
}

pub(super) fn ids() -> Vec<DocumentId> {
    let Some(storage) = local_storage() else { return Vec::new() };
    let id = |index| DocumentId::parse(storage.key(index).ok()??.strip_prefix(PREFIX)?);
    (0..storage.length().unwrap_or(0)).filter_map(id).collect()
}

/// Hands over an entry without opening it.
pub(super) fn download_entry(id: DocumentId) {
    let stored = get(id).unwrap_or_default();
    match Entry::parse(&stored) {
        Ok(entry) => download(&entry.name, "toml", &entry.toml),
        Err(_) => download("", "json", &stored),
    }
}

pub(super) fn title(name: &str) -> &str {
    if name.is_empty() { "Untitled" } else { name }
}

pub(super) fn copy_of(mut scenario: Scenario) -> Scenario {
    scenario.name = format!("{} (copy)", title(&scenario.name));
    scenario
}
