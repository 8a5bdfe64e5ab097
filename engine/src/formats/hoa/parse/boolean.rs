//! The Boolean expressions of HOA: guards and acceptance conditions, which differ only in their atoms.

use super::{Parsed, Parser};
use crate::Id;
use crate::formats::hoa::acceptance::{MAX_SETS, infinitely_often};
use crate::formats::hoa::lex::Token;
use crate::logic::{Formula, MAX_VARIABLES, Node, Variable};

impl Parser<'_> {
    pub(super) fn guard(&mut self) -> Parsed<Node> {
        self.disjunction(0, &Self::proposition)
    }

    /// The number of acceptance sets, and the condition on them.
    pub(super) fn condition(&mut self) -> Parsed<Node> {
        let sets = self.tokens.number("the number of acceptance sets")?;
        self.disjunction(0, &|parser: &mut Self| parser.recurrence(sets))
    }

    fn disjunction(&mut self, depth: usize, atom: &impl Fn(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        let mut any = Node::FALSE;
        loop {
            let mut all = self.literal(depth, atom)?;
            while self.tokens.accept(Token::Sign('&'))? {
                let literal = self.literal(depth, atom)?;
                all = self.compute(|bdd| bdd.and(all, literal))?;
            }
            any = self.compute(|bdd| bdd.or(any, all))?;
            if !self.tokens.accept(Token::Sign('|'))? {
                return Ok(any);
            }
        }
    }

    fn literal(&mut self, depth: usize, atom: &impl Fn(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        if depth > Formula::MAX_DEPTH {
            return Err(self.tokens.error(format!("more than {} levels, which is the limit", Formula::MAX_DEPTH)));
        }
        if self.tokens.accept(Token::Sign('!'))? {
            let operand = self.literal(depth + 1, atom)?;
            self.compute(|bdd| bdd.not(operand))
        } else if self.tokens.accept(Token::Sign('('))? {
            let inside = self.disjunction(depth + 1, atom)?;
            self.tokens.expect(Token::Sign(')'), "`&`, `|` or `)`").map(|()| inside)
        } else if let Token::Word(constant @ ("t" | "f")) = self.tokens.current {
            self.tokens.advance().map(|_| Node::constant(constant == "t"))
        } else {
            atom(self)
        }
    }

    fn proposition(&mut self) -> Parsed<Node> {
        let node = match self.tokens.current {
            Token::Number(index) => {
                self.highest_proposition = self.highest_proposition.max(Some((index, self.tokens.start)));
                self.bdd.variable(Variable::new(index.min(MAX_VARIABLES)))
            }
            Token::Word(alias) if self.aliases.contains_key(alias) => self.aliases[alias],
            _ => return Err(self.tokens.expected("the number of a proposition, `t`, `f` or a declared alias")),
        };
        self.tokens.advance().map(|_| node)
    }

    /// `Inf` or `Fin` of one of the `sets`, or of its complement.
    fn recurrence(&mut self, sets: usize) -> Parsed<Node> {
        let Token::Word(kind @ ("Inf" | "Fin")) = self.tokens.current else {
            return Err(self.tokens.expected("`Inf`, `Fin`, `t` or `f`"));
        };
        self.tokens.advance()?;
        self.tokens.expect(Token::Sign('('), "`(`")?;
        let complemented = self.tokens.accept(Token::Sign('!'))?;
        let (start, set) = (self.tokens.start, self.tokens.number("the number of an acceptance set")?);
        if set >= sets {
            return Err(self.tokens.error_at(start, format!("there is no acceptance set {set}, of {sets} declared")));
        }
        if set >= MAX_SETS {
            return Err(self
                .tokens
                .error_at(start, format!("more than {MAX_SETS} acceptance sets, which is the limit")));
        }
        self.tokens.expect(Token::Sign(')'), "`)`")?;
        let recurs = self.bdd.variable(infinitely_often(set, complemented));
        if kind == "Inf" { Ok(recurs) } else { self.compute(|bdd| bdd.not(recurs)) }
    }
}
