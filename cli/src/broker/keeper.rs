//! The task that drives a link's connection, makes it again, and knows when to give up.

use std::time::Duration;

use anyhow::{Error, Result, anyhow, bail};
use rumqttc::{
    AsyncClient, ConnectionError, Event, EventLoop, Outgoing, Packet, QoS, SubscribeFilter, SubscribeReasonCode,
};
use tokio::sync::mpsc::Sender;
use tokio::time::{Instant, sleep};

use super::{Address, News, causes, limits};
use crate::tell;

const RETRY: Duration = Duration::from_millis(100);
/// How long one attempt to connect may take.
const ATTEMPT: Duration = Duration::from_secs(5);
/// A connection on which nothing comes after this long has not come back.
const STEADY: Duration = Duration::from_secs(1);

pub enum Signal {
    News(News),
    Acknowledged,
    Lost,
    Failed(Error),
}

pub struct Patience {
    /// How long the link may be down or flapping, and how long one packet may take to leave.
    pub timeout: Duration,
    /// How many pings in a row may have no answer. An answer waits behind a large message.
    pub pings: u32,
}

pub struct Keeper {
    pub address: Address,
    pub client: AsyncClient,
    pub topics: Vec<String>,
    pub patience: Patience,
    pub signals: Sender<Signal>,
}

/// A connection that the broker has accepted.
struct Connection {
    since: Instant,
    heard: Instant,
    /// Those since the broker was last heard.
    pings: u32,
    has_answered_a_ping: bool,
}

impl Connection {
    fn new() -> Self {
        Self { since: Instant::now(), heard: Instant::now(), pings: 0, has_answered_a_ping: false }
    }

    fn note(&mut self, event: &Event) {
        match event {
            Event::Incoming(packet) => {
                (self.heard, self.pings) = (Instant::now(), 0);
                self.has_answered_a_ping |= matches!(packet, Packet::PingResp);
            }
            Event::Outgoing(Outgoing::PingReq) => self.pings += 1,
            Event::Outgoing(_) => {}
        }
    }

    /// Whether it was of use before `error` ended it. If not, the next is likely to end in the same way.
    fn has_worked(&self, error: &ConnectionError) -> bool {
        self.has_answered_a_ping || (!causes::is_silence(error) && self.heard - self.since > STEADY)
    }
}

impl Keeper {
    pub async fn keep(self, events: EventLoop) {
        if let Err(error) = self.drive(events).await {
            let _ = self.signals.send(Signal::Failed(error)).await;
        }
    }

    async fn drive(&self, mut events: EventLoop) -> Result<()> {
        // Since when the link has been down or flapping.
        let mut trouble = Instant::now();
        let (mut connection, mut was_up) = (None::<Connection>, false);
        loop {
            // The library has one limit for connecting and for writing, and gives up at the first ping with no answer.
            let limit = if connection.is_some() { self.patience.timeout } else { self.patience.timeout.min(ATTEMPT) };
            events.network_options.set_connection_timeout(limit.as_secs());
            events.state.await_pingresp = connection.as_ref().is_some_and(|it| it.pings >= self.patience.pings);

            let event = events.poll().await;
            connection.iter_mut().zip(&event).for_each(|(connection, event)| connection.note(event));
            let signals = match event {
                Ok(Event::Incoming(Packet::ConnAck(answer))) => {
                    connection = Some(Connection::new());
                    let resumed = was_up.then_some(News::Resumed { has_session: answer.session_present });
                    [resumed.map(Signal::News), self.subscribe().await.map(Signal::News)]
                }
                Ok(Event::Incoming(Packet::SubAck(answer))) => {
                    self.check_grants(&answer.return_codes)?;
                    [Some(Signal::News(News::Connected)), None]
                }
                Ok(Event::Incoming(Packet::Publish(message))) => [Some(Signal::News(News::Message(message))), None],
                Ok(Event::Incoming(Packet::PubAck(_))) => [Some(Signal::Acknowledged), None],
                Ok(Event::Outgoing(Outgoing::Disconnect)) => return Ok(()),
                Ok(_) => continue,
                Err(error) => {
                    self.weigh(&error, connection.take(), &mut trouble, &mut events).await?;
                    [Some(Signal::Lost), None]
                }
            };
            for signal in signals.into_iter().flatten() {
                was_up |= matches!(signal, Signal::News(_));
                if self.signals.send(signal).await.is_err() {
                    return Ok(());
                }
            }
            if connection.is_none() {
                sleep(RETRY).await;
            }
        }
    }

    /// With no topics, the link is up at once.
    async fn subscribe(&self) -> Option<News> {
        if self.topics.is_empty() {
            return Some(News::Connected);
        }
        let filters = self.topics.iter().map(|it| SubscribeFilter::new(it.clone(), QoS::AtLeastOnce));
        let _ = self.client.subscribe_many(filters).await;
        None
    }

    fn check_grants(&self, grants: &[SubscribeReasonCode]) -> Result<()> {
        let address = &self.address;
        self.topics.iter().zip(grants).try_for_each(|(topic, grant)| match grant {
            SubscribeReasonCode::Failure => Err(anyhow!("the broker {address} forbids reading {topic}")),
            SubscribeReasonCode::Success(QoS::AtMostOnce) => Err(anyhow!("the broker {address} {}", limits::NO_QOS_1)),
            SubscribeReasonCode::Success(_) => Ok(()),
        })
    }

    /// Fails unless it is worth connecting again after `error`, which has `ended` a connection or an attempt at one.
    async fn weigh(
        &self,
        error: &ConnectionError,
        ended: Option<Connection>,
        trouble: &mut Instant,
        events: &mut EventLoop,
    ) -> Result<()> {
        let (address, unconfirmed) = (&self.address, std::mem::take(&mut events.pending));
        if let Some(refusal) = causes::refusal(error, address) {
            bail!(refusal);
        }
        let (cause, is_silence) = (causes::in_words(error), causes::is_silence(error));
        let has_worked = ended.as_ref().is_some_and(|it| it.has_worked(error));
        if has_worked {
            *trouble = Instant::now();
        } else if ended.is_some()
            && !is_silence
            && let Some(limit) = limits::exceeded(&events.mqtt_options, &unconfirmed).await
        {
            bail!("the broker {address} {limit}");
        }
        let waited = trouble.elapsed();
        match ended {
            None if waited < self.patience.timeout => {}
            Some(_) if waited < self.patience.timeout => {
                tell("warning", &format!("the connection to {address} is lost: {cause}; connecting again"));
            }
            None => bail!("the broker {address} has been out of reach for {} s: {cause}", waited.as_secs()),
            Some(Connection { heard, .. }) if is_silence => bail!(
                "no whole message has come from the broker {address} for {} s\n\
                 help: if a large one is on its way over a slow link, raise --timeout",
                heard.elapsed().as_secs()
            ),
            Some(_) => bail!(
                "the broker {address} keeps closing the connection, and has for {} s; its log may say why",
                waited.as_secs()
            ),
        }
        Ok(())
    }
}
