//! The rounds after the trace, in which idle monitors are passed over.

mod support;

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use horae_engine::Id;
use horae_engine::algorithms::{
    ALGORITHMS, Algorithm, Deployment, Input, Monitor, Outbox, Payload, Plan, Role, Setup, SetupError,
};
use horae_engine::model::{MonitorId, Round, Settings, System, Topology};
use horae_engine::simulation::{Activity, Meter, Observer, Simulation, run};
use horae_engine::synthesis::Library;
use support::{deploy, formula, system, trace};

fn line() -> System {
    let system = system("a | b | c | d");
    let links = Topology::Line.links(&system);
    system.with_links(links).unwrap()
}

/// Writes down all that happens. If it wants views, every monitor plays every round.
struct Log {
    wants_views: bool,
    lines: Vec<String>,
}

impl Observer for Log {
    fn notice(&mut self, round: Round, activity: Activity<'_>) {
        if !matches!(activity, Activity::Viewed { .. }) {
            self.lines.push(format!("{round}: {activity:?}"));
        }
    }

    fn wants_views(&self) -> bool {
        self.wants_views
    }
}

#[test]
fn passing_over_idle_monitors_changes_nothing_that_happens() {
    let system = line();
    let formulas = ["G(a & b & c & d)", "a U (b & X(c U d))", "G(a -> (G b | F(c & X d)))", "F(a & X b & X X !d)"];
    for (algorithm, text) in ALGORITHMS.iter().flat_map(|it| formulas.map(|text| (it.name(), text))) {
        for events in ["1111 1111 1111", "1010 1?10 0110 1011 1110"] {
            let mut settings = Settings::for_algorithm(algorithm);
            settings.delay = 5;
            let [quick, thorough] = [false, true].map(|wants_views| {
                let mut observers = (Meter::new(&system), Log { wants_views, lines: Vec::new() });
                let mut simulation = Simulation::new(deploy(&system, text, &settings), &mut observers);
                trace(&system, events).events().iter().for_each(|event| simulation.step(event, &mut observers));
                simulation.drain(&mut observers);
                (simulation.outcome(&observers.0), observers.1.lines)
            });
            assert_eq!(quick, thorough, "{algorithm} on {text}");
        }
    }
}

static STEPS: AtomicU64 = AtomicU64::new(0);

/// Each monitor is always idle, and sends the first a message for each event.
#[derive(Clone)]
struct Counting;

impl Monitor for Counting {
    fn step(&mut self, input: Input<'_>, outbox: &mut Outbox) {
        STEPS.fetch_add(1, Ordering::Relaxed);
        if input.observed.is_some() {
            outbox.send(MonitorId::new(0), Payload::Kill);
        }
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl Algorithm for Counting {
    fn name(&self) -> &'static str {
        "counting"
    }

    fn title(&self) -> &'static str {
        "Counting"
    }

    fn summary(&self) -> &'static str {
        "Counts the steps of its monitors."
    }

    fn setup(&self, setup: &mut Setup<'_>) -> Result<Plan, SetupError> {
        let mut plan = Plan::default();
        for component in setup.system.components() {
            let monitor = plan.add(component, Role::Forwarder, None, Self);
            plan.connect(monitor, MonitorId::new(0));
        }
        Ok(plan)
    }
}

#[test]
fn an_idle_monitor_plays_only_the_rounds_that_bring_it_a_message() {
    let (system, mut settings) = (line(), Settings::default());
    settings.delay = 1000;
    let deployment =
        Deployment::with_algorithm(&Counting, &system, &formula("G a").into(), &settings, &mut Library::default());
    let outcome = run(&Rc::new(deployment.unwrap()), &trace(&system, "1111"));
    // All four play rounds 0 to 2. The first then gets a message from each of the others.
    assert_eq!((outcome.metrics.rounds, STEPS.load(Ordering::Relaxed)), (3001, 3 * 4 + 3));
}
