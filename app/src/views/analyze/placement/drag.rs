//! Moving a monitor: by dragging it, by a tap on it and one on a component, or by the keys.

use horae_engine::Id;
use horae_engine::model::{ComponentId, MonitorId};
use horae_layout::Point;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent, MouseEvent, PointerEvent};

use super::state::{Grip, Held, Placement};
use crate::ui::{MathView, component_class};

/// A pointer that moves fewer pixels than this is clicking.
const SLACK: f64 = 5.0;

fn position(event: &MouseEvent) -> Point {
    Point::new(event.client_x().into(), event.client_y().into())
}

fn component_at(point: Point) -> Option<ComponentId> {
    let card = document().element_from_point(point.x as f32, point.y as f32)?.closest("[data-host]").ok()??;
    card.get_attribute("data-host")?.parse().ok().map(ComponentId::new)
}

/// Listens on the window, as a drag leaves the monitor that it began on.
pub(super) fn follow_pointer(placement: Placement) {
    let moved = move |event: PointerEvent| {
        let point = position(&event);
        match placement.grip.get_untracked() {
            Some(grip) if grip.dragged_to.is_none() && grip.start.distance(point) < SLACK => return,
            Some(grip) => placement.grip.set(Some(Grip { dragged_to: Some(point), ..grip })),
            None if placement.held.read_untracked().is_none() => return,
            None => {}
        }
        placement.hover(component_at(point));
    };
    let lifted = move |event: PointerEvent| {
        // After a mere click on a monitor, it stays in hand until the next.
        if placement.grip.try_update(Option::take).flatten().is_none_or(|grip| grip.dragged_to.is_some()) {
            placement.hover(component_at(position(&event)));
            placement.release();
        }
    };
    // A finger that scrolls the page towards a component keeps the monitor in hand.
    let cancelled =
        move |_| if placement.grip.read_untracked().is_some() { abandon(placement) } else { placement.hover(None) };
    let escaped = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            abandon(placement);
        }
    };
    let listeners = [
        window_event_listener(ev::pointermove, moved),
        window_event_listener(ev::pointerup, lifted),
        window_event_listener(ev::pointercancel, cancelled),
        window_event_listener(ev::keydown, escaped),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
}

fn abandon(placement: Placement) {
    placement.grip.set(None);
    placement.held.set(None);
}

fn holds(placement: Placement, monitor: MonitorId) -> bool {
    placement.held.get().is_some_and(|held| held.monitor == monitor)
}

/// Arrows carry the monitor from component to component.
fn steer(placement: Placement, monitor: MonitorId, event: &KeyboardEvent) {
    let count = placement.monitors.read_value().components.len();
    let (stride, first) = match event.key().as_str() {
        "ArrowRight" | "ArrowDown" => (1, 0),
        "ArrowLeft" | "ArrowUp" => (count - 1, count - 1),
        "Tab" => return abandon(placement),
        _ => return,
    };
    event.prevent_default();
    if !holds(placement, monitor) {
        placement.held.set(Some(Held { monitor, over: None }));
    }
    let from = placement.preview.read()[monitor.index()];
    placement.hover(Some(ComponentId::new(from.map_or(first, |from| (from.index() + stride) % count))));
}

/// Enter and Space pick a monitor up and put it down.
fn toggle(placement: Placement, monitor: MonitorId) {
    if !holds(placement, monitor) {
        return placement.held.set(Some(Held { monitor, over: None }));
    }
    placement.release();
    // The token in the network is the only one that outlives a move.
    let selector = format!(".placement-network [data-monitor='{}']", monitor.index());
    if let Ok(Some(token)) = document().query_selector(&selector) {
        _ = token.unchecked_into::<HtmlElement>().focus();
    }
}

/// A monitor, in the colour of its host.
pub(super) fn token(placement: Placement, monitor: MonitorId) -> AnyView {
    let (name, pinned) = (placement.monitor_name(monitor).owned_by(None), placement.pin(monitor).is_some());
    let host = move || placement.places.read()[monitor.index()];
    let plain_name = name.to_string();
    let label = move || match host().map(|host| placement.component_name(host)) {
        Some(host) => format!("{plain_name}, {} {host}", if pinned { "pinned to" } else { "on" }),
        None => format!("{plain_name}, not placed"),
    };
    let press = move |event: PointerEvent| {
        let is_target =
            placement.held.get().is_some_and(|held| held.monitor != monitor && placement.pin(held.monitor).is_none())
                && component_at(position(&event)).is_some();
        if event.button() == 0 && event.is_primary() && !is_target {
            placement.held.set(Some(Held { monitor, over: None }));
            placement.grip.set(Some(Grip { start: position(&event), dragged_to: None }));
        }
    };
    let click = move |event: MouseEvent| {
        if event.detail() == 0 && event.dyn_ref::<PointerEvent>().is_none_or(|it| it.pointer_type().is_empty()) {
            toggle(placement, monitor);
        }
    };
    view! {
        <button
            class=move || format!("placement-token {}", host().map_or("unplaced", component_class))
            data-monitor=monitor.index()
            data-pinned=pinned
            aria-label=label
            aria-pressed=move || holds(placement, monitor).to_string()
            on:pointerdown=press
            on:click=click
            on:keydown=move |event| steer(placement, monitor, &event)
        >
            <MathView math=name />
        </button>
    }
    .into_any()
}

/// The monitors that have no place yet, within reach of the components.
pub(super) fn tray(placement: Placement) -> AnyView {
    let waiting = move || {
        let places = placement.places.read();
        let waiting = MonitorId::all(places.len()).filter(|monitor| places[monitor.index()].is_none());
        waiting.collect::<Vec<_>>()
    };
    view! {
        <div class="placement-tray" hidden=move || waiting().is_empty()>
            <span class="eyebrow">"To place"</span>
            {move || waiting().into_iter().map(|monitor| token(placement, monitor)).collect_view()}
        </div>
    }
    .into_any()
}

/// The monitor under the pointer.
pub(super) fn ghost(placement: Placement) -> AnyView {
    let point = move || placement.grip.get()?.dragged_to;
    let dragged = Memo::new(move |_| point().and(placement.held.get()).map(|held| held.monitor));
    let style = move || point().map(|point| format!("left: {}px; top: {}px", point.x, point.y));
    let ghost = move || {
        let math = placement.monitor_name(dragged.get().filter(|&monitor| placement.pin(monitor).is_none())?);
        Some(view! { <div class="placement-token placement-ghost" style=style><MathView math /></div> })
    };
    ghost.into_any()
}
