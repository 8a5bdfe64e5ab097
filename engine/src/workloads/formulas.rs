//! Random formulas like those of the paper's synthetic benchmark.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::logic::{BinaryOp, Formula, UnaryOp};

/// Each entry of the two lists is equally likely, so `X` is twice as likely as the others.
const UNARY: [UnaryOp; 5] = [UnaryOp::Not, UnaryOp::Next, UnaryOp::Next, UnaryOp::Eventually, UnaryOp::Always];
const BINARY: [BinaryOp; 3] = [BinaryOp::Until, BinaryOp::And, BinaryOp::Or];

/// A formula over `! X F G U & |` that reads a proposition of each of the `components`, which are
/// given by their propositions. The same arguments give the same formula on every platform.
///
/// It has `size` operators and propositions in all: at most [`Formula::MAX_DEPTH`], but never
/// fewer than it takes to join the components. With no proposition to read, it is `true`.
pub fn random_formula(components: &[Vec<String>], size: usize, seed: u64) -> Formula {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let components: Vec<&[String]> = components.iter().map(Vec::as_slice).filter(|names| !names.is_empty()).collect();
    if components.is_empty() {
        return Formula::Constant(true);
    }
    let mut required = components.clone();
    required.shuffle(&mut rng);
    let size = size.min(Formula::MAX_DEPTH).max(2 * components.len() - 1);
    Generator { rng, components }.formula(size, &required)
}

struct Generator<'a> {
    rng: ChaCha8Rng,
    components: Vec<&'a [String]>,
}

impl<'a> Generator<'a> {
    /// A tree of `size` nodes with a leaf for each `required` component. They must fit.
    fn formula(&mut self, size: usize, required: &[&'a [String]]) -> Formula {
        if size == 1 {
            let any = self.below(self.components.len());
            let names = *required.first().unwrap_or(&self.components[any]);
            return Formula::Proposition(names[self.below(names.len())].clone());
        }
        let unary = if max_leaves(size - 1) >= required.len() { UNARY.len() } else { 0 };
        let binary = if size > 2 { BINARY.len() } else { 0 };
        let drawn = self.below(unary + binary);
        if drawn < unary {
            return Formula::unary(UNARY[drawn], self.formula(size - 1, required));
        }

        let mut left = 1 + self.below(size - 2);
        if max_leaves(left) + max_leaves(size - 1 - left) < required.len() {
            // Two even sizes each waste a node; two odd ones do not.
            left -= 1;
        }
        let right = size - 1 - left;
        let (fewest, most) = (required.len().saturating_sub(max_leaves(right)), required.len().min(max_leaves(left)));
        let (on_left, on_right) = required.split_at(fewest + self.below(most - fewest + 1));
        Formula::binary(BINARY[drawn - unary], self.formula(left, on_left), self.formula(right, on_right))
    }

    /// Drawn as a `u32`, since `usize` differs between platforms.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }
}

fn max_leaves(size: usize) -> usize {
    size.div_ceil(2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Token;

    fn components(count: usize) -> Vec<Vec<String>> {
        (0..count).map(|component| vec![format!("p{component}_0"), format!("p{component}_1")]).collect()
    }

    #[test]
    fn a_formula_has_its_size_and_reads_every_component() {
        for seed in 0..600 {
            let (components, size) = (components(1 + seed % 9), seed % 31);
            let formula = random_formula(&components, size, seed as u64);
            let nodes = formula.tokens().into_iter().filter(|token| !matches!(token, Token::Open | Token::Close));
            assert_eq!(nodes.count(), size.max(2 * components.len() - 1), "{formula}");
            let read = formula.propositions();
            assert!(components.iter().all(|names| names.iter().any(|name| read.contains(&name.as_str()))), "{formula}");
        }
    }

    #[test]
    fn a_seed_always_gives_the_same_formula() {
        assert_eq!(random_formula(&components(3), 12, 7).to_string(), "X X X X(p0_1 U (!p0_1 & (p2_0 & p1_1)))");
    }

    #[test]
    fn components_without_propositions_are_passed_over() {
        assert_eq!(random_formula(&[vec![], vec!["a".into()]], 1, 0).to_string(), "a");
        assert_eq!(random_formula(&[vec![]], 5, 0), Formula::Constant(true));
    }
}
