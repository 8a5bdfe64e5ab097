//! The subset construction. A state is a *residual*: the valuations of the words that would
//! satisfy the formula after the trace read so far. One relational product gives its successors
//! on all events at once.

use rustc_hash::FxHashMap;

use super::SynthesisError;
use super::machine::{Choice, ChoiceId, Choices, Machine};
use super::similarity::Similarity;
use super::tableau::Tableau;
use super::variables::{Role, Variables};
use crate::Id;
use crate::logic::{Bdd, Node, Verdict};
use crate::model::StateId;

/// Which residuals are one state from the start.
#[derive(Clone, Copy)]
pub(super) enum Merging {
    /// Those with the same language, and the same past if the formula has one. The residual of the
    /// negation then goes with each, as below.
    Equivalent,
    /// Those that [`Similarity`] widens to the same set. A widened set no longer tells what its
    /// complement was, so a state holds the residual of the negation too, under the polarity.
    Similar,
}

pub(super) fn determinize(
    bdd: &mut Bdd,
    tableau: &Tableau,
    merging: Merging,
    max_states: usize,
) -> Result<Machine, SynthesisError> {
    let variables = &tableau.variables;
    let mut any_now = variables.projection(|role| role == Role::Now);
    let mut letters_first = variables.letters_first();
    let (negation, mut similarity) = match merging {
        Merging::Equivalent => (tableau.negation, None),
        Merging::Similar => {
            let complement = bdd.minus(tableau.valuations, tableau.formula)?;
            (tableau.negation.or(Some(complement)), Some(Similarity::new(bdd, tableau)?))
        }
    };
    let polarity = variables.polarity();
    let start = negation.map_or(tableau.formula, |negation| bdd.make(polarity, negation, tableau.formula));
    let everything = letters_first.apply(bdd, tableau.valuations)?;
    let verdict = |bdd: &Bdd, residual, everything| match (negation, bdd.cofactors(residual, polarity)) {
        (_, (_, Node::FALSE)) => Verdict::False,
        (Some(_), (Node::FALSE, _)) => Verdict::True,
        (None, _) if residual == everything => Verdict::True,
        _ => Verdict::Inconclusive,
    };

    // The initial state is the formula already unfolded, which saves it an obligation of its own.
    let mut found =
        Found { variables, residuals: vec![start], choices: Choices::default(), known: FxHashMap::default() };
    let (mut verdicts, mut roots) = (Vec::new(), Vec::new());
    while let Some(&residual) = found.residuals.get(roots.len()) {
        let initial = roots.is_empty();
        let verdict = verdict(bdd, residual, if initial { tableau.valuations } else { everything });
        let root = if verdict.is_final() {
            found.choices.add(Choice::Go(StateId::new(roots.len())))
        } else {
            let mut step = if initial { start } else { any_now.of_both(bdd, residual, tableau.transitions)? };
            if let Some(similarity) = &mut similarity {
                step = similarity.widen(bdd, step)?;
            }
            let step = letters_first.apply(bdd, step)?;
            found.choice(bdd, step)
        };
        if found.residuals.len() > max_states {
            return Err(SynthesisError::TooManyStates { limit: max_states });
        }
        verdicts.push(verdict);
        roots.push(root);
    }
    Ok(Machine { choices: found.choices, roots, verdicts })
}

/// The states and choices met so far.
struct Found<'a> {
    variables: &'a Variables,
    residuals: Vec<Node>,
    choices: Choices,
    known: FxHashMap<Node, ChoiceId>,
}

impl Found<'_> {
    /// Copies the tests on letters at the top of `step`. What hangs below them are states.
    fn choice(&mut self, bdd: &mut Bdd, step: Node) -> ChoiceId {
        // Once the formula or its negation is lost, what remains of the other does not matter.
        let step = match bdd.branch(step).filter(|test| test.variable == self.variables.polarity()) {
            Some(test) if test.low == Node::FALSE => bdd.variable(test.variable),
            Some(test) if test.high == Node::FALSE => Node::FALSE,
            _ => step,
        };
        if let Some(&known) = self.known.get(&step) {
            return known;
        }
        let choice = match bdd.branch(step).filter(|test| self.variables.role(test.variable) == Role::Letter) {
            Some(test) => Choice::Test {
                letter: test.variable,
                low: self.choice(bdd, test.low),
                high: self.choice(bdd, test.high),
            },
            None => {
                self.residuals.push(step);
                Choice::Go(StateId::new(self.residuals.len() - 1))
            }
        };
        let id = self.choices.add(choice);
        self.known.insert(step, id);
        id
    }
}
