//! Which valuations some infinite word has: those that start a path of the tableau on which no `U`
//! is put off for ever. This is Emerson and Lei's fixpoint, computed once for a formula.

use super::tableau::Tableau;
use super::variables::Role;
use crate::logic::{Bdd, Node, TooComplex};

/// Cuts `tableau` down to the realizable valuations. After that, a set of valuations stands for an
/// empty language only if it is empty, and two sets for the same language only if they are equal.
pub(super) fn keep_realizable(bdd: &mut Bdd, tableau: &mut Tableau) -> Result<(), TooComplex> {
    let mut any_event = tableau.variables.projection(|role| matches!(role, Role::Proposition(_)));
    let mut any_next = tableau.variables.projection(|role| role == Role::Next);
    let mut to_next = tableau.variables.renaming(&[(Role::Now, Role::Next)]);

    let steps = any_event.of_both(bdd, tableau.transitions, Node::TRUE)?;
    let mut fair_steps = Vec::new();
    for &fulfilment in &tableau.fulfilments {
        fair_steps.push(any_event.of_both(bdd, tableau.transitions, fulfilment)?);
    }

    let mut alive = Node::TRUE;
    let mut predecessors = |bdd: &mut Bdd, steps, targets, within| {
        let targets = to_next.apply(bdd, targets)?;
        let sources = any_next.of_both(bdd, steps, targets)?;
        bdd.and(sources, within)
    };
    loop {
        let before = alive;
        // A counter can leave a long chain of dead ends. Cut at once, it does not cost a search a link.
        loop {
            let going_on = predecessors(bdd, steps, alive, alive)?;
            if std::mem::replace(&mut alive, going_on) == going_on {
                break;
            }
        }
        for &fair in &fair_steps {
            // Keep what reaches, among the living, a step that fulfils this `U`.
            let mut reaching = predecessors(bdd, fair, alive, alive)?;
            while reaching != alive {
                let further = predecessors(bdd, steps, reaching, alive)?;
                let wider = bdd.or(reaching, further)?;
                if wider == reaching {
                    alive = reaching;
                }
                reaching = wider;
            }
        }
        if alive == before {
            break;
        }
    }

    tableau.valuations = to_next.apply(bdd, alive)?;
    tableau.transitions = bdd.and(tableau.transitions, tableau.valuations)?;
    tableau.formula = bdd.and(tableau.formula, tableau.valuations)?;
    tableau.negation = tableau.negation.map(|negation| bdd.and(negation, tableau.valuations)).transpose()?;
    Ok(())
}
