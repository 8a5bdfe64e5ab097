//! Traces in any notation, as streams.
//!
//! Reading has two steps, as the file's names decide how a formula is read (`Fire` or `F ire`) and the
//! formula decides which names must exist: [`TraceFile`] has the names, [`TraceEvents`] the rounds.

use std::io::{self, Read, Write};

use super::csv::{Header, Records, Rows, Table, alike, empty_trace, find_header, propositions_read, readings};
use super::decentmon::{self, Groups, Rounds};
use super::json::{self, Layout, Objects};
use super::{CsvOptions, FormatError, Lines, Remark, write_csv};
use crate::logic::{Formula, IdSet, ParseError, Period, Temporal};
use crate::model::{Event, PropositionId, Scenario, Specification, System, Trace};
use crate::workloads::{MAX_ROUNDS, TraceTooLong};

/// The rows of a finite file that tell a column of remarks from that of a proposition.
const SAMPLE_ROWS: usize = 1000;

/// A notation for traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceFormat {
    /// A row a round.
    Csv,
    /// A JSON object a round.
    JsonLines,
    /// `{a|b| } ; { | |c}`. It cannot say that a proposition is unobserved.
    DecentMon,
}

/// Writes `events` as they come. What `format` cannot say is an error.
pub fn write_trace(
    format: TraceFormat,
    system: &System,
    events: impl IntoIterator<Item = Event>,
    out: impl Write,
) -> io::Result<()> {
    match format {
        TraceFormat::Csv => write_csv(system, events, out),
        TraceFormat::JsonLines => json::write(system, events, out),
        TraceFormat::DecentMon => decentmon::write(system, events, out),
    }
}

/// A trace whose notation has been told from its first line.
pub struct TraceFile<R> {
    source: Source<R>,
    options: CsvOptions,
    sample_rows: usize,
}

enum Source<R> {
    Csv(Header, Records<R>),
    Json(Objects<R>),
    DecentMon(Rounds<R>),
    /// No round at all, as JSON Lines and DecentMon's notation write it.
    Empty,
}

impl<R: Read> TraceFile<R> {
    /// Reads `source` as far as its first round.
    pub fn open(source: R, options: CsvOptions) -> Result<Self, FormatError> {
        let mut lines = Lines::new(source)?;
        lines.in_pieces = true;
        let first = lines.peek()?;
        let layout = Layout::of(&first);
        lines.in_pieces = layout == Some(Layout::Array);
        let source = match layout {
            Some(layout) => Objects::open(lines, layout)?.map_or(Source::Empty, Source::Json),
            None if first.trim().is_empty() => Source::Empty,
            None if first.trim_start().starts_with('{') => Source::DecentMon(Rounds::new(lines)),
            None => find_header(lines).map(|(header, records)| Source::Csv(header, records))?,
        };
        Ok(Self { source, options, sample_rows: 1 })
    }

    /// Says that nobody waits on the rounds as they come. A column of remarks is then told by its first 1,000 rows,
    /// and not by the first alone.
    pub fn reading_ahead(self) -> Self {
        self.sampling(SAMPLE_ROWS)
    }

    pub(super) fn sampling(self, sample_rows: usize) -> Self {
        Self { sample_rows, ..self }
    }

    /// Reads a formula over the propositions that the file names.
    pub fn parse_formula(&mut self, text: &str) -> Result<Formula, ParseError> {
        self.parse(text, |declared| Formula::parse_with(text, declared), Formula::propositions)
    }

    /// Like [`parse_formula`](Self::parse_formula), for one that may have bounds and past operators.
    pub fn parse_temporal(&mut self, text: &str, period: Option<Period>) -> Result<Temporal, ParseError> {
        self.parse(text, |declared| Temporal::parse_with(text, declared, period), Temporal::propositions)
    }

    fn parse<F>(
        &mut self,
        text: &str,
        parse: impl Fn(&[&str]) -> Result<F, ParseError>,
        propositions: fn(&F) -> Vec<&str>,
    ) -> Result<F, ParseError> {
        let headings = match &mut self.source {
            Source::Csv(header, _) => header.headings.clone(),
            Source::Json(objects) => objects.header.headings.clone(),
            Source::DecentMon(rounds) => rounds.names_ahead(),
            Source::Empty => Vec::new(),
        };
        let mut declared: Vec<_> =
            headings.iter().flat_map(|heading| readings(heading)).map(|(_, name)| name).collect();
        let has_column = |name: &str| declared.iter().any(|column| alike(column, name));
        let exact = parse(&declared);
        if exact.as_ref().is_ok_and(|formula| propositions(formula).into_iter().all(has_column)) {
            return exact;
        }
        // `Fire` is also the column `fire`, but `X` stays an operator beside a column `x`.
        let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
        let recased: Vec<_> = words.filter(|word| word.len() > 1 && has_column(word)).collect();
        declared.extend(recased);
        parse(&declared)
    }

    /// The rounds, as events for `specification`. Columns that `system` lacks are added to it.
    pub fn events(self, specification: &Specification, system: Option<&System>) -> Result<TraceEvents<R>, FormatError> {
        self.events_reading(&propositions_read(specification, system), system)
    }

    /// The rounds, to replace the trace of `scenario`. If that names no components, the file's are taken.
    pub fn events_for(self, scenario: &Scenario) -> Result<TraceEvents<R>, FormatError> {
        let system = &scenario.system;
        let read = propositions_read(&scenario.specification, Some(system));
        let base = Some(system).filter(|system| !system.is_implied() || matches!(self.source, Source::Empty));
        self.events_reading(&read, base)
    }

    /// Whether it names its propositions before any round, and may name their components.
    pub(super) fn has_header(&self) -> bool {
        matches!(self.source, Source::Csv(..) | Source::Json(_))
    }

    /// The rounds, where the file must tell of each of the propositions `read`.
    pub(super) fn events_reading(self, read: &[String], base: Option<&System>) -> Result<TraceEvents<R>, FormatError> {
        let (system, decoder) = match self.source {
            Source::Csv(header, mut records) => {
                let (system, rows) = Rows::new(header, &records.sample(self.sample_rows), read, base, self.options)?;
                (system, Decoder::Csv(Table::new(records, rows)))
            }
            Source::Json(mut objects) => {
                let sample = objects.expect(read, &self.options, self.sample_rows);
                let (system, rows) = Rows::new(objects.header.clone(), &sample, read, base, self.options)?;
                (system, Decoder::Json(objects, rows))
            }
            Source::DecentMon(mut rounds) => {
                let (system, groups) = Groups::new(&mut rounds, read, base, self.options)?;
                (system, Decoder::DecentMon(rounds, groups))
            }
            Source::Empty => (base.cloned().ok_or_else(empty_trace)?, Decoder::Empty),
        };
        let read = read.iter().filter_map(|name| system.find_proposition(name)).collect();
        Ok(TraceEvents { system, decoder, read, has_observed: None, line: 0, failed: false })
    }
}

/// The events of a file, read in bounded memory. It ends at its first error.
pub struct TraceEvents<R> {
    system: System,
    decoder: Decoder<R>,
    /// The propositions that the specification reads.
    read: IdSet<PropositionId>,
    /// Whether any of them has had a value; unknown before the first round.
    has_observed: Option<bool>,
    line: u64,
    failed: bool,
}

enum Decoder<R> {
    Csv(Table<R>),
    Json(Objects<R>, Rows),
    DecentMon(Rounds<R>, Groups),
    Empty,
}

impl<R: Read> TraceEvents<R> {
    /// The system that the events are over.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Passes over the columns of all but `wanted`, whatever they hold. Returns those of `wanted` that have a column.
    pub fn keep_columns(&mut self, wanted: IdSet<PropositionId>) -> IdSet<PropositionId> {
        match &mut self.decoder {
            Decoder::Csv(Table { rows, .. }) | Decoder::Json(_, rows) => rows.keep(wanted),
            // It has no columns, and what a round does not name is false.
            Decoder::DecentMon(..) | Decoder::Empty => wanted,
        }
    }

    /// What the user should be told of the columns that are passed over.
    pub fn remark_on_columns(&self) -> Option<Remark> {
        let (Decoder::Csv(Table { rows, .. }) | Decoder::Json(_, rows)) = &self.decoder else { return None };
        Some(rows.passed_over()).filter(|headings| !headings.is_empty()).map(Remark::PassedOver)
    }

    /// What the user should be told of the rounds so far: that they observed nothing that is read, or skipped a row.
    pub fn remark_on_rounds(&self) -> Option<Remark> {
        match &self.decoder {
            _ if self.has_observed == Some(false) && !self.read.is_empty() => Some(Remark::NothingObserved),
            Decoder::Csv(table) => table.skipped.map(Remark::EmptyRowSkipped),
            _ => None,
        }
    }

    /// All the remaining events, up to [`MAX_ROUNDS`].
    pub fn into_trace(mut self) -> Result<Trace, FormatError> {
        self.read_trace()
    }

    /// The same, after which its remarks can still be asked for.
    pub fn read_trace(&mut self) -> Result<Trace, FormatError> {
        let trace = self.by_ref().take(MAX_ROUNDS).collect::<Result<_, _>>()?;
        if self.next().is_none() { Ok(trace) } else { Err(FormatError::new(self.line, TraceTooLong)) }
    }

    fn read(&mut self) -> Result<Option<Event>, FormatError> {
        let round = match &mut self.decoder {
            Decoder::Csv(table) => table.read()?.map(|(line, event)| (line, Ok(event))),
            Decoder::Json(objects, rows) => {
                objects.read()?.map(|(line, cells)| (line, rows.decode(line, cells.into_iter())))
            }
            Decoder::DecentMon(rounds, groups) => {
                rounds.read()?.map(|round| (round.line, groups.decode(&round, &self.system)))
            }
            Decoder::Empty => None,
        };
        let Some((line, event)) = round else { return Ok(None) };
        let event = event?;
        self.line = line;
        if self.has_observed != Some(true) {
            self.has_observed = Some(!event.only(self.read).known().is_empty());
        }
        Ok(Some(event))
    }
}

impl<R: Read> Iterator for TraceEvents<R> {
    type Item = Result<Event, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        self.read().inspect_err(|_| self.failed = true).transpose()
    }
}
