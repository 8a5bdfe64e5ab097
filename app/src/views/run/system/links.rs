//! The links between components. Those that carry a message take its sender's colour.

use std::collections::BTreeSet;

use horae_engine::algorithms::Deployment;
use horae_engine::model::{ComponentId, Link};
use horae_layout::{Rect, Size};
use leptos::prelude::*;

use super::floor::{Floor, Route, rem};
use crate::session::Session;
use crate::ui::component_class;
use crate::ui::wording::counted;

/// Where everyone reaches everyone, more idle links than this would only be a tangle.
const MOST_IMPLIED_LINKS: usize = 32;
/// How far along its link a delay is written: where its two directions are furthest apart.
const DELAY_SHARE: f64 = 0.5;
// In sixteenths of a rem, as `system.css` sets them.
const DELAY_LETTER: f64 = 7.5;
const DELAY_HEIGHT: f64 = 16.0;

type Pairs = BTreeSet<(ComponentId, ComponentId)>;

/// The system's own links if it names them, or else those that the algorithm uses.
fn standing(deployment: &Deployment) -> Pairs {
    if let Some(links) = deployment.system().links() {
        return BTreeSet::from_iter(links.iter().map(|link| (link.from, link.to)));
    }
    let host = |monitor| deployment.placement(monitor).component;
    let used = BTreeSet::from_iter(deployment.channels().iter().map(|&(from, to)| (host(from), host(to))));
    if used.len() > MOST_IMPLIED_LINKS { Pairs::new() } else { used }
}

#[component]
pub(super) fn Links(floor: Memo<Option<Floor>>) -> impl IntoView {
    let player = Session::current().player;
    let idle = Memo::new(move |_| standing(player.run.read().deployment()));
    let busy = Memo::new(move |_| BTreeSet::from_iter(player.frame.read().in_flight.iter().map(|it| (it.from, it.to))));
    // By place, so that a link takes over the elements of one that has fallen silent.
    let draw = move |pairs: Memo<Pairs>| {
        let link = move |place: usize| {
            let pair = Memo::new(move |_| pairs.read().iter().nth(place).copied());
            let route = move || floor.get().zip(pair.get()).map(|(floor, (from, to))| floor.route(from, to));
            view! {
                <g class=move || pair.get().map(|(from, _)| component_class(from))>
                    <path class="link-line" d=move || route().map(Route::path) />
                    <path class="link-head" d=move || route().map(Route::arrowhead) />
                </g>
            }
        };
        view! { <For each=move || 0..pairs.read().len() key=|&place| place children=link /> }
    };
    let delays = move || {
        let (floor, run) = (floor.get()?, player.run.get());
        let system = run.deployment().system();
        let label = |link: &Link| {
            let delay = link.delay?;
            let words = format!("delay {delay}");
            let size = Size::new(words.len() as f64 * DELAY_LETTER, DELAY_HEIGHT);
            let place = floor.within_channel(Rect::new(floor.route(link.from, link.to).at(DELAY_SHARE), size)).center;
            let [from, to] = [link.from, link.to].map(|it| system.component_name(it));
            let meaning = format!("A message from {from} to {to} takes {}", counted(delay.into(), "round"));
            let style = format!("left: {}; top: {}", rem(place.x), rem(place.y));
            Some(
                view! { <span class="link-delay" style=style role="img" aria-label=meaning.clone() title=meaning>{words}</span> },
            )
        };
        Some(system.links()?.iter().filter_map(label).collect_view())
    };
    let view_box = move || floor.get().map(|floor| format!("0 0 {} {}", floor.room.width, floor.room.height));
    view! {
        <svg class="links" viewBox=view_box aria-hidden="true">
            <g class="links-idle">{draw(idle)}</g>
            <g class="links-busy">{draw(busy)}</g>
        </svg>
        {delays}
    }
}
