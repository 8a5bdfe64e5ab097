//! The limits of a broker. Under MQTT 3.1.1 it closes the connection of a client that passes one, and gives no reason.
//! It states them to a client of MQTT 5, so one is sent to ask.

use std::collections::VecDeque;
use std::time::Duration;

use rumqttc::v5::mqttbytes::v5::{ConnAckProperties, Packet};
use rumqttc::{MqttOptions, Publish, Request, v5};
use tokio::time::timeout;

use super::client_id;

pub const NO_QOS_1: &str = "allows only QoS 0, and Horae needs QoS 1; in Mosquitto, raise `max_qos`";
const NO_RETAINING: &str = "retains no messages, which a deployed scenario needs; \
    in Mosquitto, set `retain_available true`, or give each node the scenario";
const ANSWER: Duration = Duration::from_secs(2);

/// What the broker does not allow of the `unconfirmed` messages, if it says so.
pub async fn exceeded(options: &MqttOptions, unconfirmed: &VecDeque<Request>) -> Option<String> {
    let messages: Vec<&Publish> = unconfirmed
        .iter()
        .filter_map(|it| if let Request::Publish(message) = it { Some(message) } else { None })
        .collect();
    let largest = messages.iter().map(|message| message.size()).max()?;
    let limits = timeout(ANSWER, ask(options)).await.ok()??;
    if limits.max_qos == Some(0) {
        return Some(NO_QOS_1.into());
    }
    if limits.retain_available == Some(0) && messages.iter().any(|message| message.retain) {
        return Some(NO_RETAINING.into());
    }
    let most = limits.max_packet_size.filter(|&most| largest > most as usize)?;
    Some(format!("takes packets of up to {most} bytes, and one has {largest}; in Mosquitto, raise `max_packet_size`"))
}

async fn ask(options: &MqttOptions) -> Option<ConnAckProperties> {
    let (host, port) = options.broker_address();
    let mut asking = v5::MqttOptions::new(client_id().ok()?, host, port);
    asking.set_transport(options.transport());
    if let Some(login) = options.credentials() {
        asking.set_credentials(login.username, login.password);
    }
    let (client, mut events) = v5::AsyncClient::new(asking, 1);
    let v5::Event::Incoming(Packet::ConnAck(answer)) = events.poll().await.ok()? else { return None };
    if client.disconnect().await.is_ok() {
        let _ = events.poll().await;
    }
    answer.properties
}
