//! The changes that can be made to a drawing. Each keeps its names and transitions consistent.

use horae_engine::logic::Verdict;
use horae_engine::model::{Drawing, DrawnState, DrawnTransition};
use horae_layout::Point;

/// A state or a transition, by its position in the drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    State(usize),
    Transition(usize),
}

impl Item {
    pub fn state(self) -> Option<usize> {
        match self {
            Self::State(state) => Some(state),
            Self::Transition(_) => None,
        }
    }

    /// Its name or its guard.
    pub fn text(self, drawing: &Drawing) -> Option<&String> {
        match self {
            Self::State(state) => Some(&drawing.states.get(state)?.name),
            Self::Transition(transition) => Some(&drawing.transitions.get(transition)?.guard),
        }
    }
}

/// The first state of a drawing is its initial one.
pub fn add_state(drawing: &mut Drawing, place: Point) -> usize {
    let is_free = |name: &String| drawing.states.iter().all(|state| state.name != *name);
    let name = (0..=drawing.states.len()).map(|number| format!("q{number}")).find(is_free).unwrap_or_default();
    if drawing.states.is_empty() {
        drawing.initial.clone_from(&name);
    }
    let mut state = DrawnState::new(name, Verdict::Inconclusive);
    state.position = Some([place.x.round(), place.y.round()]);
    drawing.states.push(state);
    drawing.states.len() - 1
}

pub fn move_states(drawing: &mut Drawing, items: &[Item], step: Point) {
    for state in items.iter().filter_map(|item| item.state()) {
        if let Some([x, y]) = drawing.states.get_mut(state).and_then(|state| state.position.as_mut()) {
            (*x, *y) = ((*x + step.x).round(), (*y + step.y).round());
        }
    }
}

pub fn rename(drawing: &mut Drawing, state: usize, name: &str) -> Result<(), String> {
    if name.is_empty() {
        return Err("A state needs a name.".into());
    }
    if drawing.states.iter().enumerate().any(|(index, other)| index != state && other.name == name) {
        return Err(format!("Another state is called {name}."));
    }
    let old = std::mem::replace(&mut drawing.states[state].name, name.into());
    let ends = drawing.transitions.iter_mut().flat_map(|transition| [&mut transition.from, &mut transition.to]);
    ends.chain([&mut drawing.initial]).filter(|end| **end == old).for_each(|end| *end = name.into());
    Ok(())
}

/// The transition between two states. If there is none yet, it is made with `guard`.
pub fn connect(drawing: &mut Drawing, from: usize, to: usize, guard: &str) -> usize {
    let (from, to) = (&drawing.states[from].name, &drawing.states[to].name);
    let existing = drawing.transitions.iter().position(|other| other.from == *from && other.to == *to);
    existing.unwrap_or_else(|| {
        drawing.transitions.push(DrawnTransition::new(from, guard, to));
        drawing.transitions.len() - 1
    })
}

/// Makes `state` stay where it is on `guard` too.
pub fn stay_on(drawing: &mut Drawing, state: usize, guard: &str) {
    let transition = connect(drawing, state, state, "");
    let old = &mut drawing.transitions[transition].guard;
    *old = if old.trim().is_empty() { guard.into() } else { format!("({old}) | ({guard})") };
}

/// A state takes its transitions with it.
pub fn delete(drawing: &mut Drawing, items: &[Item]) {
    let gone: Vec<_> = items.iter().filter_map(|item| Some(drawing.states.get(item.state()?)?.name.clone())).collect();
    let (mut states, mut transitions) = ((0..).map(Item::State), (0..).map(Item::Transition));
    let stays = |item: Option<Item>| item.is_some_and(|item| !items.contains(&item));
    drawing.states.retain(|_| stays(states.next()));
    drawing
        .transitions
        .retain(|edge| stays(transitions.next()) && !gone.contains(&edge.from) && !gone.contains(&edge.to));
    if gone.contains(&drawing.initial) {
        drawing.initial.clear();
    }
}

/// Leaves every position and bend to the automatic layout.
pub fn unpin(drawing: &mut Drawing) {
    drawing.states.iter_mut().for_each(|state| state.position = None);
    drawing.transitions.iter_mut().for_each(|transition| transition.bend = None);
}
