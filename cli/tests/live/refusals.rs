//! Whom a node refuses, and who may refuse it.

use std::fs;
use std::process::Command;

use crate::stage::{Process, Stage, all_say, mosquitto};

const PASSWORD: &str = "correct-horse";

#[test]
#[ignore = "needs Mosquitto"]
fn nodes_that_differ_refuse_each_other() {
    let stage = Stage::new();
    stage.write("formula.toml", "version = 1\nformula = 'F(a | b)'\n[components]\nA = ['a']\nB = ['b']\n");
    stage.write("system.toml", "version = 1\nformula = 'F(a & b)'\n[components]\nA = ['b']\nB = ['a']\n");
    for (component, arguments, words) in [
        ("B", "formula.toml", "its specification differs"),
        ("B", "system.toml", "its components differ"),
        ("B", "pair.toml -a migr", "its algorithm differs"),
        ("B", "pair.toml --delay 2", "the settings of its algorithm or network differ"),
        ("A", "pair.toml", "another node has the same component"),
    ] {
        let (first, second) = (stage.node("A", "pair.toml"), stage.node(component, arguments));
        first.fails_with(&format!("refused the node of {component}: {words}"));
        second.fails_with(&format!("refused the node of A: {words}"));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_node_that_comes_in_mid_run_is_turned_away_and_the_run_goes_on() {
    let stage = Stage::new();
    let (spy, mut nodes) = (stage.spy(), stage.nodes(&["A", "B"], "pair.toml --trace -"));
    nodes.iter_mut().for_each(|node| node.feed("a,b\n0,0\n"));
    spy.find("/status", |status| status["round"] == 2);
    stage.node("B", "pair.toml").fails_with("it is in another run with this id");
    nodes.iter_mut().for_each(|node| node.feed("1,1\n0,0\n"));
    stage.write("trace.csv", "a,b\n0,0\n1,1\n0,0\n");
    all_say(nodes, &stage.simulated("pair.toml -t trace.csv"));
}

#[test]
#[ignore = "needs Mosquitto"]
fn tls_and_passwords_let_in_whom_they_should_and_no_password_is_printed() {
    let folder = tempfile::tempdir().unwrap();
    let [certificate, key, passwords] = ["broker.pem", "key.pem", "passwords"].map(|name| folder.path().join(name));
    let identity = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    fs::write(&certificate, identity.cert.pem()).unwrap();
    fs::write(&key, identity.signing_key.serialize_pem()).unwrap();
    let beside = mosquitto().with_file_name("mosquitto_passwd");
    let mut hasher = Command::new(if beside.is_file() { beside } else { "mosquitto_passwd".into() });
    assert!(hasher.args(["-b", "-c"]).arg(&passwords).args(["ada", PASSWORD]).status().unwrap().success());
    let [certificate, key, passwords] = [&certificate, &key, &passwords].map(|path| path.display());
    let stage = Stage::with(folder, &format!("certfile {certificate}\nkeyfile {key}\npassword_file {passwords}"));
    stage.write("right", &format!("{PASSWORD}\r\n"));
    stage.write("wrong", &format!("{PASSWORD}-battery\n"));
    stage.write("stranger.pem", &rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap().cert.pem());
    stage.write("trace.csv", "a,b\n1,1\n");

    let usual = format!("pair.toml -t trace.csv --user ada --broker mqtts://127.0.0.1:{}", stage.broker.port);
    let mut by_variable = stage.command(&format!("node -c A --run test --json {usual} --ca-file broker.pem"));
    let by_variable = Process::start(by_variable.env("HORAE_MQTT_PASSWORD", PASSWORD));
    let by_file = stage.node("B", &format!("{usual} --ca-file broker.pem --password-file right"));
    all_say(vec![by_variable, by_file], &stage.simulated("pair.toml -t trace.csv"));

    for (arguments, words) in [
        (format!("{usual} --ca-file broker.pem --password-file wrong"), "refuses this user name or password"),
        (format!("{usual} --ca-file stranger.pem --password-file right"), "TLS with the broker"),
        (format!("pair.toml --broker mqtts://ada:{PASSWORD}@127.0.0.1:{}", stage.broker.port), "not in the URL"),
    ] {
        assert!(!stage.node("A", &arguments).fails_with(words).contains(PASSWORD));
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn bad_arguments_are_explained() {
    let stage = Stage::new();
    for (component, arguments, words) in [
        ("C", "pair.toml", "there is no component C; the system has A, B"),
        ("A", "pair.toml --run a/b", "an id is 1 to 64"),
        ("A", "pair.toml --topic doors/#", "with no `+` or `#`"),
        ("A", "pair.toml --topic $share/group/door", "can give rounds to another subscriber"),
        ("A", "pair.toml --trace nowhere.csv", "cannot read nowhere.csv"),
        ("A", "pair.toml --record nowhere/run.toml", "cannot write nowhere/run.toml"),
        ("A", "pair.toml --generator random,round=3", "unknown field `round`"),
        ("A", "pair.toml --generator random,only=b", "b is not a proposition of this node"),
    ] {
        stage.node(component, arguments).fails_with(words);
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn nodes_of_two_deployments_do_not_mix_their_traces() {
    let stage = Stage::new();
    let spy = stage.spy();
    let nodes = [("A", "1,0"), ("B", "0,1")].map(|(component, row)| {
        stage.write("trace.csv", &format!("a,b\n{row}\n"));
        let deploy = format!("deploy pair.toml -t trace.csv --broker {} --run test", stage.broker.url());
        assert_eq!(stage.horae(&deploy).end().status, Some(0));
        let node = stage.node(component, "");
        spy.find("/status", |status| status["components"][0] == component);
        node
    });
    nodes.into_iter().for_each(|node| _ = node.fails_with("another `horae deploy`"));
}
