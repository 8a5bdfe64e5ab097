//! Time: which round of the run is shown, and whether it advances by itself.

use std::rc::Rc;

use gloo_timers::callback::Interval;
use horae_engine::model::Round;
use horae_engine::simulation::Frame;
use leptos::prelude::*;

use super::Run;

/// How far the run is known to go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub last: Round,
    /// False while the run is still being explored.
    pub complete: bool,
    /// The round in which a final verdict is reported.
    pub verdict: Option<Round>,
}

impl Extent {
    fn of(run: &Run) -> Self {
        let playback = run.playback();
        let outcome = playback.outcome();
        Self { last: playback.explored(), complete: outcome.is_some(), verdict: outcome.and_then(|it| it.round) }
    }
}

#[derive(Clone, Copy)]
pub struct Player {
    pub run: Signal<Rc<Run>, LocalStorage>,
    pub frame: Signal<Rc<Frame>, LocalStorage>,
    pub round: Memo<Round>,
    pub extent: Memo<Extent>,
    pub playing: Memo<bool>,
    /// In rounds a second.
    pub speed: RwSignal<f64>,
    state: State,
}

#[derive(Clone, Copy)]
struct State {
    run: RwSignal<Rc<Run>, LocalStorage>,
    frame: RwSignal<Rc<Frame>, LocalStorage>,
    extent: RwSignal<Extent>,
    playing: RwSignal<bool>,
    /// The round last asked for. It outlives a run that ends sooner, and the next run returns to it.
    wanted: StoredValue<Round>,
}

impl Player {
    pub(super) fn new(run: Rc<Run>) -> Self {
        let frame = Rc::new(run.playback().frame(Round::START));
        let state = State {
            frame: RwSignal::new_local(frame),
            extent: RwSignal::new(Extent::of(&run)),
            run: RwSignal::new_local(run),
            playing: RwSignal::new(false),
            wanted: StoredValue::new(Round::START),
        };
        let player = Self {
            run: state.run.into(),
            frame: state.frame.into(),
            round: Memo::new(move |_| state.frame.read().round),
            extent: Memo::new(move |_| state.extent.get()),
            playing: Memo::new(move |_| state.playing.get()),
            speed: RwSignal::new(1.0),
            state,
        };
        // An effect keeps its last value, and dropping an interval stops it.
        Effect::new(move |_: Option<Option<Interval>>| {
            let period = (1000.0 / player.speed.get()) as u32;
            player.playing.get().then(|| Interval::new(period, move || player.advance()))
        });
        player
    }

    /// Pauses in `round`, or as near to it as the run goes.
    pub fn go_to(self, round: Round) {
        self.pause();
        self.seek(round);
    }

    pub fn step_forward(self) {
        self.go_to(self.round.get_untracked().next());
    }

    pub fn step_back(self) {
        self.go_to(self.round.get_untracked().previous());
    }

    /// Goes to the last round, which is that of the verdict if there is one.
    pub fn go_to_end(self) {
        self.go_to(Round(u64::MAX));
    }

    pub fn pause(self) {
        self.state.playing.set(false);
    }

    /// Plays or pauses. From the end, it plays again from the start.
    pub fn toggle(self) {
        if self.playing.get_untracked() {
            return self.pause();
        }
        self.state.playing.set(true);
        if self.is_at_end() { self.seek(Round::START) } else { self.advance() }
    }

    pub(super) fn wanted(self) -> Round {
        self.state.wanted.get_value()
    }

    /// Shows another run, in `round` or as near to it as the run goes.
    pub(super) fn load(self, run: Rc<Run>, round: Round) {
        self.state.wanted.set_value(round);
        self.state.frame.set(Rc::new(run.playback().frame(round)));
        self.state.extent.set(Extent::of(&run));
        self.state.run.set(run);
    }

    /// Takes note that more of the run has been explored.
    pub(super) fn catch_up(self) {
        let extent = Extent::of(&self.run.get_untracked());
        self.state.extent.set(extent);
        if extent.complete && self.wanted() > self.round.get_untracked() {
            self.seek(self.wanted());
        }
    }

    fn is_at_end(self) -> bool {
        self.run.get_untracked().ends_in(self.round.get_untracked())
    }

    fn advance(self) {
        self.seek(self.round.get_untracked().next());
        if self.is_at_end() {
            self.pause();
        }
    }

    fn seek(self, round: Round) {
        let extent = self.extent.get_untracked();
        let reached = round.min(extent.last);
        self.state.wanted.set_value(if extent.complete { reached } else { round });
        if reached != self.round.get_untracked() {
            self.state.frame.set(Rc::new(self.run.get_untracked().playback().frame(reached)));
        }
    }
}
