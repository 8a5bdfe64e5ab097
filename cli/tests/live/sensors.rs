//! What a sensor may send, and what is done when some of it is lost.

use rumqttc::QoS;
use serde_json::json;

use crate::cable::Cable;
use crate::stage::{Ending, Process, Spy, Stage};

/// A node that monitors `G a` on the topic `door`, and the sensor.
struct Door {
    node: Process,
    sensor: Spy,
    cable: Cable,
    _stage: Stage,
}

impl Door {
    fn new() -> Self {
        let stage = Stage::new();
        stage.write("always.toml", "version = 1\nformula = 'G a'\n[components]\nA = ['a']\n");
        let cable = Cable::to(&stage.broker);
        let mut node = stage.node("A", &format!("always.toml -a central --topic door --broker {}", cable.url));
        node.wait_for("listening to door");
        Self { node, sensor: stage.spy(), cable, _stage: stage }
    }

    fn send(self, qos: QoS, messages: &[impl AsRef<str>]) -> Self {
        messages.iter().for_each(|it| self.sensor.client.publish("door", qos, false, it.as_ref()).unwrap());
        self
    }

    fn says(self, messages: &[&str]) -> Self {
        self.send(QoS::AtLeastOnce, messages)
    }

    /// Cuts the node off once it has ended `round`, for as long as `meanwhile` takes.
    fn cut_after(mut self, round: u64, meanwhile: impl FnOnce(Self) -> Self) -> Self {
        self.sensor.find("/status", |status| status["round"] == round + 1);
        self.cable.cut();
        self.node.wait_for("connecting again");
        self = meanwhile(self);
        self.sensor.settle();
        self.cable.mend();
        self.sensor.find("/status", |_| true);
        self
    }
}

const HOLDS: &str = r#"{"a": 1}"#;

#[test]
#[ignore = "needs Mosquitto"]
fn a_sensor_may_spell_a_round_as_a_file_does() {
    let first = [r#"{"round": 1.0, "a": "Yes"}"#, r#"{"Round": "2", "a": "N/A"}"#];
    for last in [r#"{"a":0.0}"#, r#"{"round":3.0,"a":"off"}"#, r#"{"A":{"a":false}}"#, r#"{"a.A":"0"}"#] {
        let door = Door::new().says(&first).says(&[last, ""]);
        let outcome = door.node.outcome();
        assert_eq!((&outcome["verdict"], &outcome["round"]), (&json!("false"), &json!(3)), "{last}");
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_message_that_cannot_be_read_shifts_no_round() {
    for (unreadable, next) in [("{", HOLDS), (r#"{"a": 7}"#, HOLDS), (r#"{"a": 1, "A.a": 0}"#, HOLDS), ("{", "")] {
        let door = Door::new().says(&[HOLDS, unreadable, next]);
        door.node.fails_with("may be lost, as one could not be read");
    }
    let door = Door::new().says(&[HOLDS, "{", r#"{"round": 2, "a": 1}"#, r#"{"a": 0}"#]);
    assert_eq!(door.node.outcome()["round"], 3);
}

#[test]
#[ignore = "needs Mosquitto"]
fn unnumbered_messages_with_qos_0_do_not_outlast_a_cut() {
    for (next, words) in [
        (HOLDS, "they have QoS 0"),
        ("", "they have QoS 0"),
        (r#"{"round": 2, "end_of_stream": true}"#, "ends with round 2, but 1 have come"),
    ] {
        let door = Door::new().send(QoS::AtMostOnce, &[HOLDS]);
        let door = door.cut_after(1, |door| door.send(QoS::AtMostOnce, &[r#"{"a": 0}"#]));
        let door = door.send(QoS::AtMostOnce, &[next]);
        door.node.fails_with(words);
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn unnumbered_messages_with_qos_1_outlast_a_cut() {
    let door = Door::new().says(&[HOLDS]).cut_after(1, |door| door.says(&[HOLDS])).says(&[r#"{"a": 0}"#]);
    assert_eq!(door.node.outcome()["round"], 3);
}

#[test]
#[ignore = "needs Mosquitto"]
fn rounds_that_overflow_the_brokers_queue_are_warned_of() {
    let rounds: Vec<_> = (1..=1100).map(|round| json!({"round": round, "a": 1}).to_string()).collect();
    for (end, words) in
        [(r#"{"round": 1100, "end_of_stream": true}"#, "of its rounds never came"), ("", "its last rounds may be lost")]
    {
        // In parts, or the sensor's own queue would overflow with what it hears.
        let burst = |door: Door| {
            let send = |door: Door, part| {
                let door = door.send(QoS::AtLeastOnce, part);
                door.sensor.settle();
                door
            };
            rounds.chunks(100).fold(door, send)
        };
        let door = Door::new().cut_after(0, burst);
        door.sensor.find("/status", |status| status["round"].as_u64() > Some(900));
        let door = door.says(&[end]);
        let Ending { status, out, errors } = door.node.end();
        assert!(status == Some(0) && errors.contains(words), "{errors}");
        assert_eq!(out.contains(r#""rounds":1100"#), !end.is_empty(), "{out}");
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_last_round_may_mark_the_end_but_no_earlier_one() {
    let door = Door::new().says(&[HOLDS, r#"{"round": 2, "a": 1, "end_of_stream": true}"#]);
    let Ending { out, errors, .. } = door.node.end();
    assert!(out.contains(r#""rounds":2"#) && !errors.contains("warning"), "{out}{errors}");
    let door = Door::new().says(&[r#"{"round": 2, "a": 1}"#, r#"{"round": 1, "end_of_stream": true}"#]);
    door.node.fails_with("ends with round 1, but round 2 has come");
}
