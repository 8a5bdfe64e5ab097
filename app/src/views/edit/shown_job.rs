//! A job that says when it is under way and why it failed, and that the user can cancel.

use leptos::prelude::*;

use crate::platform::worker::{Answer, Job, use_answer};
use crate::ui::controls::{button, field_error};

pub struct ShownJob<J: Job<Reply: 'static> + Send + Sync + 'static> {
    job: Memo<Option<J>>,
    is_wanted: RwSignal<bool>,
    /// How often the user has started it, so that a job that failed is tried again.
    starts: RwSignal<u32>,
    answer: Answer<(J, u32), J::Reply>,
}

impl<J: Job + Send + Sync> Clone for ShownJob<J> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<J: Job + Send + Sync> Copy for ShownJob<J> {}

impl<J: Job<Reply: Clone + 'static> + Clone + PartialEq + Send + Sync + 'static> ShownJob<J> {
    /// Runs `job` anew whenever it changes.
    pub fn following(job: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::new(job, true)
    }

    /// Runs `job` once [started](Self::start), and gives up if it changes meanwhile.
    pub fn on_request(job: impl Fn() -> Option<J> + Send + Sync + 'static, done: impl Fn(J::Reply) + 'static) -> Self {
        let shown = Self::new(job, false);
        Effect::new(move || {
            if let Some(reply) = shown.reply() {
                shown.is_wanted.set(false);
                untrack(|| done(reply));
            }
        });
        shown
    }

    fn new(job: impl Fn() -> Option<J> + Send + Sync + 'static, starts_itself: bool) -> Self {
        let (job, is_wanted, starts) = (Memo::new(move |_| job()), RwSignal::new(starts_itself), RwSignal::new(0));
        Effect::watch(move || job.track(), move |(), _, _| is_wanted.set(starts_itself), false);
        let subject = move || job.get().filter(|_| is_wanted.get()).map(|job| (job, starts.get()));
        Self { job, is_wanted, starts, answer: use_answer(subject, |(job, _): &(J, u32)| job.clone()) }
    }

    pub fn start(self) {
        self.starts.update(|starts| *starts += 1);
        self.is_wanted.set(true);
    }

    pub fn reply(self) -> Option<J::Reply> {
        self.answer.get()?.1.clone().ok()
    }

    pub fn is_working(self) -> bool {
        self.is_wanted.get() && self.job.read().is_some() && self.answer.get().is_none()
    }

    /// That it is under way, or why it failed.
    pub fn report(self) -> AnyView {
        let working = move || {
            let cancel = button("Cancel", "Stop working on it", true.into(), move || self.is_wanted.set(false));
            view! { <p class="edit-working" role="status"><i class="spinner" />"Working…"{cancel}</p> }
        };
        let failure = move || self.answer.get()?.1.as_ref().err().map(|reason| field_error(reason));
        (move || self.is_working().then(working), failure).into_any()
    }
}
