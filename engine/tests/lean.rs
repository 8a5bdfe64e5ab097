//! Lean orchestration, compiled here outside the engine: it needs nothing but the public API.

#[path = "../src/algorithms/lean.rs"]
mod lean;
mod support;

use std::rc::Rc;

use horae_engine::algorithms::{Deployment, SetupError};
use horae_engine::logic::Formula;
use horae_engine::model::{Settings, System, Topology};
use horae_engine::simulation::run;
use horae_engine::synthesis::Library;
use horae_engine::workloads::{chiron, find_example, trace_of};
use support::{deploy, formula, report, system, trace};

fn deploy_lean(system: &System, formula: Formula, settings: &Settings) -> Result<Rc<Deployment>, SetupError> {
    Deployment::with_algorithm(&lean::Lean, system, &formula.into(), settings, &mut Library::default()).map(Rc::new)
}

#[test]
fn it_sends_fifteen_times_fewer_bytes_than_orch_on_chiron() {
    // Property 3 is decided within a few rounds.
    for property in chiron::PROPERTIES.iter().filter(|property| property.id != "3") {
        let lean = deploy_lean(&chiron::system(), property.formula(), &Settings::default()).unwrap();
        let orch = deploy(&chiron::system(), &property.formula().to_string(), &Settings::default());
        for seed in 0..5 {
            let trace = trace_of(&find_example(&format!("chiron-{}", property.id)).unwrap().scenario(seed)).unwrap();
            let [lean, orch] = [&lean, &orch].map(|deployment| run(deployment, &trace));
            assert!(orch.metrics.rounds >= 279 && report(&lean) == report(&orch));
            assert!(15.0 * lean.metrics.bytes_per_round <= orch.metrics.bytes_per_round, "{} {seed}", property.id);
        }
    }
}

#[test]
fn a_change_that_no_guard_can_see_is_not_sent() {
    let system = system("a | b c unread");
    let lean = deploy_lean(&system, formula("G(a -> (b | c))"), &Settings::default()).unwrap();
    let metrics = run(&lean, &trace(&system, "1100 1011 1110 1101")).metrics;
    assert_eq!((metrics.rounds, metrics.messages_per_round, metrics.bytes_per_message), (5, 0.2, 7.0));
}

#[test]
fn silence_decides_after_exactly_the_delay_of_the_route() {
    let system = system("a | b | c");
    let line = system.clone().with_links(Topology::Line.links(&system)).unwrap();
    let mut settings = Settings::default();
    settings.delay = 3;
    let outcome = run(&deploy_lean(&line, formula("!c"), &settings).unwrap(), &trace(&system, "000"));
    assert_eq!((report(&outcome).1, outcome.metrics.messages_per_round), (Some(7), 0.0));
}

#[test]
fn it_refuses_a_network_on_which_a_message_can_be_late() {
    let mut settings = Settings::default();
    settings.jitter = 1;
    let refusal = deploy_lean(&system("a | b"), formula("a U b"), &settings).err().unwrap();
    assert!(refusal.to_string().contains("silence"));
}
