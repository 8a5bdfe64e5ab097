//! A node's observations: any number of streams, joined round by round.

use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use horae_engine::algorithms::Deployment;
use horae_engine::formats::{CsvOptions, TraceFile};
use horae_engine::logic::IdSet;
use horae_engine::model::{ComponentId, Event, PropositionId, Round, Scenario, System, TraceSource};
use horae_engine::workloads::{events_of, generate};
use tokio::sync::mpsc::{Receiver, Sender, channel};

use super::generator::Generator;
use super::observed_by;
use super::sensor::Sensor;
use crate::broker::{News, plain_topic};
use crate::input;
use crate::subject::Rows;
use crate::table::TableArguments;
use crate::tell;

/// How many rounds a thread reads ahead.
const READ_AHEAD: usize = 256;

#[derive(Args)]
#[command(next_help_heading = "Observations (each may be repeated; with none, the scenario's own trace)")]
pub struct StreamArguments {
    /// A trace, of which only this node's columns are read; - is standard input
    #[arg(short, long, value_name = "FILE")]
    pub trace: Vec<PathBuf>,
    /// An MQTT topic with a JSON object a round, such as {"round": 1, "open": true}; "end_of_stream": true ends it
    #[arg(long, value_parser = plain_topic)]
    pub topic: Vec<String>,
    /// `chiron` or `random`, then any of its parameters: random,rounds=1000,seed=3,only=a0+a1
    #[arg(long, value_name = "RECIPE")]
    generator: Vec<Generator>,
    #[command(flatten)]
    pub table: TableArguments,
}

/// What the thread of a stream sends: first the propositions that it tells of, then their values.
enum Item {
    Columns(IdSet<PropositionId>),
    Event(Event),
}

enum Stream {
    Thread(Receiver<Result<Item>>),
    Topic(Box<Sensor>),
}

pub struct Streams {
    system: System,
    streams: Vec<Stream>,
    /// Those that a monitor reads, and that no stream has so far been seen to tell of.
    missing: IdSet<PropositionId>,
    // The round being joined: its number, the streams that have given theirs, and what they gave.
    round: Round,
    joined: usize,
    event: Option<Event>,
}

impl Streams {
    /// `first_trace` is the first of `arguments`, if that has been opened already.
    pub fn open(
        arguments: &StreamArguments,
        scenario: &Scenario,
        deployment: &Deployment,
        components: IdSet<ComponentId>,
        mut first_trace: Option<Rows>,
    ) -> Result<Self> {
        let (system, options) = (&scenario.system, arguments.table.options());
        let own = observed_by(system, components);
        let mut streams = Vec::new();
        for path in &arguments.trace {
            // Only opening a pipe can take long, and the others should not wait for a mistyped name.
            if first_trace.is_none() && !input::is_standard(path) && (path.is_dir() || !path.exists()) {
                input::open(path)?;
            }
            let (path, rows, scenario, options) = (path.clone(), first_trace.take(), scenario.clone(), options.clone());
            streams.push(Stream::spawn(move |items| read(&path, rows, &scenario, own, options, items)));
        }
        for generator in &arguments.generator {
            let (recipe, system, wanted) = (generator.recipe, system.clone(), generator.propositions(system, own)?);
            streams.push(Stream::spawn(move |items| send_all(wanted, generate(&recipe, &system).map(Ok), items)));
        }
        streams.extend(arguments.topic.iter().map(|topic| Stream::Topic(Sensor::new(topic, system, own).into())));
        if streams.is_empty() {
            if scenario.trace == TraceSource::default() && !own.is_empty() {
                tell("note", "this node has no observations; give it some with --trace, --topic or --generator");
            }
            let scenario = scenario.clone();
            streams.push(Stream::spawn(move |items| send_all(own, events_of(&scenario).map(Ok), items)));
        }
        let is_checked = !options.allow_missing && arguments.topic.is_empty();
        let missing = if is_checked { own & deployment.propositions_read() } else { IdSet::default() };
        Ok(Self { system: system.clone(), streams, missing, round: Round(1), joined: 0, event: None })
    }

    /// Hands news of the broker to the streams on topics.
    pub fn receive(&mut self, news: Option<News>) -> Result<()> {
        self.streams.iter_mut().try_for_each(|stream| match (stream, &news) {
            (Stream::Topic(sensor), Some(news)) => sensor.receive(news),
            _ => Ok(()),
        })
    }

    /// The next round; none once every stream has ended. Dropping it before it is ready loses nothing.
    pub async fn next(&mut self) -> Result<Option<Event>> {
        while let Some(stream) = self.streams.get_mut(self.joined) {
            match stream.next().await? {
                Some(Item::Columns(columns)) => {
                    self.missing = self.missing - columns;
                    continue;
                }
                Some(Item::Event(event)) => self.join(&event)?,
                None => {}
            }
            self.joined += 1;
        }
        if let Some(name) = self.missing.iter().next().map(|id| self.system.proposition_name(id)) {
            bail!(
                "no stream has a column for proposition {name}\nhelp: to take it as never observed, add --allow-missing"
            );
        }
        (self.round, self.joined) = (self.round.next(), 0);
        Ok(self.event.take())
    }

    fn join(&mut self, more: &Event) -> Result<()> {
        let event = self.event.get_or_insert_default();
        if let Some((id, _)) = more.iter().find(|&(id, value)| event.get(id) == Some(!value)) {
            bail!("two streams disagree on {} in round {}", self.system.proposition_name(id), self.round);
        }
        *event = event.merged(more);
        Ok(())
    }
}

impl Stream {
    fn spawn(produce: impl FnOnce(&Sender<Result<Item>>) -> Result<()> + Send + 'static) -> Self {
        let (sender, items) = channel(READ_AHEAD);
        thread::spawn(move || produce(&sender).map_err(|error| sender.blocking_send(Err(error)).is_ok()));
        Self::Thread(items)
    }

    async fn next(&mut self) -> Result<Option<Item>> {
        match self {
            Self::Thread(items) => items.recv().await.transpose(),
            Self::Topic(sensor) => Ok(sensor.next().await.map(Item::Event)),
        }
    }
}

fn send_all(
    columns: IdSet<PropositionId>,
    events: impl Iterator<Item = Result<Event>>,
    sender: &Sender<Result<Item>>,
) -> Result<()> {
    let events = events.map(|event| Ok(Item::Event(event?.only(columns))));
    let mut items = [Ok(Item::Columns(columns))].into_iter().chain(events);
    items.try_for_each(|item| sender.blocking_send(item).map_err(|_| anyhow!("the run is over")))
}

/// Sends the columns `own` of the trace at `path`, which may be open already as `rows`.
fn read(
    path: &Path,
    rows: Option<Rows>,
    scenario: &Scenario,
    own: IdSet<PropositionId>,
    mut options: CsvOptions,
    sender: &Sender<Result<Item>>,
) -> Result<()> {
    let in_file = |error| input::format_error(path, &error);
    // Another stream, or another node, may have what this one lacks.
    options.allow_missing = true;
    let mut rows = match rows {
        Some(rows) => rows,
        None => {
            TraceFile::open(input::open(path)?, options).and_then(|file| file.events_for(scenario)).map_err(in_file)?
        }
    };
    // A file with more columns than the scenario has propositions numbers them otherwise.
    let in_rows = |id| Some((rows.system().find_proposition(scenario.system.proposition_name(id))?, id));
    let mut pairs: Vec<_> = own.iter().filter_map(in_rows).collect();
    let kept = rows.keep_columns(pairs.iter().map(|pair| pair.0).collect());
    pairs.retain(|pair| kept.contains(pair.0));
    let renumber = |event: Event| pairs.iter().filter_map(|&(theirs, ours)| Some((ours, event.get(theirs)?))).collect();
    send_all(pairs.iter().map(|pair| pair.1).collect(), rows.map(|row| row.map(renumber).map_err(in_file)), sender)
}
