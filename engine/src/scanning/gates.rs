//! From a formula to its circuit.
//!
//! Each subformula gets two wires: one says that it certainly holds, and one that it possibly does. They differ where
//! a cell is unobserved, and after the trace, where all are. Negation swaps them, and every other operator is monotone,
//! so it is applied to each on its own.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::circuit::{Circuit, Gate, Wire};
use super::signal::FOREVER;
use crate::logic::{Bounds, Infix, Prefix, Temporal, Verdict};

/// Certainly, and possibly.
type Pair = [Wire; 2];

/// The circuit of `formula`, whose names are read from the inputs at the positions that `input` gives.
pub(super) fn circuit(formula: &Temporal, input: &impl Fn(&str) -> usize) -> Circuit {
    let mut gates = Gates::default();
    let [certain, possible] = gates.formula(formula, input);
    Circuit::new(gates.0, certain, possible)
}

#[derive(Clone, Copy)]
enum Direction {
    Future,
    Past,
}

/// Equal gates are one.
#[derive(Default)]
struct Gates(IndexSet<Gate, FxBuildHasher>);

impl Gates {
    fn formula(&mut self, formula: &Temporal, input: &impl Fn(&str) -> usize) -> Pair {
        match formula {
            Temporal::Constant(value) => {
                let truth = self.add(Gate::True);
                [if *value { truth } else { self.not(truth) }; 2]
            }
            Temporal::Proposition(name) => {
                let [holds, fails] =
                    [Verdict::True, Verdict::False].map(|verdict| self.add(Gate::Is(input(name), verdict)));
                [holds, self.not(fails)]
            }
            Temporal::Unary(operator, operand) => {
                let operand = self.formula(operand, input);
                self.unary(*operator, operand)
            }
            Temporal::Binary(operator, left, right) => {
                let (left, right) = (self.formula(left, input), self.formula(right, input));
                self.binary(*operator, left, right)
            }
        }
    }

    fn unary(&mut self, operator: Prefix, a: Pair) -> Pair {
        use Direction::*;
        [0, 1].map(|side| match operator {
            Prefix::Not => self.not(a[1 - side]),
            Prefix::Next(bounds) => self.shift(Future, bounds.first(), a[side]),
            Prefix::Yesterday(bounds) => self.shift(Past, bounds.first(), a[side]),
            Prefix::Eventually(bounds) => self.some(Future, bounds.first(), bounds.last(), a[side]),
            Prefix::Once(bounds) => self.some(Past, bounds.first(), bounds.last(), a[side]),
            Prefix::Always(bounds) => self.every(Future, bounds.first(), bounds.last(), a[side]),
            Prefix::Historically(bounds) => self.every(Past, bounds.first(), bounds.last(), a[side]),
        })
    }

    fn binary(&mut self, operator: Infix, left: Pair, right: Pair) -> Pair {
        [0, 1].map(|side| {
            let (a, b) = (left[side], right[side]);
            // What is negated is read from its other wire.
            let (other_a, other_b) = (left[1 - side], right[1 - side]);
            match operator {
                Infix::And => self.and(a, b),
                Infix::Or => self.or(a, b),
                Infix::Implies => self.implies(other_a, b),
                Infix::Equivalent => {
                    let (forth, back) = (self.implies(other_a, b), self.implies(other_b, a));
                    self.and(forth, back)
                }
                Infix::Xor => {
                    let (either, both) = (self.or(a, b), self.and(other_a, other_b));
                    let not_both = self.not(both);
                    self.and(either, not_both)
                }
                Infix::Until(bounds) => self.until(Direction::Future, bounds, a, b),
                Infix::Since(bounds) => self.until(Direction::Past, bounds, a, b),
                Infix::WeakUntil => {
                    let either = self.or(a, b);
                    self.release(b, either)
                }
                Infix::Release => self.release(a, b),
                Infix::StrongRelease => {
                    let both = self.and(a, b);
                    self.add(Gate::Until(b, both))
                }
            }
        })
    }

    fn add(&mut self, gate: Gate) -> Wire {
        self.0.insert_full(gate).0
    }

    fn not(&mut self, a: Wire) -> Wire {
        if let Gate::Not(inner) = self.0[a] { inner } else { self.add(Gate::Not(a)) }
    }

    fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.add(Gate::And(a, b))
    }

    fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.dual(Gate::And, a, b)
    }

    fn implies(&mut self, a: Wire, b: Wire) -> Wire {
        let not_a = self.not(a);
        self.or(not_a, b)
    }

    fn release(&mut self, a: Wire, b: Wire) -> Wire {
        self.dual(Gate::Until, a, b)
    }

    /// `!(!a gate !b)`
    fn dual(&mut self, gate: fn(Wire, Wire) -> Gate, a: Wire, b: Wire) -> Wire {
        let inner = gate(self.not(a), self.not(b));
        let inner = self.add(inner);
        self.not(inner)
    }

    /// `X[n] a` or `Y[n] a`.
    fn shift(&mut self, direction: Direction, rounds: u32, a: Wire) -> Wire {
        match direction {
            _ if rounds == 0 => a,
            Direction::Future => self.add(Gate::Next(a, rounds.into())),
            Direction::Past => self.add(Gate::Previous(a, rounds.into())),
        }
    }

    /// `F[n:m] a`, which is `X[m] O[0:m-n] a`; or `O[n:m] a`, which is `Y[n] O[0:m-n] a`.
    fn some(&mut self, direction: Direction, first: u32, last: Option<u32>, a: Wire) -> Wire {
        let within = Gate::Once(a, last.map_or(FOREVER, |last| (last - first).into()));
        let (gate, distance) = match (direction, last) {
            (Direction::Future, None) => (Gate::Until(self.add(Gate::True), a), first),
            (Direction::Future, Some(last)) => (within, last),
            (Direction::Past, _) => (within, first),
        };
        let wire = self.add(gate);
        self.shift(direction, distance, wire)
    }

    /// `G[n:m] a` or `H[n:m] a`.
    fn every(&mut self, direction: Direction, first: u32, last: Option<u32>, a: Wire) -> Wire {
        let fails = self.not(a);
        let fails_once = self.some(direction, first, last, fails);
        self.not(fails_once)
    }

    /// `a U[n:m] b`, which is `G[0:n-1] a & X[n](a U b & F[0:m-n] b)`; or its mirror image, `a S[n:m] b`.
    fn until(&mut self, direction: Direction, bounds: Bounds, a: Wire, b: Wire) -> Wire {
        let mut wire = self.add(match direction {
            Direction::Future => Gate::Until(a, b),
            Direction::Past => Gate::Since(a, b),
        });
        if let Some(last) = bounds.last() {
            let in_time = self.some(direction, 0, Some(last - bounds.first()), b);
            wire = self.and(wire, in_time);
        }
        let Some(before) = bounds.first().checked_sub(1) else { return wire };
        let (meanwhile, then) =
            (self.every(direction, 0, Some(before), a), self.shift(direction, bounds.first(), wire));
        self.and(meanwhile, then)
    }
}
