//! Saving the work as it changes.
//!
//! A tab writes only over the entry that it last saw: otherwise its work goes on as a copy.

use std::collections::BTreeMap;

use horae_engine::formats::{read_scenario, write_scenario};
use horae_engine::model::Scenario;
use leptos::prelude::*;

use super::entries::{self, Entry, copy_of};
use super::export::download_scenario;
use super::tab_state::{TabStateKey, stored_position};
use crate::session::{Document, DocumentId, Position, Session};
use crate::ui::notices::{Notice, NoticeBoard};

/// What this tab knows of a document.
#[derive(Clone)]
struct Known {
    document: Document,
    /// Its entry, as last read or written here.
    stored: Option<String>,
    /// Whether the last attempt to save it failed.
    unsaved: bool,
}

impl Known {
    fn new(document: Document, stored: Option<String>) -> Self {
        Self { document, stored, unsaved: false }
    }
}

#[derive(Clone, Copy)]
pub struct Autosave {
    pub(super) session: Session,
    /// Says that work is not saved, for as long as that holds.
    pub warning: NoticeBoard,
    pub(super) list_changed: Trigger,
    known: StoredValue<BTreeMap<DocumentId, Known>>,
}

impl Autosave {
    pub fn start(session: Session) -> Self {
        let known = StoredValue::default();
        let autosave = Self { session, warning: NoticeBoard::new(), list_changed: Trigger::new(), known };
        Effect::new(move || {
            let document = session.document.get();
            untrack(|| autosave.note(document));
        });
        let position = session.select(|state| (state.document.id, serde_json::to_string(&state.position).ok()));
        Effect::new(move || position.with(|(id, json)| TabStateKey::Position.set(*id, json.as_deref())));
        window_event_listener_untyped("storage", move |_| untrack(|| autosave.catch_up()));
        autosave
    }

    /// Goes back to a document, just as this tab left it. False if it is gone or refused.
    pub fn resume(self, id: DocumentId) -> bool {
        self.reopen(id, stored_position(id))
    }

    /// Opens a document of the list in the section that is shown, with the round and forks that this tab left it with.
    pub(super) fn open(self, id: DocumentId) {
        let (mut state, stored) = (self.session.state(), stored_position(id));
        let (section, learning) = (state.position.place.section(), state.position.learning.take());
        state.position = Position { learning: learning.map(|_| Default::default()), ..stored };
        state.show(section);
        self.reopen(id, state.position);
    }

    fn reopen(self, id: DocumentId, position: Position) -> bool {
        match self.recall(id) {
            Ok(Some(known)) => {
                self.session.update(|state| (state.document, state.position) = (known.document.clone(), position));
                if known.unsaved {
                    self.save(known)
                } else {
                    self.remember(known)
                }
                return true;
            }
            Ok(None) => self.session.notices.post(Notice::news("That scenario is no longer in this browser.")),
            Err(reason) => self.refuse(id, &reason),
        }
        false
    }

    fn recall(self, id: DocumentId) -> Result<Option<Known>, String> {
        let (known, stored) = (self.known(id), entries::get(id));
        let from = |key: TabStateKey| read_scenario(key.get(id)?.as_bytes()).ok();
        if known.as_ref().is_some_and(|known| known.unsaved || known.stored == stored) {
            return Ok(known);
        }
        if let Some(scenario) = from(TabStateKey::Unsaved) {
            return Ok(Some(Known { unsaved: true, ..Known::new(Document::own(id, scenario), None) }));
        }
        let document = match &stored {
            Some(stored) => Some(Document::own(id, entries::scenario_in(stored)?)),
            None => (known.map(|known| known.document.scenario().clone()))
                .or_else(|| from(TabStateKey::Viewed).map(Into::into))
                .map(|scenario| Document::viewed(id, scenario)),
        };
        Ok(document.map(|document| Known::new(document, stored)))
    }

    fn known(self, id: DocumentId) -> Option<Known> {
        self.known.read_value().get(&id).cloned()
    }

    fn remember(self, known: Known) {
        self.known.write_value().insert(known.document.id, known);
    }

    fn note(self, document: Document) {
        match self.known(document.id) {
            Some(known) if known.document.is_same(&document) => {}
            Some(known) => self.save(Known { document, ..known }),
            None => self.save(Known::new(document, None)),
        }
    }

    fn save(self, mut known: Known) {
        let id = known.document.id;
        let is_as_last_seen = entries::get(id).is_none_or(|stored| Some(stored) == known.stored);
        if !known.document.is_work() {
            if known.stored.take().is_some() && is_as_last_seen {
                entries::remove(id);
            }
            TabStateKey::Viewed.set(id, Some(&write_scenario(known.document.scenario())));
            self.end_warning(&mut known);
        } else if is_as_last_seen {
            self.write(&mut known);
        } else {
            return self.go_on_in_a_copy(&known.document);
        }
        self.remember(known);
        self.list_changed.notify();
    }

    fn write(self, known: &mut Known) {
        let (id, scenario) = (known.document.id, known.document.scenario().clone());
        let entry = Entry::of(&scenario);
        let stored = entry.to_json();
        TabStateKey::Viewed.set(id, None);
        match entries::put(id, &stored) {
            Ok(()) => {
                known.stored = Some(stored);
                self.end_warning(known);
            }
            Err(cause) => {
                known.unsaved = true;
                TabStateKey::Unsaved.set(id, Some(&entry.toml));
                let notice = Notice::alert("Your work is not saved.", format!("{cause} Download it to keep it."));
                self.warning.post(notice.offering("Download", move || download_scenario(&scenario)));
            }
        }
    }

    fn end_warning(self, known: &mut Known) {
        if std::mem::take(&mut known.unsaved) {
            TabStateKey::Unsaved.set(known.document.id, None);
            self.warning.clear();
        }
    }

    /// Leaves the entry of `document` as it is.
    fn go_on_in_a_copy(self, document: &Document) {
        TabStateKey::Unsaved.set(document.id, None);
        self.known.write_value().remove(&document.id);
        self.warning.clear();
        let copy = Document::own(DocumentId::fresh(), copy_of(Scenario::clone(document.scenario())));
        self.session.update(|state| state.document = copy.clone());
        self.session.notices.post(Notice::news("Another version of this scenario is saved. Yours goes on as a copy."));
        self.save(Known::new(copy, None));
    }

    /// Brings the list and the open document in step with the storage. What another tab did cannot be undone here.
    pub(super) fn catch_up(self) {
        self.list_changed.notify();
        let id = self.session.state().document.id;
        let Some(known) = self.known(id) else { return };
        let stored = entries::get(id);
        let document = match &stored {
            _ if known.unsaved => return self.save(known),
            _ if stored == known.stored => return,
            None => Document::viewed(id, known.document.scenario().clone()),
            Some(stored) => match entries::scenario_in(stored) {
                Ok(scenario) => Document::own(id, scenario),
                Err(_) => return,
            },
        };
        self.session.update(|state| state.replace(document.clone()));
        let known = Known::new(document, stored);
        if known.stored.is_some() { self.remember(known) } else { self.save(known) }
    }

    pub(super) fn refuse(self, id: DocumentId, reason: &str) {
        let notice = Notice::alert("That saved scenario cannot be opened.", format!("{reason} It is kept as it is."));
        self.session.notices.post(notice.offering("Download", move || entries::download_entry(id)));
    }
}
