//! Formulas and traces to run the algorithms on.

mod formulas;

pub use formulas::random_formula;
