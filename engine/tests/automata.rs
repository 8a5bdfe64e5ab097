//! Automata in and out.

mod support;

use horae_engine::formats::{AutomatonFormat, ExportError, read_hoa, read_scenario, write_automaton};
use horae_engine::logic::{Formula, Verdict};
use horae_engine::model::{Automaton, Drawing, DrawnState, DrawnTransition, Property, Specification};
use horae_engine::synthesis::{Limits, synthesize};
use horae_engine::workloads::random_formula;
use proptest::prelude::*;
use support::seeded;

/// A monitor of `G(a -> X b)`.
const RESPONSE: &str = "State: 0 [!0] 0 [0] 1 State: 1 [!0&1] 0 [0&1] 1";

fn hoa(headers: &str, body: &str) -> String {
    format!("HOA: v1\nAP: 2 \"a\" \"b\"\n{headers}\n--BODY--\n{body}\n--END--\n")
}

fn monitor(formula: &Formula) -> Automaton {
    synthesize(formula, &Limits::default()).unwrap()
}

/// The verdict after each trace of up to four rounds over `a` and `b`.
fn verdicts(automaton: &Automaton) -> Vec<Verdict> {
    let step = |state, bits: u8| {
        let mut event = horae_engine::logic::Valuation::default();
        for (position, name) in automaton.alphabet().iter().enumerate() {
            event.set(horae_engine::Id::new(position), Some(bits >> u8::from(name == "b") & 1 == 1));
        }
        automaton.successors(state, &event).next().unwrap()
    };
    let next =
        |states: &Vec<_>| Some(states.iter().flat_map(|&state| (0..4).map(move |bits| step(state, bits))).collect());
    let levels = std::iter::successors(Some(vec![automaton.initial()]), next);
    levels.take(5).flatten().map(|state| automaton.verdict(state)).collect()
}

#[test]
fn every_way_to_write_a_monitor_gives_the_verdicts_of_its_formula() {
    let all = "Start: 0 Acceptance: 0 t";
    for (formula, headers, body) in [
        ("G(a -> X b)", all, RESPONSE),
        ("G(a -> X b)", all, "State: 0 0 1 0 1 /* implicit /* labels */ */ State: 1 2 2 0 1 State: 2"),
        (
            "G(a -> X b)",
            "Start: 0 Start: 1 Acceptance: 0 t",
            "State: [!0] 0 0 1 State: [0] 1 2 3 State: [!0&1] 2 0 1 State: [0&1] 3 2 3",
        ),
        (
            "G a | G b",
            "Alias: @a 0 Alias: @b !(!1) Start: 0 Start: 1 Acceptance: 0 t",
            "State: 0 [@a] 0 State: 1 [@b] 1",
        ),
        ("G a", "Start: 0 Acceptance: 1 Inf(0)", "State: 0 {0} [0] 0 [!0] 1 State: 1 [t] 1"),
        ("false", all, "State: 0"),
        ("false", "States: 0 Acceptance: 0 t", ""),
        // Such a file cannot tell that a formula holds, and `G F a` has this monitor too.
        ("G F a", all, "State: 0 [t] 0"),
    ] {
        let read = read_hoa(hoa(headers, body).as_bytes()).unwrap().to_automaton(&[]).unwrap();
        assert_eq!(verdicts(&read), verdicts(&monitor(&Formula::parse(formula).unwrap())), "{body}");
    }
}

#[test]
fn what_is_no_monitor_is_refused_with_its_cause() {
    let all = "Start: 0 Acceptance: 0 t";
    let deep = format!("State: 0 [{}0] 0", "(".repeat(100_000));
    // Its subsets remember the last twenty rounds.
    let chain: String = (1..20).map(|state| format!("State: {state} [t] {} ", state + 1)).collect();
    let explosive = format!("State: 0 [t] 0 [0] 1 {chain} State: 20 [1] 20");
    for (headers, body, cause) in [
        ("Start: 0 Acceptance: 1 Inf(0)", "State: 0 [0] 0 {0} [!0] 0", "`Buchi`"),
        ("acc-name: Rabin 1 Acceptance: 2 Fin(0) & Inf(1)", RESPONSE, "`Rabin 1`"),
        ("Acceptance: 0 f", RESPONSE, "`0 f`"),
        ("Start: 0&1 Acceptance: 0 t", RESPONSE, "alternating"),
        ("Start: 0", RESPONSE, "`Acceptance:`"),
        (all, "State: 0 [2] 0", "proposition 2"),
        (all, "State: 0 0 0", "2^2"),
        (all, "State: 0 [t] 99999", "10000 states"),
        (all, "State: 0 --END-- HOA: v1", "one automaton"),
        (all, &deep, "500 levels"),
        (all, &explosive, "limit"),
    ] {
        let error = read_hoa(hoa(headers, body).as_bytes()).unwrap_err();
        assert!(error.cause.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn hoa_keeps_names_positions_and_bends() {
    let door = read_scenario(&include_bytes!("../../examples/door.toml")[..]).unwrap();
    let Specification::Centralized(Property::Automaton(mut drawing)) = door.specification else { panic!() };
    drawing.transitions[1].bend = Some(-12.5);
    let read = read_hoa(write_automaton(AutomatonFormat::Hoa, &drawing, &[]).unwrap().as_bytes()).unwrap();
    assert_eq!((&read.initial, &read.states), (&drawing.initial, &drawing.states));
    assert_eq!(read.transitions[..2], drawing.transitions[..2]);
}

#[test]
fn names_stay_text_in_every_format() {
    let (tag, odd) = ("<img src=x onerror=1>", "a_b%\"\\");
    let guard = Formula::Proposition(odd.into()).to_string();
    let states = vec![DrawnState::new(tag, Verdict::Inconclusive), DrawnState::new(odd, Verdict::True)];
    let transitions = vec![DrawnTransition::new(tag, format!("!{guard}"), tag), DrawnTransition::new(tag, guard, odd)];
    let drawing = Drawing::new(tag, states, transitions);
    let written = |format| write_automaton(format, &drawing, &[]).unwrap();
    assert_eq!(read_hoa(written(AutomatonFormat::Hoa).as_bytes()), Ok(drawing.clone()));
    assert!(written(AutomatonFormat::Svg).contains(">&lt;img src=x onerror=1&gt;<"));
    assert!(written(AutomatonFormat::Dot).contains(r#"[label="¬a_b%\"\\"]"#));
    assert!(written(AutomatonFormat::Tikz).contains(r"{$\textit{a\_b\%\texttt{\char34}\textbackslash{}}$}"));
}

#[test]
fn a_picture_of_a_huge_automaton_is_refused_but_dot_is_written() {
    let states = (0..101).map(|number| DrawnState::new(format!("q{number}"), Verdict::Inconclusive));
    let drawing = Drawing::new("q0", states.collect(), Vec::new());
    assert_eq!(write_automaton(AutomatonFormat::Svg, &drawing, &[]), Err(ExportError::TooLarge));
    assert!(write_automaton(AutomatonFormat::Dot, &drawing, &[]).unwrap().contains("s100 [label=\"q100\"]"));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_monitor_reads_back_from_hoa_with_its_verdicts(seed: u64) {
        let monitor = monitor(&random_formula(&[vec!["a".to_owned()], vec!["b".to_owned()]], 9, seed));
        let text = write_automaton(AutomatonFormat::Hoa, &Drawing::from_automaton(&monitor).unwrap(), &[]).unwrap();
        let read = read_hoa(text.as_bytes()).unwrap().to_automaton(&[]).unwrap();
        prop_assert_eq!(verdicts(&read), verdicts(&monitor));
    }

    #[test]
    fn any_body_gives_an_error_or_a_complete_deterministic_monitor(
        body in r#"(State: [0-3] (\[(!?[01t]|0&1|0\|!1)\] [0-3] ){0,4}[\[(&"é/*]?){0,4}"#
    ) {
        if let Ok(drawing) = read_hoa(hoa("Start: 0 Acceptance: 0 t", &body).as_bytes()) {
            prop_assert!(drawing.to_automaton(&[]).is_ok());
        }
    }
}
