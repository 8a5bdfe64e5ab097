//! Which lesson and step are open, and the explorer's way there and back.
//!
//! Every step runs in [`DocumentId::LESSON`], which never joins the user's list.

use std::rc::Rc;

use horae_engine::formats::unescape_fragment;
use horae_engine::lessons::{BUILT_IN, LINK_PREFIX, Lesson, View, text_in_fragment};
use horae_engine::model::{Round, Scenario};
use horae_engine::workloads::examples;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::progress::Progress;
use crate::documents::Autosave;
use crate::platform::address;
use crate::platform::clipboard::copy;
use crate::session::{Document, DocumentId, Learning, Section, Session};
use crate::ui::notices::Notice;

/// What the id of a built-in lesson follows in a link.
const BY_ID: &str = "learn=";

pub(super) struct KeyedLesson {
    /// Its name in the progress: the id of a built-in lesson, or else made from its title.
    pub key: String,
    pub lesson: Lesson,
}

impl KeyedLesson {
    pub fn built_in(id: &str) -> Option<Self> {
        let (_, text) = BUILT_IN.iter().find(|it| it.0 == id)?;
        Some(Self { key: id.to_owned(), lesson: Lesson::read(text.as_bytes()).ok()? })
    }

    fn own(lesson: Lesson) -> Self {
        Self { key: format!("own {}", lesson.title), lesson }
    }

    fn kept_in(progress: &Progress) -> Option<Self> {
        Lesson::read(progress.own.as_ref()?.as_bytes()).ok().map(Self::own)
    }
}

#[derive(Clone, Copy)]
pub struct Lessons {
    pub(super) is_open: Memo<bool>,
    /// Without one, the panel lists the lessons.
    pub(super) current: Signal<Option<Rc<KeyedLesson>>, LocalStorage>,
    pub(super) step: Memo<usize>,
    /// Fires whenever a step is staged, even the same one again.
    pub(super) staged: Trigger,
    pub(super) progress: RwSignal<Progress>,
    pub(super) session: Session,
    /// The last lesson that came from a file or a link.
    pub(super) own: RwSignal<Option<Rc<KeyedLesson>>, LocalStorage>,
    autosave: Autosave,
}

impl Lessons {
    pub fn start(session: Session, autosave: Autosave) -> Self {
        let progress = Progress::load().unwrap_or_default();
        let own = RwSignal::new_local(KeyedLesson::kept_in(&progress).map(Rc::new));
        let (progress, last_read) = (RwSignal::new(progress), StoredValue::new_local(None::<Rc<KeyedLesson>>));
        let step = session.select(|state| state.position.learning.as_ref()?.step.clone());
        let key = Memo::new(move |_| step.get().map(|(key, _)| key));
        let current = Signal::derive_local(move || {
            let key = key.get()?;
            let read =
                last_read.get_value().filter(|it| it.key == key).or_else(|| KeyedLesson::built_in(&key).map(Rc::new));
            last_read.set_value(read.clone());
            read.or_else(|| own.get().filter(|own| own.key == key))
        });
        let lessons = Self {
            is_open: session.select(|state| state.position.learning.is_some()),
            step: Memo::new(move |_| step.get().map_or(0, |(_, step)| step)),
            staged: Trigger::new(),
            current,
            progress,
            session,
            own,
            autosave,
        };
        untrack(|| lessons.follow_link());
        window_event_listener_untyped("hashchange", move |_| untrack(|| lessons.follow_link()));
        window_event_listener(ev::keydown, move |event| untrack(|| lessons.press(&event)));
        lessons
    }

    fn press(self, event: &web_sys::KeyboardEvent) {
        let by = match event.key().as_str() {
            "PageDown" => 1,
            "PageUp" => -1,
            _ => return,
        };
        if self.current.read().is_some() && !(event.default_prevented() || event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            event.stop_immediate_propagation();
            self.turn(by);
        }
    }

    fn follow_link(self) {
        let fragment = unescape_fragment(&address::fragment());
        if !fragment.starts_with(BY_ID) && !fragment.starts_with(LINK_PREFIX) {
            return;
        }
        // Else Back would lead to the link, and so forward again.
        address::drop_fragment();
        match (text_in_fragment(&fragment), fragment.strip_prefix(BY_ID).and_then(KeyedLesson::built_in)) {
            (Some(Ok(text)), _) => self.load(&text),
            (Some(Err(error)), _) => self.refuse(error),
            (None, Some(lesson)) => self.stage(&lesson, 0),
            (None, None) => self.refuse("no lesson has the id in this link"),
        }
    }

    pub(super) fn refuse(self, cause: impl ToString) {
        self.session.notices.post(Notice::alert("That lesson cannot be opened:", cause.to_string() + "."));
    }

    /// Opens a lecturer's file.
    pub(super) fn load(self, file: &[u8]) {
        match Lesson::read(file) {
            Ok(lesson) => {
                self.note(|progress| progress.own = Some(lesson.text.clone()));
                let own = Rc::new(KeyedLesson::own(lesson));
                self.own.set(Some(own.clone()));
                self.stage(&own, 0);
            }
            Err(error) => self.refuse(error),
        }
    }

    /// Shows the list of lessons.
    pub(super) fn list(self) {
        self.session.update(|state| state.position.learning.get_or_insert_default().step = None);
    }

    pub(super) fn begin_built_in(self, id: &str) {
        KeyedLesson::built_in(id).inspect(|lesson| self.stage(lesson, 0));
    }

    /// Stages the step that is `by` steps on.
    pub(super) fn turn(self, by: isize) {
        let index = self.step.get_untracked().saturating_add_signed(by);
        self.current.get_untracked().inspect(|lesson| self.stage(lesson, index));
    }

    pub(super) fn stage(self, keyed: &KeyedLesson, index: usize) {
        let index = index.min(keyed.lesson.steps.len() - 1);
        let step = &keyed.lesson.steps[index];
        self.note(|progress| progress.mark(&keyed.key).step = index);
        let reached = Some((keyed.key.clone(), index));
        self.session.update(|state| state.position.learning.get_or_insert_default().step = reached);
        self.show(step.scenario(), step.round, step.view);
        self.staged.notify();
    }

    pub(super) fn show(self, scenario: Scenario, round: Round, view: View) {
        self.session.update(|state| {
            state.open(Document::viewed(DocumentId::LESSON, scenario));
            state.position.place.round = round;
            state.show(match view {
                View::Monitorability => Section::Monitorability,
                View::Placement => Section::Placement,
                View::Equivalence => Section::Equivalence,
                View::Compare => Section::SideBySide,
                _ => Section::Run,
            });
        });
    }

    /// Changes the progress as it is stored now, since another tab may have added to it.
    pub(super) fn note(self, change: impl FnOnce(&mut Progress)) {
        let mut progress = Progress::load().unwrap_or_else(|| self.progress.get_untracked());
        change(&mut progress);
        progress.save();
        self.progress.set(progress);
    }

    pub(super) fn share(self) {
        let Some(current) = self.current.get_untracked() else { return };
        let built_in = BUILT_IN.iter().any(|it| it.0 == current.key);
        let fragment = if built_in { format!("{BY_ID}{}", current.key) } else { current.lesson.to_fragment() };
        let link = format!("{}#{fragment}", address::page());
        spawn_local(async move {
            let text = if copy(&link).await { "Link copied.".to_owned() } else { format!("Copy this link: `{link}`") };
            self.session.notices.post(Notice::news(text));
        });
    }

    /// Closes the panel, and brings back what the lesson interrupted.
    pub(super) fn close(self) {
        let state = self.session.state();
        let interrupted = state.position.learning.and_then(|Learning { interrupted, .. }| interrupted);
        if state.document.id == DocumentId::LESSON && !interrupted.is_some_and(|id| self.autosave.resume(id)) {
            self.session.update(|state| state.open(Document::viewed(DocumentId::fresh(), examples()[0].scenario(0))));
        }
        self.session.update(|state| state.position.learning = None);
    }
}
