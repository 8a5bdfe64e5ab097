//! The address bar, Back and Forward. An entry of the history is a document in a view.

use std::rc::Rc;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::address;
use crate::notices::{Notice, NoticeBoard};
use crate::parts::{READER, Reader};
use crate::session::{DocumentId, Page, Session};
use crate::storage::Keeper;

/// What `boot.js` puts before the entry in which the page crashed.
const CRASHED: &str = "crashed ";

#[derive(Clone, Copy)]
struct Navigator {
    session: Session,
    keeper: Keeper,
    notices: NoticeBoard,
}

/// Goes where the browser's current entry says, and from then on keeps the two in step.
pub fn follow_history(session: Session, keeper: Keeper, notices: NoticeBoard) {
    let navigator = Navigator { session, keeper, notices };
    untrack(|| navigator.arrive());
    window_event_listener_untyped("popstate", move |_| untrack(|| navigator.arrive()));
    Effect::new(move |last: Option<Rc<_>>| {
        let (place, (_, scenario)) = (navigator.place(), session.work());
        if entry().as_ref() != Some(&place) {
            window().history().and_then(|it| it.push_state_with_url(&place.into(), "", Some(&address()))).ok();
        } else if last.is_some_and(|last| last != scenario) && !fragment().is_empty() {
            // The link in the address bar is no longer what the page shows.
            replace_entry(&place, Some(&address()));
        }
        scenario
    });
}

/// Whether the browser's current entry has a link or a document to read.
pub fn leads_somewhere() -> bool {
    entry().is_some() || !fragment().is_empty()
}

fn entry() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

fn replace_entry(place: &str, url: Option<&str>) {
    window().history().and_then(|it| it.replace_state_with_url(&JsValue::from(place), "", url)).ok();
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

impl Navigator {
    fn place(self) -> String {
        format!("{} {}", self.session.work().0, self.session.page.get().name())
    }

    fn arrive(self) {
        match leads_somewhere() {
            true => READER.with(self.notices, move |reader| self.follow(reader)),
            false => replace_entry(&self.place(), None),
        }
    }

    fn follow(self, reader: &'static Reader) {
        match entry() {
            Some(entry) => match entry.strip_prefix(CRASHED).map(str::to_owned) {
                Some(place) => self.offer_return(place, reader),
                None => self.go_to(&entry, reader),
            },
            None => self.open_link(reader),
        }
        replace_entry(&self.place(), None);
    }

    fn go_to(self, place: &str, reader: &Reader) {
        let (id, view) = place.split_once(' ').unwrap_or_default();
        if DocumentId::parse(id).is_some_and(|id| id == self.session.work().0 || self.keeper.reopen(id, reader)) {
            self.session.page.set(Page::named(view));
        }
    }

    /// What crashed the page is not opened unasked, as it might do so at every reload.
    fn offer_return(self, place: String, reader: &'static Reader) {
        replace_entry(&place, Some(&address()));
        let notice = Notice::news("Horae has started afresh after an error. What you had open is kept.");
        self.notices.post(notice.offering("Open it again", move || untrack(|| self.go_to(&place, reader))));
    }

    fn open_link(self, reader: &Reader) {
        match (reader.link)(&fragment()) {
            Some(Ok(link)) => {
                self.notices.clear();
                self.session.resume(DocumentId::fresh(), Rc::new(link.scenario), link.round);
                self.session.page.set(Page::named(&link.view));
            }
            Some(Err(error)) => {
                replace_entry(&self.place(), Some(&address()));
                self.notices
                    .post(Notice::alert("That link cannot be opened:", format!("{error}. Your work is untouched.")));
            }
            None => {}
        }
    }
}
