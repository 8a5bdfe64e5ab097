//! The two operations that make decision diagrams relations: quantifying and renaming variables.
//!
//! Each remembers its results, as a fixpoint asks for much the same again and again. So each must
//! stay with one [`Bdd`].

use rustc_hash::FxHashMap;

use super::{Bdd, Node, TooComplex, Variable};
use crate::Id;

/// Existential quantification over a fixed set of variables.
pub(crate) struct Projection {
    bound: Vec<bool>,
    known: FxHashMap<[Node; 2], Node>,
}

impl Projection {
    /// `bound` says, for every variable, whether it is quantified.
    pub fn new(bound: Vec<bool>) -> Self {
        Self { bound, known: FxHashMap::default() }
    }

    /// The relational product: "some values of the bound variables make both `f` and `g` true".
    /// The conjunction itself, often far larger, is never built.
    pub fn of_both(&mut self, bdd: &mut Bdd, f: Node, g: Node) -> Result<Node, TooComplex> {
        // Constants are the least nodes.
        let (f, g) = (f.min(g), f.max(g));
        let Some(top) = bdd.branch(g).filter(|_| f != Node::FALSE) else { return Ok(f) };
        if let Some(&known) = self.known.get(&[f, g]) {
            return Ok(known);
        }
        bdd.spend(1)?;
        let variable = bdd.branch(f).map_or(top.variable, |other| other.variable.min(top.variable));
        let ((f0, f1), (g0, g1)) = (bdd.cofactors(f, variable), bdd.cofactors(g, variable));
        let bound = self.bound[variable.index()];
        let low = self.of_both(bdd, f0, g0)?;
        let high = if bound && low == Node::TRUE { low } else { self.of_both(bdd, f1, g1)? };
        let result = if bound { bdd.or(low, high)? } else { bdd.make(variable, low, high) };
        self.known.insert([f, g], result);
        Ok(result)
    }
}

/// A fixed substitution of variables for variables. It takes linear time if it keeps their order.
pub(crate) struct Renaming {
    images: Vec<Variable>,
    known: FxHashMap<Node, Node>,
}

impl Renaming {
    /// `images` says what every variable becomes.
    pub fn new(images: Vec<Variable>) -> Self {
        Self { images, known: FxHashMap::default() }
    }

    pub fn apply(&mut self, bdd: &mut Bdd, node: Node) -> Result<Node, TooComplex> {
        let Some(test) = bdd.branch(node) else { return Ok(node) };
        if let Some(&known) = self.known.get(&node) {
            return Ok(known);
        }
        bdd.spend(1)?;
        let (low, high) = (self.apply(bdd, test.low)?, self.apply(bdd, test.high)?);
        let image = self.images[test.variable.index()];
        let result = if [low, high].iter().all(|&below| bdd.branch(below).is_none_or(|test| image < test.variable)) {
            bdd.make(image, low, high)
        } else {
            let condition = bdd.variable(image);
            bdd.ite(condition, high, low)?
        };
        self.known.insert(node, result);
        Ok(result)
    }
}
