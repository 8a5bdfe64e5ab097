//! Formulas.

mod ltl;

pub use ltl::{BinaryOp, Formula, ParseError, Token, UnaryOp};
