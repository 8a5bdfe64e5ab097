//! Named formulas whose conjunction is a scenario's specification.

use serde::{Deserialize, Serialize};

use super::{Scenario, Specification};
use crate::logic::{BinaryOp, Temporal};

/// One of several formulas that must all hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// What reports call it.
    pub name: String,
    /// What must hold.
    pub formula: Temporal,
}

/// None of no requirements.
pub(crate) fn conjunction(requirements: &[Requirement]) -> Option<Specification> {
    let formulas = requirements.iter().map(|requirement| requirement.formula.clone());
    formulas.reduce(|all, next| Temporal::binary(BinaryOp::And, all, next)).map(Specification::from)
}

impl Scenario {
    /// The requirements whose conjunction is the specification. There are none once it has been changed to another.
    pub fn requirements(&self) -> &[Requirement] {
        if conjunction(&self.requirements).is_some_and(|all| all == self.specification) {
            &self.requirements
        } else {
            &[]
        }
    }

    /// Makes the requirement called `name` the only one. Returns false, and changes nothing, if there is none.
    pub fn keep_requirement(&mut self, name: &str) -> bool {
        let kept = self.requirements().iter().find(|requirement| requirement.name == name).cloned();
        kept.map(|kept| self.require(vec![kept])).is_some()
    }

    /// Makes their conjunction the specification, unless there are none.
    pub(crate) fn require(&mut self, requirements: Vec<Requirement>) {
        if let Some(all) = conjunction(&requirements) {
            self.specification = all;
        }
        self.requirements = requirements;
    }
}
