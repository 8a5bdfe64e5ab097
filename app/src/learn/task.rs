//! A lesson's task: the learner's answer, and what the engine says to it.

use std::rc::Rc;

use horae_engine::analysis::Scope;
use horae_engine::lessons::{Answer, Feedback, Form, View};
use horae_engine::model::{Drawing, Property, Specification};
use leptos::prelude::*;

use super::job::LessonReply;
use super::lessons::Reading;
use super::{LessonJob, Lessons, action, answer, paragraphs, pointer};
use crate::platform::worker::Worker;
use crate::ui::wording::prose;
use crate::widgets::canvas::Canvas;

/// It lives as long as its lesson is open, so a look back at a step loses no answer.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    lessons: Lessons,
    reading: StoredValue<Rc<Reading>, LocalStorage>,
    worker: StoredValue<Worker, LocalStorage>,
    form: RwSignal<Option<Form>>,
    /// Why the task cannot be posed or checked.
    failure: RwSignal<Option<String>>,
    answer: RwSignal<Answer>,
    /// The drawings that undo leads to.
    drafts: RwSignal<Vec<Answer>>,
    feedback: RwSignal<Option<Feedback>>,
    busy: RwSignal<bool>,
    /// Whether the explorer shows the feedback's evidence.
    watching: RwSignal<bool>,
}

impl Attempt {
    pub fn new(lessons: Lessons, reading: Rc<Reading>) -> Self {
        let attempt = Self {
            lessons,
            reading: StoredValue::new_local(reading),
            worker: StoredValue::new_local(Worker::default()),
            form: RwSignal::new(None),
            failure: RwSignal::new(None),
            answer: RwSignal::new(Answer::Chosen(Vec::new())),
            drafts: RwSignal::default(),
            feedback: RwSignal::new(None),
            busy: RwSignal::new(false),
            watching: RwSignal::new(false),
        };
        attempt.ask(None);
        Effect::new(move || {
            lessons.staged.track();
            attempt.watching.set(false);
        });
        attempt
    }

    fn ask(self, answer: Option<Answer>) {
        let job = LessonJob { text: self.reading.read_value().lesson.text.clone(), answer };
        self.busy.set(true);
        self.failure.set(None);
        self.worker.get_value().submit(&job, move |reply| {
            self.busy.set(false);
            match reply {
                Ok(LessonReply::Posed(form)) => {
                    self.answer.set(answer::blank(&form));
                    self.form.set(Some(form));
                }
                Ok(LessonReply::Checked(feedback)) => {
                    if feedback.right {
                        self.lessons.note(|progress| progress.mark(&self.reading.read_value().key).solved = true);
                    }
                    self.feedback.set(Some(feedback));
                }
                Err(reason) => self.failure.set(Some(reason)),
            }
        });
    }

    /// Feedback on an earlier answer, given or under way, no longer holds.
    fn revise(self, answer: Answer) {
        self.worker.read_value().cancel();
        self.busy.set(false);
        self.feedback.set(None);
        self.answer.set(answer);
    }

    pub fn is_solved(self) -> bool {
        self.feedback.read().as_ref().is_some_and(|feedback| feedback.right)
    }

    pub fn is_drawing(self) -> bool {
        *self.form.read() == Some(Form::Monitor) && !self.watching.get()
    }

    /// What the style sheet hides, as it would give the answer away.
    pub fn veil(self) -> Option<&'static str> {
        match *self.form.read() {
            _ if self.is_solved() || self.watching.get() => None,
            Some(Form::One(_)) => Some("messages"),
            Some(Form::Places { .. }) => Some("assignments"),
            _ => None,
        }
    }

    pub fn fault(self) -> AnyView {
        let alert = |reason: String| view! { <p class="notice danger" role="alert">{prose(&reason)}</p> };
        (move || self.failure.get().map(alert)).into_any()
    }

    pub fn view(self) -> AnyView {
        let fields = move || {
            let form = self.form.get()?;
            Some(untrack(|| answer::fields(form, self.answer.into(), Callback::new(move |it| self.revise(it)))))
        };
        let check = move |_| self.ask(Some(self.answer.get_untracked()));
        let hint = self.reading.read_value().lesson.hint.clone();
        let hint =
            (!hint.is_empty()).then(|| view! { <details><summary>"Hint"</summary>{paragraphs(&hint)}</details> });
        view! {
            <section class="lesson-task" aria-label="Task">
                {fields}
                <div class="lesson-actions">
                    <button class="button" class:primary=move || !self.is_solved() disabled=move || self.form.read().is_none() on:click=check>
                        "Check"
                    </button>
                    <i class="spinner" hidden=move || !self.busy.get() />
                    {move || {
                        let drawn = *self.form.read() == Some(Form::Monitor) && self.watching.get();
                        drawn.then(|| action("button", "Back to the drawing", move || self.lessons.turn(0)))
                    }}
                </div>
                <div aria-live="polite">{move || self.feedback.get().map(|feedback| untrack(|| self.judgement(feedback)))}</div>
                {hint}
            </section>
        }
        .into_any()
    }

    fn judgement(self, Feedback { right, text, evidence, .. }: Feedback) -> AnyView {
        let watch = evidence.map(|(scenario, round)| {
            action("button small", "Watch it run", move || {
                self.watching.set(true);
                self.lessons.show((*scenario).clone(), round, View::Run);
            })
        });
        let moral = self.reading.read_value().lesson.moral.clone();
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

    /// The canvas, in place of the view.
    pub fn bench(self) -> AnyView {
        let scenario = self.reading.read_value().lesson.steps.last().expect("a lesson has a step").scenario();
        let scope =
            Scope::new(&scenario.system, &Specification::Centralized(Property::Automaton(Drawing::default())), 0);
        let drawing = Signal::derive(move || match self.answer.get() {
            Answer::Monitor(drawing) => drawing,
            _ => Drawing::default(),
        });
        let on_change = Callback::new(move |drawing| {
            self.drafts.write().push(self.answer.get_untracked());
            self.revise(Answer::Monitor(drawing));
        });
        let undo = move |_| {
            let draft = self.drafts.write().pop();
            draft.into_iter().for_each(|draft| self.revise(draft));
        };
        let actions = move || {
            view! { <button class="button small" disabled=move || self.drafts.read().is_empty() on:click=undo>"Undo"</button> }
        };
        view! {
            <section class="panel lesson-bench" aria-label="Your monitor">
                <Canvas drawing scope=Signal::stored(scope) on_change actions />
            </section>
        }
        .into_any()
    }
}
