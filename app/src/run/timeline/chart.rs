//! The message sequence chart: a lifeline for each component, an arrow for each message on a link.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::rc::Rc;

use horae_engine::Id;
use horae_engine::model::{ComponentId, Round};
use horae_layout::Point;
use leptos::prelude::*;

use super::axis::Axis;
use crate::draw::{component_class, use_room};
use crate::session::{Clock, Run};

/// More arrows than this could not be told apart. The latest are kept.
const MOST_ARROWS: usize = 2000;
const HEAD: f64 = 6.0;

/// The arrows that leave one component, as two SVG paths.
#[derive(Default)]
struct Quiver {
    shafts: String,
    heads: String,
}

impl Quiver {
    /// An arrow that is drawn towards `bend` on its way.
    fn add(&mut self, start: Point, bend: Point, tip: Point) {
        let length = bend.distance(tip).max(f64::EPSILON);
        let (x, y) = ((bend.x - tip.x) / length * HEAD, (bend.y - tip.y) / length * HEAD);
        let [start, bend, tip] = [start, bend, tip].map(|point| format!("{:.1} {:.1}", point.x, point.y));
        write!(self.shafts, "M{start}Q{bend} {tip}").ok();
        write!(self.heads, "M{tip}l{:.1} {:.1}l{:.1} {:.1}z", x - y * 0.45, y + x * 0.45, y * 0.9, -x * 0.9).ok();
    }
}

fn quivers(run: &Run, axis: Axis, height: f64) -> BTreeMap<ComponentId, Quiver> {
    let pitch = height / run.scenario.system.components().len() as f64;
    let at = |round: Round, component: ComponentId| {
        Point::new(axis.left(round) + axis.cell() / 2.0, (component.index() as f64 + 0.5) * pitch)
    };
    let transmissions = run.playback().transmissions(axis.first..=axis.last());
    let arrows: BTreeSet<_> = transmissions.iter().map(|it| (it.departs, it.arrives, it.from, it.to)).collect();
    let mut quivers = BTreeMap::<_, Quiver>::new();
    for &(departs, arrives, from, to) in arrows.iter().rev().take(MOST_ARROWS) {
        let (start, tip) = (at(departs, from), at(arrives, to));
        let lift = if from == to { pitch.min(20.0) * 0.8 } else { 0.0 };
        let bend = Point::new(f64::midpoint(start.x, tip.x), f64::midpoint(start.y, tip.y) - lift);
        quivers.entry(from).or_default().add(start, bend, tip);
    }
    quivers
}

#[component]
pub(crate) fn Chart(axis: Memo<Axis>, clock: Clock, run: Signal<Rc<Run>, LocalStorage>) -> impl IntoView {
    let track = NodeRef::new();
    let room = use_room(track);
    let height = Memo::new(move |_| room.get().map_or(0.0, |room| room.height));
    // Exploring matters here only until it has passed the rounds in view.
    let explored = Memo::new(move |_| {
        clock.extent.track();
        run.read().playback().explored().min(axis.get().last())
    });
    let arrows = move || {
        explored.track();
        let quivers = quivers(&run.read(), axis.get(), height.get()).into_iter();
        let draw = |(from, Quiver { shafts, heads })| {
            view! { <g class=component_class(from)><path class="chart-shafts" d=shafts /><path d=heads /></g> }
        };
        quivers.map(draw).collect_view()
    };
    let lifelines = move || {
        let system = &run.read().scenario.system;
        let lifeline = |id| {
            let name = system.component_name(id).to_owned();
            view! { <div class=format!("timeline-row lifeline {}", component_class(id))><span>{name}</span><i /></div> }
        };
        system.components().map(lifeline).collect_view()
    };
    let jump = move |event| axis.get().round_at(&event).into_iter().for_each(|round| clock.go_to(round));
    view! {
        <div class="chart" data-testid="chart">
            {lifelines}
            <div class="chart-arrows" node_ref=track on:click=jump>
                <svg
                    viewBox=move || format!("0 0 {} {}", axis.get().width, height.get())
                    role="img"
                    aria-label=move || format!("Messages of rounds {} to {}", axis.get().first, axis.get().last())
                >
                    {arrows}
                </svg>
            </div>
        </div>
    }
}
