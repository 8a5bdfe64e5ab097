//! A state in the fragment of a link.

use horae_engine::formats::{Permalink, PermalinkError};
use horae_engine::model::Scenario;

use crate::session::{Document, DocumentId, Place, Position, State, View};

/// The extra that holds what the link's view and round do not say.
const POSITION: &str = "position";

/// What follows the `#` in a link to `state`. A lesson has a link of its own.
pub fn fragment_of(state: &State) -> Result<String, PermalinkError> {
    let (section, round) = (state.position.place.section(), state.position.place.round);
    let position = Position { place: Place::new(section, round), learning: None, ..state.position.clone() };
    let link = Permalink::new(Scenario::clone(state.document.scenario()), &section.view().name(), round);
    match serde_json::to_string(&position) {
        Ok(json) if position != plain_position(&link) => link.with_extra(POSITION, json).to_fragment(),
        _ => link.to_fragment(),
    }
}

/// What `fragment` leads to, as the document `id`. None if it is no link to a scenario.
pub(super) fn read(fragment: &str, id: DocumentId) -> Option<Result<(Document, Position), PermalinkError>> {
    Some(Permalink::from_fragment(fragment)?.and_then(|link| {
        let position = link.extra(POSITION).map_or_else(|| Ok(plain_position(&link)), serde_json::from_str);
        let position = Position { learning: None, ..position.map_err(|_| PermalinkError::Damaged)? };
        Ok((Document::viewed(id, link.scenario), position))
    }))
}

fn plain_position(link: &Permalink) -> Position {
    Position::at(Place::new(View::named(&link.view).sections()[0], link.round))
}

#[cfg(test)]
mod tests {
    use horae_engine::Id;
    use horae_engine::model::{PropositionId, Round};
    use horae_engine::workloads::examples;

    use super::*;

    #[test]
    fn a_link_leads_to_the_section_the_round_the_forks_and_the_choices() {
        for &section in View::ALL.iter().flat_map(|view| view.sections()) {
            let mut state = State::new(Document::viewed(DocumentId::LESSON, examples()[0].scenario(0)));
            state.position.place = Place::new(section, Round(2));
            for _plain_then_full in 0..2 {
                let (document, position) = read(&fragment_of(&state).unwrap(), DocumentId::LESSON).unwrap().unwrap();
                assert_eq!((document.scenario(), &position), (state.document.scenario(), &state.position));
                state.position.hidden.insert((Round(1), PropositionId::new(1)));
                state.position.choices.insert("formula".to_owned(), "a W b".into());
            }
        }
    }
}
