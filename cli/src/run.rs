//! `horae run`: one specification, one trace, one algorithm.

use std::io::Write;
use std::process::ExitCode;
use std::rc::Rc;

use anyhow::Result;
use clap::Args;
use horae_engine::algorithms::Deployment;
use horae_engine::model::{Event, Settings, TraceSource};
use horae_engine::simulation::{Ledger, Meter, Observer, Outcome, Simulation};
use horae_engine::synthesis::Library;
use horae_engine::workloads::events_of;

use crate::breakdown::Breakdown;
use crate::status::StatusArguments;
use crate::subject::SubjectArguments;
use crate::{input, report, tell};

#[derive(Args)]
pub struct Arguments {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also give the cost of each component and each round
    #[arg(long)]
    breakdown: bool,
    #[command(flatten)]
    status: StatusArguments,
    #[command(flatten)]
    subject: SubjectArguments,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    outcome: &'a Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    breakdown: Option<Breakdown>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode> {
    let (scenario, table) = arguments.subject.load()?;
    let mut library = Library::default();
    let mut deploy = |settings: &Settings| {
        Deployment::new(&scenario.system, &scenario.specification, settings, &mut library).map(Rc::new)
    };
    let deployment = deploy(&scenario.settings)?;
    // The reference is only shown to people, and not every specification has one.
    let wants_reference = !arguments.json && deployment.algorithm().name() != "central";
    let reference = wants_reference.then(|| deploy(&Settings::for_algorithm("central")).ok()).flatten();

    let mut ledger = arguments.breakdown.then(|| Ledger::new(&scenario.system));
    let (outcome, reference) = if let Some((path, rows)) = table {
        let mut events = rows.map(|row| row.map_err(|error| input::format_error(path, &error)));
        let outcomes = monitor(&deployment, reference, &mut events, &mut ledger)?;
        // A pipe may never end, but a file that is damaged further down should not pass for a good one.
        if input::is_regular_file(path) {
            events.try_for_each(|event| event.map(drop))?;
        }
        outcomes
    } else {
        if scenario.trace == TraceSource::default() {
            tell("note", "there is no trace, so this is the verdict before any event; give one with --trace");
        }
        monitor(&deployment, reference, &mut events_of(&scenario).map(Ok), &mut ledger)?
    };

    let breakdown = ledger.map(|ledger| Breakdown::new(&scenario.system, &ledger));
    let printed = if arguments.json {
        writeln!(out, "{}", serde_json::to_string(&Json { outcome: &outcome, breakdown })?)
    } else {
        report::write(out, &scenario, deployment.algorithm(), &outcome, reference.as_ref())
            .and_then(|()| breakdown.map_or(Ok(()), |breakdown| breakdown.write(out)))
    };
    arguments.status.after(printed, outcome.verdict)
}

/// Runs `deployment` and its `reference` side by side, and takes no event past the verdict.
fn monitor(
    deployment: &Rc<Deployment>,
    reference: Option<Rc<Deployment>>,
    events: &mut impl Iterator<Item = Result<Event>>,
    observer: &mut impl Observer,
) -> Result<(Outcome, Option<Outcome>)> {
    let mut observers = (Meter::new(deployment.system()), observer);
    let mut run = Simulation::new(deployment.clone(), &mut observers);
    let mut reference = reference.map(|reference| Simulation::new(reference, &mut ()));
    while !run.verdict().is_final() {
        let Some(event) = events.next().transpose()? else { break };
        run.step(&event, &mut observers);
        reference.iter_mut().for_each(|reference| reference.step(&event, &mut ()));
    }
    run.drain(&mut observers);
    // The reference has no network to drain, and its cost is not shown.
    Ok((run.outcome(&observers.0), reference.map(|reference| reference.outcome(&Meter::default()))))
}
