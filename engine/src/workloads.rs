//! Formulas and traces to run the algorithms on.
//!
//! ```
//! use horae_engine::workloads::random_formula;
//!
//! let components = [vec!["a".to_owned()], vec!["b".to_owned()]];
//! assert_eq!(random_formula(&components, 8, 1).propositions().len(), 2);
//! ```

mod formulas;

pub use formulas::random_formula;
