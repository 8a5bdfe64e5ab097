//! `horae deploy`: a scenario for the nodes that have none.

use std::io::Write;

use anyhow::{Result, ensure};
use clap::Args;
use horae_engine::algorithms::Deployment;
use horae_engine::formats::{read_scenario, write_scenario};
use horae_engine::model::Scenario;
use horae_engine::synthesis::Library;

use crate::broker::{BrokerArguments, News, block_on};
use crate::node::protocol::{MAX_MESSAGE, Topics, check_size, ignore};
use crate::subject::SubjectArguments;
use crate::{report, tell};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: SubjectArguments,
    #[command(flatten)]
    broker: BrokerArguments,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<()> {
    let scenario = arguments.subject.load_whole()?;
    let Scenario { system, specification, settings, .. } = &scenario;
    // Better to fail here than on every node.
    Deployment::new(system, specification, settings, &mut Library::default())?;
    let text = write_scenario(&scenario);
    let limit = MAX_MESSAGE >> 20;
    ensure!(text.len() <= MAX_MESSAGE, "the scenario is larger than {limit} MB; give its trace to the nodes instead");
    block_on(async {
        let mut link = arguments.broker.connect(Vec::new(), false)?;
        loop {
            link.next().await?;
            link.publish(&Topics::of(&arguments.broker.run).scenario, text.clone().into_bytes(), true);
            if link.flush().await? {
                link.close().await;
                return Ok(());
            }
        }
    })?;
    let components = report::listed(system, system.components());
    let line = format!("Deployed for the run {}. It needs nodes for {components}.", arguments.broker.run);
    Ok(writeln!(out, "{}", report::printable(&line))?)
}

/// Waits for the scenario of the run, for as long as it takes.
pub async fn receive(broker: &BrokerArguments) -> Result<Scenario> {
    let mut link = broker.connect(vec![Topics::of(&broker.run).scenario], false)?;
    loop {
        match link.next().await? {
            News::Connected { .. } => tell("note", &format!("waiting for `horae deploy --run {}`", broker.run)),
            // That is how a scenario is taken away.
            News::Message(message) if message.payload.is_empty() => {}
            News::Message(message) => match check_size(&message.payload).and_then(|bytes| Ok(read_scenario(bytes)?)) {
                Ok(scenario) => {
                    link.close().await;
                    return Ok(scenario);
                }
                Err(error) => ignore(&message.topic, &error),
            },
        }
    }
}
