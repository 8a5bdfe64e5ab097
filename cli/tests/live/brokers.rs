//! Brokers that are limited, far away or badly certified.

use std::fs;
use std::time::Duration;

use rcgen::{BasicConstraints, CertificateParams, IsCa, KeyPair};

use crate::cable::{Cable, Flow};
use crate::mosquitto::QUICK;
use crate::stage::Stage;

const LONG: &str = "pair.toml -t long.csv";

/// A stage with a broker that has `settings`, and with a trace that makes `LONG` a large scenario.
fn stage_with(settings: &str) -> Stage {
    let stage = Stage::with(tempfile::tempdir().unwrap(), &format!("{QUICK}\n{settings}"));
    stage.write("long.csv", &format!("a,b\n1,1\n{}", "0,1\n1,0\n".repeat(5000)));
    stage
}

/// A stage whose broker has a self-signed certificate for `host`, which `--ca-file broker.pem` trusts.
fn certified(host: &str, change: fn(&mut CertificateParams), edit: fn(String) -> String) -> Stage {
    let (folder, key) = (tempfile::tempdir().unwrap(), KeyPair::generate().unwrap());
    let mut parameters = CertificateParams::new([host.to_owned(), "a-broker-of-the-tests.invalid".to_owned()]).unwrap();
    change(&mut parameters);
    let [certificate, key_file, served] = ["broker.pem", "key.pem", "served.pem"].map(|name| folder.path().join(name));
    let pem = parameters.self_signed(&key).unwrap().pem();
    fs::write(certificate, &pem).unwrap();
    fs::write(&served, edit(pem)).unwrap();
    fs::write(&key_file, key.serialize_pem()).unwrap();
    Stage::with(folder, &format!("{QUICK}\ncertfile {}\nkeyfile {}", served.display(), key_file.display()))
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_scenario_that_the_broker_discards_is_not_deployed() {
    let list = tempfile::NamedTempFile::new().unwrap();
    fs::write(&list, "topic read horae/#\n").unwrap();
    for settings in [format!("acl_file {}", list.path().display()), "message_size_limit 200".to_owned()] {
        let stage = stage_with(&settings);
        stage.deploy(&format!("{LONG} --timeout 2"), &stage.broker.url()).fails_with("has not given it back in 2 s");
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_limit_for_which_a_broker_closes_the_connection_is_named() {
    for (settings, words, stops_a_node) in [
        ("max_packet_size 150", "takes packets of up to 150 bytes", true),
        ("max_qos 0", "allows only QoS 0", true),
        ("retain_available false", "retains no messages", false),
    ] {
        let stage = stage_with(settings);
        stage.deploy(LONG, &stage.broker.url()).fails_with(words);
        if stops_a_node {
            stage.node("A", LONG).fails_with(words);
        } else {
            assert_eq!(stage.node("A -c B", LONG).outcome()["verdict"], "true");
        }
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_scenario_arrives_though_pings_wait_behind_it() {
    let stage = stage_with("");
    // That is more than two pings.
    let slow = Flow::Delayed(Duration::from_millis(4500));
    let cable = Cable::with(&stage.broker, "127.0.0.1:0", slow, slow);
    let mut node = stage.node("A -c B", &format!("--timeout 11 --broker {}", cable.url));
    node.wait_for("waiting for `horae deploy");
    for process in [stage.deploy(&format!("{LONG} --timeout 11"), &cable.url), node] {
        let ending = process.end();
        assert!(ending.status == Some(0) && !ending.errors.contains("warning"), "{}", ending.errors);
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_scenario_that_cannot_get_through_ends_the_attempt() {
    let stage = stage_with("");
    assert_eq!(stage.deploy(LONG, &stage.broker.url()).end().status, Some(0));
    for (flow, words) in [(Flow::Stuck, "raise --timeout"), (Flow::Closed, "keeps closing the connection")] {
        let [up, down] = [(flow, Flow::Free), (Flow::Free, flow)]
            .map(|(up, down)| Cable::with(&stage.broker, "127.0.0.1:0", up, down));
        let node = stage.node("A", &format!("--timeout 2 --broker {}", down.url));
        stage.deploy(&format!("{LONG} --timeout 2"), &up.url).fails_with(words);
        node.fails_with(words);
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn tls_reaches_an_ipv6_address() {
    let stage = certified("::1", |_| {}, |pem| pem);
    let url = Cable::with(&stage.broker, "[::1]:0", Flow::Free, Flow::Free).url.replace("mqtt:", "mqtts:");
    let ending = stage.deploy("pair.toml --ca-file broker.pem", &url).end();
    assert_eq!(ending.status, Some(0), "{}", ending.errors);
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_certificate_that_is_refused_is_told_what_it_needs() {
    let host = "127.0.0.1";
    // The version is the 13th byte, which is at this place in Base64.
    let version_1 = |pem: String| pem.replacen("AwIBAg", "AwIBAA", 1);
    for (stage, words) in [
        (certified(host, |_| {}, version_1), "is not X.509 version 3"),
        (certified(host, |it| it.is_ca = IsCa::Ca(BasicConstraints::Unconstrained), |pem| pem), "with CA:FALSE"),
        (certified("elsewhere.invalid", |_| {}, |pem| pem), "is not for 127.0.0.1"),
        (certified(host, |it| it.not_after = rcgen::date_time_ymd(2001, 1, 1), |pem| pem), "has expired"),
    ] {
        let url = stage.broker.url().replace("mqtt:", "mqtts:");
        assert!(!stage.deploy("pair.toml --ca-file broker.pem", &url).fails_with(words).contains("--ca-file"));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_lost_connection_is_told_in_plain_words() {
    let mut stage = Stage::new();
    let mut node = stage.node("A", "--timeout 2");
    node.wait_for("waiting for `horae deploy");
    stage.broker.stop();
    let errors = node.fails_with("s: nothing listens on that port\n");
    assert!(errors.contains("is lost: the other end closed the connection; connecting again"), "{errors}");
}
