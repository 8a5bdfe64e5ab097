//! A job for a worker that is announced, and can be cancelled, once it takes long.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use crate::platform::worker::{Job, Worker};
use crate::session::PATIENCE;
use crate::ui::notices::{Notice, NoticeBoard};

#[derive(Clone, Copy)]
pub(super) struct AnnouncedJobs {
    pub notices: NoticeBoard,
    worker: StoredValue<Worker, LocalStorage>,
}

impl AnnouncedJobs {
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
