//! Automata in and out.

mod support;

use horae_engine::formats::{AutomatonFormat, ExportError, read_hoa, read_scenario, write_automaton};
use horae_engine::logic::{Formula, Verdict};
use horae_engine::model::{Automaton, Drawing, DrawnState, DrawnTransition, Property, Specification};
use horae_engine::synthesis::{Limits, synthesize};
use horae_engine::workloads::random_formula;
use proptest::collection::vec;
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
    let buchi = "Start: 0 Acceptance: 1 Inf(0)";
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
        // A state on no cycle needs no mark, and a mark on no cycle accepts nothing.
        ("a & G b", buchi, "State: 0 [0&1] 1 State: 1 {0} [1] 1"),
        ("X G a", buchi, "State: 0 [t] 1 State: 1 [0] 1 {0} [!0] 2 {0} State: 2 [t] 2"),
        ("G a", buchi, "State: 0 [0] 1 State: 1 {0} [0] 0 State: 2 [t] 2 [0] 0"),
        ("G a", "Start: 0 Acceptance: 1 Fin(0)", "State: 0 [0] 0 [!0] 1 State: 1 {0} [t] 1"),
        ("G a", "Start: 0 Acceptance: 2 Fin(!0) & Inf(1)", "State: 0 {0} [0] 0 {1} [!0] 1 State: 1 [t] 1 {1}"),
        ("false", "Start: 0 Acceptance: 0 f", RESPONSE),
        ("false", buchi, RESPONSE),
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
        ("Start: 0 Acceptance: 1 Inf(0)", "State: 0 [!0] 0 [0] 1 State: 1 {0} [t] 1", "not a monitor"),
        ("Start: 0 acc-name: Rabin 1 Acceptance: 2 Fin(0) & Inf(1)", "State: 0 [0] 0 {1} [!0] 0 {0}", "`Rabin 1`"),
        ("Acceptance: 1 Inf(1)", RESPONSE, "no acceptance set 1"),
        ("Acceptance: 65 Inf(64)", RESPONSE, "64 acceptance sets"),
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
fn unmarked_transient_states_give_the_monitor_that_has_no_marks() {
    for body in ["State: 0 [0] 1 State: 1 {0} [t] 1", "State: 0 [t] 1 State: 1 [0] 2 State: 2 {0} [t] 2"] {
        let read = |headers, body: &str| read_hoa(hoa(headers, body).as_bytes()).unwrap();
        assert_eq!(
            read("Start: 0 Acceptance: 1 Inf(0)", body),
            read("Start: 0 Acceptance: 0 t", &body.replace("{0}", ""))
        );
    }
}

#[test]
fn aborted_automata_are_passed_over_and_markers_need_no_space() {
    let whole = hoa("Start: 0 Acceptance: 0 t", "State: 0 [0] 0");
    for text in [
        format!("HOA: v1 States: --ABORT--{whole}"),
        format!("HOA: v1 --ABORT-- {} {whole} HOA: v1 --ABORT--", whole.replace("0\n--END", "9--ABORT")),
        whole.replace("--\nState", "--State").replace("\n--END", "--END"),
        whole.replace("Start", "name: \"--ABORT--\" /* --ABORT-- */ properties: a--ABORT-- Start"),
    ] {
        assert_eq!(read_hoa(text.as_bytes()).unwrap(), read_hoa(whole.as_bytes()).unwrap(), "{text}");
    }
    let error = read_hoa(whole.replace("END", "ABORT").as_bytes()).unwrap_err();
    assert!(error.line == 6 && error.cause.contains("gave it up"), "{error}");
}

#[test]
fn a_guard_that_is_too_long_to_write_names_the_limit() {
    let parity = (0..12).map(|number| format!("p{number}")).collect::<Vec<_>>().join(" xor ");
    let error = Drawing::from_automaton(&monitor(&Formula::parse(&parity).unwrap())).unwrap_err();
    assert!(error.to_string().ends_with("the limit of 256 terms"), "{error}");
}

#[test]
fn any_name_is_written_for_tex_in_ascii_and_with_no_ligature() {
    for (name, expected) in [
        ("α≥β", r"\ensuremath{\alpha}\ensuremath{\geq}\ensuremath{\beta}"),
        ("a---b", r"a-\kern0pt-\kern0pt-b"),
        ("!`?`", r"!\`{}?\`{}"),
        ("'',,<<", r"'\kern0pt'\kern0pt,\kern0pt,\textless{}\textless{}"),
        ("éíße\u{301}", r"\'{e}\'{\i}\ss{}\'{e}"),
        ("a  b", r"a \ b"),
        ("門🚪", "[U+9580][U+1F6AA]"),
    ] {
        let guard = Formula::Proposition(name.into()).to_string();
        let states = vec![DrawnState::new(name, Verdict::Inconclusive)];
        let drawing = Drawing::new(name, states, vec![DrawnTransition::new(name, guard, name)]);
        let tikz = write_automaton(AutomatonFormat::Tikz, &drawing, &[]).unwrap();
        assert!(tikz.is_ascii() && tikz.matches(&format!("{{$\\textit{{{expected}}}$}}")).count() == 2, "{tikz}");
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
fn an_index_is_lowered_and_what_follows_it_is_not() {
    let drawing = Drawing::new("q1", vec![DrawnState::new("q1", Verdict::True)], Vec::new());
    let written = |format| write_automaton(format, &drawing, &[]).unwrap();
    assert!(written(AutomatonFormat::Svg).contains("dy=\"3\">1</tspan><tspan dy=\"-3\">\u{A0}⊤</tspan>"));
    assert!(written(AutomatonFormat::Tikz).contains(r"{$q_{1}\,\top$}"));
}

#[test]
fn a_picture_of_a_huge_automaton_is_refused_but_dot_is_written() {
    let states = (0..101).map(|number| DrawnState::new(format!("q{number}"), Verdict::Inconclusive));
    let drawing = Drawing::new("q0", states.collect(), Vec::new());
    assert_eq!(write_automaton(AutomatonFormat::Svg, &drawing, &[]), Err(ExportError::TooLarge));
    assert!(write_automaton(AutomatonFormat::Dot, &drawing, &[]).unwrap().contains("s100 [label=\"q100\"]"));
}

/// Guards, each with the events that satisfy it, as bits. In an event, `a` is 1 and `b` is 2.
const GUARDS: [(&str, u8); 8] = [
    ("t", 0b1111),
    ("!t", 0b0000),
    ("0", 0b1010),
    ("!0", 0b0101),
    ("1", 0b1100),
    ("!1", 0b0011),
    ("0&1", 0b1000),
    ("0|!1", 0b1011),
];

/// A line for each state, with its edges: a position in [`GUARDS`], and a target.
fn body(states: &[Vec<(usize, usize)>]) -> String {
    let edge = |&(guard, to): &(usize, usize)| format!(" [{}] {to}", GUARDS[guard].0);
    let line =
        |(state, edges): (usize, &Vec<_>)| format!("State: {state}{}\n", edges.iter().map(edge).collect::<String>());
    states.iter().enumerate().map(line).collect()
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
    fn any_body_gives_a_monitor_that_is_false_exactly_when_no_endless_run_is_left(
        edges in vec(vec((0..GUARDS.len(), 0..4_usize), 0..4), 4)
    ) {
        let read = read_hoa(hoa("Start: 0 Acceptance: 0 t", &body(&edges)).as_bytes()).unwrap();

        // Sets of states are bits. A state is alive if some run from it never ends, as one of four steps does.
        let after = |states: u8, event: u8| {
            let leaving = (0..4).filter(|from| states >> from & 1 == 1).flat_map(|from| &edges[from]);
            leaving.filter(|(guard, _)| GUARDS[*guard].1 >> event & 1 == 1).fold(0, |set, (_, to)| set | 1 << to)
        };
        let is_alive = |states| (0..4).fold(states, |states, _| (0..4).fold(0, |set, event| set | after(states, event))) != 0;
        let next = |sets: &Vec<u8>| Some(sets.iter().flat_map(|&set| (0..4).map(move |event| after(set, event))).collect());
        let sets = std::iter::successors(Some(vec![1]), next).take(5).flatten();
        let expected: Vec<_> = sets.map(|set| if is_alive(set) { Verdict::Inconclusive } else { Verdict::False }).collect();
        prop_assert_eq!(verdicts(&read.to_automaton(&[]).unwrap()), expected);
    }

    #[test]
    fn a_stray_character_in_a_body_is_refused_on_its_line(
        edges in vec(vec((0..GUARDS.len(), 0..4_usize), 0..4), 4),
        state in 0..4_usize,
        stray in r"[\[(&é/*]",
    ) {
        let mut lines: Vec<_> = body(&edges).lines().map(str::to_owned).collect();
        lines[state] += &format!(" {stray} ]");
        let error = read_hoa(hoa("Start: 0 Acceptance: 0 t", &lines.join("\n")).as_bytes()).unwrap_err();
        prop_assert_eq!(error.line, 5 + state as u64, "{}", error);
    }
}
