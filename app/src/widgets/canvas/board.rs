//! What the parts of the canvas share, and the commands that pointer, keys and buttons all give.

use horae_engine::analysis::Scope;
use horae_engine::logic::Verdict;
use horae_engine::model::Drawing;
use horae_layout::{Point, Rect, Size};
use leptos::html::Div;
use leptos::prelude::*;

use super::camera::{Camera, middle};
use super::edits::{self, Item};
use super::findings::{self, Finding};
use super::picture::{self, Picture};
use crate::ui::{Notation, use_element_size};

/// The shapes that automatic layout aims at. Fixed, so that a resize does not shuffle the states.
const LANDSCAPE: Size = Size::new(640.0, 320.0);
const PORTRAIT: Size = Size::new(300.0, 340.0);

#[derive(Clone, Copy)]
pub struct Board {
    pub stage: NodeRef<Div>,
    pub room: Memo<Size>,
    pub camera: RwSignal<Camera>,
    /// Whether the camera follows the drawing and the room. It does until the user takes over.
    pub following: RwSignal<bool>,
    pub scope: Signal<Scope>,
    /// The owner's drawing, with a position for every state.
    pub placed: Memo<Drawing>,
    /// The drawing as a gesture or a field in progress would leave it.
    pub draft: RwSignal<Option<Drawing>>,
    pub shown: Memo<Drawing>,
    pub picture: Memo<Picture>,
    pub findings: Memo<Vec<Finding>>,
    pub selection: RwSignal<Vec<Item>>,
    /// Whether picking adds to the selection, as it does with Shift.
    pub several: RwSignal<bool>,
    /// The item whose text is being typed.
    pub editing: RwSignal<Option<Item>>,
    /// The state that a new transition leaves, until its target is picked.
    pub source: RwSignal<Option<usize>>,
    /// The last drawing sent to the owner, by which its echo is told from an undo.
    sent: StoredValue<Option<Drawing>>,
    on_change: Callback<Drawing>,
}

impl Board {
    pub fn new(drawing: Signal<Drawing>, scope: Signal<Scope>, on_change: Callback<Drawing>) -> Self {
        let (stage, notation) = (NodeRef::new(), Notation::current());
        let measured = use_element_size(stage);
        let room = Memo::new(move |_| measured.get().filter(|room| room.height > 0.0).unwrap_or(LANDSCAPE));
        let shape = Memo::new(move |_| if room.get().width < 480.0 { PORTRAIT } else { LANDSCAPE });
        let drawing = Memo::new(move |_| drawing.get());
        let placed = Memo::new(move |_| {
            let mut drawing = drawing.get();
            picture::place(&mut drawing, notation, &scope.read(), shape.get());
            drawing
        });
        let draft = RwSignal::new(None);
        let shown = Memo::new(move |_| draft.get().unwrap_or_else(|| placed.get()));
        // Moving and bending change no finding, so they are not checked again.
        let meaning = Memo::new(move |_| {
            let mut drawing = shown.get();
            edits::unpin(&mut drawing);
            drawing
        });
        let board = Self {
            stage,
            room,
            camera: RwSignal::default(),
            following: RwSignal::new(true),
            scope,
            placed,
            draft,
            shown,
            picture: Memo::new(move |_| Picture::new(&shown.read(), notation, &scope.read(), LANDSCAPE)),
            findings: Memo::new(move |_| findings::find(&meaning.read(), &scope.read(), notation)),
            selection: RwSignal::default(),
            several: RwSignal::new(false),
            editing: RwSignal::new(None),
            source: RwSignal::new(None),
            sent: StoredValue::new(None),
            on_change,
        };
        Effect::new(move || {
            let drawing = drawing.get();
            untrack(|| board.receive(&drawing));
        });
        Effect::new(move || {
            if board.following.get() && !board.picture.read().states().is_empty() {
                board.camera.set(Camera::fitting(board.picture.read().diagram.layout.bounds, room.get()));
            }
        });
        board
    }

    /// A drawing from elsewhere may number its items differently, and lie out of view.
    fn receive(self, drawing: &Drawing) {
        if self.sent.write_value().take().as_ref() == Some(drawing) {
            return;
        }
        self.cancel();
        self.selection.set(Vec::new());
        let view = self.view();
        let in_view = self.picture.read().states().iter().all(|state| view.contains(state.center));
        if !in_view || drawing.states.iter().any(|state| state.position.is_none()) {
            self.following.set(true);
        }
    }

    pub fn view(self) -> Rect {
        self.camera.get().view(self.room.get())
    }

    pub fn focus(self) {
        if let Some(stage) = self.stage.get_untracked() {
            let _ = stage.focus();
        }
    }

    pub fn carry(self, from: Point, to: Point, factor: f64) {
        self.following.set(false);
        self.camera.update(|camera| camera.carry(from, to, factor));
    }

    pub fn zoom(self, factor: f64) {
        let middle = middle(self.room.get());
        self.carry(middle, middle, factor);
    }

    /// Selects the items, and pans to the first if it is out of view.
    pub fn reveal(self, items: Vec<Item>) {
        let anchor = items.first().and_then(|&item| self.picture.read().anchor(item));
        if let Some(anchor) = anchor.filter(|&anchor| !self.view().grown(-20.0).contains(anchor)) {
            self.carry(self.camera.get().to_stage(anchor), middle(self.room.get()), 1.0);
        }
        self.selection.set(items);
    }

    pub fn toggle(self, item: Item) {
        self.selection.update(|items| match items.contains(&item) {
            true => items.retain(|&other| other != item),
            false => items.push(item),
        });
    }

    pub fn only_selected(self) -> Option<Item> {
        self.selection.with(|items| items.first().copied().filter(|_| items.len() == 1))
    }

    /// Shows a change to the owner's drawing without making it yet.
    pub fn preview<T>(self, change: impl FnOnce(&mut Drawing) -> T) -> T {
        let mut drawing = self.placed.get();
        let result = change(&mut drawing);
        self.following.set(false);
        self.draft.set(Some(drawing));
        result
    }

    /// Makes the change in preview, as one step.
    pub fn commit(self) {
        let draft = self.draft.get().filter(|draft| *draft != *self.placed.read());
        if let Some(drawing) = draft {
            self.sent.set_value(Some(drawing.clone()));
            self.on_change.run(drawing);
        }
        self.cancel();
    }

    pub fn cancel(self) {
        self.editing.set(None);
        self.source.set(None);
        self.draft.set(None);
        self.selection.update(|items| items.retain(|item| item.text(&self.placed.read()).is_some()));
    }

    pub fn change<T>(self, change: impl FnOnce(&mut Drawing) -> T) -> T {
        self.commit();
        let result = self.preview(change);
        self.commit();
        result
    }

    pub fn add_state(self, place: Point) {
        let state = self.change(|drawing| edits::add_state(drawing, place));
        self.reveal(vec![Item::State(state)]);
    }

    /// Adds a state on the free spot that is nearest to the right of the last one.
    pub fn add_state_anywhere(self) {
        const STEP: Point = Point::new(130.0, 90.0);
        let (view, picture) = (self.view().grown(-30.0), self.picture.get());
        let last = picture.states().last().map(|state| state.center).filter(|&last| view.contains(last));
        let start = last.unwrap_or(view.center - Point::new(view.size.width / 4.0, 0.0));
        let steps = || (0..12).flat_map(|step| [step, -step]).map(f64::from);
        let spots =
            steps().flat_map(|row| steps().map(move |column| start + Point::new(column * STEP.x, row * STEP.y)));
        let free = spots.filter(|&spot| picture.state_near(spot, 40.0).is_none());
        self.add_state(free.min_by_key(|&spot| !view.contains(spot)).unwrap_or(start));
    }

    /// Opens the guard of the transition between two states. A new one is offered what `from` lacks.
    pub fn connect(self, from: usize, to: impl FnOnce(&mut Drawing) -> usize) {
        self.source.set(None);
        let missing = self.findings.read().iter().find_map(|finding| finding.missing_guard(from));
        let transition = self.preview(|drawing| {
            let to = to(drawing);
            edits::connect(drawing, from, to, missing.as_deref().unwrap_or_default())
        });
        self.edit(Item::Transition(transition));
    }

    pub fn edit(self, item: Item) {
        self.following.set(false);
        self.reveal(vec![item]);
        self.editing.set(Some(item));
    }

    pub fn make_initial(self, state: usize) {
        self.change(|drawing| drawing.initial = drawing.states[state].name.clone());
    }

    /// The verdict that the selected states share.
    pub fn verdict(self) -> Option<Verdict> {
        let (selection, drawing) = (self.selection.read(), self.shown.read());
        let mut verdicts = selection.iter().filter_map(|item| Some(drawing.states.get(item.state()?)?.verdict));
        verdicts.next().filter(|&first| verdicts.all(|other| other == first))
    }

    pub fn set_verdict(self, verdict: Verdict) {
        let states = self.selection.get().into_iter().filter_map(Item::state);
        self.change(|drawing| states.for_each(|state| drawing.states[state].verdict = verdict));
    }

    pub fn delete(self) {
        let items = self.selection.get();
        self.selection.set(Vec::new());
        self.change(|drawing| edits::delete(drawing, &items));
        self.focus();
    }

    pub fn tidy(self) {
        self.change(edits::unpin);
        self.following.set(true);
    }
}
