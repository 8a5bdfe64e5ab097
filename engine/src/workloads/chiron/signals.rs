//! Chiron's components and propositions.

use crate::model::System;

/// Who observes what, in the order of the paper's appendix, which gives the short names. The two
/// `notify_artists` come last on the dispatcher, since the appendix lacks them.
const COMPONENTS: [(&str, &[(&str, &str)]); 4] = [
    (
        "Dispatcher",
        &[
            ("registered_event_a1_e1", "a0"),
            ("registered_event_a1_e2", "a1"),
            ("registered_event_a2_e1", "a2"),
            ("registered_event_a2_e2", "a3"),
            ("notify_a1_e1", "a4"),
            ("notify_a1_e2", "a5"),
            ("notify_a2_e1", "a6"),
            ("notify_a2_e2", "a7"),
            ("lst_sz0_e1", "a8"),
            ("lst_sz0_e2", "a9"),
            ("lst_gt2_e1", "a10"),
            ("lst_gt2_e2", "a11"),
            ("notify_artists_e1", "a12"),
            ("notify_artists_e2", "a13"),
        ],
    ),
    (
        "Artist1",
        &[
            ("notify_client_a1_e1", "b0"),
            ("notify_client_a1_e2", "b1"),
            ("register_event_a1_e1", "b2"),
            ("register_event_a1_e2", "b3"),
            ("unregister_event_a1_e1", "b4"),
            ("unregister_event_a1_e2", "b5"),
        ],
    ),
    (
        "Artist2",
        &[
            ("notify_client_a2_e1", "c0"),
            ("notify_client_a2_e2", "c1"),
            ("register_event_a2_e1", "c2"),
            ("register_event_a2_e2", "c3"),
            ("unregister_event_a2_e1", "c4"),
            ("unregister_event_a2_e2", "c5"),
        ],
    ),
    ("Main", &[("term", "d0")]),
];

/// Dispatcher, Artist1, Artist2 and Main, with their 27 propositions.
pub fn system() -> System {
    let components = COMPONENTS.map(|(component, names)| (component, names.iter().map(|&(long, _)| long)));
    System::new(components).expect("Chiron's names are distinct")
}

/// The paper's short name for one of Chiron's propositions: `d0` for `term`.
pub fn short_name(proposition: &str) -> Option<&'static str> {
    names().find(|&(long, _)| long == proposition).map(|(_, short)| short)
}

/// The long and the short name of each proposition, by [`Signal::position`].
pub(super) fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    COMPONENTS.into_iter().flat_map(|(_, names)| names.iter().copied())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Artist {
    First,
    Second,
}

/// What artists register for. Chiron calls it an event, a word that here means a round's observations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    E1,
    E2,
}

/// A proposition that can hold. The `lst_gt2` never do, as there are two artists.
#[derive(Clone, Copy)]
pub(super) enum Signal {
    Registered(Artist, Topic),
    Dispatching(Artist, Topic),
    ListEmpty(Topic),
    Received(Topic),
    Notified(Artist, Topic),
    Register(Artist, Topic),
    Unregister(Artist, Topic),
    Terminated,
}

impl Signal {
    /// Its place among [`names`].
    pub fn position(self) -> usize {
        let of_artist = |artist, offset: usize, topic| 14 + 6 * artist as usize + offset + topic as usize;
        match self {
            Self::Registered(artist, topic) => 2 * artist as usize + topic as usize,
            Self::Dispatching(artist, topic) => 4 + 2 * artist as usize + topic as usize,
            Self::ListEmpty(topic) => 8 + topic as usize,
            Self::Received(topic) => 12 + topic as usize,
            Self::Notified(artist, topic) => of_artist(artist, 0, topic),
            Self::Register(artist, topic) => of_artist(artist, 2, topic),
            Self::Unregister(artist, topic) => of_artist(artist, 4, topic),
            Self::Terminated => 26,
        }
    }
}
