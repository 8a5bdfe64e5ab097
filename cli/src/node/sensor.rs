//! Observations that come on an MQTT topic: a JSON object a round.

use std::collections::BTreeMap;
use std::future::pending;

use anyhow::{Context, Result, anyhow, bail, ensure};
use horae_engine::logic::IdSet;
use horae_engine::model::{Event, PropositionId, System};
use rumqttc::Publish;
use serde_json::{Map, Value};

use super::protocol::{check_size, ignore};
use crate::broker::News;
use crate::tell;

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
    /// False once messages may have been lost, so that one with no number has no sure round.
    can_count: bool,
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
            can_count: true,
        }
    }

    /// Fails where going on could put observations in the wrong rounds, or takes too much memory.
    pub fn receive(&mut self, news: &News) -> Result<()> {
        match news {
            News::Connected { has_gap: true } if !self.has_ended => {
                tell("warning", &format!("the broker has not kept what came on {} meanwhile", self.topic));
                self.can_count = false;
            }
            News::Message(message) if message.topic == self.topic => match self.read(message) {
                Ok(Some((round, event))) => self.add(round, event)?,
                Ok(None) => self.end(),
                Err(error) => ignore(&self.topic, &error),
            },
            _ => {}
        }
        Ok(())
    }

    /// The round that it names, if any, and its values; none at the end of the stream.
    fn read(&self, message: &Publish) -> Result<Option<(Option<u64>, Event)>> {
        ensure!(!message.retain, "it was retained from before this node listened");
        if message.payload.is_empty() {
            return Ok(None);
        }
        let object: Map<String, Value> = serde_json::from_slice(check_size(&message.payload)?)?;
        let number = object.get(ROUND_KEY).filter(|_| !self.keys.contains_key(ROUND_KEY));
        let most = self.latest + MOST_AHEAD;
        let checked = |number: &Value| {
            let round = number.as_u64().filter(|round| (1..=most).contains(round));
            round.with_context(|| format!("its round is not a whole number from 1 to {most}"))
        };
        let mut event = Event::default();
        for (key, value) in &object {
            if let Some(&id) = self.keys.get(key) {
                event.set(id, truth(value).with_context(|| format!("the value of {key}"))?);
            }
        }
        Ok(Some((number.map(checked).transpose()?, event)))
    }

    fn add(&mut self, number: Option<u64>, event: Event) -> Result<()> {
        let (topic, round) = (&self.topic, number.unwrap_or(self.latest + 1));
        if round <= self.taken || self.waiting.contains_key(&round) {
            // A copy.
            return Ok(());
        }
        if self.has_ended {
            ignore(topic, &anyhow!("it comes after the end of the stream"));
            return Ok(());
        }
        ensure!(
            number.is_some() || self.can_count,
            "messages on {topic} may be lost, and this one has no `round` to place it by"
        );
        ensure!(self.waiting.len() as u64 <= MOST_AHEAD, "{topic} is {MOST_AHEAD} rounds ahead of the run");
        if round > self.latest + 1 {
            tell("warning", &format!("{topic} goes from round {} to {round}; waiting for those between", self.latest));
        }
        self.waiting.insert(round, event);
        self.latest = self.latest.max(round);
        Ok(())
    }

    fn end(&mut self) {
        let missing = self.latest - self.taken - self.waiting.len() as u64;
        if !std::mem::replace(&mut self.has_ended, true) && missing > 0 {
            tell(
                "warning",
                &format!("{} has ended, and {missing} of its rounds never came: they are unobserved", self.topic),
            );
        }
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
