//! A model of the Chiron program, which plays one round at a time.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::signals::{Artist, Signal, Topic, names};
use crate::model::{ChironRecipe, Event, Fault, PropositionId, System};

const ARTISTS: [Artist; 2] = [Artist::First, Artist::Second];
const TOPICS: [Topic; 2] = [Topic::E1, Topic::E2];

/// The rounds of `recipe`, over those of Chiron's propositions that `system` has.
pub(in crate::workloads) fn events(recipe: ChironRecipe, system: &System) -> impl Iterator<Item = Event> + use<> {
    let count = u64::from(recipe.events.max(recipe.fault.is_some().into()));
    let mut rng = ChaCha8Rng::seed_from_u64(recipe.seed.into());
    // Drawn with or without a fault, so that the two traces of a seed have the same events.
    let faulty = rng.random_range(1..=count.max(1));
    let propositions: Vec<_> = names().map(|(name, _)| system.find_proposition(name)).collect();
    let quiet = propositions.iter().flatten().map(|&id| (id, false)).collect();
    let mut program = Program { rng, propositions, quiet, lists: Default::default(), played: Vec::new() };

    (0..=count + 1).flat_map(move |act| {
        match act {
            0 => program.start(recipe.fault),
            _ if act > count => program.finish(recipe.fault),
            _ => {
                if recipe.lively {
                    program.come_or_go();
                }
                program.dispatch(recipe.fault.filter(|_| act == faulty));
            }
        }
        std::mem::take(&mut program.played)
    })
}

struct Program {
    rng: ChaCha8Rng,
    /// By [`Signal::position`].
    propositions: Vec<Option<PropositionId>>,
    /// The event in which nothing holds.
    quiet: Event,
    /// For each topic, its artists in the order of their registration.
    lists: [Vec<Artist>; 2],
    /// The rounds not yet handed out.
    played: Vec<Event>,
}

impl Program {
    fn start(&mut self, fault: Option<Fault>) {
        self.play((fault == Some(Fault::EarlyNotification)).then_some(Signal::Notified(Artist::First, Topic::E1)));
        for artist in ARTISTS {
            self.register(artist, &TOPICS);
        }
    }

    /// One time in three, an artist changes its mind about a topic.
    fn come_or_go(&mut self) {
        if self.rng.random_range(0..3_u32) == 0 {
            let (artist, topic) = (self.either(ARTISTS), self.either(TOPICS));
            if self.is_registered(artist, topic) {
                self.unregister(artist, &[topic]);
            } else {
                self.register(artist, &[topic]);
            }
        }
    }

    /// The dispatcher receives an event, then notifies its artists one a round.
    fn dispatch(&mut self, fault: Option<Fault>) {
        let mut topic = self.either(TOPICS);
        if matches!(fault, Some(Fault::DoubleRegister | Fault::LostNotification | Fault::WrongOrder)) {
            topic = Topic::E1;
            self.line_up(topic);
        }
        let again = (fault == Some(Fault::DoubleRegister)).then_some(Signal::Register(Artist::First, topic));
        self.play(again.into_iter().chain([Signal::Received(topic)]));

        let mut artists = self.lists[topic as usize].clone();
        if fault == Some(Fault::WrongOrder) {
            artists.reverse();
        }
        for artist in artists {
            let lost = fault == Some(Fault::LostNotification) && artist == Artist::First;
            let notified = (!lost).then_some(Signal::Notified(artist, topic));
            self.play(notified.into_iter().chain([Signal::Dispatching(artist, topic)]));
        }
    }

    fn finish(&mut self, fault: Option<Fault>) {
        let stays = (fault == Some(Fault::NoUnregister)).then_some(Artist::First);
        if stays.is_some() {
            TOPICS.into_iter().for_each(|topic| self.line_up(topic));
        }
        for artist in ARTISTS {
            let leaves = |&topic: &Topic| stays != Some(artist) && self.is_registered(artist, topic);
            let topics: Vec<_> = TOPICS.into_iter().filter(leaves).collect();
            self.unregister(artist, &topics);
        }
        self.play([Signal::Terminated]);
    }

    /// Brings the list of `topic` back to Artist1 then Artist2, which a fault needs in order to show.
    fn line_up(&mut self, topic: Topic) {
        if self.lists[topic as usize].first() == Some(&Artist::Second) {
            self.unregister(Artist::Second, &[topic]);
        }
        for artist in ARTISTS {
            if !self.is_registered(artist, topic) {
                self.register(artist, &[topic]);
            }
        }
    }

    fn register(&mut self, artist: Artist, topics: &[Topic]) {
        self.play(topics.iter().map(|&topic| Signal::Register(artist, topic)));
        topics.iter().for_each(|&topic| self.lists[topic as usize].push(artist));
    }

    fn unregister(&mut self, artist: Artist, topics: &[Topic]) {
        self.play(topics.iter().map(|&topic| Signal::Unregister(artist, topic)));
        topics.iter().for_each(|&topic| self.lists[topic as usize].retain(|&other| other != artist));
    }

    fn is_registered(&self, artist: Artist, topic: Topic) -> bool {
        self.lists[topic as usize].contains(&artist)
    }

    fn either<T: Copy>(&mut self, choices: [T; 2]) -> T {
        choices[usize::from(self.rng.random::<bool>())]
    }

    /// A round in which `signals` hold, beside those that tell the state of the lists.
    fn play(&mut self, signals: impl IntoIterator<Item = Signal>) {
        let state = TOPICS.into_iter().zip(&self.lists).flat_map(|(topic, list)| {
            let registered = list.iter().map(move |&artist| Signal::Registered(artist, topic));
            registered.chain(list.is_empty().then_some(Signal::ListEmpty(topic)))
        });
        let mut event = self.quiet;
        for proposition in state.chain(signals).filter_map(|signal| self.propositions[signal.position()]) {
            event.set(proposition, Some(true));
        }
        self.played.push(event);
    }
}
