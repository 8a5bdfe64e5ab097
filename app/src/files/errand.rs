//! A job for a worker that is announced, and can be cancelled, once it takes long.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use crate::notices::{Notice, NoticeBoard};
use crate::session::PATIENCE;
use crate::worker::{Job, Worker};

#[derive(Clone, Copy)]
pub(super) struct Errands {
    pub notices: NoticeBoard,
    worker: StoredValue<Worker, LocalStorage>,
}

impl Errands {
    pub fn new(notices: NoticeBoard) -> Self {
        Self { notices, worker: StoredValue::new_local(Worker::default()) }
    }

    pub fn run<J: Job>(self, activity: &str, job: &J, done: impl FnOnce(Result<J::Reply, String>) + 'static) {
        self.notices.clear();
        let busy = Notice::news(activity).offering("Cancel", move || self.worker.get_value().cancel());
        let announcement = Timeout::new(PATIENCE, move || self.notices.post(busy));
        self.worker.get_value().submit(job, move |reply| {
            drop(announcement);
            self.notices.clear();
            done(reply);
        });
    }
}
