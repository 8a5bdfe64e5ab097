//! `--keep-going`: fresh monitors take over the trace after each final verdict.

use std::rc::Rc;

use anyhow::Result;
use horae_engine::algorithms::Deployment;
use horae_engine::model::{Event, Round};
use horae_engine::simulation::{Activity, Observer, Simulation};

/// Gives an observer the rounds of the whole trace, for a run that started after the round `offset`.
struct Shifted<'a, O> {
    observer: &'a mut O,
    offset: u64,
}

impl<O: Observer> Observer for Shifted<'_, O> {
    fn notice(&mut self, round: Round, mut activity: Activity<'_>) {
        if let Activity::StateKnown { at, .. } = &mut activity {
            *at = *at + self.offset;
        }
        self.observer.notice(round + self.offset, activity);
    }
}

/// Monitors the `events` that follow a verdict in the round `after`, and returns how often the monitors started again.
pub fn keep_going(
    deployment: &Rc<Deployment>,
    after: Round,
    events: impl Iterator<Item = Result<Event>>,
    observer: &mut impl Observer,
) -> Result<u64> {
    let (mut events, mut restarts) = (events.peekable(), 0);
    let mut observer = Shifted { observer, offset: after.0 };
    // Monitors that decide before any event would never read one.
    while after != Round::START && events.peek().is_some() {
        restarts += 1;
        let mut run = Simulation::new(deployment.clone(), &mut observer);
        for event in events.by_ref() {
            run.step(&event?, &mut observer);
            if run.verdict().is_final() {
                break;
            }
        }
        run.drain(&mut observer);
        observer.offset += run.round().0;
    }
    Ok(restarts)
}
