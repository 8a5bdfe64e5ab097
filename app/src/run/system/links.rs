//! The links between components. Those that carry a message take its sender's colour.

use std::collections::BTreeSet;

use horae_engine::algorithms::Deployment;
use horae_engine::model::ComponentId;
use leptos::prelude::*;

use super::floor::Floor;
use crate::draw::component_class;
use crate::session::Session;

/// Where everyone reaches everyone, more idle links than this would only be a tangle.
const MOST_IMPLIED_LINKS: usize = 32;

type Pairs = BTreeSet<(ComponentId, ComponentId)>;

/// The system's own links if it names them, or else those that the algorithm uses.
fn standing(deployment: &Deployment) -> Pairs {
    if let Some(links) = deployment.system().links() {
        return links.iter().map(|link| (link.from, link.to)).collect();
    }
    let host = |monitor| deployment.placement(monitor).component;
    let used: Pairs = deployment.channels().iter().map(|&(from, to)| (host(from), host(to))).collect();
    if used.len() > MOST_IMPLIED_LINKS { Pairs::new() } else { used }
}

#[component]
pub(super) fn Links(floor: Memo<Option<Floor>>) -> impl IntoView {
    let player = Session::current().player;
    let idle = Memo::new(move |_| standing(player.run.read().deployment()));
    let busy = Memo::new(move |_| player.frame.read().in_flight.iter().map(|it| (it.from, it.to)).collect::<Pairs>());
    let draw = move |pairs: Memo<Pairs>| {
        let floor = floor.get()?;
        let links = pairs.get().into_iter().map(|(from, to)| {
            let route = floor.route(from, to);
            view! {
                <g class=component_class(from)>
                    <path class="link-line" d=route.path() />
                    <path class="link-head" d=route.arrowhead() />
                </g>
            }
        });
        Some(links.collect_view())
    };
    let view_box = move || floor.get().map(|floor| format!("0 0 {} {}", floor.room.width, floor.room.height));
    view! {
        <svg class="links" viewBox=view_box aria-hidden="true">
            <g class="links-idle">{move || draw(idle)}</g>
            <g class="links-busy">{move || draw(busy)}</g>
        </svg>
    }
}
