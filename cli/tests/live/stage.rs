//! A broker, the nodes on it, and what the tests meddle with.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use rumqttc::{Client, Event, MqttOptions, Packet, Publish, QoS};
use serde_json::Value;
use tempfile::TempDir;

use crate::mosquitto::{Mosquitto, QUICK};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub const CHIRON: [&str; 4] = ["Dispatcher", "Artist1", "Artist2", "Main"];

/// `F(a & b)`, with `a` on A and `b` on B. It is in every stage's folder as `pair.toml`.
const PAIR: &str = "version = 1\nformula = 'F(a & b)'\n[components]\nA = ['a']\nB = ['b']\n";

pub fn mosquitto() -> PathBuf {
    env::var_os("HORAE_MOSQUITTO").unwrap_or("mosquitto".into()).into()
}

pub struct Stage {
    pub broker: Mosquitto,
    pub folder: TempDir,
}

impl Stage {
    pub fn new() -> Self {
        Self::with(tempfile::tempdir().unwrap(), QUICK)
    }

    pub fn with(folder: TempDir, settings: &str) -> Self {
        let stage = Self { broker: Mosquitto::launch(&mosquitto(), folder.path(), settings).unwrap(), folder };
        stage.write("pair.toml", PAIR);
        stage
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    /// `horae` with `arguments`, which spaces separate.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_horae"));
        command.args(arguments.split_whitespace()).current_dir(&self.folder).env_remove("HORAE_MQTT_PASSWORD");
        command
    }

    pub fn horae(&self, arguments: &str) -> Process {
        Process::start(&mut self.command(arguments))
    }

    /// What `horae run` says.
    pub fn simulated(&self, arguments: &str) -> Value {
        self.horae(&format!("run {arguments} --json")).outcome()
    }

    /// A node of the run `test`, unless `arguments` name another run or broker.
    pub fn node(&self, component: &str, arguments: &str) -> Process {
        let usual = [("--run", "test".to_owned()), ("--broker", self.broker.url())];
        let usual =
            usual.map(|(flag, value)| if arguments.contains(flag) { String::new() } else { format!("{flag} {value}") });
        self.horae(&format!("node --json --component {component} {arguments} {}", usual.join(" ")))
    }

    /// A `deploy` for the run `test`.
    pub fn deploy(&self, arguments: &str, broker: &str) -> Process {
        self.horae(&format!("deploy {arguments} --broker {broker} --run test"))
    }

    pub fn nodes(&self, components: &[&str], arguments: &str) -> Vec<Process> {
        components.iter().map(|component| self.node(component, arguments)).collect()
    }

    /// A client that hears all that is published from now on, and what is retained.
    pub fn spy(&self) -> Spy {
        let mut options = MqttOptions::new("", "127.0.0.1", self.broker.port);
        options.set_max_packet_size(1 << 24, 1 << 24);
        let ((client, mut connection), (sender, heard)) = (Client::new(options, 64), channel());
        client.subscribe("#", QoS::AtLeastOnce).unwrap();
        connection.iter().find(|event| matches!(event.as_ref().unwrap(), Event::Incoming(Packet::SubAck(_))));
        thread::spawn(move || {
            for event in connection.iter().map_while(Result::ok) {
                if let Event::Incoming(Packet::Publish(message)) = event {
                    let _ = sender.send(message);
                }
            }
        });
        Spy { client, heard }
    }
}

pub fn all_say(nodes: Vec<Process>, expected: &Value) {
    nodes.into_iter().for_each(|node| assert_eq!(&node.outcome(), expected));
}

/// It is killed when it is dropped.
pub struct Process {
    pub child: Child,
    error_lines: Receiver<String>,
    errors: String,
}

pub struct Ending {
    pub status: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, error_lines)) = (BufReader::new(child.stderr.take().unwrap()).lines(), channel());
        thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self { child, error_lines, errors: String::new() }
    }

    pub fn feed(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn close_input(&mut self) {
        self.child.stdin = None;
    }

    /// Waits for a line with `words` on its standard error.
    pub fn wait_for(&mut self, words: &str) {
        loop {
            let line =
                self.error_lines.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("no `{words}` in {}", self.errors));
            self.errors += &(line.clone() + "\n");
            if line.contains(words) {
                return;
            }
        }
    }

    /// Waits for its end, with its input still open.
    pub fn end(mut self) -> Ending {
        let (mut pipe, (sender, out)) = (self.child.stdout.take().unwrap(), channel());
        thread::spawn(move || {
            let mut text = String::new();
            pipe.read_to_string(&mut text).map(|_| sender.send(text).is_ok())
        });
        let out = out
            .recv_timeout(PATIENCE)
            .unwrap_or_else(|_| panic!("it hangs: {:?}", Vec::from_iter(self.error_lines.try_iter())));
        let errors = self.error_lines.iter().fold(self.errors.clone(), |all, line| all + &line + "\n");
        Ending { status: self.child.wait().unwrap().code(), out, errors }
    }

    pub fn outcome(self) -> Value {
        let Ending { status, out, errors } = self.end();
        assert_eq!(status, Some(0), "{errors}");
        serde_json::from_str(&out).unwrap()
    }

    /// Its errors. It must have failed with `words` among them, and with no verdict.
    pub fn fails_with(self, words: &str) -> String {
        let Ending { status, out, errors } = self.end();
        assert_eq!((status, out.as_str()), (Some(2), ""), "{errors}");
        assert!(errors.contains(words), "no `{words}` in {errors}");
        errors
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub struct Spy {
    pub client: Client,
    pub heard: Receiver<Publish>,
}

impl Spy {
    pub fn publish(&self, topic: &str, payload: impl Into<Vec<u8>>) {
        self.client.publish(topic, QoS::AtLeastOnce, false, payload).unwrap();
    }

    pub fn next(&self) -> Publish {
        self.heard.recv_timeout(PATIENCE).unwrap()
    }

    /// The next JSON message whose topic has `words`, and that is `wanted`.
    pub fn find(&self, words: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        let messages = std::iter::repeat_with(|| self.next()).filter(|message| message.topic.contains(words));
        messages.filter_map(|message| serde_json::from_slice(&message.payload).ok()).find(wanted).unwrap()
    }

    /// Waits until some node has played `round`, and returns its turn.
    pub fn wait_for_round(&self, round: u64) -> Value {
        self.find("/turn/", |turn| turn["round"].as_u64() >= Some(round))
    }

    /// Waits until the broker has passed on all that this has published, and returns what it heard meanwhile.
    pub fn settle(&self) -> Vec<Publish> {
        self.publish("settled", "");
        std::iter::repeat_with(|| self.next()).take_while(|message| message.topic != "settled").collect()
    }
}
