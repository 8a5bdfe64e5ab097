//! The drawing as SVG, with its selection, its marks and the gesture in progress.

use horae_layout::{Point, Rect};
use leptos::prelude::*;

use super::board::Board;
use super::edits::Item;
use super::pointer::{Pointer, REACH, RIM};
use crate::ui::{arrow, label, shape};

pub fn figure(board: Board, pointer: Pointer) -> AnyView {
    let view_box = move || {
        let view = board.view();
        format!("{} {} {} {}", view.top_left().x, view.top_left().y, view.size.width, view.size.height)
    };
    let entries = move || board.picture.read().diagram.layout.entries.iter().map(arrow).collect_view();
    // Each element outlives the changes to its item, so that it keeps the focus and the finger.
    let each = move |count: Memo<usize>, draw: fn(Board, Pointer, usize) -> AnyView| {
        view! { <For each=move || 0..count.get() key=|&index| index children=move |index| draw(board, pointer, index) /> }
    };
    view! {
        <svg
            class="graph"
            role="none"
            viewBox=view_box
            on:pointerdown=move |event| pointer.down(&event)
            on:pointermove=move |event| pointer.moved(&event)
            on:pointerup=move |event| pointer.up(&event)
            on:pointercancel=move |_| pointer.lost()
            on:mousedown=|event| event.prevent_default()
            on:wheel=move |event| pointer.wheel(&event)
        >
            <g class="graph-edge">{entries}</g>
            <g>{each(Memo::new(move |_| board.picture.read().states().len()), state)}</g>
            <g>{each(Memo::new(move |_| board.picture.read().transitions.len()), transition)}</g>
            <path class="canvas-thread" d=move || thread(board, pointer) />
            {move || pointer.band.get().map(|band| frame("canvas-band", band, 2.0))}
        </svg>
    }
    .into_any()
}

fn frame(class: &'static str, rect: Rect, radius: f64) -> impl IntoView {
    let (corner, size) = (rect.top_left(), rect.size);
    view! { <rect class=class x=corner.x y=corner.y width=size.width height=size.height rx=radius /> }
}

/// The line from the source of a new transition to the pointer: a loop while that is on the source.
fn thread(board: Board, pointer: Pointer) -> Option<String> {
    let (source, tip, picture) = (board.source.get()?, pointer.tip.get()?, board.picture.read());
    let from = *picture.states().get(source)?;
    if picture.state_near(tip, REACH) == Some(source) {
        return Some(format!("M{} {}c-20-38 38-38 18 0", from.center.x - 9.0, from.top_left().y + 2.0));
    }
    let along = tip - from.center;
    let inside = (from.size.width / along.x.abs()).min(from.size.height / along.y.abs()) / 2.0;
    let start = from.center + along * inside;
    Some(format!("M{} {}L{} {}", start.x, start.y, tip.x, tip.y))
}

/// What states and transitions share: they are buttons that can be selected and marked.
fn selectable(board: Board, item: Signal<Option<Item>>, name: Signal<Option<String>>, content: AnyView) -> AnyView {
    let mark = move || {
        let (item, findings) = (item.get()?, board.findings.read());
        findings.iter().find(|finding| finding.items.contains(&item)).map(|finding| finding.severity())
    };
    let selected = move || item.get().is_some_and(|item| board.selection.read().contains(&item));
    let press = move |event: web_sys::KeyboardEvent| {
        if let Some(item) = item.get().filter(|_| event.key() == " ") {
            event.prevent_default();
            board.toggle(item);
        }
    };
    let arrive = move |_| {
        if !board.several.get() {
            board.reveal(item.get().into_iter().collect());
        }
    };
    view! {
        <g
            class="canvas-item"
            role="button"
            tabindex="0"
            aria-label=name
            aria-pressed=move || selected().to_string()
            data-problem=mark
            on:focus=arrive
            on:keydown=press
        >
            {content}
        </g>
    }
    .into_any()
}

fn state(board: Board, pointer: Pointer, index: usize) -> AnyView {
    let node = Memo::new(move |_| {
        board.picture.with(|picture| Some((picture.diagram.nodes.get(index)?.clone(), *picture.states().get(index)?)))
    });
    let name = Signal::derive(move || {
        let drawing = board.shown.read();
        let state = drawing.states.get(index)?;
        let initial = if state.name == drawing.initial { ", initial" } else { "" };
        Some(format!("State {}, {}{initial}", state.name, state.verdict))
    });
    let aimed_at = move || {
        let tip = board.source.get().and(pointer.tip.get());
        board.source.get() == Some(index)
            || tip.is_some_and(|tip| board.picture.read().state_near(tip, REACH) == Some(index))
    };
    let content = move || {
        let (node, place) = node.get()?;
        let at = |point: Point| format!("translate({:.1} {:.1})", point.x, point.y);
        Some(view! {
            <g class=format!("graph-node {}", node.class) class:canvas-aim=aimed_at data-state=index>
                {frame("canvas-rim", place.grown(RIM), place.size.height / 2.0 + RIM)}
                {shape(&node, place)}
                <g class="canvas-rim canvas-handle" transform=at(Point::new(place.bottom_right().x + 5.0, place.bottom_right().y + 5.0))>
                    <circle r="8" />
                    <path d="M-4 0h8M1-3l3 3-3 3" />
                </g>
                <g class="graph-mark" transform=at(place.top_left() + Point::new(2.0, 2.0))>
                    <circle r="7" />
                    <path d="M0-3.5v3.5M0 3.5v.1" />
                </g>
            </g>
        })
    };
    selectable(board, Signal::stored(Some(Item::State(index))), name, content.into_any())
}

fn transition(board: Board, _: Pointer, index: usize) -> AnyView {
    let edge = Memo::new(move |_| {
        let picture = board.picture.read();
        let (transition, diagram) = (*picture.transitions.get(index)?, &picture.diagram);
        Some((transition, diagram.edges[index].clone(), diagram.layout.edges[index].clone()))
    });
    let position = move || edge.read().as_ref().map(|edge| edge.0);
    let name = Signal::derive(move || {
        let drawing = board.shown.read();
        let transition = drawing.transitions.get(position()?)?;
        Some(format!("From {} to {} on {}", transition.from, transition.to, transition.guard))
    });
    let content = move || {
        let (transition, edge, route) = edge.get()?;
        let middle = route.arrow.at(route.arrow.middle());
        // A guard with no room is an ellipsis, which opens like any other.
        let stand_in =
            route.label.is_none().then(|| view! { <text class="canvas-elided" x=middle.x y=middle.y>"…"</text> });
        Some(view! {
            <g class="graph-edge" data-transition=transition>
                <path class="graph-reach" d=route.arrow.line_path() />
                {arrow(&route.arrow)}
                <circle class="canvas-knob" cx=middle.x cy=middle.y r="4" />
                {route.label.map(|place| label(&edge, place))}
                {stand_in}
            </g>
        })
    };
    selectable(board, Signal::derive(move || position().map(Item::Transition)), name, content.into_any())
}
