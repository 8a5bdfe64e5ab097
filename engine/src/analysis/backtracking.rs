//! The paper's own search for a compatible assignment, step by step, for teaching.

use serde::{Deserialize, Serialize};

use super::demands::obstacles;
use super::{Demands, Obstacle};
use crate::Id;
use crate::model::{ComponentId, MonitorId, Routes};

/// One call of the paper's `verifyCompatible`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attempt {
    /// The monitor that has just been placed; none for the first check, of the fixed monitors alone.
    pub monitor: Option<MonitorId>,
    /// Where each monitor is so far.
    pub places: Vec<Option<ComponentId>>,
    /// Why that is not compatible, if it is not.
    pub obstacle: Option<Obstacle>,
}

impl Attempt {
    /// Whether every monitor is placed, compatibly. The search ends here.
    pub fn is_solution(&self) -> bool {
        self.obstacle.is_none() && self.places.iter().all(Option::is_some)
    }
}

/// Tries the free monitors in order on the components in order, with no pruning, up to the first
/// solution. It can be exponentially long: take only as many attempts as are needed.
pub fn attempts<'a>(demands: &Demands, routes: &'a Routes) -> impl Iterator<Item = Attempt> + use<'a> {
    let reach = demands.reach();
    let free: Vec<_> = demands.monitors().filter(|monitor| demands.fixed[monitor.index()].is_none()).collect();
    let attempt = move |monitor, places: Vec<_>| {
        let obstacle = obstacles(&reach, routes, &places).next();
        Attempt { monitor, places, obstacle }
    };
    std::iter::successors(Some(attempt(None, demands.fixed.clone())), move |last| {
        let mut places = last.places.clone();
        if last.obstacle.is_none() {
            let monitor = *free.iter().find(|monitor| places[monitor.index()].is_none())?;
            places[monitor.index()] = routes.components().next();
            return Some(attempt(Some(monitor), places));
        }
        for &monitor in free.iter().rev() {
            let place = &mut places[monitor.index()];
            *place = place.and_then(|tried| routes.components().nth(tried.index() + 1));
            if place.is_some() {
                return Some(attempt(Some(monitor), places));
            }
        }
        None
    })
}
