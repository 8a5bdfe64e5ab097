//! Boolean expressions and LTL formulas: their syntax, and exact evaluation.
//!
//! ```
//! use horae_engine::logic::{Expr::*, Verdict};
//!
//! // (a ∧ b) ∨ (a ∧ ¬b) is true as soon as a is, whatever b may be.
//! let expr = Or(vec![And(vec![Atom("a"), Atom("b")]), And(vec![Atom("a"), Atom("b").negated()])]);
//! let memory = |atom: &&str| (*atom == "a").then_some(true);
//! assert_eq!(expr.eval(&memory), Ok(Verdict::True));
//! ```

mod bdd;
mod cover;
mod expr;
mod ltl;
mod period;
mod relation;
mod valuation;
mod verdict;

pub(crate) use bdd::{Bdd, Branch, Node};
pub use bdd::{TooComplex, Variable};
pub use expr::Expr;
pub use ltl::{
    BinaryOp, Bounds, Comparand, Comparator, Comparison, Formula, Infix, ParseError, Prefix, Symbol, Temporal, Token,
    UnaryOp,
};
pub use period::{Period, PeriodError};
pub(crate) use relation::{Projection, Renaming};
pub use valuation::{IdSet, MAX_VARIABLES, Valuation};
pub use verdict::Verdict;
