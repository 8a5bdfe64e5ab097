//! The compatible assignment with the least communication.

use serde::{Deserialize, Serialize};

use super::demands::cost;
use super::quick_placement::{grouped, improved};
use super::{Assignment, Compatibility, Demands};
use crate::Id;
use crate::model::{ComponentId, Routes};

/// The problem is NP-hard. This many steps take about a tenth of a second.
const MAX_STEPS: usize = 40_000_000;

const UNREACHABLE: u64 = u64::MAX;

/// The best assignment found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cheapest {
    /// The assignment.
    pub assignment: Assignment,
    /// Its [cost](Demands::cost).
    pub cost: u64,
    /// Whether no assignment costs less. If not, the search passed its limit.
    pub proved: bool,
}

impl Cheapest {
    /// Branch and bound, from the best assignment of `known`; none if that has none.
    ///
    /// On a forest, dynamic programming is exact. So the bound solves a spanning forest of the
    /// channels, and branching fixes one end of each channel that the forest leaves out. Past its limit,
    /// the best so far and a quick assignment are each improved one monitor at a time.
    pub fn of(demands: &Demands, routes: &Routes, known: &Compatibility) -> Option<Self> {
        let priced = |assignment: Assignment| Some((demands.cost(routes, &assignment)?, assignment));
        let mut best = known.assignments.iter().cloned().filter_map(priced).min()?;
        let forest = Forest::spanning(demands, routes);
        let (mut pending, mut steps) = (vec![demands.fixed.clone()], 0);
        while steps <= MAX_STEPS
            && let Some(fixed) = pending.pop()
        {
            let (bound, assignment) = forest.solve(&fixed, &mut steps);
            if bound >= best.0 {
                continue;
            }
            let loose = forest.left_out.iter().find(|&&(from, to)| fixed[from].is_none() && fixed[to].is_none());
            if let Some(&(monitor, _)) = loose {
                // The place that the bound chose is the most promising, so it goes on top.
                let others = routes.components().rev().filter(|&other| other != assignment[monitor]);
                for component in others.chain([assignment[monitor]]) {
                    let mut fixed = fixed.clone();
                    fixed[monitor] = Some(component);
                    pending.push(fixed);
                }
            }
            if let Some(better) = priced(assignment).filter(|found| found.0 < best.0) {
                best = better;
            }
        }
        if !pending.is_empty() {
            let quick = grouped(demands, routes.components().count(), |from, to| cost(routes, from, to));
            let starts = quick.into_iter().chain([best.1]);
            best = starts.filter_map(|start| priced(improved(demands, routes, start))).min()?;
        }
        Some(Self { cost: best.0, assignment: best.1, proved: pending.is_empty() })
    }
}

/// The channel from a monitor to the one above it in the forest.
#[derive(Clone, Copy)]
struct Stem {
    above: usize,
    sends_up: bool,
}

struct Forest {
    /// Between components, by origin and then by destination.
    costs: Vec<Vec<u64>>,
    /// Every monitor, after the one above it.
    order: Vec<(usize, Option<Stem>)>,
    left_out: Vec<(usize, usize)>,
}

impl Forest {
    /// Spans the free monitors alone: a channel to a fixed one costs no search.
    fn spanning(demands: &Demands, routes: &Routes) -> Self {
        let row = |from| routes.components().map(|to| cost(routes, from, to).unwrap_or(UNREACHABLE)).collect();
        let mut left_out: Vec<_> = demands.channels.iter().map(|(from, to)| (from.index(), to.index())).collect();
        let (mut order, mut seen) = (Vec::new(), vec![false; demands.fixed.len()]);
        for top in 0..seen.len() {
            let mut next = order.len();
            order.extend((!std::mem::replace(&mut seen[top], true)).then_some((top, None)));
            while let Some(&(above, _)) = order.get(next) {
                left_out.retain(|&(from, to)| {
                    let below = if to == above { from } else { to };
                    let free = demands.fixed[from].is_none() && demands.fixed[to].is_none();
                    let grows = free && (from == above || to == above) && !std::mem::replace(&mut seen[below], true);
                    order.extend(grows.then_some((below, Some(Stem { above, sends_up: to == above }))));
                    !grows
                });
                next += 1;
            }
        }
        Self { costs: routes.components().map(row).collect(), order, left_out }
    }

    /// The least cost with the monitors `fixed`, not counting channels left out that have no fixed end.
    fn solve(&self, fixed: &[Option<ComponentId>], steps: &mut usize) -> (u64, Assignment) {
        let places = 0..self.costs.len();
        let allowed = |fixed: Option<ComponentId>, place| fixed.is_none_or(|fixed| fixed.index() == place);
        let alone = |&fixed| places.clone().map(|place| if allowed(fixed, place) { 0 } else { UNREACHABLE }).collect();
        // By monitor and place: the least cost of it and all that is below it.
        let mut below: Vec<Vec<u64>> = fixed.iter().map(alone).collect();
        let add = |totals: &mut [u64], extra: &dyn Fn(usize) -> u64| {
            totals.iter_mut().enumerate().for_each(|(place, total)| *total = total.saturating_add(extra(place)));
        };
        for &(from, to) in &self.left_out {
            match (fixed[from], fixed[to]) {
                (Some(there), _) => add(&mut below[to], &|place| self.costs[there.index()][place]),
                (_, Some(there)) => add(&mut below[from], &|place| self.costs[place][there.index()]),
                _ => {}
            }
        }
        let best = |totals: &[u64], above: Option<(Stem, usize)>| {
            let channel = |place: usize| match above {
                Some((stem, there)) if stem.sends_up => self.costs[place][there],
                Some((_, there)) => self.costs[there][place],
                None => 0,
            };
            places.clone().map(|place| (totals[place].saturating_add(channel(place)), place)).min().unwrap_or_default()
        };
        *steps += (self.left_out.len() + self.order.len()) * places.len();
        for &(monitor, stem) in self.order.iter().rev() {
            let Some(stem) = stem else { continue };
            let totals = below[monitor].clone();
            add(&mut below[stem.above], &|there| best(&totals, Some((stem, there))).0);
            *steps += places.len() * places.len();
        }
        let (mut total, mut assignment) = (0u64, vec![ComponentId::default(); fixed.len()]);
        for &(monitor, stem) in &self.order {
            let (cost, place) = best(&below[monitor], stem.map(|stem| (stem, assignment[stem.above].index())));
            assignment[monitor] = ComponentId::new(place);
            total = total.saturating_add(if stem.is_none() { cost } else { 0 });
        }
        (total, assignment)
    }
}
