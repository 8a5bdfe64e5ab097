//! Synthesis against the corpus, against the definition of LTL, and at its limits.

use std::collections::BTreeSet;

use horae_engine::Id;
use horae_engine::logic::{BinaryOp, Formula, UnaryOp, Valuation, Variable, Verdict};
use horae_engine::model::{Automaton, StateId};
use horae_engine::synthesis::{Limits, SynthesisError, synthesize};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

fn try_monitor(text: &str) -> Result<Automaton, SynthesisError> {
    synthesize(&Formula::parse(text).unwrap(), &Limits::default())
}

fn monitor(text: &str) -> Automaton {
    try_monitor(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn rows(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn step(monitor: &Automaton, state: StateId, holds: impl Fn(&str) -> bool) -> StateId {
    let mut event = Valuation::default();
    for (index, name) in monitor.alphabet().iter().enumerate() {
        event.set(Variable::new(index), Some(holds(name)));
    }
    let successors: Vec<_> = monitor.successors(state, &event).collect();
    assert_eq!(successors.len(), 1, "the monitor is deterministic and complete");
    successors[0]
}

fn every_state_can_decide(monitor: &Automaton) -> bool {
    let mut deciding: BTreeSet<_> = monitor.states().filter(|&state| monitor.verdict(state).is_final()).collect();
    let joins = |deciding: &BTreeSet<_>, state| {
        !deciding.contains(&state) && monitor.targets(state).any(|target| deciding.contains(&target))
    };
    while let Some(state) = monitor.states().find(|&state| joins(&deciding, state)) {
        deciding.insert(state);
    }
    deciding.len() == monitor.states().len()
}

/// `term` for each number below `count`, with `#` for that number and `@` for the next.
fn chain(count: usize, term: &str, operator: &str) -> String {
    let term = |number: usize| term.replace('#', &number.to_string()).replace('@', &(number + 1).to_string());
    (0..count).map(term).collect::<Vec<_>>().join(operator)
}

#[test]
fn the_corpus_has_the_reference_sizes_and_monitorability() {
    let rows = rows(include_str!("corpus/monitors.jsonl"));
    assert_eq!(rows.len(), 291);
    for row in rows {
        let monitor = monitor(row["formula"].as_str().unwrap());
        assert_eq!(row["states"], monitor.states().len(), "{row}");
        assert_eq!(row["monitorable"], every_state_can_decide(&monitor), "{row}");
    }
}

#[test]
fn the_corpus_runs_reach_their_verdict_in_their_round() {
    let rows = rows(include_str!("corpus/runs.jsonl"));
    assert_eq!(rows.len(), 400);
    for row in rows {
        let monitor = monitor(row["formula"].as_str().unwrap());
        let components = row["components"].as_object().unwrap().values();
        let columns: Vec<&Value> = components.flat_map(|names| names.as_array().unwrap()).collect();
        let mut states = vec![monitor.initial()];
        for (round, event) in row["trace"].as_array().unwrap().iter().enumerate() {
            let digits = event.as_str().unwrap().chars();
            let holds = |name: &str| columns.iter().zip(digits.clone()).any(|(c, digit)| *c == name && digit == '1');
            states.push(step(&monitor, states[round], holds));
        }
        let round = states.iter().position(|&state| monitor.verdict(state).is_final());
        assert_eq!(row["round"].as_u64(), round.map(|round| round as u64), "{row}");
        assert_eq!(row["verdict"], monitor.verdict(*states.last().unwrap()).to_string(), "{row}");
    }
}

#[test]
fn states_are_named_breadth_first() {
    let monitor = monitor("X F(a | b)");
    let describe = |state| (monitor.name(state), monitor.targets(state).map(|to| monitor.name(to)).collect());
    let states: Vec<(_, Vec<_>)> = monitor.states().map(describe).collect();
    assert_eq!(states, [("q0", vec!["q1"]), ("q1", vec!["q1", "q2"]), ("q2", vec!["q2"])]);
}

#[test]
fn the_alphabet_keeps_propositions_that_do_not_matter() {
    assert_eq!(monitor("(z | !z) & F(b & a)").alphabet(), ["z", "b", "a"]);
}

#[test]
fn wide_formulas_with_small_monitors_fit_the_limits() {
    let responses = chain(32, "G(r# -> F g#)", " & ");
    for (text, states) in [
        (format!("G({})", chain(256, "a#", " & ")), 2),
        (format!("G({})", chain(32, "(a# -> b#)", " & ")), 2),
        (format!("F({})", chain(64, "a#", " | ")), 2),
        (format!("G({})", chain(64, "a#", " xor ")), 2),
        (chain(200, "G a#", " & "), 2),
        (chain(64, "F a#", " | "), 2),
        (chain(32, "G F a#", " & "), 1),
        (chain(32, "a#", " U "), 33),
        (chain(32, "G(a# -> F a@)", " & "), 1),
        (format!("{responses} & G!(g0 & g1)"), 2),
        (format!("G({}) U done", chain(6, "(r# -> F g#)", " & ")), 3),
        (format!("{}a", "X".repeat(200)), 203),
    ] {
        assert_eq!(monitor(&text).states().len(), states, "{text}");
    }
}

#[test]
fn a_formula_that_is_too_large_names_the_limit() {
    let message = |text: &str| try_monitor(text).unwrap_err().to_string();
    assert!(message(&chain(257, "a#", " & ")).ends_with("limit of 256 propositions"));
    assert!(message(&format!("{}a", "X".repeat(257))).ends_with("limit of 256 different temporal subformulas"));

    let formula = Formula::parse(&chain(8, "F a#", " & ")).unwrap();
    let (mut few_states, mut few_steps) = (Limits::default(), Limits::default());
    (few_states.states, few_steps.steps) = (100, 1000);
    assert_eq!(synthesize(&formula, &few_states).unwrap_err(), SynthesisError::TooManyStates { limit: 100 });
    assert_eq!(synthesize(&formula, &few_steps).unwrap_err(), SynthesisError::TooManySteps { limit: 1000 });

    let deep = (0..501).fold(Formula::Constant(true), |inner, _| Formula::unary(UnaryOp::Not, inner));
    assert_eq!(synthesize(&deep, &Limits::default()).unwrap_err(), SynthesisError::TooDeep { limit: 500 });
}

#[test]
fn the_largest_formulas_fit_the_stack_of_wasm() {
    let work = || {
        assert_eq!(monitor(&chain(501, "a", " & ")).states().len(), 3);
        assert!(try_monitor(&chain(256, "F a#", " & ")).is_err());
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

/// An infinite word over `a` and `b`: its `events`, then those from `repeat` on, for ever.
struct Lasso {
    events: Vec<u8>,
    repeat: usize,
}

fn holds_in(event: u8, name: &str) -> bool {
    event & (if name == "a" { 1 } else { 2 }) != 0
}

impl Lasso {
    /// The positions from `start` on, until all that will ever come have come.
    fn future(&self, start: usize) -> impl Iterator<Item = usize> {
        (start..self.events.len()).chain(self.repeat..self.events.len())
    }

    /// The textbook semantics, which shares nothing with synthesis.
    fn satisfies(&self, formula: &Formula, at: usize) -> bool {
        match formula {
            Formula::Constant(value) => *value,
            Formula::Proposition(name) => holds_in(self.events[at], name),
            Formula::Unary(operator, operand) => {
                let operand = |at| self.satisfies(operand, at);
                match operator {
                    UnaryOp::Not => !operand(at),
                    UnaryOp::Next => operand(self.future(at).nth(1).unwrap()),
                    UnaryOp::Eventually => self.future(at).any(operand),
                    UnaryOp::Always => self.future(at).all(operand),
                }
            }
            Formula::Binary(operator, left, right) => {
                let (left, right) = (|at| self.satisfies(left, at), |at| self.satisfies(right, at));
                let until = || self.future(at).find(|&at| right(at) || !left(at)).map(right);
                let release = || self.future(at).find(|&at| left(at) || !right(at)).map(right);
                match operator {
                    BinaryOp::And => left(at) && right(at),
                    BinaryOp::Or => left(at) || right(at),
                    BinaryOp::Xor => left(at) != right(at),
                    BinaryOp::Implies => !left(at) || right(at),
                    BinaryOp::Equivalent => left(at) == right(at),
                    BinaryOp::Until => until().unwrap_or(false),
                    BinaryOp::WeakUntil => until().unwrap_or(true),
                    BinaryOp::Release => release().unwrap_or(true),
                    BinaryOp::StrongRelease => release().unwrap_or(false),
                }
            }
        }
    }
}

/// What the lassos that add at most four events to `trace` agree on. The formulas below are small
/// enough to have a witness among them if they have any.
fn verdict_by_lassos(formula: &Formula, trace: &[u8]) -> Verdict {
    let lassos = (1..=4).flat_map(|added| {
        (0..1u32 << (2 * added)).flat_map(move |digits| {
            let events = trace.iter().copied().chain((0..added).map(move |place| (digits >> (2 * place)) as u8 & 3));
            (0..added).map(move |stem| Lasso { events: events.clone().collect(), repeat: trace.len() + stem })
        })
    });
    Verdict::unanimous(lassos.map(|lasso| if lasso.satisfies(formula, 0) { Verdict::True } else { Verdict::False }))
}

fn formulas() -> impl Strategy<Value = Formula> {
    use {BinaryOp::*, UnaryOp::*};
    let leaves = prop::sample::select(&["a", "a", "a", "b", "b", "b", "true", "false"][..]);
    leaves.prop_map(|text| Formula::parse(text).unwrap()).prop_recursive(3, 32, 2, |inner| {
        let unary = prop::sample::select(&[Not, Next, Eventually, Always][..]);
        let binary = &[And, Or, Xor, Implies, Equivalent, Until, WeakUntil, Release, StrongRelease][..];
        prop_oneof![
            (unary, inner.clone()).prop_map(|(operator, operand)| Formula::unary(operator, operand)),
            (prop::sample::select(binary), inner.clone(), inner)
                .prop_map(|(operator, left, right)| Formula::binary(operator, left, right)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_verdict_is_what_all_continuations_agree_on(
        formula in formulas(),
        trace in prop::collection::vec(0..4u8, 0..4),
    ) {
        let monitor = synthesize(&formula, &Limits::default()).unwrap();
        let read = |state, &event| step(&monitor, state, |name| holds_in(event, name));
        let state = trace.iter().fold(monitor.initial(), read);
        prop_assert_eq!(monitor.verdict(state), verdict_by_lassos(&formula, &trace), "{}", formula);
    }

    #[test]
    fn a_printed_formula_parses_to_the_same_tree(formula in formulas()) {
        prop_assert_eq!(&Formula::parse(&format!("{formula}")).unwrap(), &formula);
        prop_assert_eq!(&Formula::parse(&format!("{formula:#}")).unwrap(), &formula);
    }
}
