//! `horae convert`: a trace, from one notation to another.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use horae_engine::formats::{TraceFile, TraceFormat, write_trace};
use horae_engine::logic::Formula;

use crate::input::{self, TableArguments};

#[derive(Args)]
pub struct Arguments {
    /// A trace in CSV, TSV, JSON Lines or DecentMon's notation; - is standard input
    trace: PathBuf,
    /// The notation to write
    #[arg(long, value_name = "FORMAT", default_value = "csv")]
    to: Notation,
    /// A scenario or built-in example that says who observes what
    #[arg(long)]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    table: TableArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Notation {
    Csv,
    Jsonl,
    Decentmon,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<()> {
    let in_file = |error| input::format_error(&arguments.trace, &error);
    let file = TraceFile::open(input::open(&arguments.trace)?, arguments.table.options()).map_err(in_file)?;
    let events = match &arguments.scenario {
        Some(path) => file.events_for(&input::scenario(path)?),
        None => file.events(&Formula::Constant(true).into(), None),
    };
    let events = events.map_err(in_file)?;
    let format = match arguments.to {
        Notation::Csv => TraceFormat::Csv,
        Notation::Jsonl => TraceFormat::JsonLines,
        Notation::Decentmon => TraceFormat::DecentMon,
    };
    let (system, mut failure) = (events.system().clone(), None);
    let sound = events.map_while(|event| event.map_err(|error| failure = Some(error)).ok());
    write_trace(format, &system, sound, BufWriter::new(out))?;
    failure.map_or(Ok(()), |error| Err(in_file(error)))
}
