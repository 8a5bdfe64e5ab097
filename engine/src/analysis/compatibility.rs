//! Where monitors can be placed, so that each can reach those that need its verdicts.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::quick_placement::grouped;
use super::{Assignment, Demands, Obstacle};
use crate::Id;
use crate::logic::IdSet;
use crate::model::{ComponentId, MonitorId, Routes};

/// The most assignments that are listed.
pub const MAX_ASSIGNMENTS: usize = 1000;

/// The problem is NP-complete. This many steps take about a tenth of a second.
const MAX_STEPS: usize = 10_000_000;

type Components = IdSet<ComponentId>;

/// How much of the search was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Coverage {
    /// Every compatible assignment is listed.
    All,
    /// There are more than [`MAX_ASSIGNMENTS`].
    MoreExist,
    /// The search passed its limit of work. There may be others.
    Limited,
}

/// The compatible assignments of a monitor network on a system.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Compatibility {
    /// The assignments found, in order.
    pub assignments: Vec<Assignment>,
    /// Whether that is all of them.
    pub coverage: Coverage,
    /// If there is none: monitors that cannot reach each other. Adding a link for each of these
    /// makes the system compatible. A free monitor in them is where it does the least harm.
    pub obstacles: Vec<Obstacle>,
}

impl Compatibility {
    /// Backtracks, with arc consistency, on the monitor that has the fewest places left.
    pub fn of(demands: &Demands, routes: &Routes) -> Self {
        let reach = Reach::of(routes);
        let (mut assignments, coverage) = search(demands, &reach, MAX_ASSIGNMENTS);
        assignments.sort_unstable();
        let impossible = assignments.is_empty() && coverage == Coverage::All;
        Self { assignments, coverage, obstacles: if impossible { mend(demands, routes) } else { Vec::new() } }
    }

    /// Whether there is an assignment; none if the search gave up before finding out.
    pub fn is_compatible(&self) -> Option<bool> {
        (!self.assignments.is_empty() || self.coverage == Coverage::All).then_some(!self.assignments.is_empty())
    }
}

/// The paper's `reach_S`, both ways.
struct Reach {
    from: Vec<Components>,
    to: Vec<Components>,
}

impl Reach {
    fn of(routes: &Routes) -> Self {
        let all = routes.components();
        Self {
            from: all.clone().map(|from| all.clone().filter(|&to| routes.reaches(from, to)).collect()).collect(),
            to: all.clone().map(|to| all.clone().filter(|&from| routes.reaches(from, to)).collect()).collect(),
        }
    }

    fn holds(&self, from: ComponentId, to: ComponentId) -> bool {
        self.from[from.index()].contains(to)
    }

    fn add_link(&mut self, from: ComponentId, to: ComponentId) {
        let (before, after) = (self.to[from.index()], self.from[to.index()]);
        before.iter().for_each(|id| self.from[id.index()] = self.from[id.index()] | after);
        after.iter().for_each(|id| self.to[id.index()] = self.to[id.index()] | before);
    }
}

/// A monitor being tried on one component after another.
struct Choice {
    domains: Vec<Components>,
    monitor: usize,
    untried: Components,
    /// The last component tried, and how many assignments there were before.
    last: Option<(ComponentId, usize)>,
}

fn search(demands: &Demands, reach: &Reach, wanted: usize) -> (Vec<Assignment>, Coverage) {
    let anywhere: Components = ComponentId::all(reach.from.len()).collect();
    let domain = |fixed: &Option<_>| fixed.map_or(anywhere, |component| [component].into_iter().collect());
    let neighbours = demands.neighbours();
    // The domains to examine, and the monitors whose domains have changed.
    let mut next = Some((demands.fixed.iter().map(domain).collect::<Vec<_>>(), 0..neighbours.len()));
    let (mut found, mut choices, mut steps) = (Vec::new(), Vec::<Choice>::new(), 0);
    while steps <= MAX_STEPS {
        if let Some((domains, changed)) = next.take()
            && let Some(domains) = narrow(&neighbours, reach, domains, changed.collect(), &mut steps)
        {
            match (0..domains.len()).filter(|&it| domains[it].len() > 1).min_by_key(|&it| domains[it].len()) {
                Some(monitor) => choices.push(Choice { untried: domains[monitor], domains, monitor, last: None }),
                None if found.len() == wanted => return (found, Coverage::MoreExist),
                None => found.push(domains.iter().flat_map(IdSet::iter).collect()),
            }
        }
        let Some(choice) = choices.last_mut() else { return (found, Coverage::All) };
        if let Some((failed, _)) = choice.last.filter(|&(_, before)| before == found.len()) {
            // Components that reach each other are interchangeable, so they would all fail.
            choice.untried = choice.untried - (reach.from[failed.index()] & reach.to[failed.index()]);
        }
        let Some(component) = choice.untried.iter().next() else {
            choices.pop();
            continue;
        };
        choice.untried.set(component, false);
        choice.last = Some((component, found.len()));
        let mut domains = choice.domains.clone();
        domains[choice.monitor] = [component].into_iter().collect();
        next = Some((domains, choice.monitor..choice.monitor + 1));
    }
    if found.is_empty() {
        found.extend(grouped(demands, reach.from.len(), |from, to| reach.holds(from, to).then_some(0)));
    }
    (found, Coverage::Limited)
}

/// Drops each place from which some channel has no place for its other end; none if that leaves a monitor nowhere.
/// It spreads from the monitors that have `changed`, so a choice that constrains no other costs little.
fn narrow(
    neighbours: &[[Vec<usize>; 2]],
    reach: &Reach,
    mut domains: Vec<Components>,
    mut changed: VecDeque<usize>,
    steps: &mut usize,
) -> Option<Vec<Components>> {
    let mut waiting = vec![false; domains.len()];
    changed.iter().for_each(|&monitor| waiting[monitor] = true);
    *steps += domains.len();
    while let Some(source) = changed.pop_front() {
        waiting[source] = false;
        for (targets, relation) in neighbours[source].iter().zip([&reach.from, &reach.to]) {
            *steps += domains[source].len() + targets.len();
            let allowed = domains[source].iter().fold(Components::default(), |all, id| all | relation[id.index()]);
            for &target in targets {
                let left = Some(domains[target] & allowed).filter(|left| !left.is_empty())?;
                if std::mem::replace(&mut domains[target], left) != left
                    && !std::mem::replace(&mut waiting[target], true)
                {
                    changed.push_back(target);
                }
            }
        }
    }
    Some(domains)
}

/// Links that make `demands` compatible: first between fixed monitors, which no placement avoids.
pub(super) fn mend(demands: &Demands, routes: &Routes) -> Vec<Obstacle> {
    let mut reach = Reach::of(routes);
    let pairs: Vec<(MonitorId, MonitorId)> = demands
        .monitors()
        .zip(demands.reach())
        .flat_map(|(from, all)| all.into_iter().map(move |to| (from, to)))
        .collect();
    let mut obstacles = Vec::new();
    let mut link_up = |reach: &mut Reach, places: &[Option<ComponentId>]| {
        // Direct channels come first: linking them often mends the rest.
        for &(sender, receiver) in demands.channels.iter().chain(&pairs) {
            if let (Some(from), Some(to)) = (places[sender.index()], places[receiver.index()])
                && !reach.holds(from, to)
            {
                reach.add_link(from, to);
                obstacles.push(Obstacle { sender, receiver, from, to });
            }
        }
    };
    let mut places = demands.fixed.clone();
    link_up(&mut reach, &places);
    if search(demands, &reach, 1).0.is_empty() {
        for monitor in demands.monitors().filter(|monitor| demands.fixed[monitor.index()].is_none()) {
            let related: Vec<_> = pairs.iter().filter(|pair| pair.0 == monitor || pair.1 == monitor).collect();
            let harm = |&component: &ComponentId| {
                let place = |id: MonitorId| if id == monitor { Some(component) } else { places[id.index()] };
                related
                    .iter()
                    .filter(|pair| place(pair.0).zip(place(pair.1)).is_some_and(|it| !reach.holds(it.0, it.1)))
                    .count()
            };
            places[monitor.index()] = ComponentId::all(reach.from.len()).min_by_key(harm);
        }
        link_up(&mut reach, &places);
    }
    obstacles
}
