//! The run that is shown, and its frame in the round that the clock tells.

use std::ops::Deref;
use std::rc::Rc;

use horae_engine::model::Round;
use horae_engine::simulation::Frame;
use leptos::prelude::*;

use super::clock::{Clock, Extent};
use super::run::Run;

#[derive(Clone, Copy)]
pub struct Player {
    pub run: Signal<Rc<Run>, LocalStorage>,
    pub frame: Signal<Rc<Frame>, LocalStorage>,
    pub clock: Clock,
    loaded: RwSignal<Rc<Run>, LocalStorage>,
}

impl Player {
    /// `note_round` is told each round that the user asks for.
    pub(super) fn new(run: Rc<Run>, note_round: impl Fn(Round) + 'static) -> Self {
        let frame = RwSignal::new_local(Rc::new(run.playback().frame(Round::START)));
        let extent = Extent::of(&run);
        let loaded = RwSignal::new_local(run);
        let clock = Clock::new(extent, note_round, move |round, phase| {
            frame.set(Rc::new(loaded.get_untracked().playback().frame_after(round, phase)));
        });
        Self { run: loaded.into(), frame: frame.into(), clock, loaded }
    }

    /// The run and its frame. Another run comes with another frame, so it is enough to follow that.
    pub fn now(self) -> (Rc<Run>, Rc<Frame>) {
        (self.run.get_untracked(), self.frame.get())
    }

    /// Shows another run, in `round` or as near to it as the run goes.
    pub(super) fn load(self, run: Rc<Run>, round: Round) {
        self.loaded.set(run.clone());
        self.clock.reset(Extent::of(&run), round);
    }

    /// Takes note that more of the run has been explored.
    pub(super) fn catch_up(self) {
        self.clock.extend(Extent::of(&self.run.get_untracked()));
    }
}

impl Deref for Player {
    type Target = Clock;

    fn deref(&self) -> &Clock {
        &self.clock
    }
}
