//! Observations that come on an MQTT topic: a JSON object a round.

use std::collections::BTreeMap;
use std::future::pending;

use anyhow::{Context, Result, bail, ensure};
use horae_engine::logic::IdSet;
use horae_engine::model::{Event, PropositionId, System};
use rumqttc::Publish;
use serde_json::{Map, Value};

use super::protocol::{check_size, ignore};

/// A sensor cannot be slowed down, so this many of its rounds may wait for the run.
const MOST_AHEAD: u64 = 1_000_000;
const ROUND_KEY: &str = "round";

pub struct Sensor {
    topic: String,
    /// The node's propositions, by their names with and without the component.
    keys: BTreeMap<String, PropositionId>,
    waiting: BTreeMap<u64, Event>,
    /// The last round that was taken, and the latest that has come.
    taken: u64,
    latest: u64,
    has_ended: bool,
}

impl Sensor {
    pub fn new(topic: &str, system: &System, own: IdSet<PropositionId>) -> Self {
        let keys = own.iter().flat_map(|id| {
            let name = system.proposition_name(id);
            [(format!("{}.{name}", system.component_name(system.owner(id))), id), (name.to_owned(), id)]
        });
        Self {
            topic: topic.to_owned(),
            keys: keys.collect(),
            waiting: BTreeMap::new(),
            taken: 0,
            latest: 0,
            has_ended: false,
        }
    }

    /// Fails only if the run has fallen too far behind.
    pub fn receive(&mut self, message: &Publish) -> Result<()> {
        if message.topic == self.topic {
            ensure!(self.waiting.len() as u64 <= MOST_AHEAD, "{} is {MOST_AHEAD} rounds ahead of the run", self.topic);
            self.add(message).unwrap_or_else(|error| ignore(&self.topic, &error));
        }
        Ok(())
    }

    fn add(&mut self, message: &Publish) -> Result<()> {
        ensure!(!message.retain, "it was retained from before this node listened");
        if message.payload.is_empty() {
            self.has_ended = true;
            return Ok(());
        }
        let object: Map<String, Value> = serde_json::from_slice(check_size(&message.payload)?)?;
        let number = object.get(ROUND_KEY).filter(|_| !self.keys.contains_key(ROUND_KEY));
        let round = match number.map(Value::as_u64) {
            Some(round) => round.filter(|&round| round > 0).context("its round is not a whole number from 1")?,
            None => self.latest + 1,
        };
        ensure!(round <= self.latest + MOST_AHEAD, "its round, {round}, is far ahead of round {}", self.latest);
        let mut event = Event::default();
        let mut values = object.iter().filter_map(|(key, value)| Some((key, *self.keys.get(key)?, value))).peekable();
        ensure!(number.is_some() || values.peek().is_some(), "it has neither a round nor a proposition of this node");
        for (key, id, value) in values {
            event.set(id, truth(value).with_context(|| format!("the value of {key}"))?);
        }
        // Any other is a copy.
        if round > self.taken && !self.waiting.contains_key(&round) {
            ensure!(!self.has_ended, "it comes after the end of the stream");
            self.waiting.insert(round, event);
            self.latest = self.latest.max(round);
        }
        Ok(())
    }

    /// The next round, which is never ready if it has not come yet. Once the stream has ended, a gap is unobserved.
    pub async fn next(&mut self) -> Option<Event> {
        let event = match self.waiting.remove(&(self.taken + 1)) {
            Some(event) => event,
            None if self.has_ended => (self.taken < self.latest).then(Event::default)?,
            None => pending().await,
        };
        self.taken += 1;
        Some(event)
    }
}

fn truth(value: &Value) -> Result<Option<bool>> {
    Ok(match value {
        Value::Bool(value) => Some(*value),
        Value::Null => None,
        _ if value == "?" => None,
        _ if value == 0 || value == 1 => Some(value == 1),
        _ => bail!("write true, false, 1, 0, or null for unobserved"),
    })
}
