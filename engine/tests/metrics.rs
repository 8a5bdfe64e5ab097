//! The metrics of small runs, worked out on paper.

mod support;

use horae_engine::model::Settings;
use horae_engine::simulation::{Ledger, Meter, Metrics, Simulation};
use support::{deploy, system, trace};

/// `F(a & b)` on `{a} {} {a, b}`, with a on A and b on B.
fn measure(algorithm: &str) -> (Metrics, Ledger) {
    let system = system("a | b");
    let mut observers = (Meter::new(&system), Ledger::new(&system));
    let mut simulation =
        Simulation::new(deploy(&system, "F(a & b)", &Settings::for_algorithm(algorithm)), &mut observers);
    trace(&system, "10 00 11").events().iter().for_each(|event| simulation.step(event, &mut observers));
    simulation.drain(&mut observers);
    (observers.0.metrics(), observers.1)
}

fn values(metrics: &Metrics) -> Vec<f64> {
    Metrics::headings().map(|heading| metrics.get(heading.key).unwrap()).collect()
}

/// The delay, messages, bytes, entries evaluated and simplifications of each round.
fn rounds(ledger: &Ledger) -> Vec<(Option<u64>, [u64; 4])> {
    ledger
        .rounds()
        .map(|it| (it.delay, [it.cost.messages, it.cost.bytes, it.cost.evaluated, it.cost.simplifications]))
        .collect()
}

#[test]
fn orchestration_waits_a_round_whenever_a_holds() {
    // Round 1 leaves two entries on b. Round 2 settles them and its own two, as a is false.
    // Round 3 waits again, and round 4 drains.
    let (metrics, ledger) = measure("orch");
    let expected = [(Some(1), [1, 7, 2, 2]), (Some(0), [1, 7, 4, 0]), (Some(1), [1, 7, 2, 2]), (None, [0, 0, 2, 0])];
    assert_eq!(rounds(&ledger), expected);
    assert_eq!(values(&metrics), [4.0, 2.0 / 3.0, 1.0, 0.75, 21.0 / 4.0, 7.0, 2.0, 1.0, 0.5, 7.0]);

    let costs: Vec<_> = system("a | b").components().map(|id| ledger.component(id)).collect();
    let costs: Vec<_> =
        costs.iter().map(|it| (it.messages, it.bytes, it.evaluated, it.simplifications_max, it.imbalance)).collect();
    assert_eq!(costs, [(0, 0, 10, 2, 1.0), (3, 21, 0, 0, 1.0)]);
}

#[test]
fn migration_pays_for_the_whole_ehe() {
    // It goes to B in round 1 and back in round 3. Each time it has two rounds (8), three entries
    // (12), two atoms (12) and one negation (1).
    let (metrics, ledger) = measure("migr");
    let expected = [(Some(1), [1, 33, 2, 2]), (Some(0), [0, 0, 4, 0]), (Some(1), [1, 33, 2, 2]), (None, [0, 0, 2, 0])];
    assert_eq!(rounds(&ledger), expected);
    assert_eq!(values(&metrics), [4.0, 2.0 / 3.0, 1.0, 0.5, 16.5, 33.0, 2.0, 1.0, 0.5, 33.0]);
}

#[test]
fn choreography_shares_the_work_and_ends_with_a_kill() {
    // The root does what the main monitor did, and m1 evaluates two entries a round.
    let (metrics, ledger) = measure("chor");
    let expected = [(Some(1), [1, 9, 4, 2]), (Some(0), [1, 9, 6, 0]), (Some(1), [1, 9, 4, 2]), (None, [1, 4, 2, 0])];
    assert_eq!(rounds(&ledger), expected);
    assert_eq!((metrics.messages_per_round, metrics.bytes_per_message), (1.0, 31.0 / 4.0));
    let imbalances = [0.0, 2.0 / 36.0, 0.0, 0.5];
    assert!(ledger.rounds().zip(imbalances).all(|(round, expected)| (round.cost.imbalance - expected).abs() < 1e-12));
    assert!((metrics.convergence - imbalances.iter().sum::<f64>() / 4.0).abs() < 1e-12);
}

#[test]
fn a_state_that_is_never_known_waits_to_the_end_of_the_run() {
    let metrics = support::outcome("a | b", "F(a & b)", "00 1? 00 00", "orch").metrics;
    assert_eq!((metrics.rounds, metrics.delay_max, metrics.delay_mean), (5, 3, (3.0 + 2.0 + 1.0) / 4.0));
}
