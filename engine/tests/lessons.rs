//! The course: every task with a right and a wrong answer, the facts that steps state, and lecturers' files.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::algorithms::{Deployment, Payload};
use horae_engine::analysis::{Compatibility, Demands, MonitorNetwork, Monitorability};
use horae_engine::formats::PermalinkError;
use horae_engine::lessons::{Answer, BUILT_IN, Form, Lesson, View, text_in_fragment};
use horae_engine::logic::Verdict;
use horae_engine::model::{Drawing, DrawnState, DrawnTransition, Round, Routes, Scenario};
use horae_engine::simulation::{Frame, Playback};
use horae_engine::synthesis::Library;
use horae_engine::workloads::trace_of;

fn lesson(id: &str) -> Lesson {
    let (_, text) = BUILT_IN.iter().find(|it| it.0 == id).unwrap();
    Lesson::read(text.as_bytes()).unwrap_or_else(|error| panic!("{id}: {error}"))
}

fn frame_of(scenario: &Scenario, round: Round) -> Frame {
    let Scenario { system, specification, settings, .. } = scenario;
    let deployment = Deployment::new(system, specification, settings, &mut Library::default()).unwrap();
    let mut playback = Playback::new(Rc::new(deployment), Rc::new(trace_of(scenario).unwrap()));
    playback.explore(round.0);
    playback.frame(round)
}

/// What the step numbered `step`, from 1, shows.
fn frame(id: &str, step: usize) -> Frame {
    let step = &lesson(id).steps[step - 1];
    frame_of(&step.scenario(), step.round)
}

fn frame_under(algorithm: &str, id: &str, step: usize) -> Frame {
    let step = &lesson(id).steps[step - 1];
    let mut scenario = step.scenario();
    scenario.settings.algorithm = Some(algorithm.to_owned());
    frame_of(&scenario, step.round)
}

fn network(id: &str, step: usize) -> MonitorNetwork {
    let scenario = lesson(id).steps[step - 1].scenario();
    MonitorNetwork::new(&scenario.system, &scenario.specification, &mut Library::default()).unwrap()
}

fn destinations(frame: &Frame) -> Vec<usize> {
    frame.in_flight.iter().map(|transmission| transmission.to.index()).collect()
}

fn until_monitor(given_up: Verdict) -> Answer {
    let states = [("wait", Verdict::Inconclusive), ("yes", Verdict::True), ("no", given_up)];
    let edges =
        [("wait", "req & !ack", "wait"), ("wait", "ack", "yes"), ("wait", "!req & !ack", "no"), ("no", "true", "no")];
    let states = states.map(|(name, verdict)| DrawnState::new(name, verdict));
    let edges = edges.map(|(from, guard, to)| DrawnTransition::new(from, guard, to));
    Answer::Monitor(Drawing::new("wait", states.into(), edges.into()))
}

/// Reads an answer as its form would take it: names, or a word of digits a round.
fn answer(form: &Form, text: &str) -> Answer {
    match form {
        Form::One(names) | Form::Several(names) | Form::Places { components: names, .. } => {
            Answer::Chosen(text.split(' ').map(|word| names.iter().position(|name| name == word).unwrap()).collect())
        }
        Form::Trace(_) => {
            Answer::Trace(text.split(' ').map(|word| word.chars().map(|it| it == '1').collect()).collect())
        }
        _ => until_monitor(if text == "⊥" { Verdict::False } else { Verdict::Inconclusive }),
    }
}

#[test]
fn every_task_takes_a_right_answer_and_says_what_is_wrong_with_another() {
    let plays = [
        ("verdicts", "10 00", "00 10", "still ?"),
        ("observation", "calm missed", "calm", "can lead to `calm`, but also elsewhere"),
        ("ehe", "due", "missed", "`ring` is true. That cannot lead to `missed`"),
        ("merging", "some", "some all", "`c` is unknown. That cannot lead to `all`"),
        ("orchestration", "100 000", "010", "in round 1, and Orchestration reports it in round 1"),
        ("migration", "A", "C", "is then 5, of which it needs nothing from C"),
        ("choreography", "01 01", "00", "Choreography reports it in round 2"),
        ("monitorability", "⊥", "?", "`{}`, which lists what holds in each round, your monitor says ?"),
        ("compatibility", "Desk Hub", "Hub Hub", "`alarm` on Siren must reach `safe` on Hub"),
        ("chiron", "Migration", "Orchestration", "Orchestration comes to 2.99 messages a round"),
    ];
    assert!(plays.iter().map(|play| play.0).eq(BUILT_IN.iter().map(|it| it.0)));
    for (id, right, wrong, reason) in plays {
        let lesson = lesson(id);
        let [right, wrong] = [right, wrong].map(|text| lesson.check(&answer(&lesson.form().unwrap(), text)).unwrap());
        assert!(right.right, "{id}: {}", right.text);
        assert!(!wrong.right && wrong.text.contains(reason), "{id}: {}", wrong.text);
    }
}

#[test]
fn an_answer_that_does_not_fit_its_form_is_wrong() {
    let misfits = [
        Answer::Chosen(vec![]),
        Answer::Chosen(vec![99, 99]),
        Answer::Trace(vec![vec![]]),
        Answer::Monitor(Drawing::default()),
    ];
    for (id, _) in BUILT_IN {
        assert!(misfits.iter().all(|answer| !lesson(id).check(answer).unwrap().right), "{id}");
    }
}

#[test]
fn every_run_reaches_the_round_of_its_step() {
    for (id, _) in BUILT_IN {
        for step in lesson(id).steps.iter().filter(|step| step.view == View::Run) {
            assert_eq!(frame_of(&step.scenario(), step.round).round, step.round, "{id}: {}", step.text);
        }
    }
}

#[test]
fn verdicts_come_when_the_steps_say() {
    for (id, open, settled) in [("verdicts", 3, 4), ("ehe", 3, 4), ("orchestration", 3, 4), ("choreography", 3, 4)] {
        assert_eq!([open, settled].map(|step| frame(id, step).verdict), [Verdict::Inconclusive, Verdict::True], "{id}");
    }
    assert_eq!(frame_under("central", "orchestration", 3).verdict, Verdict::True);
    assert_eq!(frame("monitorability", 1).verdict, Verdict::Inconclusive);
}

#[test]
fn monitors_know_what_the_steps_say() {
    let table = |id, step| frame(id, step).monitors[0].tables[0].clone();
    let known = |id, step| table(id, step).known.unwrap().0.0;
    assert_eq!(table("observation", 2).possible.len(), 2);
    assert_eq!(known("observation", 4), 2);
    assert_eq!([1, 2, 3].map(|step| known("ehe", step)), [0, 0, 1]);
    assert_eq!(table("ehe", 5).possible.len(), 2);
}

#[test]
fn messages_go_where_the_steps_say() {
    assert_eq!([1, 2].map(|step| destinations(&frame("merging", step))), [[1, 0], [2, 2]]);
    assert_eq!(frame("merging", 3).monitors[2].tables.len(), 1);
    assert_eq!(destinations(&frame("orchestration", 2)), [0, 0]);
    assert_eq!([1, 2, 5].map(|step| destinations(&frame("migration", step))), [[1], [2], [1]]);
    let in_flight = frame("choreography", 3).in_flight;
    assert!(
        matches!(&in_flight[..], [only] if only.message.payload == Payload::Verdict { start: Round(3), value: true })
    );
}

#[test]
fn analyses_find_what_the_steps_say() {
    let found = |step| Monitorability::of(&network("monitorability", step));
    assert!(!found(2).is_monitorable() && found(3).cycle.is_some());
    assert!(found(4).is_monitorable() && found(4).monitors[0].starvation.is_some());
    let places = |step, monitor: usize| {
        let network = network("compatibility", step);
        let found = Compatibility::of(&Demands::of(&network), &Routes::new(network.system(), 1));
        Vec::from_iter(found.assignments.iter().map(|it| network.system().component_name(it[monitor]).to_owned()))
    };
    assert_eq!([places(3, 1), places(4, 0), places(4, 1)], [["c2", "c3"], ["Desk", "Desk"], ["Hub", "Desk"]]);
}

#[test]
fn chiron_costs_what_the_steps_say() {
    let [orch, migr, chor] = ["orch", "migr", "chor"].map(|name| frame_under(name, "chiron", 2).metrics);
    assert_eq!([orch.messages_per_round.round(), migr.messages_per_round.round()], [3.0, 1.0]);
    assert!(orch.delay_max <= 1 && chor.delay_max > 190);
    assert!(migr.bytes_per_message > orch.bytes_per_message && orch.bytes_per_message > chor.bytes_per_message);
    assert!(frame_under("migr", "chiron", 4).metrics.messages_per_round < 0.05);
}

#[test]
fn the_lesson_in_the_manual_can_be_solved() {
    let manual = include_str!("../../docs/lessons.md");
    let text = manual.split("```toml\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let lesson = Lesson::read(text.as_bytes()).unwrap();
    assert!(lesson.check(&Answer::Trace(vec![vec![true, true]])).unwrap().right);
}

#[test]
fn a_faulty_lesson_is_refused_with_its_line_and_cause() {
    let good = "version = 1\ntitle = 'T'\n[[steps]]\ntext = 'x'\nscenario = 'until'\npoint = 'ehe'\n[task]\nkind = 'state'\nround = 2";
    let faults = [
        ("version = 1", "version = 2", 1, "update Horae"),
        ("'until'", "'till'", 5, "`till` is neither"),
        ("scenario = 'until'", "", 4, "the first step needs"),
        ("'ehe'", "'race'", 6, "view = \"compare\""),
        ("'ehe'", "'nose'", 6, "unknown variant `nose`"),
        ("point = 'ehe'", "algorithm = 'x'", 6, "no algorithm called `x`"),
        ("round = 2", "", 8, "needs `round`"),
        ("round = 2", "round = 99", 8, "no round 99"),
        ("round = 2", "round = 2\nobservers = ['Z']", 10, "no component called `Z`"),
        ("'state'", "'trace'", 8, "takes no `round`"),
        ("'state'\nround = 2", "'destination'", 8, "no EHE is sent"),
        ("round = 2", "round = 2\n[scenarios.own]\nformula = 'a U'", 11, ""),
        ("round = 2", "round = 2\n[scenarios.own]", 10, "needs a `formula`"),
    ];
    for (from, to, line, cause) in faults {
        let error = Lesson::read(good.replace(from, to).as_bytes()).and_then(|it| it.form()).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{to}: {error}");
    }
}

#[test]
fn a_link_holds_the_whole_lesson_or_is_refused() {
    let lesson = lesson("ehe");
    let fragment = lesson.to_fragment();
    assert_eq!(text_in_fragment(&fragment), Some(Ok(lesson.text.into_bytes())));
    for end in "lesson=".len()..fragment.len() {
        assert_eq!(text_in_fragment(&fragment[..end]), Some(Err(PermalinkError::Damaged)));
    }
    assert_eq!(text_in_fragment(&fragment.replace('=', "%3D").replace('&', "%26")), text_in_fragment(&fragment));
    assert_eq!(text_in_fragment("lesson=2&more"), Some(Err(PermalinkError::Newer(2))));
}
