//! A connection to the broker that comes back when it is cut.
//!
//! What is published while it is down, or just before, may be lost. Whoever needs it asks again.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Context, Result};
use rumqttc::{AsyncClient, Event, MqttOptions, Outgoing, Publish, QoS};
use tokio::sync::mpsc::{Receiver, channel};
use tokio::time::timeout;

use super::Address;
use super::keeper::{Keeper, Patience, Signal};

/// How many messages may wait in each direction.
const QUEUE: usize = 1024;
/// How long closing waits for the broker.
const FAREWELL: Duration = Duration::from_secs(2);
/// How long a silence after an acknowledgement may be before it is taken for Nagle's algorithm.
const STALL: Duration = Duration::from_millis(2);

pub enum News {
    /// The link is up, for the first time or again, and its subscriptions stand.
    Connected,
    /// The broker answers again after a cut. This comes before any message of the new connection.
    Resumed {
        /// Whether the broker has kept the session, and with it what came meanwhile with QoS 1.
        has_session: bool,
    },
    Message(Publish),
}

pub struct Link {
    client: AsyncClient,
    options: MqttOptions,
    signals: Receiver<Signal>,
    /// What came during a flush.
    unread: VecDeque<News>,
    is_up: bool,
    unacknowledged: usize,
    /// Whether the last packet was the broker's acknowledgement, to which MQTT has no answer.
    owes_a_packet: bool,
    /// One that nobody reads.
    idle_topic: Option<String>,
}

impl Link {
    pub(super) fn open(address: Address, options: MqttOptions, topics: Vec<String>, patience: Patience) -> Self {
        let (client, mut events) = AsyncClient::new(options.clone(), QUEUE);
        events.network_options.set_tcp_nodelay(true);
        let ((sender, signals), idle_topic) = (channel(QUEUE), topics.first().map(|topic| format!("{topic}/idle")));
        let keeper = Keeper { address, client: client.clone(), topics, patience, signals: sender };
        tokio::spawn(keeper.keep(events));
        Self {
            client,
            options,
            signals,
            unread: VecDeque::new(),
            is_up: false,
            unacknowledged: 0,
            owes_a_packet: false,
            idle_topic,
        }
    }

    pub fn is_up(&self) -> bool {
        self.is_up
    }

    pub fn publish(&mut self, topic: &str, payload: Vec<u8>, retain: bool) {
        if self.is_up && self.client.try_publish(topic, QoS::AtLeastOnce, retain, payload).is_ok() {
            (self.unacknowledged, self.owes_a_packet) = (self.unacknowledged + 1, false);
        }
    }

    /// Fails if the broker refuses the link, or stays out of reach. Dropping it before it is ready loses nothing.
    pub async fn next(&mut self) -> Result<News> {
        if let Some(news) = self.unread.pop_front() {
            return Ok(news);
        }
        loop {
            if let Some(news) = self.receive().await? {
                return Ok(news);
            }
        }
    }

    async fn receive(&mut self) -> Result<Option<News>> {
        if self.owes_a_packet {
            if let Ok(signal) = timeout(STALL, self.signals.recv()).await {
                return self.take(signal);
            }
            self.nudge();
        }
        let signal = self.signals.recv().await;
        self.take(signal)
    }

    /// A broker with Nagle's algorithm holds its next message until TCP has acknowledged its last packet, which TCP
    /// puts off for 40 ms unless there is something to send. So this sends something that changes nothing.
    fn nudge(&mut self) {
        self.owes_a_packet = false;
        self.idle_topic.as_ref().map(|topic| self.client.try_publish(topic, QoS::AtMostOnce, false, []));
    }

    fn take(&mut self, signal: Option<Signal>) -> Result<Option<News>> {
        self.owes_a_packet = matches!(signal, Some(Signal::Acknowledged));
        match signal.context("the connection to the broker has ended")? {
            Signal::News(news) => {
                self.is_up |= matches!(news, News::Connected);
                return Ok(Some(news));
            }
            Signal::Acknowledged => self.unacknowledged = self.unacknowledged.saturating_sub(1),
            Signal::Lost => (self.is_up, self.unacknowledged) = (false, 0),
            Signal::Failed(error) => return Err(error),
        }
        Ok(None)
    }

    /// Waits until the broker has all that was published. False if the link went down first.
    pub async fn flush(&mut self) -> Result<bool> {
        while self.unacknowledged > 0 {
            let news = self.receive().await?;
            self.unread.extend(news);
        }
        Ok(self.is_up)
    }

    /// Leaves nothing of this link on the broker, if that can be reached.
    pub async fn close(mut self) {
        let farewell = async {
            self.flush().await.ok().filter(|&is_up| is_up)?;
            self.client.disconnect().await.ok()?;
            while self.signals.recv().await.is_some() {}
            // Only a clean session under the same id ends a lasting one.
            if !self.options.clean_session() {
                let (client, mut events) = AsyncClient::new(self.options.set_clean_session(true).clone(), 1);
                client.disconnect().await.ok()?;
                while events.poll().await.ok()? != Event::Outgoing(Outgoing::Disconnect) {}
            }
            Some(())
        };
        let _ = timeout(FAREWELL, farewell).await;
    }
}
