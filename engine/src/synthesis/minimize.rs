//! Moore's partition refinement. States stay together while they have the same verdict and choose
//! the same class on every event. A round is one pass over the choices, whatever the alphabet.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::machine::{Choice, ChoiceId, Choices, Machine};
use crate::Id;
use crate::logic::{Bdd, TooComplex};
use crate::model::StateId;

/// The work is charged to the budget of `bdd`.
pub(super) fn minimize(bdd: &mut Bdd, machine: &Machine) -> Result<Machine, TooComplex> {
    let mut partition = Partition::by(machine.verdicts.iter());
    loop {
        bdd.spend(machine.choices.all().len())?;
        let (choices, roots) = quotient(machine, &partition);
        let finer = Partition::by(partition.classes.iter().zip(&roots));
        if finer.representatives.len() == partition.representatives.len() {
            let representatives = partition.representatives.iter().map(|state| state.index());
            let (roots, verdicts) = representatives.map(|state| (roots[state], machine.verdicts[state])).unzip();
            return Ok(Machine { choices, roots, verdicts });
        }
        partition = finer;
    }
}

/// Classes are numbered by their first state, so the initial state stays first.
struct Partition {
    /// The class of each state, which is a state of the quotient.
    classes: Vec<StateId>,
    /// A state of each class.
    representatives: Vec<StateId>,
}

impl Partition {
    /// Groups the states that have equal `keys`.
    fn by<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Self {
        let (mut known, mut representatives) = (FxHashMap::default(), Vec::new());
        let classify = |(state, key)| {
            *known.entry(key).or_insert_with(|| {
                representatives.push(StateId::new(state));
                StateId::new(representatives.len() - 1)
            })
        };
        Self { classes: keys.enumerate().map(classify).collect(), representatives }
    }
}

/// The choice of each state, with classes in the place of states.
fn quotient(machine: &Machine, partition: &Partition) -> (Choices, Vec<ChoiceId>) {
    let mut choices = Choices::default();
    let mut images: Vec<ChoiceId> = Vec::with_capacity(machine.choices.all().len());
    for &choice in machine.choices.all() {
        images.push(choices.add(match choice {
            Choice::Go(state) => Choice::Go(partition.classes[state.index()]),
            Choice::Test { letter, low, high } => {
                Choice::Test { letter, low: images[low.index()], high: images[high.index()] }
            }
        }));
    }
    (choices, machine.roots.iter().map(|root| images[root.index()]).collect())
}
