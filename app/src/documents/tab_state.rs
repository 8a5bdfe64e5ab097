//! What one tab remembers of a document, so that a reload and Back come back to it.

use horae_engine::model::Round;

use crate::platform::storage::tab_storage;
use crate::session::{DocumentId, Place, Position, Section};

#[derive(Clone, Copy)]
pub(super) enum TabStateKey {
    /// The TOML of what was only looked at.
    Viewed,
    /// The TOML of work that found no room in the list.
    Unsaved,
    /// A [`Position`] in JSON.
    Position,
    /// All that a tab of version 1 kept of its position.
    Round,
}

impl TabStateKey {
    fn key(self, id: DocumentId) -> String {
        format!("horae.{}.{id}", ["viewed", "unsaved", "position", "round"][self as usize])
    }

    pub fn get(self, id: DocumentId) -> Option<String> {
        tab_storage()?.get_item(&self.key(id)).ok()?
    }

    pub fn set(self, id: DocumentId, value: Option<&str>) {
        let Some(storage) = tab_storage() else { return };
        // Where the new value finds no room, a stale one must not stay.
        if value.is_none_or(|value| storage.set_item(&self.key(id), value).is_err()) {
            storage.remove_item(&self.key(id)).ok();
        }
    }
}

pub(super) fn stored_position(id: DocumentId) -> Position {
    TabStateKey::Position.get(id).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_else(|| {
        let round = TabStateKey::Round.get(id).and_then(|round| round.parse().ok()).map_or(Round::START, Round);
        Position::at(Place::new(Section::Run, round))
    })
}
