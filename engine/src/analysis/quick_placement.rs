//! Assignments that need no search, for when a search passes its limit.

use petgraph::unionfind::UnionFind;

use super::demands::cost;
use super::{Assignment, Demands};
use crate::Id;
use crate::model::{ComponentId, Routes};

/// The most times that [`improved`] goes through the monitors.
const MAX_PASSES: usize = 8;

/// Puts each connected group of free monitors on the one component where its channels to fixed monitors cost least.
/// `price` is none where no route leads. There is no such assignment if some group fits on no component.
pub(super) fn grouped(
    demands: &Demands,
    components: usize,
    price: impl Fn(ComponentId, ComponentId) -> Option<u64>,
) -> Option<Assignment> {
    let fixed = &demands.fixed;
    let channels = demands.channels.iter().map(|(from, to)| (from.index(), to.index()));
    let mut groups = UnionFind::<usize>::new(fixed.len());
    for (from, to) in channels.clone().filter(|&(from, to)| fixed[from].is_none() && fixed[to].is_none()) {
        groups.union(from, to);
    }
    // By group and component.
    let mut totals = vec![vec![Some(0); components]; fixed.len()];
    for (from, to) in channels {
        let free = match (fixed[from], fixed[to]) {
            (None, None) => continue,
            (None, Some(_)) => from,
            (Some(_), None) => to,
            (Some(here), Some(there)) => {
                price(here, there)?;
                continue;
            }
        };
        for (host, total) in ComponentId::all(components).zip(&mut totals[groups.find(free)]) {
            let extra = price(fixed[from].unwrap_or(host), fixed[to].unwrap_or(host));
            *total = total.zip(extra).map(|(total, extra)| total + extra);
        }
    }
    let best_host = |monitor| {
        let hosts = totals[groups.find(monitor)].iter().zip(ComponentId::all(components));
        hosts.filter_map(|(&total, host)| Some((total?, host))).min().map(|(_, host)| host)
    };
    fixed.iter().enumerate().map(|(monitor, place)| place.or_else(|| best_host(monitor))).collect()
}

/// Moves one free monitor at a time to a cheaper place. `assignment` is compatible, and stays so.
pub(super) fn improved(demands: &Demands, routes: &Routes, mut assignment: Assignment) -> Assignment {
    let neighbours = demands.neighbours();
    for _ in 0..MAX_PASSES {
        let before = assignment.clone();
        for monitor in (0..assignment.len()).filter(|&monitor| demands.fixed[monitor].is_none()) {
            let price = |host| {
                let [receivers, senders] = &neighbours[monitor];
                let sent = receivers.iter().map(|&other| cost(routes, host, assignment[other]));
                sent.chain(senders.iter().map(|&other| cost(routes, assignment[other], host))).sum::<Option<u64>>()
            };
            let places = routes.components().filter_map(|host| Some((price(host)?, host != before[monitor], host)));
            assignment[monitor] = places.min().map_or(before[monitor], |(.., host)| host);
        }
        if assignment == before {
            break;
        }
    }
    assignment
}
