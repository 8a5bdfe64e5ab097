//! The meaning of a decentralized specification, evaluated directly on a whole trace.

use super::{Cyclic, MonitorNetwork};
use crate::Id;
use crate::logic::{Valuation, Verdict};
use crate::model::{MonitorId, Source, StateSet, Trace};

/// The verdict of the root on `trace`: the paper's recursive semantics, with no message and no EHE.
///
/// A reference in some round is the verdict of that monitor on the trace from that round on. One
/// that is undecided stays unknown, and its parent reads on in every state that it could be in.
/// This is the reference that runs are tested against; it is quadratic in the trace.
pub fn evaluate(network: &MonitorNetwork, trace: &Trace) -> Result<Verdict, Cyclic> {
    network.require_acyclic()?;
    // By monitor, then by the position in the trace where it starts.
    let mut verdicts = vec![Vec::new(); network.members().len()];
    for monitor in network.in_use() {
        let starts = if monitor == network.root() { 1 } else { trace.events().len() };
        verdicts[monitor.index()] =
            (0..starts).map(|start| instance(network, monitor, trace, start, &verdicts)).collect();
    }
    Ok(verdicts[network.root().index()][0])
}

fn instance(
    network: &MonitorNetwork,
    monitor: MonitorId,
    trace: &Trace,
    start: usize,
    below: &[Vec<Verdict>],
) -> Verdict {
    let machine = &network.member(monitor).machine;
    let automaton = machine.automaton();
    let mut states = StateSet::from_slice(&[automaton.initial()]);
    for (position, event) in trace.events().iter().enumerate().skip(start) {
        if automaton.verdict_of_all(&states).is_final() {
            break;
        }
        let value = |source| match source {
            Source::Proposition(proposition) => event.get(proposition),
            Source::Monitor(child) => below[child.index()][position].as_bool(),
        };
        let known: Valuation<_> =
            machine.sources().filter_map(|(variable, source)| Some((variable, value(source)?))).collect();
        states = automaton.successors_of_all(&states, &known);
    }
    automaton.verdict_of_all(&states)
}
