//! What-ifs stay with their message, and a missing verdict gets its true cause.

mod support;

use std::rc::Rc;

use horae_engine::algorithms::Deployment;
use horae_engine::formats::{read_scenario, write_scenario};
use horae_engine::logic::Verdict::{False, Inconclusive};
use horae_engine::model::{Effect, Incident, Round, Scenario, Settings, Topology};
use horae_engine::simulation::{Indecision, Playback, Transmission};
use horae_engine::synthesis::Library;
use horae_engine::workloads::{examples, trace_of};
use support::{formula, playback, system, trace};

fn play(scenario: &Scenario) -> Playback {
    let Scenario { system, specification, settings, .. } = scenario;
    let deployment = Deployment::new(system, specification, settings, &mut Library::default()).unwrap();
    playback(Rc::new(deployment), trace_of(scenario).unwrap())
}

fn scenario(components: &str, text: &str, events: &str, algorithm: &str) -> Scenario {
    let mut scenario = Scenario::new(system(components), formula(text), trace(&system(components), events));
    scenario.settings = Settings::for_algorithm(algorithm);
    scenario
}

fn all(run: &Playback) -> Vec<Transmission> {
    run.transmissions(Round::START..=run.explored())
}

fn with(scenario: &Scenario, incident: Incident) -> Scenario {
    let mut forked = scenario.clone();
    forked.settings.add_incident(incident);
    forked
}

#[test]
fn after_any_flip_a_drop_befalls_its_own_message_or_is_reported() {
    let (mut renumbered, mut reported) = (0, 0);
    for algorithm in ["orch", "migr", "migrr", "chor"] {
        let mut base = examples()[0].scenario(0);
        base.settings = Settings::for_algorithm(algorithm);
        let (run, events) = (play(&base), trace_of(&base).unwrap());
        let cells =
            Round(1).through(events.end()).flat_map(|round| base.system.propositions().map(move |id| (round, id)));
        for (round, id) in cells {
            for chosen in all(&run) {
                let mut flipped = with(&base, chosen.incident(run.deployment(), Effect::Drop));
                flipped.set_cell(round, id, events.event(round).unwrap().get(id).map(|value| !value));
                let forked = play(&flipped);
                let lost: Vec<_> = all(&forked).into_iter().filter(|it| it.lost).collect();
                let unmet = forked.settle_incidents(&mut flipped.settings);
                assert_eq!(lost.len() + unmet.len(), 1);
                assert_eq!(flipped.settings.incidents.len(), lost.len());
                let ends = |it: &Transmission| (it.message.from, it.message.to, it.message.sent);
                assert!(lost.iter().all(|it| ends(it) == ends(&chosen)));
                renumbered += lost.iter().filter(|it| it.number != chosen.number).count();
                reported += unmet.len();
            }
        }
    }
    assert!(renumbered > 0 && reported > 0);
}

#[test]
fn a_fork_does_not_follow_into_a_message_about_something_else() {
    for algorithm in ["orch", "chor"] {
        let first = scenario("a | b", "G(a -> b)", "11 11 11", algorithm);
        let run = play(&first);
        let drop = all(&run)[0].incident(run.deployment(), Effect::Drop);
        let mut other = with(&scenario("a | c", "G(a -> c)", "11 11 11", algorithm), drop.clone());
        assert!(all(&play(&other)).iter().all(|it| !it.lost));
        assert_eq!(play(&other).settle_incidents(&mut other.settings), [drop]);
    }
}

#[test]
fn an_incident_by_number_replays_the_same_once_it_has_an_identity() {
    let mut numbered = scenario("a | b", "G(a -> b)", "11 10 11", "orch");
    let foreign = Incident::new("chor", 99, Round(2), Effect::Drop);
    numbered.settings.incidents = vec![Incident::new("orch", 1, Round(2), Effect::Delay(4)), foreign.clone()];
    let mut settled = numbered.clone();
    assert_eq!(play(&numbered).settle_incidents(&mut settled.settings), []);
    assert_eq!(settled.settings.incidents[0].identity.as_ref().unwrap().subject, "observations of b in round 2");
    assert_eq!(settled.settings.incidents[1], foreign);
    assert_eq!(all(&play(&settled)), all(&play(&numbered)));
    assert_eq!(read_scenario(write_scenario(&settled).as_bytes()).unwrap(), settled);
}

#[test]
fn a_drop_on_a_later_link_outlasts_delays_on_an_earlier_one() {
    let mut line = scenario("a | b | c", "G(a -> c)", "111", "orch");
    line.system = line.system.clone().with_links(Topology::Line.links(&line.system)).unwrap();
    let run = play(&line);
    let relayed = all(&run).into_iter().find(|it| it.departs > it.message.sent).unwrap();
    let first = all(&run).into_iter().find(|it| it.number == relayed.number).unwrap();
    let delay = first.incident(run.deployment(), Effect::Delay(2));
    let drop = relayed.incident(run.deployment(), Effect::Drop);
    [drop.clone(), delay.clone(), delay, drop.clone()].into_iter().for_each(|it| line.settings.add_incident(it));
    assert_eq!(line.settings.incidents.len(), 2);
    let lost = play(&line).transmission_of(&drop).unwrap();
    assert_eq!((lost.lost, lost.from, lost.departs), (true, relayed.from, relayed.departs + 4));
}

#[test]
fn a_verdict_lost_with_a_message_is_blamed_on_the_drop() {
    for algorithm in ["orch", "migr", "migrr", "chor"] {
        let base = scenario("a | b", "G(a -> b)", "10", algorithm);
        let run = play(&base);
        assert_eq!(run.indecision(Some(False)), None);
        let first = all(&run).remove(0);
        let forked = play(&with(&base, first.incident(run.deployment(), Effect::Drop)));
        assert_eq!(forked.indecision(Some(False)), Some(Indecision::LostMessage), "{algorithm}");
        let frame = forked.frame(first.departs);
        assert_eq!(frame.under_way().count() + 1, frame.in_flight.len());
    }
}

#[test]
fn a_drop_is_not_blamed_for_a_verdict_that_would_not_have_come() {
    let split = scenario("a0 a1 | b0 | c", "c & a0 & (a1 | G b0) & (a1 | F !b0)", "1011 1011", "chor");
    let open = scenario("a | b", "G(a -> b)", "11 11", "orch");
    for (base, central, cause) in [(split, False, Indecision::Split), (open, Inconclusive, Indecision::Trace)] {
        let run = play(&base);
        assert_eq!(run.indecision(Some(central)), Some(cause));
        let forked = play(&with(&base, all(&run)[0].incident(run.deployment(), Effect::Drop)));
        assert_eq!(forked.indecision(Some(central)), Some(cause));
    }
}
