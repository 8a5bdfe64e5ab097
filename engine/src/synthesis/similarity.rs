//! The simulation preorder of the tableau, read as an automaton on finite traces.
//!
//! A monitor sees only which finite traces can still be continued into a word of a language.
//! `G(r -> F g)` with a request pending and without are two languages, but allow the same traces.
//! With 32 such terms, that is 2³² states or one.

use super::tableau::Tableau;
use super::variables::Role::{Next, Now, Proposition, RivalNext, RivalNow};
use crate::logic::{Bdd, Node, Projection, Renaming, TooComplex};

pub(super) struct Similarity {
    /// `RivalNext` can follow `Next` event for event, so it allows every trace that `Next` does.
    follows: Node,
    to_rival: Renaming,
    any_rival: Projection,
}

impl Similarity {
    /// The greatest fixpoint, on a tableau that has only realizable valuations.
    pub fn new(bdd: &mut Bdd, tableau: &Tableau) -> Result<Self, TooComplex> {
        let variables = &tableau.variables;
        let mut to_rival = variables.renaming(&[(Now, RivalNow), (Next, RivalNext)]);
        let mut to_next = variables.renaming(&[(Now, Next), (RivalNow, RivalNext)]);
        let mut any_rival = variables.projection(|role| role == RivalNext);
        let mut any_step = variables.projection(|role| matches!(role, Proposition(_) | Next));

        let rival_transitions = to_rival.apply(bdd, tableau.transitions)?;
        let rival_valuations = to_rival.apply(bdd, tableau.valuations)?;
        let mut follows = bdd.and(tableau.valuations, rival_valuations)?;
        loop {
            let matched = any_rival.of_both(bdd, rival_transitions, follows)?;
            let unmatched = bdd.not(matched)?;
            let escapes = any_step.of_both(bdd, tableau.transitions, unmatched)?;
            let escapes = to_next.apply(bdd, escapes)?;
            let narrower = bdd.minus(follows, escapes)?;
            if narrower == follows {
                return Ok(Self { follows, to_rival, any_rival });
            }
            follows = narrower;
        }
    }

    /// Adds to a set of `Next` valuations all that it can follow. It allows the same traces still.
    pub fn widen(&mut self, bdd: &mut Bdd, valuations: Node) -> Result<Node, TooComplex> {
        let rivals = self.to_rival.apply(bdd, valuations)?;
        self.any_rival.of_both(bdd, self.follows, rivals)
    }
}
