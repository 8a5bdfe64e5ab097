//! What the network and the other processes may do to a run.

use std::collections::HashSet;
use std::thread;

use serde_json::{Value, json};

use crate::cable::Cable;
use crate::stage::{CHIRON, Process, Stage, all_say};

const CHOR: &str = "chiron-15b -a chor";

/// Chiron's nodes, of which Main reads its input. It gets the rows that are returned only from the test.
fn held_run(stage: &Stage, main: &str) -> (Vec<Process>, Vec<String>) {
    let trace = stage.horae("generate chiron").end().out;
    let mut nodes = vec![stage.node("Main", &format!("{CHOR} --trace - {main}"))];
    nodes.extend(stage.nodes(&CHIRON[..3], CHOR));
    (nodes, trace.split_inclusive('\n').map(str::to_owned).collect())
}

#[test]
#[ignore = "needs Mosquitto"]
fn doubled_and_replayed_messages_change_nothing() {
    let stage = Stage::new();
    let spy = stage.spy();
    thread::spawn(move || {
        let (mut seen, mut earlier) = (HashSet::new(), Vec::new());
        for message in spy.heard.iter().filter(|message| seen.insert(message.payload.clone())) {
            earlier.push(message);
            for again in [&earlier[earlier.len() - 1], &earlier[earlier.len() / 2]] {
                let _ = spy.client.publish(&again.topic, again.qos, false, again.payload.clone());
            }
        }
    });
    for algorithm in ["migrr", "chor"] {
        let arguments = format!("chiron-15b -a {algorithm}");
        all_say(stage.nodes(&CHIRON, &format!("{arguments} --run {algorithm}")), &stage.simulated(&arguments));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn restarts_of_the_broker_in_mid_run_lose_nothing() {
    let mut stage = Stage::new();
    let (mut nodes, rows) = held_run(&stage, "");
    for (part, round) in [(&rows[..100], 50), (&rows[100..200], 150)] {
        let spy = stage.spy();
        nodes[0].feed(&part.concat());
        spy.wait_for_round(round);
        stage.broker.stop();
        nodes.iter_mut().for_each(|node| node.wait_for("connecting again"));
        assert!(stage.broker.start().unwrap());
    }
    nodes[0].feed(&rows[200..].concat());
    all_say(nodes, &stage.simulated(CHOR));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_cut_connection_loses_nothing() {
    let stage = Stage::new();
    let (cable, spy) = (Cable::to(&stage.broker), stage.spy());
    let (mut nodes, rows) = held_run(&stage, &format!("--broker {}", cable.url));
    nodes[0].feed(&rows[..100].concat());
    spy.wait_for_round(50);
    cable.cut();
    nodes[0].wait_for("connecting again");
    nodes[0].feed(&rows[100..].concat());
    cable.mend();
    all_say(nodes, &stage.simulated(CHOR));
}

#[test]
#[ignore = "needs Mosquitto"]
fn malformed_oversized_and_impossible_messages_are_reported_and_ignored() {
    let stage = Stage::new();
    let spy = stage.spy();
    let (mut nodes, rows) = held_run(&stage, "");
    nodes[0].feed(&rows[..10].concat());
    // The Dispatcher waits for Main in this round, and so does Artist1, which is sent all of these.
    let turn = spy.find("/turn/0", |turn| turn["round"] == 10);
    let changed = |changes: Value| {
        let mut turn = turn.clone();
        turn.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        turn.to_string().into_bytes()
    };
    let lie = json!([{"reported": {"by": 0, "verdict": "false"}}]);
    for (topic, payload, cause) in [
        ("status", b"\xff\x1b[2J".to_vec(), "expected value"),
        ("status", br#"{"version": 1}"#.to_vec(), "missing field"),
        ("turn/0", vec![b' '; 5 << 20], "the limit is 4194304"),
        ("turn/0", changed(json!({"version": 2})), "version 2 of the protocol"),
        ("turn/0", changed(json!({"round": 99})), "it is of round 99"),
        ("turn/0", changed(json!({"round": 11, "deeds": lie})), "no monitor of its node can have done"),
    ] {
        spy.publish(&format!("horae/test/{topic}"), payload);
        nodes[2].wait_for(cause);
    }
    nodes[0].feed(&rows[10..].concat());
    all_say(nodes, &stage.simulated(CHOR));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_node_that_falls_silent_is_named_and_nobody_gives_a_verdict() {
    let stage = Stage::new();
    let (spy, mut a) = (stage.spy(), stage.node("A", "pair.toml --trace -"));
    spy.find("/status", |_| true);
    let mut b = stage.node("B", "pair.toml --trace - --timeout 3 --record run.toml");
    a.feed("a\n0\n0\n");
    b.feed("b\n1\n1\n1\n");
    spy.wait_for_round(3);
    drop(a);
    b.fails_with("the node of A has been silent for 3 s, in round 3");
    assert_eq!(stage.simulated("run.toml -a central")["metrics"]["rounds"], 2);
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_node_that_never_comes_and_a_broker_that_never_answers_are_named() {
    let mut stage = Stage::new();
    stage.node("Main -c Artist1", "chiron-1 --timeout 2").fails_with("no node of Dispatcher, Artist2 has joined");
    stage.broker.stop();
    stage.node("Main", "chiron-1 --timeout 1").fails_with(&format!("{} has been out of reach", stage.broker.url()));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_node_that_crashed_before_the_start_is_replaced() {
    let stage = Stage::new();
    let spy = stage.spy();
    let (first, crashing) = (stage.node("Main", CHOR), stage.node("Artist1", CHOR));
    // Main asks for the turn of a node that it knows.
    spy.find("/status", |status| status["components"] == json!(["Main"]) && status["lacks"] != json!([]));
    drop(crashing);
    spy.settle();
    let second = stage.node("Artist1", CHOR);
    let mut nodes = stage.nodes(&["Dispatcher", "Artist2"], CHOR);
    nodes.extend([first, second]);
    all_say(nodes, &stage.simulated(CHOR));
}

#[cfg(unix)]
#[test]
#[ignore = "needs Mosquitto"]
fn a_node_that_is_told_to_stop_keeps_its_recording_and_tells_the_others() {
    let stage = Stage::new();
    let spy = stage.spy();
    let mut nodes =
        [("A", "--record run.toml"), ("B", "")].map(|it| stage.node(it.0, &format!("pair.toml -t - {}", it.1)));
    nodes.iter_mut().for_each(|node| node.feed("a,b\n1,0\n0,1\n"));
    spy.find("/status", |status| status["components"][0] == "A" && status["round"] == 3);
    let [a, b] = nodes;
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill {}", a.child.id())]).status().unwrap().success()
    );
    a.fails_with("interrupted");
    b.fails_with("the node of A has failed: interrupted");
    assert_eq!(stage.simulated("run.toml -a central")["metrics"]["rounds"], 2);
}
