//! The simulated network: messages cross links one at a time, and may be late or doubled.

use std::collections::VecDeque;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::incidents::befalls;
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

/// Where and when a message enters a link.
#[derive(Clone, Copy)]
struct Departure {
    number: u64,
    here: ComponentId,
    now: Round,
    duplicate: bool,
    /// The rounds that jitter adds.
    late: u32,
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

    #[inline]
    pub fn send(&mut self, deployment: &Deployment, message: Message, observer: &mut impl Observer) {
        let settings = deployment.settings();
        let (here, now) = (deployment.placement(message.from).component, message.sent);
        let first = Departure { number: self.sent, here, now, duplicate: false, late: 0 };
        self.sent += 1;
        let doubled = settings.duplicates > 0 && self.chance.random_ratio(settings.duplicates, 100);
        let copy = doubled.then(|| message.clone());
        let late = self.lateness(settings.jitter);
        self.forward(deployment, message, Departure { late, ..first }, observer);
        if let Some(copy) = copy {
            let late = self.lateness(settings.jitter);
            self.forward(deployment, copy, Departure { late, duplicate: true, ..first }, observer);
        }
    }

    fn lateness(&mut self, jitter: u32) -> u32 {
        if jitter > 0 { self.chance.random_range(0..=jitter) } else { 0 }
    }

    /// Puts a message on the next link of its route.
    fn forward(
        &mut self,
        deployment: &Deployment,
        message: Message,
        departure: Departure,
        observer: &mut impl Observer,
    ) {
        let Departure { number, here, now, duplicate, late } = departure;
        let Some(hop) = deployment.routes().first_hop(here, deployment.placement(message.to).component) else { return };
        let (mut rounds, mut doubled, mut lost) = (u64::from(hop.delay + late), false, false);
        let incidents = deployment.settings().incidents.iter().filter(|_| !duplicate);
        for incident in incidents.filter(|incident| befalls(incident, deployment, &message, number, here, now)) {
            match incident.effect {
                Effect::Delay(more) => rounds += u64::from(more),
                Effect::Duplicate => doubled = true,
                Effect::Drop => lost = true,
            }
        }
        let on_link = |message, rounds, duplicate| Transmission {
            number,
            message,
            from: here,
            to: hop.to,
            departs: now,
            arrives: now + rounds,
            duplicate,
            lost,
        };
        if doubled {
            let copy = self.due_in(rounds + 1).push_mut(on_link(message.clone(), rounds + 1, true));
            observer.notice(now, Activity::Sent(copy));
        }
        observer.notice(now, Activity::Sent(self.due_in(rounds).push_mut(on_link(message, rounds, duplicate))));
    }

    /// The list for one more transmission, which takes `rounds`.
    fn due_in(&mut self, rounds: u64) -> &mut Vec<Transmission> {
        if self.schedule.len() < rounds as usize {
            self.schedule.resize_with(rounds as usize, Vec::new);
        }
        self.in_flight += 1;
        &mut self.schedule[rounds as usize - 1]
    }

    /// Starts a round: relays what is on its way elsewhere, and hands the rest to `receive`.
    pub fn deliver(&mut self, deployment: &Deployment, observer: &mut impl Observer, mut receive: impl FnMut(Message)) {
        let Some(mut due) = self.schedule.pop_front() else { return };
        self.in_flight -= due.len();
        for arrived in due.drain(..) {
            if arrived.lost {
                continue;
            }
            observer.notice(arrived.arrives, Activity::Delivered(&arrived));
            let Transmission { number, message, to: here, arrives: now, duplicate, .. } = arrived;
            if here == deployment.placement(message.to).component {
                receive(message);
            } else {
                self.forward(deployment, message, Departure { number, here, now, duplicate, late: 0 }, observer);
            }
        }
        // The emptied list serves again, so that a steady run allocates nothing.
        self.schedule.push_back(due);
    }
}
