//! `horae run`: one specification, one trace, one algorithm.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use anyhow::{Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{ArgGroup, Args, ValueEnum};
use horae_engine::algorithms::{ALGORITHMS, Deployment};
use horae_engine::formats::{TraceEvents, TraceFile};
use horae_engine::logic::Verdict;
use horae_engine::model::{Event, Scenario, Settings, TraceSource};
use horae_engine::simulation::{Meter, Outcome, Simulation};
use horae_engine::synthesis::Library;
use horae_engine::workloads::events_of;

use crate::input::{self, LinkArguments, TableArguments};
use crate::{is_closed_pipe, report, tell};

#[derive(Args)]
#[command(group = ArgGroup::new("specification").required(true))]
pub struct Arguments {
    /// A scenario file, a HOA automaton, or the id of a built-in example (see `horae examples`)
    #[arg(group = "specification")]
    scenario: Option<PathBuf>,
    /// An LTL formula to monitor; the components come from the trace's header
    #[arg(short, long, group = "specification")]
    formula: Option<String>,
    /// A trace (CSV, TSV, JSON Lines or DecentMon's notation), in place of the scenario's own; - is standard input
    #[arg(short, long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Exit with status 1 on this verdict; may be repeated
    #[arg(long, value_name = "VERDICT", value_delimiter = ',')]
    fail_on: Vec<Failure>,
    #[command(flatten)]
    settings: SettingsArguments,
    #[command(flatten)]
    links: LinkArguments,
    #[command(flatten)]
    table: TableArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Failure {
    False,
    Inconclusive,
}

#[derive(Args)]
#[command(next_help_heading = "Algorithm and network (these override the scenario's settings)")]
struct SettingsArguments {
    /// How to monitor [default: orch; chor for a decentralized specification]
    #[arg(short, long, value_parser = algorithms())]
    algorithm: Option<String>,
    /// The rounds that a message takes over a link [default: 1]
    #[arg(short, long, value_name = "ROUNDS")]
    delay: Option<u32>,
    /// Orchestration: the component of the main monitor [default: the first]
    #[arg(long, value_name = "COMPONENT")]
    main: Option<String>,
    /// Migration: how many monitors start active [default: 1]
    #[arg(long, value_name = "COUNT")]
    active: Option<u32>,
    /// Choreography: merge equal monitors
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    compact: Option<bool>,
    /// Make each message late by up to this many rounds [default: 0]
    #[arg(long, value_name = "ROUNDS")]
    jitter: Option<u32>,
    /// Deliver this share of the messages twice [default: 0]
    #[arg(long, value_name = "PERCENT")]
    duplicates: Option<u32>,
    /// The seed of jitter and duplicates [default: 0]
    #[arg(long)]
    seed: Option<u32>,
}

fn algorithms() -> PossibleValuesParser {
    ALGORITHMS.iter().map(|algorithm| PossibleValue::new(algorithm.name()).help(algorithm.summary())).into()
}

impl SettingsArguments {
    fn apply(&self, settings: &mut Settings) {
        settings.algorithm = self.algorithm.clone().or(settings.algorithm.take());
        settings.main = self.main.clone().or(settings.main.take());
        settings.delay = self.delay.unwrap_or(settings.delay);
        settings.active = self.active.unwrap_or(settings.active);
        settings.compact = self.compact.unwrap_or(settings.compact);
        settings.jitter = self.jitter.unwrap_or(settings.jitter);
        settings.duplicates = self.duplicates.unwrap_or(settings.duplicates);
        settings.seed = self.seed.unwrap_or(settings.seed);
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode> {
    let (mut scenario, table) = load(arguments)?;
    arguments.settings.apply(&mut scenario.settings);
    scenario.system = arguments.links.apply(scenario.system)?;
    let mut library = Library::default();
    let mut deploy = |settings: &Settings| {
        Deployment::new(&scenario.system, &scenario.specification, settings, &mut library).map(Rc::new)
    };
    let deployment = deploy(&scenario.settings)?;
    // The reference is only shown to people, and not every specification has one.
    let wants_reference = !arguments.json && deployment.algorithm().name() != "central";
    let reference = wants_reference.then(|| deploy(&Settings::for_algorithm("central")).ok()).flatten();

    let (outcome, reference) = if let Some((path, rows)) = arguments.trace.as_ref().zip(table) {
        let mut events = rows.map(|row| row.map_err(|error| input::format_error(path, &error)));
        let outcomes = monitor(&deployment, reference, &mut events)?;
        // A pipe may never end, but a file that is damaged further down should not pass for a good one.
        if input::is_regular_file(path) {
            events.try_for_each(|event| event.map(drop))?;
        }
        outcomes
    } else {
        if scenario.trace == TraceSource::default() {
            tell("note", "there is no trace, so this is the verdict before any event; give one with --trace");
        }
        monitor(&deployment, reference, &mut events_of(&scenario).map(Ok))?
    };

    let printed = if arguments.json {
        writeln!(out, "{}", serde_json::to_string(&outcome)?)
    } else {
        report::write(out, &scenario, deployment.algorithm(), &outcome, reference.as_ref())
    };
    // The status tells the verdict even to a caller that does not listen.
    printed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })?;
    let failed = match outcome.verdict {
        Verdict::True => false,
        Verdict::False => arguments.fail_on.contains(&Failure::False),
        Verdict::Inconclusive => arguments.fail_on.contains(&Failure::Inconclusive),
    };
    Ok(ExitCode::from(u8::from(failed)))
}

type Rows = TraceEvents<Box<dyn Read>>;

/// The scenario to run and, with `--trace`, the rows that replace its trace.
fn load(arguments: &Arguments) -> Result<(Scenario, Option<Rows>)> {
    if [&arguments.scenario, &arguments.trace].iter().all(|path| path.as_deref().is_some_and(input::is_standard)) {
        bail!("the scenario and the trace cannot both come from standard input");
    }
    let given = arguments.scenario.as_deref().map(input::scenario).transpose()?;
    let text = arguments.formula.as_deref().unwrap_or_default();
    let Some(path) = &arguments.trace else {
        return Ok((given.map_or_else(|| input::formula_alone(text, None), Ok)?, None));
    };
    let (scenario, rows) = with_trace(given, text, path, &arguments.table)?;
    Ok((scenario, Some(rows)))
}

fn with_trace(given: Option<Scenario>, text: &str, path: &Path, table: &TableArguments) -> Result<(Scenario, Rows)> {
    let in_file = |error| input::format_error(path, &error);
    let mut table = TraceFile::open(input::open(path)?, table.options()).map_err(in_file)?;
    if let Some(mut scenario) = given {
        let rows = table.events_for(&scenario).map_err(in_file)?;
        scenario.system = rows.system().clone();
        return Ok((scenario, rows));
    }
    let specification = table.parse_formula(text).map_err(|error| input::syntax_error(text, &error))?.into();
    let rows = table.events(&specification, None).map_err(in_file)?;
    Ok((Scenario::new(rows.system().clone(), specification, TraceSource::default()), rows))
}

/// Runs `deployment` and its `reference` side by side, and takes no event past the verdict.
fn monitor(
    deployment: &Rc<Deployment>,
    reference: Option<Rc<Deployment>>,
    events: &mut impl Iterator<Item = Result<Event>>,
) -> Result<(Outcome, Option<Outcome>)> {
    let start = |deployment: Rc<Deployment>| {
        let mut meter = Meter::new(deployment.system());
        (Simulation::new(deployment, &mut meter), meter)
    };
    let finish = |(mut simulation, mut meter): (Simulation, Meter)| {
        simulation.drain(&mut meter);
        simulation.outcome(&meter)
    };
    let (mut run, mut reference) = (start(deployment.clone()), reference.map(start));
    while !run.0.verdict().is_final() {
        let Some(event) = events.next().transpose()? else { break };
        for (simulation, meter) in [&mut run].into_iter().chain(&mut reference) {
            simulation.step(&event, meter);
        }
    }
    Ok((finish(run), reference.map(finish)))
}
