//! Which bound makes a monitor too large.

use super::tableau::farthest;
use crate::logic::{Bounds, Prefix, Symbol, Temporal};

/// A bound that multiplies the states by less than this is not what makes them too many.
const HARMLESS: u64 = 16;

/// The operator whose bounds ask for the most states, unless they are all harmless.
pub(super) fn costliest(formula: &Temporal) -> Option<Symbol<'static>> {
    let (mut worst, mut pending) = ((HARMLESS, None), vec![(formula, true)]);
    while let Some((formula, is_judged_once)) = pending.pop() {
        let (symbol, bounds, is_past) = match formula {
            Temporal::Constant(_) | Temporal::Proposition(_) => continue,
            Temporal::Unary(operator, operand) => {
                pending.push((operand, is_judged_once && matches!(operator, Prefix::Not | Prefix::Next(_))));
                (Symbol::from(*operator), operator.bounds(), operator.is_past())
            }
            Temporal::Binary(operator, left, right) => {
                pending.extend([right, left].map(|operand| (&**operand, is_judged_once && operator.is_boolean())));
                (Symbol::from(*operator), operator.bounds(), operator.is_past())
            }
        };
        let has_chain = |bounds: Bounds| if is_past { bounds.last().is_some() } else { !is_judged_once };
        let chain = |bounds: Bounds| if has_chain(bounds) { 2u64.saturating_pow(bounds.first()) } else { 1 };
        let states = bounds.map_or(0, |bounds| chain(bounds).saturating_add(farthest(bounds)));
        if states > worst.0 {
            worst = (states, Some(symbol));
        }
    }
    worst.1
}
