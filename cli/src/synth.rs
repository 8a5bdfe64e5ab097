//! `horae synth`: the monitors of formulas.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{ArgGroup, Args};
use horae_engine::Id;
use horae_engine::analysis::Prospects;
use horae_engine::formats::Lines;
use horae_engine::logic::{ParseError, Period, Temporal};
use horae_engine::model::Automaton;
use horae_engine::synthesis::{Limits, synthesize_temporal};
use serde::Serialize;

use crate::report::printable;
use crate::{BAD_INPUT, input, tell};

#[derive(Args)]
#[command(group = ArgGroup::new("formulas").required(true))]
pub struct Arguments {
    /// An LTL formula
    #[arg(short, long, group = "formulas")]
    formula: Option<String>,
    /// A file with a formula a line; - is standard input. Blank lines and # comments are skipped
    #[arg(long, group = "formulas")]
    file: Option<PathBuf>,
    /// How long a round lasts, for bounds with a unit: 1s, 500ms, 2min or 1h
    #[arg(long, value_name = "LENGTH")]
    period: Option<Period>,
    /// Print a JSON object a formula
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Row<'a> {
    Monitor { formula: &'a str, states: usize, monitorable: bool },
    Error { formula: &'a str, error: String },
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode> {
    let all_good = match (&arguments.file, &arguments.formula) {
        (Some(path), _) => each_line(path, arguments, out)?,
        (None, text) => one(text.as_deref().unwrap_or_default(), "", arguments, out)?,
    };
    Ok(if all_good { ExitCode::SUCCESS } else { ExitCode::from(BAD_INPUT) })
}

fn each_line(path: &Path, arguments: &Arguments, out: &mut impl Write) -> Result<bool> {
    let in_file = |error| input::format_error(path, &error);
    let (mut lines, mut line) = (Lines::new(input::open(path)?).map_err(in_file)?, String::new());
    let (mut all_good, mut is_empty) = (true, true);
    while lines.append_to(&mut line).map_err(in_file)? {
        let text = line.trim();
        if !text.is_empty() && !text.starts_with('#') {
            is_empty = false;
            all_good &= one(text, &format!("{}, line {}: ", input::name(path), lines.number()), arguments, out)?;
        }
        line.clear();
    }
    if is_empty {
        tell("note", &format!("{} has no formula", input::name(path)));
    }
    Ok(all_good)
}

/// Reports on the formula `text`, found at `place`; false if it has no monitor.
fn one(text: &str, place: &str, arguments: &Arguments, out: &mut impl Write) -> Result<bool> {
    let build = || -> Result<_> {
        let formula = Temporal::parse_with(text, &[], arguments.period)?;
        input::advise(Some(&formula));
        Ok((synthesize_temporal(&formula, &Limits::default())?, formula))
    };
    let monitor = build();
    match &monitor {
        Ok((monitor, _)) if arguments.json => {
            let (states, monitorable) = (monitor.states().len(), Prospects::of(monitor).is_monitorable());
            writeln!(out, "{}", serde_json::to_string(&Row::Monitor { formula: text, states, monitorable })?)?;
        }
        Ok((monitor, formula)) => {
            let states = monitor.states().len();
            let (plural, not) =
                (if states == 1 { "" } else { "s" }, if Prospects::of(monitor).is_monitorable() { "" } else { "not " });
            writeln!(out, "{}: {states} state{plural}, {not}monitorable", printable(&formula.to_string()))?;
            if arguments.file.is_none() {
                write_states(monitor, out)?;
            }
        }
        Err(error) => {
            if arguments.json {
                writeln!(out, "{}", serde_json::to_string(&Row::Error { formula: text, error: error.to_string() })?)?;
            }
            let cause = error.downcast_ref::<ParseError>().map(|error| input::syntax_error(text, error));
            tell("error", &format!("{place}{}", cause.as_ref().unwrap_or(error)));
        }
    }
    Ok(monitor.is_ok())
}

fn write_states(monitor: &Automaton, out: &mut impl Write) -> io::Result<()> {
    for state in monitor.states() {
        let (verdict, initial) = (monitor.verdict(state), if state == monitor.initial() { ", initial" } else { "" });
        writeln!(out, "\n{}  {} {verdict}{initial}", monitor.name(state), verdict.symbol())?;
        for target in monitor.targets(state).filter(|_| !verdict.is_final()) {
            let guard = monitor.guard(state, target).map_or_else(
                || {
                    format!(
                        "a condition too long to write: it passes the limit of {} terms",
                        Automaton::MAX_GUARD_TERMS
                    )
                },
                |guard| guard.map(&|variable| monitor.alphabet()[variable.index()].clone()).to_string(),
            );
            writeln!(out, "    to {} on {}", monitor.name(target), printable(&guard))?;
        }
    }
    Ok(())
}
