//! Facts in little room, for where many are kept, hashed or compared.

use std::rc::Rc;

use super::Facts;
use crate::logic::{IdSet, Valuation};

/// The variables whose three bits fit in a word.
const WIDTH: u32 = 21;

/// Equal facts are packed alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Packed {
    /// The variables that are true, false and unobserved, from the lowest bit up.
    Word(u64),
    Wide(Rc<Facts>),
}

impl Packed {
    pub fn new(facts: Facts) -> Self {
        let ([holds, fails], unobserved) = (facts.values.sides(), facts.unobserved);
        if !(holds | fails | unobserved).is_below(WIDTH) {
            return Self::Wide(Rc::new(facts));
        }
        Self::Word(holds.first_word() | fails.first_word() << WIDTH | unobserved.first_word() << (2 * WIDTH))
    }

    pub fn facts(&self) -> Facts {
        match self {
            Self::Word(word) => {
                let set = |place: u32| IdSet::of_word(word >> (place * WIDTH) & ((1 << WIDTH) - 1));
                Facts { values: Valuation::of_sides([set(0), set(1)]), unobserved: set(2) }
            }
            Self::Wide(facts) => **facts,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Id;
    use crate::logic::{MAX_VARIABLES, Variable};

    #[test]
    fn facts_come_back_whole_on_either_side_of_the_width() {
        let about =
            |it| [Facts::single(it, true), Facts::single(it, false), Facts::unobserved(IdSet::single(it, true))];
        for last in Variable::all(MAX_VARIABLES) {
            for (a, b) in about(last).iter().flat_map(|a| about(Variable::new(last.index() / 2)).map(|b| (a, b))) {
                let packed = Packed::new(a.merged(&b));
                assert_eq!(packed.facts(), a.merged(&b));
                assert_eq!(matches!(packed, Packed::Word(_)), last.index() < 21);
            }
        }
    }
}
