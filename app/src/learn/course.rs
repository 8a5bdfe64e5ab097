//! Which lesson and step are open, and the explorer's way there and back.
//!
//! Every step runs in [`DocumentId::LESSON`], which is never saved. Whenever that document is shown,
//! after a reload or by Back, its lesson opens with it.

use std::rc::Rc;

use horae_engine::formats::lesson::{BUILT_IN, LINK_PREFIX, Lesson, View, text_in_fragment};
use horae_engine::model::{Round, Scenario};
use horae_engine::workloads::examples;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::progress::Progress;
use crate::notices::{Notice, NoticeBoard};
use crate::parts::{ANNEX, Reader};
use crate::session::{DocumentId, Page, Session};
use crate::share::{address, copy};
use crate::storage::Keeper;
use crate::{analyze, compare};

/// What the id of a built-in lesson follows in a link.
const BY_ID: &str = "learn=";

pub(super) struct Reading {
    /// Its name in the progress: the id of a built-in lesson, or else made from its title.
    pub key: String,
    pub lesson: Lesson,
}

impl Reading {
    pub fn built_in(id: &str) -> Option<Self> {
        let (_, text) = BUILT_IN.iter().find(|it| it.0 == id)?;
        Some(Self { key: id.to_owned(), lesson: Lesson::read(text.as_bytes()).ok()? })
    }

    fn own(lesson: Lesson) -> Self {
        Self { key: format!("own {}", lesson.title), lesson }
    }

    pub fn kept_in(progress: &Progress) -> Option<Self> {
        Lesson::read(progress.own.as_ref()?.as_bytes()).ok().map(Self::own)
    }
}

/// What comes from outside the panel, and takes the annex to act on.
pub enum Cue {
    /// What follows the `#` of a link to a lesson.
    Link(String),
    Resume,
    Turn(isize),
    Leave,
}

#[derive(Clone, Copy)]
pub struct Course {
    pub(super) open: RwSignal<bool>,
    /// Without one, the panel lists the lessons.
    pub(super) reading: RwSignal<Option<Rc<Reading>>, LocalStorage>,
    /// It is set anew whenever the step is staged.
    pub(super) step: RwSignal<usize>,
    pub(super) progress: RwSignal<Progress>,
    pub(super) session: Session,
    pub(super) notices: NoticeBoard,
    keeper: Keeper,
    sections: (analyze::Choices, compare::Choices),
    /// What the user had open before.
    interrupted: StoredValue<Option<(DocumentId, Page)>>,
}

impl Course {
    pub fn start(session: Session, keeper: Keeper, notices: NoticeBoard) -> Self {
        let course = Self {
            open: RwSignal::new(false),
            reading: RwSignal::new_local(None),
            step: RwSignal::new(0),
            progress: RwSignal::new(Progress::load().unwrap_or_default()),
            sections: (expect_context(), expect_context()),
            interrupted: StoredValue::new(None),
            session,
            notices,
            keeper,
        };
        untrack(|| course.follow_link());
        window_event_listener_untyped("hashchange", move |_| untrack(|| course.follow_link()));
        window_event_listener(ev::keydown, move |event| untrack(|| course.press(&event)));
        let in_lesson = Memo::new(move |_| session.work().0 == DocumentId::LESSON);
        Effect::new(move || match in_lesson.get() {
            true if course.reading.read_untracked().is_none() => untrack(|| course.cue(Cue::Resume)),
            true => {}
            // The user has opened something else, of which the lesson does not speak.
            false => course.reading.set(None),
        });
        course
    }

    fn cue(self, cue: Cue) {
        ANNEX.with(self.notices, move |annex| (annex.conduct)(self, cue));
    }

    pub fn conduct(self, cue: Cue) {
        match cue {
            Cue::Link(fragment) => {
                match (text_in_fragment(&fragment), fragment.strip_prefix(BY_ID).and_then(Reading::built_in)) {
                    (Some(Ok(text)), _) => self.load(&text),
                    (Some(Err(error)), _) => self.refuse(error),
                    (None, Some(reading)) => self.begin(reading, 0),
                    (None, None) => self.refuse("no lesson has the id in this link"),
                }
            }
            Cue::Leave => self.leave(),
            Cue::Resume => self.resume(),
            Cue::Turn(by) => self.turn(by),
        }
    }

    fn press(self, event: &web_sys::KeyboardEvent) {
        let by = match event.key().as_str() {
            "PageDown" => 1,
            "PageUp" => -1,
            _ => return,
        };
        if self.reading.read().is_some() && !(event.default_prevented() || event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            event.stop_immediate_propagation();
            self.cue(Cue::Turn(by));
        }
    }

    fn follow_link(self) {
        let hash = window().location().hash().unwrap_or_default();
        let fragment = hash.trim_start_matches('#');
        if !fragment.starts_with(BY_ID) && !fragment.starts_with(LINK_PREFIX) {
            return;
        }
        // Else Back would lead to the link, and so forward again.
        window().history().and_then(|it| it.replace_state_with_url(&it.state()?, "", Some(&address()))).ok();
        self.cue(Cue::Link(fragment.to_owned()));
    }

    pub(super) fn refuse(self, cause: impl ToString) {
        self.notices.post(Notice::alert("That lesson cannot be opened:", cause.to_string() + "."));
    }

    /// Opens a lecturer's file.
    pub(super) fn load(self, file: &[u8]) {
        match Lesson::read(file) {
            Ok(lesson) => {
                self.notices.clear();
                self.note(&|progress| progress.own = Some(lesson.text.clone()));
                self.begin(Reading::own(lesson), 0);
            }
            Err(error) => self.refuse(error),
        }
    }

    fn resume(self) {
        self.open.set(true);
        let progress = self.progress.get();
        let Some(mark) = progress.latest() else { return };
        let own = || Reading::kept_in(&progress).filter(|own| own.key == mark.lesson);
        if let Some(reading) = Reading::built_in(&mark.lesson).or_else(own) {
            // The history has brought back the run and the view.
            self.step.set(mark.step.min(reading.lesson.steps.len() - 1));
            self.reading.set(Some(Rc::new(reading)));
        }
    }

    pub(super) fn begin_built_in(self, id: &str) {
        if let Some(reading) = Reading::built_in(id) {
            self.begin(reading, 0);
        }
    }

    pub(super) fn begin(self, reading: Reading, step: usize) {
        self.open.set(true);
        self.reading.set(Some(Rc::new(reading)));
        self.step.set(step);
        self.turn(0);
    }

    /// Stages the step that is `by` steps on.
    pub(super) fn turn(self, by: isize) {
        let Some(reading) = self.reading.get_untracked() else { return };
        let index = self.step.get_untracked().saturating_add_signed(by).min(reading.lesson.steps.len() - 1);
        let step = &reading.lesson.steps[index];
        self.note(&|progress| progress.mark(&reading.key).step = index);
        self.step.set(index);
        self.show(step.scenario(), step.round, step.view);
    }

    pub(super) fn show(self, scenario: Scenario, round: Round, view: View) {
        let (session, (analysis, comparison)) = (self.session, self.sections);
        let (document, page) = untrack(|| (session.work().0, session.page.get()));
        if document != DocumentId::LESSON {
            self.interrupted.set_value(Some((document, page)));
        }
        session.resume(DocumentId::LESSON, Rc::new(scenario), round);
        let analyze = |section| {
            analysis.show(section);
            Page::Analyze
        };
        session.page.set(match view {
            View::Monitorability => analyze("Monitorability"),
            View::Placement => analyze("Placement"),
            View::Equivalence => analyze("Equivalence"),
            View::Compare => {
                comparison.show_race();
                Page::Compare
            }
            _ => Page::Run,
        });
    }

    /// Changes the progress as it is stored now, since another tab may have added to it.
    pub(super) fn note(self, change: &dyn Fn(&mut Progress)) {
        let mut progress = Progress::load().unwrap_or_else(|| self.progress.get_untracked());
        change(&mut progress);
        progress.save();
        self.progress.set(progress);
    }

    pub(super) fn share(self) {
        let Some(reading) = self.reading.get_untracked() else { return };
        let built_in = BUILT_IN.iter().any(|it| it.0 == reading.key);
        let fragment = if built_in { format!("{BY_ID}{}", reading.key) } else { reading.lesson.to_fragment() };
        let link = format!("{}#{fragment}", address());
        spawn_local(async move {
            let text = if copy(&link).await { "Link copied.".to_owned() } else { format!("Copy this link: `{link}`") };
            self.notices.post(Notice::news(text));
        });
    }

    pub(super) fn close(self) {
        self.open.set(false);
        self.reading.set(None);
        if untrack(|| self.session.work().0) == DocumentId::LESSON {
            self.cue(Cue::Leave);
        }
    }

    fn leave(self) {
        match self.interrupted.get_value().filter(|&(document, _)| self.keeper.reopen(document, Reader::ANNEXED)) {
            Some((_, page)) => self.session.page.set(page),
            None => self.session.open(examples()[0].scenario(0)),
        }
    }
}
