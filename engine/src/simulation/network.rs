//! The simulated network: messages cross links one at a time, and may be late or doubled.

use std::collections::VecDeque;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Activity, Observer};
use crate::algorithms::{Deployment, Message};
use crate::model::{ComponentId, Effect, Round};

/// A message on one link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transmission {
    /// Counts the messages of a run. A message keeps its number from link to link.
    pub number: u64,
    /// The message.
    pub message: Message,
    /// The start of the link.
    pub from: ComponentId,
    /// Its end: the receiver's host, or a component on the way there.
    pub to: ComponentId,
    /// When the message enters the link.
    pub departs: Round,
    /// When it leaves it.
    pub arrives: Round,
    /// Whether this is a second copy, made by the network.
    pub duplicate: bool,
    /// Whether it is dropped at the end of the link.
    pub lost: bool,
}

#[derive(Clone)]
pub(super) struct Network {
    /// What arrives in the next round, in the one after, and so on.
    schedule: VecDeque<Vec<Transmission>>,
    in_flight: usize,
    sent: u64,
    chance: ChaCha8Rng,
}

impl Network {
    pub fn new(seed: u32) -> Self {
        Self { schedule: VecDeque::new(), in_flight: 0, sent: 0, chance: ChaCha8Rng::seed_from_u64(seed.into()) }
    }

    pub fn is_idle(&self) -> bool {
        self.in_flight == 0
    }

    pub fn in_flight(&self) -> impl Iterator<Item = &Transmission> {
        self.schedule.iter().flatten()
    }

    pub fn send(&mut self, deployment: &Deployment, message: Message, observer: &mut impl Observer) {
        let settings = deployment.settings();
        let (host, now) = (deployment.placement(message.from).component, message.sent);
        let first = Transmission {
            number: self.sent,
            message,
            from: host,
            to: host,
            departs: now,
            arrives: now,
            duplicate: false,
            lost: false,
        };
        self.sent += 1;
        let doubled = settings.duplicates > 0 && self.chance.random_ratio(settings.duplicates, 100);
        let copy = doubled.then(|| Transmission { duplicate: true, ..first.clone() });
        for transmission in [Some(first), copy].into_iter().flatten() {
            let late = if settings.jitter > 0 { self.chance.random_range(0..=settings.jitter) } else { 0 };
            self.forward(deployment, transmission, late, observer);
        }
    }

    /// Puts a message that has just arrived somewhere on the next link of its route.
    fn forward(&mut self, deployment: &Deployment, arrived: Transmission, late: u32, observer: &mut impl Observer) {
        let (here, now) = (arrived.to, arrived.arrives);
        let Some(hop) = deployment.routes().first_hop(here, deployment.placement(arrived.message.to).component) else {
            return;
        };
        let mut transmission = Transmission { from: here, to: hop.to, departs: now, ..arrived };
        let (mut rounds, mut doubled) = (hop.delay + late, false);
        let incidents = deployment.settings().incidents.iter().filter(|_| !arrived.duplicate);
        for incident in incidents.filter(|incident| (incident.message, incident.departs) == (arrived.number, now)) {
            match incident.effect {
                Effect::Delay(more) => rounds += more,
                Effect::Duplicate => doubled = true,
                Effect::Drop => transmission.lost = true,
            }
        }
        if doubled {
            self.launch(Transmission { duplicate: true, ..transmission.clone() }, rounds + 1, observer);
        }
        self.launch(transmission, rounds, observer);
    }

    fn launch(&mut self, mut transmission: Transmission, rounds: u32, observer: &mut impl Observer) {
        transmission.arrives = transmission.departs + rounds.into();
        observer.notice(transmission.departs, Activity::Sent(&transmission));
        if self.schedule.len() < rounds as usize {
            self.schedule.resize_with(rounds as usize, Vec::new);
        }
        self.schedule[rounds as usize - 1].push(transmission);
        self.in_flight += 1;
    }

    /// Starts a round: relays what is on its way elsewhere, and hands the rest to `receive`.
    pub fn deliver(&mut self, deployment: &Deployment, observer: &mut impl Observer, mut receive: impl FnMut(Message)) {
        let Some(mut due) = self.schedule.pop_front() else { return };
        self.in_flight -= due.len();
        for transmission in due.drain(..).filter(|transmission| !transmission.lost) {
            observer.notice(transmission.arrives, Activity::Delivered(&transmission));
            if transmission.to == deployment.placement(transmission.message.to).component {
                receive(transmission.message);
            } else {
                self.forward(deployment, transmission, 0, observer);
            }
        }
        // The emptied list serves again, so that a steady run allocates nothing.
        self.schedule.push_back(due);
    }
}
