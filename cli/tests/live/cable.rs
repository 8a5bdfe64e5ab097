//! A way to the broker that can be cut, or be slow.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use crate::mosquitto::Mosquitto;

/// What a cable does with each connection in one direction, once that has carried `LARGE` bytes.
#[derive(Clone, Copy)]
pub enum Flow {
    Free,
    /// Holds the rest up for this long, as a slow link would.
    Delayed(Duration),
    Stuck,
    Closed,
}

const LARGE: u64 = 10_000;

impl Flow {
    fn carry(self, mut from: &TcpStream, mut to: &TcpStream) -> io::Result<()> {
        let (mut buffer, mut first) = ([0; 1024], from.take(LARGE));
        while let count @ 1.. = first.read(&mut buffer)? {
            to.write_all(&buffer[..count])?;
        }
        match self {
            _ if first.limit() > 0 => return Ok(()),
            Self::Free => {}
            Self::Delayed(delay) => thread::sleep(delay),
            Self::Stuck => return io::copy(&mut from, &mut io::sink()).map(drop),
            Self::Closed => return from.shutdown(Shutdown::Both),
        }
        io::copy(&mut from, &mut to).map(drop)
    }
}

pub struct Cable {
    pub url: String,
    /// None while it is cut.
    ends: Arc<Mutex<Option<Vec<TcpStream>>>>,
}

impl Cable {
    pub fn to(broker: &Mosquitto) -> Self {
        Self::with(broker, "127.0.0.1:0", Flow::Free, Flow::Free)
    }

    /// One that listens on `address`. The way `up` is that to the broker.
    pub fn with(broker: &Mosquitto, address: &str, up: Flow, down: Flow) -> Self {
        let (listener, port) = (TcpListener::bind(address).unwrap(), broker.port);
        let cable = Self {
            url: format!("mqtt://{}", listener.local_addr().unwrap()),
            ends: Arc::new(Mutex::new(Some(Vec::new()))),
        };
        let ends = cable.ends.clone();
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Some(ends) = &mut *ends.lock().unwrap() else { continue };
                let far = TcpStream::connect(("127.0.0.1", port)).unwrap();
                for (from, to, flow) in [(&near, &far, up), (&far, &near, down)] {
                    to.set_nodelay(true).unwrap();
                    let (from, to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                    thread::spawn(move || (flow.carry(&from, &to).is_ok(), to.shutdown(Shutdown::Write)));
                }
                ends.extend([near, far]);
            }
        });
        cable
    }

    pub fn cut(&self) {
        self.ends.lock().unwrap().take().into_iter().flatten().for_each(|end| _ = end.shutdown(Shutdown::Both));
    }

    pub fn mend(&self) {
        *self.ends.lock().unwrap() = Some(Vec::new());
    }
}
