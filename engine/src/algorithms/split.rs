//! Choreography's setup: a formula is cut into a tree of monitors, as in the paper's appendix.

use crate::Id;
use crate::analysis::SpecificationError;
use crate::logic::Formula;
use crate::model::{ComponentId, Decentralized, NamedMonitor, Property, System};

/// Cuts `formula`, as typed, into monitors that each read one component. The root is the first.
///
/// At each binary operator one operand stays, and the other goes to the component that has most of
/// its propositions, if that is another. With `compact`, equal monitors become one.
///
/// The split forgets how subformulas relate, so it may stay inconclusive where the formula is
/// decided. It is never wrong.
pub fn split(formula: &Formula, system: &System, compact: bool) -> Result<Decentralized, SpecificationError> {
    if let Some(unknown) = formula.propositions().into_iter().find(|name| system.find_proposition(name).is_none()) {
        return Err(SpecificationError::UnknownProposition(unknown.to_owned()));
    }
    let mut splitter = Splitter { system, compact, prefix: unused_prefix(system), parts: Vec::new() };
    let root = splitter.delegate(formula, splitter.choose(formula).unwrap_or(ComponentId::new(0)));
    Ok(Decentralized { root, monitors: splitter.parts.into_iter().map(|(_, monitor)| monitor).collect() })
}

/// `m`, unless a monitor would then have the name of a proposition.
fn unused_prefix(system: &System) -> String {
    let mut prefix = String::from("m");
    let numbered = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    while system.propositions().any(|id| system.proposition_name(id).strip_prefix(&prefix).is_some_and(numbered)) {
        prefix.push('m');
    }
    prefix
}

struct Splitter<'a> {
    system: &'a System,
    compact: bool,
    prefix: String,
    /// Each monitor, and the subformula that it answers for.
    parts: Vec<(&'a Formula, NamedMonitor)>,
}

impl<'a> Splitter<'a> {
    /// Gives `formula` to a monitor on `host`, and returns its name.
    fn delegate(&mut self, formula: &'a Formula, host: ComponentId) -> String {
        if let Some((_, equal)) = self.parts.iter().find(|(other, _)| self.compact && *other == formula) {
            return equal.name.clone();
        }
        let (position, name) = (self.parts.len(), format!("{}{}", self.prefix, self.parts.len()));
        let mut monitor = NamedMonitor::new(&name, Property::Formula(Formula::Constant(true)));
        monitor.component = Some(self.system.component_name(host).to_owned());
        self.parts.push((formula, monitor));
        self.parts[position].1.property = Property::Formula(self.keep(formula, host));
        name
    }

    /// What remains of `formula` on `host` (the paper's `netx`).
    fn keep(&mut self, formula: &'a Formula, host: ComponentId) -> Formula {
        match formula {
            Formula::Constant(_) | Formula::Proposition(_) => formula.clone(),
            Formula::Unary(operator, operand) => Formula::unary(*operator, self.keep(operand, host)),
            Formula::Binary(operator, left, right) => {
                let [for_left, for_right] = self.hosts(left, right, host);
                let mut place = |operand, place| match place == host {
                    true => self.keep(operand, host),
                    false => Formula::Proposition(self.delegate(operand, place)),
                };
                Formula::binary(*operator, place(left, for_left), place(right, for_right))
            }
        }
    }

    /// Where two operands go, one of them to `host` (the paper's `split`).
    fn hosts(&self, left: &Formula, right: &Formula, host: ComponentId) -> [ComponentId; 2] {
        let [for_left, for_right] = [left, right].map(|operand| self.choose(operand).unwrap_or(host));
        let [left_score, right_score] = [left, right].map(|operand| scores(operand, self.system)[host.index()]);
        if for_left != host && (for_right == host || right_score > left_score) {
            [for_left, host]
        } else {
            [host, for_right]
        }
    }

    /// The first of the components with the highest score; none if there is no proposition.
    fn choose(&self, formula: &Formula) -> Option<ComponentId> {
        let scored = self.system.components().zip(scores(formula, self.system)).filter(|&(_, score)| score > 0);
        scored.rev().max_by_key(|&(_, score)| score).map(|(component, _)| component)
    }
}

/// How often each component's propositions occur in `formula`.
fn scores(formula: &Formula, system: &System) -> Vec<usize> {
    let (mut scores, mut pending) = (vec![0; system.components().len()], vec![formula]);
    while let Some(formula) = pending.pop() {
        match formula {
            Formula::Constant(_) => {}
            Formula::Proposition(name) => {
                system.find_proposition(name).into_iter().for_each(|id| scores[system.owner(id).index()] += 1);
            }
            Formula::Unary(_, operand) => pending.push(operand),
            Formula::Binary(_, left, right) => pending.extend([&**left, &**right]),
        }
    }
    scores
}
