//! What a monitor network asks of a system: who must reach whom, and who may be where.

use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, Walker};
use serde::{Deserialize, Serialize};

use super::MonitorNetwork;
use super::compatibility::mend;
use super::network::graph;
use crate::Id;
use crate::model::{ComponentId, MonitorId, Routes};

/// A component for each monitor, by id.
pub type Assignment = Vec<ComponentId>;

/// The paper's monitor network and constraint. Verdicts flow against references, so its channels
/// are the dependency graph reversed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Demands {
    /// The name of each monitor.
    pub names: Vec<String>,
    /// The component that each monitor must be on, unless it is free.
    pub fixed: Vec<Option<ComponentId>>,
    /// Each sender and its receiver.
    pub channels: Vec<(MonitorId, MonitorId)>,
    /// Monitors that refer to each other in a cycle. With one, no assignment can run, however compatible it is.
    #[serde(default)]
    pub cycle: Option<Vec<MonitorId>>,
}

/// Two monitors that must communicate, on components that cannot. A link from one to the other would mend it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obstacle {
    /// The monitor whose verdicts must get through, maybe by way of others.
    pub sender: MonitorId,
    /// The one that they must get to.
    pub receiver: MonitorId,
    /// Where the sender is.
    pub from: ComponentId,
    /// Where the receiver is.
    pub to: ComponentId,
}

impl Demands {
    /// A monitor is fixed by the propositions that it reads, or by the place that the specification gives it.
    ///
    /// A centralized specification asks what orchestration does: a free main monitor, and one that
    /// forwards to it from each component that observes anything.
    pub fn of(network: &MonitorNetwork) -> Self {
        let mut demands = Self {
            names: network.members().map(|(_, member)| member.name.clone()).collect(),
            fixed: network.members().map(|(_, member)| member.pinned.or(member.placed)).collect(),
            channels: network.references().map(|(parent, child)| (child, parent)).collect(),
            cycle: network.cycle(),
        };
        let system = network.system();
        let observes = |id| !system.observed_by(id).is_empty();
        for component in system.components().filter(|&id| network.is_centralized() && observes(id)) {
            demands.channels.push((MonitorId::new(demands.names.len()), network.root()));
            demands.names.push(format!("m{}", demands.names.len()));
            demands.fixed.push(Some(component));
        }
        demands
    }

    /// Every monitor.
    pub fn monitors(&self) -> impl ExactSizeIterator<Item = MonitorId> + Clone + use<> {
        MonitorId::all(self.names.len())
    }

    /// For each monitor, those that its messages lead to, itself included (the paper's `reach_M`).
    pub fn reach(&self) -> Vec<Vec<MonitorId>> {
        let graph = graph(self.names.len(), self.channels.iter().copied());
        let from = |monitor: MonitorId| {
            let walk = Dfs::new(&graph, NodeIndex::new(monitor.index())).iter(&graph);
            let mut reached: Vec<_> = walk.map(|node| MonitorId::new(node.index())).collect();
            reached.sort_unstable();
            reached
        };
        self.monitors().map(from).collect()
    }

    /// For each monitor, the indices of its receivers and of its senders.
    pub(super) fn neighbours(&self) -> Vec<[Vec<usize>; 2]> {
        let mut neighbours = vec![[Vec::new(), Vec::new()]; self.fixed.len()];
        for (from, to) in self.channels.iter().map(|(from, to)| (from.index(), to.index())) {
            neighbours[from][0].push(to);
            neighbours[to][1].push(from);
        }
        neighbours
    }

    /// What is wrong with placing some monitors at `places` (the paper's `verifyCompatible`).
    pub fn obstacles(&self, routes: &Routes, places: &[Option<ComponentId>]) -> Vec<Obstacle> {
        obstacles(&self.reach(), routes, places).collect()
    }

    /// Links that together let every monitor stay at its place among `places`, or where it is fixed, and leave a
    /// place for each of the others. There are none if those places already lead to a compatible assignment.
    pub fn missing_links(&self, routes: &Routes, places: &[Option<ComponentId>]) -> Vec<Obstacle> {
        let place = |id: MonitorId| self.fixed[id.index()].or(*places.get(id.index()).unwrap_or(&None));
        mend(&Self { fixed: self.monitors().map(place).collect(), ..self.clone() }, routes)
    }

    /// The rounds that one message on each channel spends on links; none if one cannot get through.
    pub fn cost(&self, routes: &Routes, assignment: &[ComponentId]) -> Option<u64> {
        let each =
            self.channels.iter().map(|(from, to)| cost(routes, assignment[from.index()], assignment[to.index()]));
        each.sum()
    }
}

pub(super) fn cost(routes: &Routes, from: ComponentId, to: ComponentId) -> Option<u64> {
    if from == to { Some(0) } else { routes.delay(from, to).map(u64::from) }
}

pub(super) fn obstacles(
    reach: &[Vec<MonitorId>],
    routes: &Routes,
    places: &[Option<ComponentId>],
) -> impl Iterator<Item = Obstacle> {
    let pairs = MonitorId::all(reach.len()).zip(reach).flat_map(|(from, all)| all.iter().map(move |&to| (from, to)));
    pairs.filter_map(|(sender, receiver)| {
        let (from, to) = (places[sender.index()]?, places[receiver.index()]?);
        (!routes.reaches(from, to)).then_some(Obstacle { sender, receiver, from, to })
    })
}
