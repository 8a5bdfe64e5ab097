//! One round of a run, as the explorer shows it.

use super::{Activity, Meter, Metrics, MonitorFrame, Observer, Simulation, Transmission};
use crate::algorithms::{Deployment, Phase, View};
use crate::logic::Verdict;
use crate::model::{Event, MonitorId, Round};

/// What happened in a round, and how things stand at its end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The round.
    pub round: Round,
    /// How far the round has gone; none at its end.
    pub phase: Option<Phase>,
    /// What the system did; none in round 0 and while the run drains.
    pub event: Option<Event>,
    /// Each monitor, by id.
    pub monitors: Vec<MonitorFrame>,
    /// What reached the end of a link at the start of the round.
    pub delivered: Vec<Transmission>,
    /// What is on a link at its end, soonest first. Some of it departed in this round, and some may be lost:
    /// see [`Self::under_way`].
    pub in_flight: Vec<Transmission>,
    /// The verdict.
    pub verdict: Verdict,
    /// The monitor that reported a final verdict.
    pub reporter: Option<MonitorId>,
    /// The metrics so far.
    pub metrics: Metrics,
}

impl Frame {
    /// What is in flight and will arrive, soonest first.
    pub fn under_way(&self) -> impl Iterator<Item = &Transmission> + Clone {
        self.in_flight.iter().filter(|transmission| !transmission.lost)
    }
}

/// The observer that watches one round for a [`Frame`].
#[derive(Default)]
pub(super) struct Camera {
    frame: Frame,
    views: Vec<(MonitorId, Phase, View)>,
}

impl Observer for Camera {
    fn notice(&mut self, _: Round, activity: Activity<'_>) {
        match activity {
            Activity::Observed(event) => self.frame.event = Some(*event),
            Activity::Delivered(transmission) => self.frame.delivered.push(transmission.clone()),
            Activity::Verdict { monitor, .. } => self.frame.reporter = Some(monitor),
            Activity::Viewed { monitor, phase, view } => self.views.push((monitor, phase, view.clone())),
            _ => {}
        }
    }

    fn wants_views(&self) -> bool {
        true
    }
}

impl Camera {
    /// The frame of the round that `simulation` has just played, as it was after `phase`.
    pub fn develop(mut self, deployment: &Deployment, simulation: &Simulation, meter: &Meter, phase: Phase) -> Frame {
        let (round, over) = (simulation.round(), phase == Phase::Send);
        let monitor = |(id, placement)| {
            let last = simulation.view(id);
            let after =
                |phase| self.views.iter().find(|view| view.0 == id && view.1 >= phase).map_or(&last, |view| &view.2);
            let [before, shown] = [Phase::Extend, Phase::Rewrite].map(|latest| after(phase.min(latest)));
            MonitorFrame::new(round, phase, placement, [before, shown, if over { &last } else { shown }])
        };
        let monitors = deployment.placements().map(monitor).collect();
        let sent = |transmission: &&Transmission| over || transmission.message.sent < round;
        self.frame.event.take_if(|_| phase < Phase::Observe);
        self.frame.reporter.take_if(|_| !over);
        Frame {
            round,
            phase: (!over).then_some(phase),
            monitors,
            in_flight: simulation.in_flight().filter(sent).cloned().collect(),
            verdict: if over { simulation.verdict() } else { Verdict::Inconclusive },
            metrics: meter.metrics(),
            ..self.frame
        }
    }
}
