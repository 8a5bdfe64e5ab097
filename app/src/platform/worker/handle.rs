//! The page's side.

use std::{
    any::type_name,
    cell::{OnceCell, RefCell},
    rc::{Rc, Weak},
};

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent};

use super::job::Job;
use super::protocol::{Message, decode, encode};

thread_local! {
    static SPAWNER: OnceCell<Function> = const { OnceCell::new() };
}

/// Keeps the function of `boot.js` that starts a Web Worker on the page's own module.
pub fn set_spawner(spawner: Function) {
    SPAWNER.with(|slot| slot.set(spawner).ok());
}

/// Runs one job at a time. For several at once, make several workers.
///
/// The thread starts with the first job. Clones share it, and dropping the last one ends it.
#[derive(Clone, Default)]
pub struct Worker(Rc<RefCell<State>>);

#[derive(Default)]
struct State {
    thread: Option<Thread>,
    running: Option<Completion>,
}

/// Takes the encoded result, or why there is none: the worker panicked, ran out of memory or could not start.
type Completion = Box<dyn FnOnce(Result<JsValue, String>)>;

impl Worker {
    /// Starts `job`, cancelling the one that is running. `on_done` may submit and cancel.
    pub fn submit<J: Job>(&self, job: &J, on_done: impl FnOnce(Result<J::Reply, String>) + 'static) {
        let complete = |result: Result<JsValue, String>| {
            let failed = |cause| Err(format!("The background task failed: {cause}"));
            on_done(result.and_then(decode).unwrap_or_else(failed));
        };
        self.start(type_name::<J>(), encode(job), Box::new(complete));
    }

    /// Stops the running job at once. Its callback is never called.
    pub fn cancel(&self) {
        let running = self.0.borrow_mut().running.take();
        if running.is_some() {
            self.0.borrow_mut().thread = None;
        }
    }

    fn start(&self, name: &str, job: Result<JsValue, String>, completion: Completion) {
        self.cancel();
        self.0.borrow_mut().running = Some(completion);
        let describe = |error: JsValue| error.unchecked_into::<js_sys::Object>().to_string().into();
        if let Err(cause) = job.and_then(|job| self.send(name, &job).map_err(describe)) {
            self.receive(Message::Crashed(cause));
        }
    }

    fn send(&self, name: &str, job: &JsValue) -> Result<(), JsValue> {
        let thread = match &mut self.0.borrow_mut().thread {
            Some(thread) => thread.worker.clone(),
            none => none.insert(Thread::spawn(self)?).worker.clone(),
        };
        thread.post_message(&Array::of2(&name.into(), job))
    }

    fn receive(&self, message: Message) {
        let result = match message {
            Message::Finished(result) => Ok(result),
            Message::Crashed(cause) => {
                // A crash leaves the module's memory in an unknown state.
                self.0.borrow_mut().thread = None;
                Err(cause)
            }
        };
        let running = self.0.borrow_mut().running.take();
        if let Some(complete) = running {
            complete(result);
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
        worker.set_onmessageerror(Some(listener.as_ref().unchecked_ref()));
        Ok(Self { worker, _listener: listener })
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.set_onmessageerror(None);
        self.worker.terminate();
    }
}

fn message_of(event: &Event) -> Message {
    if let Some(event) = event.dyn_ref::<MessageEvent>() {
        return decode(event.data()).unwrap_or_else(Message::Crashed);
    }
    // Unhandled, the worker's error would be raised again as the page's own.
    event.prevent_default();
    Message::Crashed(match event.dyn_ref::<ErrorEvent>() {
        Some(event) => event.message(),
        None => "the browser did not start the worker".to_owned(),
    })
}
