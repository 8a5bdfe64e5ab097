//! The page's side.

use std::{
    cell::{OnceCell, RefCell},
    rc::{Rc, Weak},
};

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent};

use super::{
    Job, Progress, Reply,
    protocol::{Message, encode},
};

thread_local! {
    static SPAWNER: OnceCell<Function> = const { OnceCell::new() };
}

/// Keeps the function of `boot.js` that starts a Web Worker on the page's own module.
pub(crate) fn set_spawner(spawner: Function) {
    SPAWNER.with(|slot| slot.set(spawner).ok());
}

/// A job ended without a reply: its worker panicked, ran out of memory or could not start.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("The background task failed: {0}")]
pub struct WorkerError(String);

impl From<JsValue> for WorkerError {
    fn from(error: JsValue) -> Self {
        Self(match error.dyn_ref::<js_sys::Error>() {
            Some(error) => error.message().into(),
            None => format!("{error:?}"),
        })
    }
}

/// Runs one job at a time. For several at once, make several workers.
///
/// The thread starts with the first job. Clones share it, and dropping the last one ends it.
#[derive(Clone, Default)]
pub struct Worker(Rc<RefCell<State>>);

#[derive(Default)]
struct State {
    thread: Option<Thread>,
    running: Option<Callbacks>,
}

struct Callbacks {
    on_progress: Rc<dyn Fn(Progress)>,
    on_done: Box<dyn FnOnce(Result<Reply, WorkerError>)>,
}

impl Worker {
    /// Starts `job`, cancelling the one that is running. The callbacks may submit and cancel.
    pub fn submit(
        &self,
        job: &Job,
        on_progress: impl Fn(Progress) + 'static,
        on_done: impl FnOnce(Result<Reply, WorkerError>) + 'static,
    ) {
        self.cancel();
        self.0.borrow_mut().running = Some(Callbacks { on_progress: Rc::new(on_progress), on_done: Box::new(on_done) });
        if let Err(error) = self.send(job) {
            self.finish(Err(error.into()));
        }
    }

    /// Stops the running job at once. Neither of its callbacks is called again.
    pub fn cancel(&self) {
        let running = self.0.borrow_mut().running.take();
        if running.is_some() {
            self.0.borrow_mut().thread = None;
        }
    }

    fn send(&self, job: &Job) -> Result<(), JsValue> {
        let thread = match &mut self.0.borrow_mut().thread {
            Some(thread) => thread.worker.clone(),
            none => none.insert(Thread::spawn(self)?).worker.clone(),
        };
        thread.post_message(&encode(job)?)
    }

    fn receive(&self, message: Message) {
        match message {
            Message::Progress(progress) => {
                let callback = (self.0.borrow().running.as_ref()).map(|running| Rc::clone(&running.on_progress));
                if let Some(callback) = callback {
                    callback(progress);
                }
            }
            Message::Finished(reply) => self.finish(Ok(*reply)),
            Message::Crashed(cause) => self.finish(Err(WorkerError(cause))),
        }
    }

    fn finish(&self, outcome: Result<Reply, WorkerError>) {
        if outcome.is_err() {
            // A crash leaves the module's memory in an unknown state.
            self.0.borrow_mut().thread = None;
        }
        let running = self.0.borrow_mut().running.take();
        if let Some(running) = running {
            (running.on_done)(outcome);
        }
    }
}

/// A live Web Worker, terminated when dropped.
struct Thread {
    worker: web_sys::Worker,
    _listener: Closure<dyn Fn(Event)>,
}

impl Thread {
    fn spawn(owner: &Worker) -> Result<Self, JsValue> {
        let spawner = SPAWNER.with(|slot| slot.get().cloned());
        let spawner = spawner.expect("the page sets the spawner before it mounts");
        let worker: web_sys::Worker = spawner.call0(&JsValue::NULL)?.unchecked_into();
        let owner: Weak<_> = Rc::downgrade(&owner.0);
        let listener = Closure::<dyn Fn(Event)>::new(move |event| {
            if let Some(state) = owner.upgrade() {
                Worker(state).receive(message_of(&event));
            }
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Ok(Self { worker, _listener: listener })
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

fn message_of(event: &Event) -> Message {
    if let Some(event) = event.dyn_ref::<MessageEvent>() {
        return serde_wasm_bindgen::from_value(event.data())
            .unwrap_or_else(|error| Message::Crashed(error.to_string()));
    }
    // Unhandled, the worker's error would be raised again as the page's own.
    event.prevent_default();
    Message::Crashed(match event.dyn_ref::<ErrorEvent>() {
        Some(event) => event.message(),
        None => "the browser did not start the worker".to_owned(),
    })
}
