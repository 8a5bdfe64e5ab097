//! Gestures of the mouse, the pen and fingers.

use horae_layout::{Point, Rect, Size};
use leptos::prelude::*;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

use super::board::Board;
use super::edits::{self, Item};

/// A press that strays less than this on the stage is a click.
const SLOP: f64 = 5.0;
const DOUBLE_CLICK_MILLISECONDS: f64 = 450.0;
const DOUBLE_CLICK_SLOP: f64 = 20.0;
/// States line up, and transitions straighten, within this distance.
const SNAP: f64 = 6.0;
/// A transition dropped this near a state enters it.
pub const REACH: f64 = 16.0;
/// The width of the ring around a state from which transitions are drawn.
pub const RIM: f64 = 14.0;

/// What a press landed on.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Background,
    State(usize),
    Rim(usize),
    Line(usize),
    Guard(usize),
}

impl Target {
    fn of(event: &PointerEvent) -> Option<Self> {
        let element = event_target::<Element>(event);
        let within = |selector: &str| element.closest(selector).ok().flatten();
        let index = |name: &str| within(&format!("[{name}]"))?.get_attribute(name)?.parse().ok();
        let state = index("data-state").map(if within(".canvas-rim").is_some() { Self::Rim } else { Self::State });
        state.or_else(|| index("data-transition").map(if within("text").is_some() { Self::Guard } else { Self::Line }))
    }

    fn item(self) -> Option<Item> {
        match self {
            Self::Background => None,
            Self::State(state) | Self::Rim(state) => Some(Item::State(state)),
            Self::Line(transition) | Self::Guard(transition) => Some(Item::Transition(transition)),
        }
    }
}

#[derive(Clone, Copy)]
struct Press {
    target: Target,
    /// On the stage.
    start: Point,
    /// The middle of the target in the drawing, when it was pressed.
    origin: Point,
    adding: bool,
    dragged: bool,
}

#[derive(Clone, Copy)]
pub struct Pointer {
    board: Board,
    /// Those that are down, with their places on the stage.
    fingers: StoredValue<Vec<(i32, Point)>>,
    press: StoredValue<Option<Press>>,
    last_click: StoredValue<Option<(f64, Point, Option<Item>)>>,
    /// Where the transition being drawn ends for now.
    pub tip: RwSignal<Option<Point>>,
    pub band: RwSignal<Option<Rect>>,
}

impl Pointer {
    pub fn new(board: Board) -> Self {
        Self {
            board,
            fingers: StoredValue::default(),
            press: StoredValue::default(),
            last_click: StoredValue::default(),
            tip: RwSignal::default(),
            band: RwSignal::default(),
        }
    }

    fn place(self, event: &MouseEvent) -> Point {
        let Some(stage) = self.board.stage.get().map(|stage| stage.get_bounding_client_rect()) else {
            return Point::default();
        };
        let pixels = Point::new(f64::from(event.client_x()) - stage.left(), f64::from(event.client_y()) - stage.top());
        pixels * (self.board.room.get().width / stage.width().max(1.0))
    }

    pub fn down(self, event: &PointerEvent) {
        let (board, start) = (self.board, self.place(event));
        if event.button() > 1 {
            return;
        }
        event.prevent_default();
        let near = |reach| board.picture.read().state_near(board.camera.get().to_drawing(start), reach);
        let target = match (Target::of(event).filter(|_| event.button() == 0), near(RIM)) {
            // Lines are drawn over the rims that they cross, but must not block them.
            (Some(Target::Line(_)), Some(state)) if near(0.0).is_some() => Target::State(state),
            (Some(Target::Line(_)), Some(state)) => Target::Rim(state),
            (target, _) => target.unwrap_or(Target::Background),
        };
        if board.editing.get().is_some() {
            board.commit();
        }
        board.focus();
        board.following.set(false);
        if let Ok(Some(surface)) = event_target::<Element>(event).closest("svg") {
            let _ = surface.set_pointer_capture(event.pointer_id());
        }
        if event.is_primary() {
            self.fingers.write_value().clear();
        }
        self.fingers.write_value().push((event.pointer_id(), start));
        if self.fingers.read_value().len() > 1 {
            return self.abandon();
        }
        let origin = match target.item() {
            Some(Item::Transition(transition)) => board.picture.read().middle(transition),
            item => item.and_then(|item| board.picture.read().anchor(item)),
        };
        let adding = event.button() == 0 && (event.shift_key() || board.several.get());
        self.press.set_value(Some(Press { target, start, origin: origin.unwrap_or_default(), adding, dragged: false }));
    }

    pub fn moved(self, event: &PointerEvent) {
        let (board, place) = (self.board, self.place(event));
        if board.source.get().is_some() {
            self.tip.set(Some(board.camera.get().to_drawing(place)));
        }
        let fingers = self.fingers.get_value();
        let Some(finger) = fingers.iter().position(|&(id, _)| id == event.pointer_id()) else { return };
        let last = std::mem::replace(&mut self.fingers.write_value()[finger].1, place);
        if fingers.len() == 2 {
            let other = fingers[1 - finger].1;
            let factor = place.distance(other).max(1.0) / last.distance(other).max(1.0);
            return board.carry((last + other) * 0.5, (place + other) * 0.5, factor);
        }
        let Some(press) = self.press.get_value() else { return };
        if press.dragged || press.start.distance(place) > SLOP {
            self.press.set_value(Some(Press { dragged: true, ..press }));
            self.drag(press, if press.dragged { last } else { press.start }, place);
        }
    }

    fn drag(self, press: Press, last: Point, place: Point) {
        let (board, camera) = (self.board, self.board.camera.get());
        let point = camera.to_drawing(place);
        let step = point - camera.to_drawing(press.start);
        if let Some(item) = press.target.item().filter(|item| !board.selection.read().contains(item)) {
            if press.adding { board.toggle(item) } else { board.selection.set(vec![item]) }
        }
        match press.target {
            Target::Background if press.adding => {
                self.band.set(Some(Rect::new(point - step * 0.5, Size::new(step.x.abs(), step.y.abs()))));
            }
            Target::Background => board.carry(last, place, 1.0),
            Target::State(_) => {
                let step = self.aligned(press.origin + step) - press.origin;
                board.preview(|drawing| edits::move_states(drawing, &board.selection.read(), step));
            }
            Target::Rim(state) => {
                board.source.set(Some(state));
                self.tip.set(Some(point));
            }
            Target::Line(transition) | Target::Guard(transition) => {
                let bend = board.picture.read().bend_through(transition, press.origin + step);
                let bend = bend.map(|(bend, is_loop)| if !is_loop && bend.abs() < SNAP { 0.0 } else { bend });
                board.preview(|drawing| drawing.transitions.get_mut(transition).map(|edge| edge.bend = bend));
            }
        }
    }

    /// `point`, brought in line with a state that stays, if it nearly is.
    fn aligned(self, point: Point) -> Point {
        let (picture, selection) = (self.board.picture.read(), self.board.selection.read());
        let snap = |part: fn(Point) -> f64| {
            let still =
                picture.states().iter().enumerate().filter(|&(state, _)| !selection.contains(&Item::State(state)));
            let mut lines = still.map(|(_, state)| part(state.center));
            lines.find(|line| (line - part(point)).abs() < SNAP).unwrap_or(part(point))
        };
        Point::new(snap(|point| point.x), snap(|point| point.y))
    }

    pub fn up(self, event: &PointerEvent) {
        let (board, place) = (self.board, self.place(event));
        self.fingers.write_value().retain(|&(id, _)| id != event.pointer_id());
        let Some(press) = self.press.write_value().take() else { return };
        let point = board.camera.get().to_drawing(place);
        let panned = press.dragged && press.target == Target::Background;
        if let Some(band) = self.band.get() {
            let picture = board.picture.read();
            let caught = picture.items().filter(|&item| picture.anchor(item).is_some_and(|at| band.contains(at)));
            let new: Vec<_> = caught.filter(|item| !board.selection.read().contains(item)).collect();
            board.selection.write().extend(new);
        } else if let Some(from) = board.source.get().filter(|_| !panned) {
            let target = board.picture.read().state_near(point, REACH);
            match target.is_some() || board.view().contains(point) {
                true => board.connect(from, |drawing| target.unwrap_or_else(|| edits::add_state(drawing, point))),
                false => board.cancel(),
            }
        } else if !press.dragged {
            self.click(press, event.time_stamp(), point);
        } else if !panned {
            board.commit();
        }
        self.tip.set(None);
        self.band.set(None);
    }

    /// Double clicks are counted here, since browsers disagree on whether two taps make one.
    fn click(self, press: Press, time: f64, point: Point) {
        let (board, item) = (self.board, press.target.item());
        let double = self.last_click.get_value().is_some_and(|(then, place, last)| {
            time - then < DOUBLE_CLICK_MILLISECONDS && place.distance(press.start) < DOUBLE_CLICK_SLOP && last == item
        });
        self.last_click.set_value((!double).then_some((time, press.start, item)));
        match item {
            Some(item) if press.adding => board.toggle(item),
            Some(item) if double || matches!(press.target, Target::Guard(_)) => board.edit(item),
            None if double => board.add_state(point),
            item => board.selection.set(item.into_iter().collect()),
        }
    }

    /// Drops the gesture in progress, and leaves the drawing as it was.
    pub fn abandon(self) {
        self.press.set_value(None);
        self.tip.set(None);
        self.band.set(None);
        self.board.cancel();
    }

    pub fn lost(self) {
        self.fingers.write_value().clear();
        self.abandon();
    }

    pub fn is_pressed(self) -> bool {
        self.press.read_value().is_some()
    }

    /// A pinch on a touchpad comes as a fine wheel with Control.
    pub fn wheel(self, event: &WheelEvent) {
        event.prevent_default();
        let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        let (place, turn) = (self.place(event), Point::new(event.delta_x(), event.delta_y()) * unit);
        let rate = if event.ctrl_key() { 0.01 } else { 0.002 };
        self.board.carry(place, place - Point::new(turn.x, 0.0), (-turn.y * rate).clamp(-0.3, 0.3).exp());
    }
}
