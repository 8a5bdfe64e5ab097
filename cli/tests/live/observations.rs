//! Where a node's observations come from.

use serde_json::json;

use crate::cable::Cable;
use crate::stage::{Stage, all_say};

#[test]
#[ignore = "needs Mosquitto"]
fn a_node_reads_its_own_columns_alone() {
    let stage = Stage::new();
    stage.write("true.csv", "A.a,B.b\n1,0\n0,1\n1,1\n");
    stage.write("of-a.csv", "A.a,B.b\n1,1\n0,nonsense\n1,0\n");
    stage.write("of-b.csv", "A.a,B.b\n1,0\n1,1\n0,1\n");
    let nodes =
        [("A", "of-a.csv"), ("B", "of-b.csv")].map(|(name, file)| stage.node(name, &format!("-f F(a&b) -t {file}")));
    all_say(nodes.into(), &stage.simulated("-f F(a&b) -t true.csv"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_verdict_comes_while_standard_input_is_open() {
    let stage = Stage::new();
    let mut nodes = stage.nodes(&["A", "B"], "pair.toml --trace -");
    nodes[0].feed("a\n1\n1\n0\n");
    nodes[1].feed("{\"b\": false}\n{\"b\": true}\n{\"b\": false}\n");
    stage.write("trace.csv", "a,b\n1,0\n1,1\n0,0\n");
    all_say(nodes, &stage.simulated("pair.toml -t trace.csv"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_component_whose_stream_has_ended_is_unobserved_while_the_others_go_on() {
    let stage = Stage::new();
    stage.write("whole.csv", "a,b\n1,0\n?,1\n?,1\n");
    let mut a = stage.node("A", "pair.toml --trace -");
    a.feed("a\n1\n");
    a.close_input();
    all_say(vec![a, stage.node("B", "pair.toml -t whole.csv")], &stage.simulated("pair.toml -t whole.csv"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_file_a_topic_and_a_generator_are_joined_round_by_round() {
    let stage = Stage::new();
    stage.write(
        "three.toml",
        "version = 1\nformula = 'F(x & y & z & b)'\n[components]\nA = ['x', 'y', 'z']\nB = ['b']\n",
    );
    stage.write("x.csv", "x,b\n1,1\n0,1\n1,1\n1,1\n1,1\n");
    // With this seed, z holds throughout.
    let mut a = stage.node("A", "three.toml -t x.csv --topic door --generator random,distribution=beta2,seed=1,only=z");
    let (b, spy) = (stage.node("B", "three.toml -t x.csv"), stage.spy());
    a.wait_for("listening to door");
    // Out of order, doubled, and one with no number.
    let messages = [r#"{"round":2,"y":1}"#, r#"{"round":1,"A.y":false}"#, r#"{"round":2,"y":1}"#, r#"{"y":null}"#];
    messages.into_iter().chain([r#"{"y":true,"battery":80}"#, ""]).for_each(|message| spy.publish("door", message));
    stage.write("whole.csv", "x,y,z,b\n1,0,1,1\n0,1,1,1\n1,?,1,1\n1,1,1,1\n1,?,1,1\n");
    let expected = stage.simulated("three.toml -t whole.csv");
    assert_eq!(expected["round"], 5);
    all_say(vec![a, b], &expected);
}

#[test]
#[ignore = "needs Mosquitto"]
fn what_a_sensor_publishes_while_the_connection_is_cut_is_not_lost_and_nonsense_is_no_round() {
    let stage = Stage::new();
    let (cable, spy) = (Cable::to(&stage.broker), stage.spy());
    let mut node = stage.node("A -c B", &format!("pair.toml -a central --topic door --broker {}", cable.url));
    node.wait_for("listening to door");
    for (nonsense, cause) in
        [("open", "expected value"), (r#"{"a": 2}"#, "the value of a"), (r#"{"round": 0}"#, "its round is not")]
    {
        spy.publish("door", nonsense);
        node.wait_for(cause);
    }
    cable.cut();
    node.wait_for("connecting again");
    spy.publish("door", r#"{"round": 1, "a": 1, "b": 0}"#);
    spy.publish("door", r#"{"round": 2, "a": 1, "b": 1}"#);
    spy.settle();
    cable.mend();
    let outcome = node.outcome();
    assert_eq!((&outcome["verdict"], &outcome["round"]), (&json!("true"), &json!(2)));
}

#[test]
#[ignore = "needs Mosquitto"]
fn bad_observations_end_the_run_on_every_node_with_their_place() {
    let stage = Stage::new();
    stage.write("good.csv", "a,b\n0,0\n0,0\n");
    stage.write("bad.csv", "a\n0\nmaybe\n");
    stage.write("other.csv", "a\n0\n1\n");
    stage.write("b.csv", "b\n0\n0\n");
    for (streams, words) in [
        ("-t bad.csv", "bad.csv, line 3"),
        ("-t good.csv -t other.csv", "two streams disagree on a in round 2"),
        ("-t b.csv", "no stream has a column for proposition a"),
    ] {
        let (a, b) = (stage.node("A", &format!("pair.toml {streams}")), stage.node("B", "pair.toml -t good.csv"));
        a.fails_with(words);
        assert!(b.fails_with("the node of A has failed").contains(words));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_message_on_a_shared_topic_is_a_round_for_every_node() {
    let stage = Stage::new();
    let (spy, mut nodes) = (stage.spy(), stage.nodes(&["A", "B"], "pair.toml --topic hall"));
    nodes.iter_mut().for_each(|node| node.wait_for("listening"));
    [r#"{"a": 1}"#, r#"{"b": 1}"#, r#"{"round": 4, "a": 0}"#, ""].into_iter().for_each(|it| spy.publish("hall", it));
    nodes[0].wait_for("1 of its rounds never came");
    stage.write("whole.csv", "a,b\n1,?\n?,1\n?,?\n0,?\n");
    all_say(nodes, &stage.simulated("pair.toml -t whole.csv"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn once_the_broker_may_have_lost_observations_only_numbered_ones_are_taken() {
    let mut stage = Stage::new();
    let mut nodes = ["numbered", "bare"].map(|it| stage.node("A -c B", &format!("pair.toml --topic {it} --run {it}")));
    nodes.iter_mut().for_each(|node| node.wait_for("listening"));
    stage.broker.stop();
    assert!(stage.broker.start().unwrap());
    nodes.iter_mut().for_each(|node| node.wait_for("has not kept what came"));
    let (spy, [numbered, bare]) = (stage.spy(), nodes);
    spy.publish("bare", r#"{"a": 1, "b": 1}"#);
    spy.publish("numbered", r#"{"round": 1, "a": 1, "b": 1}"#);
    spy.publish("numbered", "");
    bare.fails_with("has no `round` to place it by");
    assert_eq!(numbered.outcome()["verdict"], "true");
}
