//! A Mosquitto broker on a free loopback port. The command line's tests include this file too.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, bail};

/// With Nagle's algorithm, the broker would hold small messages back.
pub const QUICK: &str = "allow_anonymous true\nset_tcp_nodelay true";

/// It stops when it is dropped.
pub struct Mosquitto {
    pub port: u16,
    command: Command,
    process: Option<Child>,
}

impl Mosquitto {
    /// Runs `program`, with a file of `settings` that it writes in `folder`.
    pub fn launch(program: &Path, folder: &Path, settings: &str) -> Result<Self> {
        let file = folder.join("mosquitto.conf");
        // Another program may take the port between the two.
        for _ in 0..5 {
            let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
            // Started by root, it would otherwise become a user who cannot read `folder`.
            fs::write(&file, format!("user root\nlistener {port} 127.0.0.1\n{settings}\n"))?;
            let mut command = Command::new(program);
            command.arg("-c").arg(&file).stdout(Stdio::null()).stderr(Stdio::null());
            let mut broker = Self { port, command, process: None };
            if broker.start()? {
                return Ok(broker);
            }
        }
        bail!("`{} -c {}` ends at once", program.display(), file.display())
    }

    /// Waits until it listens. False if it ends instead.
    pub fn start(&mut self) -> Result<bool> {
        let process = self.process.insert(self.command.spawn().context("cannot start Mosquitto")?);
        loop {
            thread::sleep(Duration::from_millis(20));
            let listens = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).is_ok();
            match process.try_wait()? {
                Some(_) => return Ok(false),
                None if listens => return Ok(true),
                None => {}
            }
        }
    }

    /// Kills it, with all that it holds.
    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            let _ = process.kill().and_then(|()| process.wait());
        }
    }

    pub fn url(&self) -> String {
        format!("mqtt://127.0.0.1:{}", self.port)
    }
}

impl Drop for Mosquitto {
    fn drop(&mut self) {
        self.stop();
    }
}
