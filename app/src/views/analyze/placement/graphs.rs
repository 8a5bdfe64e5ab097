//! The monitor network, and the system with the monitors on its components.

use std::collections::{BTreeMap, BTreeSet};

use horae_engine::Id;
use horae_engine::model::{ComponentId, MonitorId};
use horae_layout::{Arrow, Edge, NodeId, Point, Size};
use leptos::html::Div;
use leptos::prelude::*;

use super::board::{Board, MOST_EDGES, as_forest};
use super::drag::token;
use super::state::Placement;
use crate::ui::{Icon, IconView, Typesetting, component_class, use_element_size};
use crate::widgets::links_editor::links_of;

/// In sixteenths of an em, as `placement.css` sets them.
const TOKEN_HEIGHT: f64 = 24.0;
const TOKEN_GAP: f64 = 3.0;
const CARD_PADDING: f64 = 6.0;
const CARD_TITLE: f64 = 18.0;
const CARD_MARK: f64 = 18.0;
/// Monitors on a card go on in another row past this share of the room's width.
const ROW_SHARE: f64 = 0.23;

fn token_width(placement: Placement, monitor: MonitorId) -> f64 {
    (placement.monitor_name(monitor).width() * 15.0 + 20.0).max(38.0)
}

fn arrow(arrow: &Arrow) -> AnyView {
    view! { <path class="graph-line" d=arrow.line_path() /> <path class="graph-head" d=arrow.head_path() /> }.into_any()
}

fn frame(element: NodeRef<Div>, board: Memo<Board>, edges: AnyView, nodes: Vec<AnyView>) -> AnyView {
    let style = format!("--nodes: {}", nodes.len());
    view! {
        <div class="placement-frame" style=style node_ref=element>
            <div class="placement-board" style=move || board.read().style()>
                <svg aria-hidden="true" viewBox=move || board.read().view_box()>{edges}</svg>
                {nodes}
            </div>
        </div>
    }
    .into_any()
}

pub(super) fn network(placement: Placement) -> AnyView {
    let demands = placement.monitors.read_value().demands.clone();
    let node = |monitor: MonitorId| NodeId(monitor.index());
    let edges: Vec<_> = demands.channels.iter().map(|&(from, to)| Edge::new(node(from), node(to))).collect();
    let hierarchy: Vec<_> = edges.iter().map(|edge| Edge::new(edge.to, edge.from)).collect();
    let sizes: Vec<_> = demands.monitors().map(|it| Size::new(token_width(placement, it), TOKEN_HEIGHT)).collect();
    let element = NodeRef::new();
    let room = use_element_size(element);
    let board = Memo::new(move |_| {
        room.get().map(|room| Board::new(&sizes, &edges, Some(&hierarchy), room)).unwrap_or_default()
    });
    let nodes = demands.monitors().map(|monitor| {
        let style = move || board.read().node_style(monitor.index());
        view! { <div class="placement-node" style=style>{token(placement, monitor)}</div> }.into_any()
    });
    let nodes = nodes.collect();
    let channels = move || {
        let (board, places, routes) = (board.read(), placement.preview.read(), placement.routes.read());
        let channels = demands.channels.iter().zip(&board.layout.edges).map(|((from, to), route)| {
            let hosts = places[from.index()].zip(places[to.index()]);
            let light = hosts.map(|(from, to)| if routes.reaches(from, to) { "used" } else { "broken" });
            view! { <g class="placement-edge" data-light=light>{arrow(&route.arrow)}</g> }
        });
        channels.collect_view()
    };
    frame(element, board, channels.into_any(), nodes)
}

/// The links between two components, drawn as one line.
#[derive(Clone, PartialEq)]
struct Wire {
    from: ComponentId,
    to: ComponentId,
    both_ways: bool,
    /// Empty where it is one round.
    delay: String,
}

impl Wire {
    fn joins(&self, ends: (ComponentId, ComponentId)) -> bool {
        ends == (self.from, self.to) || ends == (self.to, self.from)
    }

    fn edge(&self) -> Edge {
        let edge = Edge::new(NodeId(self.from.index()), NodeId(self.to.index()));
        if self.delay.is_empty() { edge } else { edge.labelled(Size::new(8.0 * self.delay.len() as f64, 14.0)) }
    }
}

fn wires(placement: Placement) -> Vec<Wire> {
    let results = placement.results.read();
    let delays: BTreeMap<_, _> = links_of(&results.system)
        .iter()
        .map(|link| ((link.from, link.to), link.delay.unwrap_or(results.delay)))
        .collect();
    let wire = |(&(from, to), &delay): (&(ComponentId, ComponentId), &u32)| {
        let back = delays.get(&(to, from));
        let delay = match back {
            Some(&back) if back != delay => format!("{delay}/{back}"),
            _ if delay == 1 => String::new(),
            _ => delay.to_string(),
        };
        (from < to || back.is_none()).then_some(Wire { from, to, both_ways: back.is_some(), delay })
    };
    delays.iter().filter_map(wire).collect()
}

/// The links that messages would take.
fn links_in_use(placement: Placement) -> BTreeSet<(ComponentId, ComponentId)> {
    let (places, routes, mut used) = (placement.preview.read(), placement.routes.read(), BTreeSet::new());
    for (sender, receiver) in &placement.monitors.read_value().demands.channels {
        let Some((mut from, to)) = places[sender.index()].zip(places[receiver.index()]) else { continue };
        while let Some(hop) = routes.first_hop(from, to).filter(|_| from != to) {
            used.insert((from, hop.to));
            from = hop.to;
        }
    }
    used
}

fn guests(placement: Placement, component: ComponentId) -> Vec<MonitorId> {
    let places = placement.places.read();
    MonitorId::all(places.len()).filter(|monitor| places[monitor.index()] == Some(component)).collect()
}

fn card_size(placement: Placement, component: ComponentId, room: Size) -> Size {
    let title = placement.component_name(component).width() * 15.0 + CARD_MARK;
    let (mut widest, mut row, mut rows) = (title.max(60.0), 0.0, 1.0);
    for width in guests(placement, component).into_iter().map(|monitor| token_width(placement, monitor) + TOKEN_GAP) {
        if row > 0.0 && row + width > (ROW_SHARE * room.width).max(widest) {
            (row, rows) = (0.0, rows + 1.0);
        }
        row += width;
        widest = widest.max(row);
    }
    Size::new(widest + 2.0 * CARD_PADDING, CARD_TITLE + rows * (TOKEN_HEIGHT + TOKEN_GAP) + CARD_PADDING)
}

pub(super) fn system(placement: Placement) -> AnyView {
    let count = placement.monitors.read_value().components.len();
    let element = NodeRef::new();
    let room = use_element_size(element);
    let wires = Memo::new(move |_| wires(placement));
    let sizes = Memo::new(move |_| {
        let room = room.get().unwrap_or_default();
        ComponentId::all(count).map(|id| card_size(placement, id, room)).collect::<Vec<_>>()
    });
    let board = Memo::new(move |_| {
        let edges: Vec<_> = wires.read().iter().map(Wire::edge).collect();
        let forest = (count > 5 && edges.len() < count).then(|| as_forest(&edges)).flatten();
        room.get().map(|room| Board::new(&sizes.read(), &edges, forest.as_deref(), room)).unwrap_or_default()
    });
    let links = move || {
        let (board, wires, used) = (board.read(), wires.read(), links_in_use(placement));
        let links = wires.iter().zip(&board.layout.edges).map(|(wire, route)| {
            let light = used.iter().any(|&ends| wire.joins(ends)).then_some("used");
            let delay = route.label.map(|it| view! { <text x=it.center.x y=it.center.y>{wire.delay.clone()}</text> });
            let tail = wire.both_ways.then(|| view! { <path class="graph-head" d=tail_head(&route.arrow) /> });
            view! { <g class="placement-edge" data-light=light>{arrow(&route.arrow)} {tail} {delay}</g> }
        });
        links.collect_view()
    };
    let missing = move || {
        let (board, mending) = (board.read(), placement.mending());
        let obstacles = if mending.is_empty() { placement.obstacle.get().into_iter().collect() } else { mending };
        let arrows = obstacles.iter().take(MOST_EDGES).filter(|_| !board.layout.nodes.is_empty()).map(|obstacle| {
            let bends = wires.read().iter().any(|wire| wire.joins((obstacle.from, obstacle.to)));
            arrow(&board.extra_arrow(NodeId(obstacle.from.index()), NodeId(obstacle.to.index()), bends))
        });
        view! { <g class="placement-edge" data-light="broken">{arrows.collect_view()}</g> }
    };
    let mut nodes: Vec<_> = ComponentId::all(count).map(|component| card(placement, board, component)).collect();
    let all_drawn = move || wires.read().len() <= MOST_EDGES;
    nodes.push(view! { <p class="placement-note" hidden=all_drawn>"There are too many links to draw."</p> }.into_any());
    frame(element, board, (links, missing).into_any(), nodes)
}

/// A second head, at the start of `arrow`.
fn tail_head(arrow: &Arrow) -> String {
    let (tip, next) = (arrow.at(0.0), arrow.at(0.1));
    let along = (next - tip) * (1.0 / tip.distance(next).max(0.01));
    let (tip, across) = (tip - along, Point::new(along.y, -along.x) * 4.0);
    let [left, right] = [tip + along * 9.0 + across, tip + along * 9.0 - across];
    format!("M{:.1} {:.1}L{:.1} {:.1}L{:.1} {:.1}Z", tip.x, tip.y, left.x, left.y, right.x, right.y)
}

fn card(placement: Placement, board: Memo<Board>, component: ComponentId) -> AnyView {
    let name = placement.component_name(component).to_string();
    let in_hand =
        Memo::new(move |_| placement.held.get().map(|held| held.monitor).filter(|&it| placement.pin(it).is_none()));
    let fits = Memo::new(move |_| in_hand.get().map(|monitor| placement.fits(monitor, component)));
    let guests = Memo::new(move |_| guests(placement, component));
    let mark = move || fits.get().map(|fits| view! { <IconView icon=if fits { Icon::Check } else { Icon::Close } /> });
    view! {
        <div
            class=format!("placement-node placement-card {}", component_class(component))
            role="group"
            aria-label=name.clone()
            style=move || board.read().node_style(component.index())
            data-host=component.index()
            data-fits=move || fits.get().map(|fits| fits.to_string())
            data-over=move || placement.held.get().is_some_and(|held| held.over == Some(component))
        >
            <b>{name.clone()} {mark}</b>
            {move || guests.get().into_iter().map(|monitor| token(placement, monitor)).collect_view()}
        </div>
    }
    .into_any()
}
