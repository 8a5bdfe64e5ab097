//! The symbolic tableau of a formula (after Clarke, Grumberg and Hamaguchi).
//!
//! An *obligation* is a subformula that may be asked of the rest of the word: the operand of an
//! `X`, or a `U`, to which the other temporal operators reduce. By `a U b = b | (a & X(a U b))`,
//! any subformula *unfolds* into a Boolean function of this event and the next obligations.
//! A *valuation* says which obligations hold. Every infinite word has exactly one.

use rustc_hash::FxHashMap;

use super::variables::{Role, Variables};
use super::{MAX_OBLIGATIONS, SynthesisError};
use crate::Id;
use crate::logic::{Bdd, BinaryOp, Formula, Node, UnaryOp, Variable};

pub(super) struct Tableau {
    pub variables: Variables,
    /// The whole formula, unfolded.
    pub formula: Node,
    /// Relates `Now`, the event and `Next`: each obligation holds exactly when its unfolding does.
    pub transitions: Node,
    /// For each `U`, the events and `Next` valuations that do not put it off.
    pub fulfilments: Vec<Node>,
    /// The `Next` valuations that `transitions` may lead to.
    pub valuations: Node,
}

impl Tableau {
    pub fn new(bdd: &mut Bdd, formula: &Formula, alphabet: &[&str]) -> Result<Self, SynthesisError> {
        let mut unfolder = Unfolder {
            bdd,
            variables: Variables::new(alphabet.len()),
            propositions: FxHashMap::default(),
            obligations: Vec::new(),
            untils: FxHashMap::default(),
            fulfilments: Vec::new(),
        };
        let formula = unfolder.unfold(formula)?;
        let Unfolder { variables, mut obligations, fulfilments, .. } = unfolder;

        // From the last variable up, each conjunct only adds to the top of the diagram.
        obligations.sort_by_key(|obligation| obligation.now);
        let mut transitions = Node::TRUE;
        for obligation in obligations.iter().rev() {
            let now = bdd.variable(obligation.now);
            let agrees = bdd.equivalent(now, obligation.unfolding)?;
            transitions = bdd.and(transitions, agrees)?;
        }
        Ok(Self { variables, formula, transitions, fulfilments, valuations: Node::TRUE })
    }
}

struct Obligation {
    now: Variable,
    unfolding: Node,
}

/// Subformulas with the same unfolding are equivalent, and share an obligation.
struct Unfolder<'a> {
    bdd: &'a mut Bdd,
    variables: Variables,
    propositions: FxHashMap<&'a str, Variable>,
    obligations: Vec<Obligation>,
    untils: FxHashMap<[Node; 2], Node>,
    fulfilments: Vec<Node>,
}

type Unfolded = Result<Node, SynthesisError>;

impl<'a> Unfolder<'a> {
    /// An operator takes its place in the order of variables before it is known to need one.
    fn unfold(&mut self, formula: &'a Formula) -> Unfolded {
        match formula {
            Formula::Constant(value) => Ok(Node::constant(*value)),
            Formula::Proposition(name) => Ok(self.proposition(name)),
            Formula::Unary(operator, operand) => {
                let place = self.variables.add_obligation();
                let operand = self.unfold(operand)?;
                self.unary(*operator, operand, place)
            }
            Formula::Binary(operator, left, right) => {
                let left = self.unfold(left)?;
                let place = self.variables.add_obligation();
                let right = self.unfold(right)?;
                self.binary(*operator, left, right, place)
            }
        }
    }

    /// Propositions are met in the order of the alphabet.
    fn proposition(&mut self, name: &'a str) -> Node {
        let letter = Variable::new(self.propositions.len());
        let variable = self.propositions.entry(name).or_insert_with(|| self.variables.add_proposition(letter));
        self.bdd.variable(*variable)
    }

    fn unary(&mut self, operator: UnaryOp, operand: Node, place: Variable) -> Unfolded {
        match operator {
            UnaryOp::Not => Ok(self.bdd.not(operand)?),
            UnaryOp::Next => self.next(operand, place),
            UnaryOp::Eventually => self.until(Node::TRUE, operand, place),
            UnaryOp::Always => self.release(Node::FALSE, operand, place),
        }
    }

    fn binary(&mut self, operator: BinaryOp, left: Node, right: Node, place: Variable) -> Unfolded {
        Ok(match operator {
            BinaryOp::And => self.bdd.and(left, right)?,
            BinaryOp::Or => self.bdd.or(left, right)?,
            BinaryOp::Implies => self.bdd.ite(left, right, Node::TRUE)?,
            BinaryOp::Equivalent => self.bdd.equivalent(left, right)?,
            BinaryOp::Xor => {
                let opposite = self.bdd.not(right)?;
                self.bdd.ite(left, opposite, right)?
            }
            BinaryOp::Until => self.until(left, right, place)?,
            BinaryOp::Release => self.release(left, right, place)?,
            BinaryOp::WeakUntil => {
                let either = self.bdd.or(left, right)?;
                self.release(right, either, place)?
            }
            BinaryOp::StrongRelease => {
                let both = self.bdd.and(left, right)?;
                self.until(right, both, place)?
            }
        })
    }

    fn next(&mut self, operand: Node, place: Variable) -> Unfolded {
        if operand == Node::TRUE || operand == Node::FALSE {
            return Ok(operand);
        }
        let opposite = self.bdd.not(operand)?;
        let known = self.obligations.iter().find(|known| [operand, opposite].contains(&known.unfolding));
        let Some(&Obligation { now, unfolding }) = known else {
            self.oblige(place, operand)?;
            return Ok(self.deferred(place));
        };
        let deferred = self.deferred(now);
        Ok(if unfolding == operand { deferred } else { self.bdd.not(deferred)? })
    }

    fn until(&mut self, left: Node, right: Node, place: Variable) -> Unfolded {
        let waiting = self.bdd.minus(left, right)?;
        if waiting == Node::FALSE || right == Node::FALSE {
            return Ok(right);
        }
        if let Some(&known) = self.untils.get(&[waiting, right]) {
            return Ok(known);
        }
        let deferred = self.deferred(place);
        let put_off = self.bdd.and(waiting, deferred)?;
        let unfolding = self.bdd.or(right, put_off)?;
        self.oblige(place, unfolding)?;
        self.fulfilments.push(self.bdd.not(put_off)?);
        self.untils.insert([waiting, right], unfolding);
        Ok(unfolding)
    }

    fn release(&mut self, left: Node, right: Node, place: Variable) -> Unfolded {
        let (left, right) = (self.bdd.not(left)?, self.bdd.not(right)?);
        let until = self.until(left, right, place)?;
        Ok(self.bdd.not(until)?)
    }

    /// "The obligation `now` holds after this event."
    fn deferred(&mut self, now: Variable) -> Node {
        self.bdd.variable(self.variables.copy(now, Role::Next))
    }

    fn oblige(&mut self, now: Variable, unfolding: Node) -> Result<(), SynthesisError> {
        if self.obligations.len() == MAX_OBLIGATIONS {
            return Err(SynthesisError::TooManySubformulas { limit: MAX_OBLIGATIONS });
        }
        self.obligations.push(Obligation { now, unfolding });
        Ok(())
    }
}
