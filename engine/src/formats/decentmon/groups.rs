//! Who observes what. Absence means false in this notation, so a name that is misspelt or in the
//! wrong group must never pass.

use std::io::Read;

use super::{Mention, Round, Rounds};
use crate::Id;
use crate::formats::csv::alike;
use crate::formats::error::quoted;
use crate::formats::{Blank, CsvOptions, FormatError, Remedy};
use crate::logic::MAX_VARIABLES;
use crate::model::{Event, System, SystemError};

/// Decodes rounds whose groups are the first components of a system.
pub(in crate::formats) struct Groups {
    count: usize,
    /// The event of a round that names nothing.
    silence: Event,
    options: CsvOptions,
}

impl Groups {
    /// The groups are the components of `base`. Without one, the first rounds tell who observes what.
    pub fn new<R: Read>(
        rounds: &mut Rounds<R>,
        read: &[String],
        base: Option<&System>,
        options: CsvOptions,
    ) -> Result<(System, Self), FormatError> {
        if let Some(system) = base {
            let (count, silence) = (system.components().len(), silence(system, system.components().len()));
            return Ok((system.clone(), Self { count, silence, options }));
        }
        let ahead = rounds.look_ahead().iter().map(|round| round.as_ref().map_err(Clone::clone));
        let ahead = ahead.collect::<Result<Vec<_>, _>>()?;
        let (line, count) = ahead.first().map_or((1, 1), |first| (first.line, first.groups()));
        let groups = learn(&ahead, count, read, &options)?;
        let mut components: Vec<_> = (0..).map(component_name).zip(groups).collect();
        for name in read {
            if components.iter().any(|(_, names)| names.contains(&name.as_str())) {
                continue;
            }
            if !options.allow_missing && options.blank.is_none() {
                let (name, rounds) = (quoted(name), ahead.len());
                let cause = format!(
                    "{name} is left blank in all of the first {rounds} rounds, so nothing tells who observes it; \
                     check its spelling, or declare the components in a scenario"
                );
                return Err(FormatError::new(line, cause).settled_by(Remedy::Blank));
            }
            components.push((component_name(components.len()), vec![name]));
        }
        let system = System::new(components).map_err(|error| FormatError::new(line, error))?;
        let silence = silence(&system, if options.blank == Some(Blank::False) { usize::MAX } else { count });
        Ok((system, Self { count, silence, options }))
    }

    pub fn decode(&self, round: &Round, system: &System) -> Result<Event, FormatError> {
        check_count(round, self.count)?;
        let mut event = self.silence;
        for mention in round.mentions().filter(|mention| !self.options.ignores(mention.name)) {
            let name = || quoted(mention.name);
            let recased = || system.propositions().find(|&id| alike(system.proposition_name(id), mention.name));
            let Some(id) = system.find_proposition(mention.name).or_else(recased) else {
                let known = quoted(&system.proposition_names().join(", "));
                return Err(stray(round, &mention, format!("{} is not among the propositions, {known}", name())));
            };
            let owner = system.owner(id);
            if owner.index() != mention.group {
                let (found, component, own) = (mention.group + 1, system.component_name(owner), owner.index() + 1);
                let cause =
                    format!("{} is in group {found}, but belongs to {}, group {own}", name(), quoted(component));
                return Err(round.error(Some(&mention), cause));
            }
            event.set(id, Some(true));
        }
        Ok(event)
    }
}

/// All is false on the first `count` components, and unobserved on the others.
fn silence(system: &System, count: usize) -> Event {
    let mut event = Event::default();
    system.propositions().filter(|&id| system.owner(id).index() < count).for_each(|id| event.set(id, Some(false)));
    event
}

/// The names in each of `count` groups, sorted. A name belongs to the group where it first appears.
fn learn<'a>(
    rounds: &[&'a Round],
    count: usize,
    read: &'a [String],
    options: &CsvOptions,
) -> Result<Vec<Vec<&'a str>>, FormatError> {
    let (mut groups, mut seen) = (vec![Vec::new(); count], rustc_hash::FxHashSet::default());
    let mut written = rustc_hash::FxHashSet::default();
    for round in rounds {
        check_count(round, count)?;
        for mention in round.mentions().filter(|mention| written.insert(mention.name) && !options.ignores(mention.name))
        {
            let find = |matches: fn(&str, &str) -> bool| read.iter().find(|name| matches(name, mention.name));
            let known = find(|first, second| first == second).or_else(|| find(alike));
            if let (None, Some(meant)) = (known, find(is_slip)) {
                let cause = format!("{} looks like a slip for {}", quoted(mention.name), quoted(meant));
                return Err(stray(round, &mention, cause));
            }
            let name = known.map_or(mention.name, String::as_str);
            if !seen.insert(name) {
                let cause = format!("{} is also written in another case; spell it one way", quoted(mention.name));
                return Err(round.error(Some(&mention), cause));
            }
            groups[mention.group].push(name);
            if seen.len() > MAX_VARIABLES {
                return Err(round.error(Some(&mention), SystemError::TooManyPropositions.to_string()));
            }
        }
    }
    groups.iter_mut().for_each(|names| names.sort_unstable());
    Ok(groups)
}

fn check_count(round: &Round, expected: usize) -> Result<(), FormatError> {
    let found = round.groups();
    if found == expected {
        return Ok(());
    }
    Err(round.error(None, format!("expected a group between bars for each component: {expected}, not {found}")))
}

fn stray(round: &Round, mention: &Mention, cause: String) -> FormatError {
    round.error(Some(mention), cause).settled_by(Remedy::IgnoreColumn(mention.name.to_owned()))
}

/// Whether one letter is wrong, missing, extra or swapped. Short names, and numbered ones, differ so on purpose.
fn is_slip(first: &str, second: &str) -> bool {
    let (mut first, mut second) = (first.as_bytes(), second.as_bytes());
    if first.len().max(second.len()) < 4 {
        return false;
    }
    while !first.is_empty() && first.first() == second.first() {
        (first, second) = (&first[1..], &second[1..]);
    }
    while !first.is_empty() && first.last() == second.last() {
        (first, second) = (&first[..first.len() - 1], &second[..second.len() - 1]);
    }
    match (first, second) {
        ([a, b], [c, d]) => (a, b) == (d, c) && a.is_ascii_alphabetic(),
        _ => first.len().max(second.len()) == 1 && first.iter().chain(second).any(u8::is_ascii_alphabetic),
    }
}

/// `A` to `Z`, then `C27`, `C28`…
fn component_name(position: usize) -> String {
    ('A'..='Z').nth(position).map_or_else(|| format!("C{}", position + 1), String::from)
}
