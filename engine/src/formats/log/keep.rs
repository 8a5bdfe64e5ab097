//! A log as the readings that a scenario keeps, and those as a table again.

use std::fmt::Write;
use std::io::Read;

use super::roles::UNITS;
use super::{Cutter, LogShape, periods};
use crate::formats::FormatError;
use crate::formats::csv::quoted_cell;
use crate::model::value::{cell_value, number_in};
use crate::model::{Log, Notation, Recorder, Ticks, TraceSource};
use crate::workloads::MAX_ROUNDS;

/// All the readings of `cutter`, which has given no round yet. It checks and counts them as it would for rounds.
pub(in crate::formats) fn keep<R: Read>(cutter: &mut Cutter<R>) -> Result<TraceSource, FormatError> {
    let Some(timing) = cutter.timing().cloned() else { return Ok(TraceSource::default()) };
    let (mut recorder, mut round) = (Recorder::new(timing.clone(), cutter.shape() == LogShape::Events), None);
    let has_decimal_comma = cutter.log.header().has_decimal_comma;
    while cutter.next_row()? {
        let time = cutter.row.time;
        if round.replace(timing.round_at(time)) != round {
            cutter.start_round();
        }
        cutter.apply()?;
        recorder.reach(time);
        cutter.log.each(&cutter.row, |signal, _, value| {
            let place = cutter.place(signal);
            let Some(signal) = &cutter.signals[place] else { return Ok(()) };
            match value {
                "" => recorder.add(place, signal, if cutter.is_proposition(place) { "0" } else { "?" }),
                _ if has_decimal_comma && value.contains(',') && number_in(value, true).is_some() => {
                    recorder.add(place, signal, &value.replace(',', "."));
                }
                _ if cell_value(value) == Some(None) => recorder.add(place, signal, "?"),
                _ => recorder.add(place, signal, value),
            }
            Ok(())
        })?;
    }
    let span = cutter.row.time - timing.start;
    if span / timing.step >= MAX_ROUNDS as Ticks {
        return Err(periods::too_many_rounds(cutter.row.line, "the log", span, MAX_ROUNDS, &timing));
    }
    Ok(recorder.finish().into())
}

/// `log` with a reading or an event a row. Where none is at its first or last time, a row has only that time.
pub(in crate::formats) fn write(log: &Log) -> String {
    let (timing, is_events) = (log.timing(), log.is_of_events());
    let unit = UNITS.iter().find(|(_, unit)| timing.notation == Notation::Number(Some(*unit)));
    let unit = unit.map(|(names, _)| format!(" ({})", names[0])).unwrap_or_default();
    let mut text = format!("time{unit},component,{}\n", if is_events { "event" } else { "signal,value" });
    let mut row = |time, cells: [&str; 3]| {
        let cells = cells[..3 - usize::from(is_events)].iter().map(|cell| quoted_cell(cell)).collect::<Vec<_>>();
        writeln!(text, "{},{}", timing.time(time), cells.join(",")).expect("writing to memory does not fail");
    };
    let mut last = log.readings().next().map(|(time, ..)| time).filter(|&time| time == timing.start);
    if last.is_none() {
        row(*last.insert(timing.start), [""; 3]);
    }
    for (time, signal, value) in log.readings() {
        let Some(signal) = log.signals().get(signal) else { continue };
        row(*last.insert(time), [signal.component.as_deref().unwrap_or_default(), &signal.name, value]);
    }
    if last != Some(log.last_time()) {
        row(log.last_time(), [""; 3]);
    }
    text
}
