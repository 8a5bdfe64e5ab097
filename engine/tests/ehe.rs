//! Expressions, memory and the EHE: the paper's worked examples, and its propositions.

mod support;

use std::collections::BTreeMap;
use std::rc::Rc;

use horae_engine::Id;
use horae_engine::ehe::{Atom, Ehe, Facts, Machine, Memory, Term};
use horae_engine::logic::{Expr, Formula, Variable, Verdict};
use horae_engine::model::{Round, Source, StateId, System};
use horae_engine::synthesis::Library;
use horae_engine::workloads::random_formula;
use proptest::prelude::*;
use support::{formula, seeded, system};

const PROPOSITIONS: [&str; 3] = ["a", "b", "c"];

fn abc() -> System {
    system("a | b | c")
}

fn machine(formula: &Formula) -> Rc<Machine> {
    let automaton = Library::default().monitor(formula).unwrap();
    Machine::new(automaton, |name| abc().find_proposition(name).map(Source::Proposition)).unwrap()
}

fn expr(text: &str) -> Expr<String> {
    formula(text).to_expr().unwrap()
}

/// `"1a !2b"` is ⟨1, a⟩ true and ⟨2, b⟩ false.
fn memory(machine: &Machine, text: &str) -> Memory {
    let mut memory = Memory::default();
    for literal in text.split_whitespace() {
        let (round, name) = literal.trim_start_matches('!').split_at(1);
        let variable = machine.variable(Source::Proposition(abc().find_proposition(name).unwrap())).unwrap();
        memory.record(Round(round.parse().unwrap()), [(variable, !literal.starts_with('!'))].into_iter().collect());
    }
    memory
}

fn rewritten(machine: &Rc<Machine>, end: u64, memory: &Memory) -> Ehe {
    let mut ehe = Ehe::new(machine.clone());
    ehe.extend_to(Round(end));
    ehe.rewrite(memory.iter());
    ehe
}

fn written(ehe: &Ehe) -> Vec<String> {
    let term = |term: &Term| match term {
        Term::Atom(Atom { round, source: Source::Proposition(id) }) => format!("{round}{}", PROPOSITIONS[id.index()]),
        Term::Entry(round, state) => format!("I({round},q{})", state.index()),
        other => format!("{other:?}"),
    };
    let rows = ehe.table(ehe.start()..=ehe.end()).into_iter();
    rows.flat_map(|(t, row)| row.into_iter().map(move |(q, e)| format!("{t} q{}: {}", q.index(), e.map(&term))))
        .collect()
}

fn state(index: usize) -> Option<StateId> {
    Some(StateId::new(index))
}

#[test]
fn rewriting_replaces_known_atoms_and_evaluation_waits_for_the_rest() {
    let memory = |atom: &String| [("a", true), ("b", false)].iter().find(|it| it.0 == atom).map(|it| it.1);
    let expr = expr("(a | b) & c");
    assert_eq!(format!("{:#}", expr.rewrite(&memory)), "(⊤ ∨ ⊥) ∧ c");
    assert_eq!(expr.rewrite(&memory).simplify().unwrap().to_string(), "c");
    assert_eq!(expr.eval(&memory), Ok(Verdict::Inconclusive));
}

#[test]
fn evaluation_is_exact() {
    let a_holds = |atom: &String| (atom == "a").then_some(true);
    assert_eq!(expr("(a & b) | (a & !b)").eval(&a_holds), Ok(Verdict::True));
    assert_eq!(expr("(b | c) & !b & (!a | !c)").eval(&a_holds), Ok(Verdict::False));
}

#[test]
fn extending_gives_the_papers_first_table() {
    let machine = machine(&formula("F(a | b)"));
    assert_eq!(
        written(&rewritten(&machine, 2, &Memory::default())),
        ["0 q0: 1", "1 q0: !1a & !1b", "1 q1: 1a | 1b", "2 q0: !1a & !1b & !2a & !2b", "2 q1: 1a | 1b | 2a | 2b"]
    );
    let ehe = rewritten(&machine, 1, &memory(&machine, "1a !1b"));
    assert_eq!((ehe.known_state(Round(1)), ehe.verdict_at(Round(1))), (state(1), Verdict::True));
}

#[test]
fn merging_gives_the_papers_second_table() {
    let machine = machine(&formula("F(a & b)"));
    let [mut first, second] = ["1a", "!1b"].map(|text| rewritten(&machine, 1, &memory(&machine, text)));
    assert_eq!(written(&first), ["0 q0: 1", "1 q0: !1b", "1 q1: 1b"]);
    assert_eq!(written(&second), ["0 q0: 1", "1 q0: 1"]);
    assert_eq!(first.known_state(Round(1)), None);

    first.merge(second);
    // q1 stays satisfiable beside a known q0.
    assert_eq!(written(&first), ["0 q0: 1", "1 q0: 1", "1 q1: 1b"]);
    assert_eq!(first.known_state(Round(1)), state(0));
}

#[test]
fn a_merged_entry_can_be_true_where_neither_side_is() {
    let machine = machine(&formula("(a & b) | (a & c) | (b & !c)"));
    let [mut first, second] = ["1a", "1b"].map(|text| rewritten(&machine, 1, &memory(&machine, text)));
    assert_eq!([first.verdict(), second.verdict()], [Verdict::Inconclusive; 2]);
    first.merge(second);
    assert_eq!(first.verdict(), Verdict::True);
}

#[test]
fn ehes_over_different_rounds_merge() {
    let machine = machine(&formula("F(a & b)"));
    let mut ahead = rewritten(&machine, 3, &memory(&machine, "!2a"));
    ahead.collect_garbage();
    ahead.merge(rewritten(&machine, 1, &memory(&machine, "!1b")));
    assert_eq!((ahead.start(), ahead.end()), (Round(0), Round(3)));
    ahead.extend_to(Round(3));
    ahead.rewrite(memory(&machine, "!2a").iter());
    ahead.collect_garbage();
    assert_eq!(written(&ahead), ["2 q0: 1", "3 q0: !3a | !3b", "3 q1: 3a & 3b"]);
}

#[test]
fn garbage_collection_keeps_the_latest_known_state_though_an_earlier_one_is_unknown() {
    let machine = machine(&formula("G(a -> X b)"));
    let mut ehe = rewritten(&machine, 3, &memory(&machine, "!2a 2b"));
    assert_eq!((ehe.known_state(Round(1)), ehe.known_state(Round(2))), (None, state(0)));
    ehe.collect_garbage();
    assert_eq!(written(&ehe), ["2 q0: 1", "3 q0: !3a", "3 q1: 3a"]);
}

#[test]
fn a_long_entry_is_written_in_terms_of_the_row_above() {
    let table = written(&rewritten(&machine(&formula("F(a | b)")), 5, &Memory::default()));
    assert_eq!(table[9..], ["5 q0: I(4,q0) & !5a & !5b", "5 q1: (I(4,q0) & (5a | 5b)) | I(4,q1)"]);
}

#[test]
fn an_ehe_grows_linearly_with_the_delay() {
    let machine = machine(&formula("F(a & b)"));
    let [short, medium, long] = [10, 20, 30].map(|end| rewritten(&machine, end, &Memory::default()).pack().size());
    assert_eq!(long - medium, medium - short);
    // Two rounds, three entries, `!a | !b` and `a & b`.
    assert_eq!(rewritten(&machine, 1, &Memory::default()).pack().size(), 2 * 4 + 3 * 4 + (12 + 3) + (12 + 1));
}

const ROUNDS: u64 = 3;

/// A random automaton, and a real trace as a bit for each round and proposition.
#[derive(Debug)]
struct World {
    machine: Rc<Machine>,
    trace: u16,
}

fn bit(bits: u16, round: Round, variable: Variable) -> bool {
    bits >> ((round.0 - 1) * 3 + variable.index() as u64) & 1 == 1
}

impl World {
    fn new(seed: u64, trace: u16) -> Self {
        let components = PROPOSITIONS.map(|name| vec![name.to_owned()]);
        Self { machine: machine(&random_formula(&components, 9, seed)), trace }
    }

    /// The atoms in `seen`, with their real values.
    fn memory(&self, seen: u16) -> Memory {
        let mut memory = Memory::default();
        for round in Round(1).through(Round(ROUNDS)) {
            let variables = Variable::all(3).filter(|&variable| bit(seen, round, variable));
            memory.record(round, variables.map(|variable| (variable, bit(self.trace, round, variable))).collect());
        }
        memory
    }

    fn ehe(&self, seen: u16) -> Ehe {
        rewritten(&self.machine, ROUNDS, &self.memory(seen))
    }

    /// The state after `end` on `trace`, by the automaton alone.
    fn state(&self, trace: u16, end: Round) -> StateId {
        let automaton = self.machine.automaton();
        Round(1).through(end).fold(automaton.initial(), |state, round| {
            let event = Variable::all(3).map(|variable| (variable, bit(trace, round, variable))).collect();
            automaton.successors(state, &event).next().unwrap()
        })
    }

    /// The paper's `I(t, q)` rewritten with the atoms in `seen`, at the values `atoms`.
    fn entry(&self, seen: u16, round: Round, state: StateId, atoms: u16) -> bool {
        self.state(self.trace & seen | atoms & !seen, round) == state
    }

    /// Which entries of `ehe`, as shown, hold at the values `atoms`.
    fn shown(&self, table: &[(Round, horae_engine::ehe::Conditions)], atoms: u16) -> BTreeMap<(Round, StateId), bool> {
        let mut values = BTreeMap::new();
        for (round, row) in table {
            for (state, condition) in row {
                let value = condition.eval(&|term| match term {
                    Term::Atom(atom) => Some(bit(atoms, atom.round, self.machine.variable(atom.source)?)),
                    Term::Entry(round, state) => values.get(&(*round, *state)).copied(),
                    _ => None,
                });
                values.insert((*round, *state), value.unwrap().as_bool().unwrap());
            }
        }
        values
    }
}

fn merged(mut first: Ehe, second: Ehe) -> Ehe {
    first.merge(second);
    first
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn an_entry_shown_is_the_papers_entry_rewritten(seed: u64, trace: u16, seen: u16, samples: [u16; 12]) {
        let world = World::new(seed, trace);
        let table = world.ehe(seen).table(Round(0)..=Round(ROUNDS));
        for atoms in samples {
            let shown = world.shown(&table, atoms);
            for round in Round(0).through(Round(ROUNDS)) {
                for state in world.machine.automaton().states() {
                    let value = shown.get(&(round, state)).copied().unwrap_or(false);
                    prop_assert_eq!(value, world.entry(seen, round, state, atoms));
                }
            }
        }
    }

    #[test]
    fn a_state_is_known_exactly_when_its_merged_entry_is_a_tautology(seed: u64, trace: u16, seen: [u16; 2]) {
        let world = World::new(seed, trace);
        for sides in [&seen[..1], &seen[..]] {
            let ehe = sides.iter().map(|&seen| world.ehe(seen)).reduce(merged).unwrap();
            for round in Round(0).through(Round(ROUNDS)) {
                let always = |&state: &StateId| {
                    (0..1 << 9).all(|atoms| sides.iter().any(|&seen| world.entry(seen, round, state, atoms)))
                };
                let tautologies: Vec<_> = world.machine.automaton().states().filter(always).collect();
                // Deterministic, and sound: no state but the real one is ever known.
                prop_assert!(tautologies.iter().all(|&state| state == world.state(trace, round)));
                prop_assert_eq!(ehe.known_state(round), tautologies.first().copied());
            }
        }
    }

    #[test]
    fn with_every_observation_the_ehe_finds_the_automatons_state(seed: u64, trace: u16, first: u16) {
        let world = World::new(seed, trace);
        let mut ehe = world.ehe(first);
        ehe.collect_garbage();
        let mut ehe = ehe.pack().unpack(&world.machine).unwrap();
        ehe.rewrite(world.memory(!first).iter().rev());
        prop_assert_eq!(ehe.latest_known(), Some((Round(ROUNDS), world.state(trace, Round(ROUNDS)))));
    }

    #[test]
    fn merging_ehes_is_commutative_associative_and_idempotent(seed: u64, trace: u16, seen: [u16; 3], collect: [bool; 3]) {
        let world = World::new(seed, trace);
        let [a, b, c] = [0, 1, 2].map(|side| {
            let mut ehe = world.ehe(seen[side]);
            if collect[side] {
                ehe.collect_garbage();
            }
            move || ehe.clone()
        });
        let same = |left: Ehe, right: Ehe| left.pack() == right.pack() && written(&left) == written(&right);
        prop_assert!(same(merged(a(), b()), merged(b(), a())));
        prop_assert!(same(merged(merged(a(), b()), c()), merged(a(), merged(b(), c()))));
        prop_assert!(same(merged(a(), a()), a()));
    }

    #[test]
    fn merging_memories_is_commutative_associative_and_idempotent(traces: [u16; 3], seen: [u16; 3]) {
        let [a, b, c] = [0, 1, 2].map(|side| World::new(0, traces[side]).memory(seen[side]));
        let merged = |first: &Memory, second: &Memory| {
            let mut merged = first.clone();
            merged.merge(second);
            merged
        };
        let facts = |memory: &Memory| memory.iter().collect::<Vec<(Round, Facts)>>();
        prop_assert_eq!(facts(&merged(&a, &b)), facts(&merged(&b, &a)));
        prop_assert_eq!(facts(&merged(&merged(&a, &b), &c)), facts(&merged(&a, &merged(&b, &c))));
        prop_assert_eq!(facts(&merged(&a, &a)), facts(&a));
    }
}
