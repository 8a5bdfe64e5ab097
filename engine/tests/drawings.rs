//! What an editor needs: the review of a drawing, minimization, and starting points.

mod support;

use horae_engine::Id;
use horae_engine::analysis::{Equivalence, Problem, Scope, compare, review};
use horae_engine::logic::Verdict;
use horae_engine::model::{ComponentId, Drawing, DrawnState, DrawnTransition, Property, Specification};
use horae_engine::synthesis::{Library, minimize};
use horae_engine::workloads::patterns::{Extent, PATTERNS};
use horae_engine::workloads::random_formula;
use support::{decentralized, formula, network, system};

/// States such as `q0 yes! no#`, the first initial; and transitions such as `q0: a & b > yes`.
fn drawing(states: &str, transitions: &[&str]) -> Drawing {
    let state = |text: &str| match text.split_at(text.len() - 1) {
        (name, "!") => DrawnState::new(name, Verdict::True),
        (name, "#") => DrawnState::new(name, Verdict::False),
        _ => DrawnState::new(text, Verdict::Inconclusive),
    };
    let transition = |text: &&str| {
        let (from, rest) = text.split_once(": ").unwrap();
        let (guard, to) = rest.rsplit_once(" > ").unwrap();
        DrawnTransition::new(from, guard, to)
    };
    let states: Vec<_> = states.split(' ').map(state).collect();
    Drawing::new(states[0].name.clone(), states, transitions.iter().map(transition).collect())
}

fn problems(states: &str, transitions: &[&str]) -> Vec<Problem> {
    review(&drawing(states, transitions), &Scope::new(&system("a | b"), &formula("a").into(), 0))
}

#[test]
fn a_good_drawing_has_no_problem() {
    assert_eq!(problems("q0 yes!", &["q0: a & b > yes", "q0: !a > q0", "q0: !b > q0"]), []);
}

#[test]
fn an_overlap_comes_with_an_event_that_shows_it() {
    let example = formula("a & b").to_expr().unwrap();
    let found = problems("q0 yes!", &["q0: a > yes", "q0: !a | b > q0"]);
    assert_eq!(found, [Problem::Overlap { transitions: [0, 1], example }]);
}

#[test]
fn an_incomplete_state_comes_with_the_missing_guard() {
    assert_eq!(
        problems("q0 yes!", &["q0: a & b > yes"]),
        [Problem::Incomplete { state: 0, missing: formula("!a | !b") }]
    );
}

#[test]
fn slips_that_still_run_are_warnings() {
    let transitions = ["q0: a > no", "q0: !a > trap", "trap: 1 > trap", "no: b > q0", "q0: a & !a > lost"];
    let found = problems("q0 no# trap lost!", &transitions);
    let expected = [
        Problem::NeverTaken { transition: 4 },
        Problem::LeavesFinal { transition: 3 },
        Problem::Hopeless { state: 2 },
        Problem::Unreachable { state: 3 },
    ];
    assert_eq!(found, expected);
    assert!(
        !found.iter().any(Problem::is_error) && drawing("q0 no# trap lost!", &transitions).to_automaton(&[]).is_ok()
    );
}

#[test]
fn a_guard_being_typed_causes_no_other_problem() {
    assert!(matches!(problems("q0 yes!", &["q0: a & > yes"])[..], [Problem::Syntax { transition: 0, .. }]));
    assert_eq!(problems("q0 yes!", &["q0: F a > yes"]), [Problem::NotBoolean { transition: 0 }]);
}

#[test]
fn a_monitor_sees_one_component_and_the_other_monitors() {
    let scope = Scope::new(&system("a | b"), &decentralized("m0 = a; m1 = b"), 0);
    let found = review(&drawing("q0 yes!", &["q0: a | !a | m1 > yes", "q0: b | m0 > yes"]), &scope);
    let [host, owner] = [0, 1].map(ComponentId::new);
    let unseen = Problem::Unseen { transition: 1, proposition: "b".to_owned(), owner, host };
    assert_eq!(found, [unseen, Problem::UnknownName { transition: 1, name: "m0".to_owned() }]);
}

#[test]
fn minimizing_merges_alike_states_and_drops_unreachable_ones() {
    let transitions = ["p: a > yes", "p: !a > q", "q: a > also", "q: !a > p", "lost: 1 > p"];
    let minimal = minimize(&drawing("p q yes! also! lost", &transitions).to_automaton(&[]).unwrap()).unwrap();
    assert_eq!(Drawing::from_automaton(&minimal), Ok(drawing("q0 q1!", &["q0: !a > q0", "q0: a > q1"])));
}

#[test]
fn the_drawing_of_a_formula_is_minimal_and_matches_it() {
    let system = system("a | b | c");
    for seed in 0..60 {
        let formula = random_formula(&["a", "b", "c"].map(|name| vec![name.to_owned()]), 12, seed);
        let drawing = Drawing::from_automaton(&Library::default().monitor(&formula).unwrap()).unwrap();
        assert_eq!(minimize(&drawing.to_automaton(&[]).unwrap()).unwrap().states().len(), drawing.states.len());
        let drawn = network(&system, &Specification::Centralized(Property::Automaton(drawing)));
        assert_eq!(compare(&drawn, &network(&system, &formula.into()), 0), Ok(Equivalence::Equivalent));
    }
}

#[test]
fn the_patterns_are_those_of_the_corpus() {
    let ours = PATTERNS.iter().flat_map(|pattern| Extent::ALL.map(|extent| (pattern, extent)));
    assert_eq!(ours.clone().count(), 55);
    for ((pattern, extent), line) in ours.zip(include_str!("corpus/monitors.jsonl").lines()) {
        let plain = pattern.formula(extent, &|_| None);
        let words = format!("{} {}", pattern.meaning, extent.meaning());
        assert!(plain.propositions().iter().all(|name| words.split([' ', ',']).any(|word| word == *name)), "{words}");
        let number =
            |name: &str| plain.propositions().iter().position(|&it| it == name).map(|it| formula(&format!("p{it}")));
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        assert_eq!(pattern.formula(extent, &number), formula(row["formula"].as_str().unwrap()));
    }
}
