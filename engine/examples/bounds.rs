//! Measures what the paper's analysis bounds, and prints the tables of `docs/paper.md`.

use std::error::Error;
use std::rc::Rc;

use horae_engine::algorithms::Deployment;
use horae_engine::logic::Formula;
use horae_engine::model::{ChironRecipe, Distribution, RandomRecipe, Recipe, Round, Scenario, Settings};
use horae_engine::simulation::{Activity, Meter, Metrics, Observer, Simulation};
use horae_engine::synthesis::Library;
use horae_engine::workloads::{chiron, events_of, lettered_system};

type Fallible<T> = Result<T, Box<dyn Error>>;

const ROUNDS: u32 = 400;

/// The most that any monitor held.
#[derive(Default)]
struct Peaks {
    rounds: u64,
    entries: usize,
    bytes: u64,
    remembered: usize,
}

impl Observer for Peaks {
    fn notice(&mut self, _: Round, activity: Activity<'_>) {
        let Activity::Viewed { view, .. } = activity else { return };
        for ehe in view.cohorts.iter().map(|cohort| &cohort.ehe) {
            let entries = (ehe.start().0..=ehe.end().0).map(|round| ehe.possible_states(Round(round)).len());
            self.rounds = self.rounds.max(ehe.end().since(ehe.start()));
            self.entries = self.entries.max(entries.sum());
            self.bytes = self.bytes.max(ehe.pack().size());
        }
        self.remembered = self.remembered.max(view.memory.iter().map(|(_, facts)| facts.values.known().len()).sum());
    }

    fn wants_views(&self) -> bool {
        true
    }
}

/// `G((a0 & b0 & …) -> X a1)`, with `operator` between the components. The state nearly always depends on all
/// of them, and `a1` always holds, so that no verdict ends the run.
fn hard_case(components: u32, operator: &str) -> Fallible<Scenario> {
    let system = lettered_system(components, 2)?;
    let all = system.proposition_names().into_iter().step_by(2).collect::<Vec<_>>().join(operator);
    let formula = Formula::parse(&format!("G(({all}) -> X a1)"))?;
    let answer = system.find_proposition("a1").ok_or("A observes a1")?;
    let mut recipe = RandomRecipe::default();
    (recipe.rounds, recipe.distribution) = (ROUNDS, Distribution::Beta2);
    let mut scenario = Scenario::new(system, formula, Recipe::Random(recipe));
    (1..=ROUNDS).for_each(|round| scenario.set_cell(Round(round.into()), answer, Some(true)));
    Ok(scenario)
}

/// The metrics of a run, and how many channels its monitors have.
fn measure(scenario: &Scenario, settings: &Settings, observer: impl Observer) -> Fallible<(Metrics, usize)> {
    let deployment = Deployment::new(&scenario.system, &scenario.specification, settings, &mut Library::default())?;
    let channels = deployment.channels().len();
    let mut observers = (Meter::new(&scenario.system), observer);
    let mut simulation = Simulation::new(Rc::new(deployment), &mut observers);
    events_of(scenario).for_each(|event| simulation.step(&event, &mut observers));
    simulation.drain(&mut observers);
    Ok((observers.0.metrics(), channels))
}

fn against_components() -> Fallible<()> {
    println!("algorithm | components | longest delay | messages a round | channels | largest message | with xor");
    for (algorithm, active) in [("orch", 1), ("migr", 1), ("migrr", 1), ("migrr", 2), ("chor", 1)] {
        let mut settings = Settings::for_algorithm(algorithm);
        settings.active = active;
        for components in [3, 4, 6, 8, 10] {
            let (metrics, channels) = measure(&hard_case(components, " & ")?, &settings, ())?;
            let (delay, messages) = (metrics.delay_max, metrics.messages_per_round);
            let (parity, _) = measure(&hard_case(components, " xor ")?, &settings, ())?;
            let [largest, with_xor] = [&metrics, &parity].map(|metrics| metrics.get("bytes_max").unwrap_or_default());
            println!(
                "{algorithm}, m = {active} | {components} | {delay} | {messages:.2} | {channels} | {largest} | {with_xor}"
            );
        }
    }
    Ok(())
}

fn against_delay() -> Fallible<()> {
    println!("\nalgorithm | link delay | longest delay | EHE rounds | EHE entries | EHE bytes | values in memory");
    for algorithm in ["orch", "migr"] {
        for delay in [1, 2, 4, 8, 16, 32] {
            let (mut settings, mut peaks) = (Settings::for_algorithm(algorithm), Peaks::default());
            settings.delay = delay;
            let longest = measure(&hard_case(4, " & ")?, &settings, &mut peaks)?.0.delay_max;
            let Peaks { rounds, entries, bytes, remembered } = peaks;
            println!("{algorithm} | {delay} | {longest} | {rounds} | {entries} | {bytes} | {remembered}");
        }
    }
    Ok(())
}

fn against_length() -> Fallible<()> {
    println!("\nrounds of Chiron 15b under chor | longest delay | most simplifications");
    let property = chiron::find_property("15b").ok_or("Chiron has a property 15b")?;
    for events in [25, 50, 100, 200] {
        let mut recipe = ChironRecipe::default();
        recipe.events = events;
        let (metrics, _) = measure(&property.scenario(recipe), &Settings::for_algorithm("chor"), ())?;
        println!("{} | {} | {}", metrics.rounds, metrics.delay_max, metrics.simplifications_max);
    }
    Ok(())
}

fn main() -> Fallible<()> {
    against_components()?;
    against_delay()?;
    against_length()
}
