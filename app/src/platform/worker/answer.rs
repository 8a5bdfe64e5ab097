//! A worker's reply, which goes away with what it is about.

use std::rc::Rc;

use leptos::prelude::*;

use super::handle::Worker;
use super::job::Job;

/// A subject and the reply about it. None while there is no subject, or the worker is at it.
pub type Answer<S, R> = Signal<Option<Rc<(S, Result<R, String>)>>, LocalStorage>;

/// Runs the `job` of each `subject` in turn, for as long as the current component lives.
///
/// The answer is gone in the instant that the subject changes, so nothing can read it beside another subject.
pub fn use_answer<S: PartialEq + 'static, J: Job<Reply: 'static>>(
    subject: impl Fn() -> Option<S> + Copy + 'static,
    job: impl Fn(&S) -> J + 'static,
) -> Answer<S, J::Reply> {
    let (last, worker) = (RwSignal::new_local(None::<Rc<(S, _)>>), Worker::default());
    Effect::new(move || {
        worker.cancel();
        let is_new = |subject: &S| last.read_untracked().as_ref().is_none_or(|last| last.0 != *subject);
        if let Some(subject) = subject().filter(is_new) {
            worker.submit(&untrack(|| job(&subject)), move |reply| drop(last.try_set(Some(Rc::new((subject, reply))))));
        }
    });
    Signal::derive_local(move || subject().zip(last.get()).filter(|(now, last)| last.0 == *now).map(|(_, last)| last))
}
