//! A lesson's task: the learner's answer, and what the engine says to it.

use std::rc::Rc;

use horae_engine::analysis::Scope;
use horae_engine::lessons::{Answer, Feedback, Form, View};
use horae_engine::model::{Drawing, Property, Specification};
use leptos::prelude::*;

use super::job::{CheckJob, PoseJob};
use super::lessons::KeyedLesson;
use super::{Lessons, action, answer, paragraphs, places, pointer};
use crate::platform::worker::use_answer;
use crate::session::Direction;
use crate::ui::wording::prose;
use crate::widgets::canvas::Canvas;
use crate::widgets::keys::undo_direction;
use crate::widgets::places::chosen_places;

/// The task of the lesson that is open. Its answer is kept with the progress.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    lessons: Lessons,
    current: StoredValue<Rc<KeyedLesson>, LocalStorage>,
    form: Memo<Option<Form>>,
    answer: Memo<Answer>,
    /// The answer on which Check was last pressed.
    submitted: RwSignal<Option<Answer>>,
    /// What the engine says to the answer as it is now.
    feedback: Memo<Option<Feedback>>,
    /// Why the task cannot be posed or checked.
    failure: Memo<Option<String>>,
    /// The drawings that undo and redo lead to. The nearest is last in both.
    past: RwSignal<Vec<Answer>>,
    future: RwSignal<Vec<Answer>>,
    /// Whether the explorer shows the feedback's evidence.
    watching: RwSignal<bool>,
}

impl Attempt {
    pub fn new(lessons: Lessons, current: StoredValue<Rc<KeyedLesson>, LocalStorage>, at_task: Memo<bool>) -> Self {
        let text = move || current.read_value().lesson.text.clone();
        let posed = use_answer(|| Some(()), move |()| PoseJob(text()));
        let form = Memo::new(move |_| posed.get()?.1.clone().ok());
        let answer = Memo::new(move |_| {
            let Some(form) = form.get() else { return Answer::Chosen(Vec::new()) };
            let kept = lessons.progress.read().of(&current.read_value().key).and_then(|mark| mark.answer.clone());
            kept.filter(|kept| answer::fits(&form, kept)).unwrap_or_else(|| answer::blank(&form))
        });
        let submitted = RwSignal::new(None::<Answer>);
        let to_check = move || submitted.get().filter(|it| *it == *answer.read());
        let checked = use_answer(to_check, move |answer| CheckJob(text(), answer.clone()));
        let attempt = Self {
            lessons,
            current,
            form,
            answer,
            submitted,
            feedback: Memo::new(move |_| checked.get()?.1.clone().ok()),
            failure: Memo::new(move |_| posed.get()?.1.clone().err().or_else(|| checked.get()?.1.clone().err())),
            past: RwSignal::default(),
            future: RwSignal::default(),
            watching: RwSignal::new(false),
        };
        Effect::new(move || {
            lessons.staged.track();
            attempt.watching.set(false);
        });
        Effect::new(move || {
            if attempt.is_solved() {
                lessons.note(|progress| progress.mark(&current.read_value().key).solved = true);
            }
        });
        attempt.follow_board(at_task);
        attempt
    }

    /// The places on the board are the answer to a placement task. A step that is staged gets them back from it.
    fn follow_board(self, at_task: Memo<bool>) {
        let board = chosen_places();
        Effect::new(move || {
            let Some(Form::Places { monitors, components }) = self.form.get().filter(|_| at_task.get()) else { return };
            let chosen = board.get();
            untrack(|| match chosen.is_empty() {
                true => board.set(places::from_answer(&self.answer.get(), &monitors, &components)),
                false => self.revise(places::to_answer(&chosen, &monitors, &components)),
            });
        });
    }

    fn revise(self, answer: Answer) {
        self.lessons.note(|progress| progress.mark(&self.current.read_value().key).answer = Some(answer));
    }

    fn is_busy(self) -> bool {
        let is_awaited = self.form.read().is_none() || self.submitted.read().as_ref() == Some(&*self.answer.read());
        is_awaited && self.feedback.read().is_none() && self.failure.read().is_none()
    }

    pub fn is_solved(self) -> bool {
        self.feedback.read().as_ref().is_some_and(|feedback| feedback.right)
    }

    pub fn is_drawing(self) -> bool {
        *self.form.read() == Some(Form::Monitor) && !self.watching.get()
    }

    /// What the style sheet hides, as it would give the answer away.
    pub fn hidden_part(self) -> Option<&'static str> {
        match *self.form.read() {
            _ if self.is_solved() || self.watching.get() => None,
            Some(Form::One(_)) => Some("messages"),
            Some(Form::Places { .. }) => Some("assignments"),
            _ => None,
        }
    }

    pub fn failure(self) -> AnyView {
        let alert = |reason: String| view! { <p class="notice danger" role="alert">{prose(&reason)}</p> };
        (move || self.failure.get().map(alert)).into_any()
    }

    pub fn view(self) -> AnyView {
        let fields = move || {
            let form = self.form.get()?;
            Some(untrack(|| answer::fields(form, self.answer.into(), Callback::new(move |it| self.revise(it)))))
        };
        let check = move |_| self.submitted.set(Some(self.answer.get_untracked()));
        let hint = self.current.read_value().lesson.hint.clone();
        let hint =
            (!hint.is_empty()).then(|| view! { <details><summary>"Hint"</summary>{paragraphs(&hint)}</details> });
        view! {
            <section class="lesson-task" aria-label="Task">
                {fields}
                <div class="lesson-actions">
                    <button class="button" class:primary=move || !self.is_solved() disabled=move || self.form.read().is_none() on:click=check>
                        "Check"
                    </button>
                    <i class="spinner" hidden=move || !self.is_busy() />
                    {move || {
                        let drawn = *self.form.read() == Some(Form::Monitor) && self.watching.get();
                        drawn.then(|| action("button", "Back to the drawing", move || self.lessons.turn(0)))
                    }}
                </div>
                <div aria-live="polite">{move || self.feedback.get().map(|feedback| untrack(|| self.feedback_view(feedback)))}</div>
                {hint}
            </section>
        }
        .into_any()
    }

    fn feedback_view(self, Feedback { right, text, evidence, .. }: Feedback) -> AnyView {
        let watch = evidence.map(|(scenario, round)| {
            action("button small", "Watch it run", move || {
                self.watching.set(true);
                self.lessons.show((*scenario).clone(), round, View::Run);
            })
        });
        let moral = self.current.read_value().lesson.moral.clone();
        let element = NodeRef::<leptos::html::Div>::new();
        Effect::new(move || element.get().into_iter().for_each(|it| pointer::reveal(&it)));
        view! {
            <div class="notice lesson-feedback" class:warning=!right class:lesson-solved=right node_ref=element data-testid="feedback">
                <p><b>{if right { "Right. " } else { "Not yet. " }}</b> {prose(&text)}</p>
                {(right && !moral.is_empty()).then(|| paragraphs(&moral))}
                {watch}
            </div>
        }
        .into_any()
    }

    fn ahead_and_behind(self, direction: Direction) -> (RwSignal<Vec<Answer>>, RwSignal<Vec<Answer>>) {
        match direction {
            Direction::Back => (self.past, self.future),
            Direction::Forward => (self.future, self.past),
        }
    }

    fn travel(self, direction: Direction) {
        let (ahead, behind) = self.ahead_and_behind(direction);
        let Some(reached) = ahead.write().pop() else { return };
        behind.write().push(self.answer.get_untracked());
        self.revise(reached);
    }

    /// The canvas, in place of the view.
    pub fn canvas(self) -> AnyView {
        let scenario = self.current.read_value().lesson.steps.last().expect("a lesson has a step").scenario();
        let scope =
            Scope::new(&scenario.system, &Specification::Centralized(Property::Automaton(Drawing::default())), 0);
        let drawing = Signal::derive(move || match self.answer.get() {
            Answer::Monitor(drawing) => drawing,
            _ => Drawing::default(),
        });
        let on_change = Callback::new(move |drawing| {
            self.past.write().push(self.answer.get_untracked());
            self.future.write().clear();
            self.revise(Answer::Monitor(drawing));
        });
        let keys = window_event_listener(leptos::ev::keydown, move |event| {
            if let Some(direction) = undo_direction(&event) {
                event.prevent_default();
                self.travel(direction);
            }
        });
        on_cleanup(move || keys.remove());
        let button = move |label: &'static str, direction: Direction| {
            let is_at_end = move || self.ahead_and_behind(direction).0.read().is_empty();
            view! { <button class="button small" disabled=is_at_end on:click=move |_| self.travel(direction)>{label}</button> }
        };
        let actions = move || (button("Undo", Direction::Back), button("Redo", Direction::Forward));
        view! {
            <section class="panel lesson-canvas" aria-label="Your monitor">
                <Canvas drawing scope=Signal::stored(scope) on_change actions />
            </section>
        }
        .into_any()
    }
}
