//! Writes a formula back: as tokens for a view to typeset, and as text that parses to the same tree.

use std::fmt::{self, Write};

use super::lex::is_plain_name;
use super::{BinaryOp, Formula, UnaryOp};

/// A piece of a written formula. It displays in ASCII, and with `{:#}` in Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// `⊤` or `⊥`.
    Constant(bool),
    /// The name of a proposition, without quotes.
    Proposition(&'a str),
    /// An operator before its operand.
    Unary(UnaryOp),
    /// An operator between its operands.
    Binary(BinaryOp),
    /// `(`
    Open,
    /// `)`
    Close,
}

impl Formula {
    /// The formula from left to right. A binary operand is in parentheses unless it continues a
    /// chain such as `a & b & c`, so that a reader needs no table of precedence.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        self.push_tokens(false, &mut tokens);
        tokens
    }

    fn push_tokens<'a>(&'a self, enclose: bool, tokens: &mut Vec<Token<'a>>) {
        match self {
            Self::Constant(value) => tokens.push(Token::Constant(*value)),
            Self::Proposition(name) => tokens.push(Token::Proposition(name)),
            Self::Unary(operator, operand) => {
                tokens.push(Token::Unary(*operator));
                operand.push_tokens(true, tokens);
            }
            Self::Binary(operator, left, right) => {
                let chained = operator.groups_left() && matches!(**left, Self::Binary(inner, ..) if inner == *operator);
                tokens.extend(enclose.then_some(Token::Open));
                left.push_tokens(!chained, tokens);
                tokens.push(Token::Binary(*operator));
                right.push_tokens(true, tokens);
                tokens.extend(enclose.then_some(Token::Close));
            }
        }
    }
}

impl Token<'_> {
    /// Whether a space goes between this token and the `next`.
    pub fn is_spaced_from(self, next: Token<'_>) -> bool {
        match (self, next) {
            (Token::Binary(_), _) | (_, Token::Binary(_)) => true,
            (Token::Unary(operator), _) => operator != UnaryOp::Not && next != Token::Open,
            _ => false,
        }
    }
}

impl UnaryOp {
    /// The operator as it is typeset.
    pub fn symbol(self) -> &'static str {
        self.spellings().1
    }

    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::Not => ("!", "¬"),
            Self::Next => ("X", "X"),
            Self::Eventually => ("F", "F"),
            Self::Always => ("G", "G"),
        }
    }
}

impl BinaryOp {
    /// The operator as it is typeset.
    pub fn symbol(self) -> &'static str {
        self.spellings().1
    }

    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::And => ("&", "∧"),
            Self::Or => ("|", "∨"),
            Self::Xor => ("xor", "⊕"),
            Self::Implies => ("->", "→"),
            Self::Equivalent => ("<->", "↔"),
            Self::Until => ("U", "U"),
            Self::WeakUntil => ("W", "W"),
            Self::Release => ("R", "R"),
            Self::StrongRelease => ("M", "M"),
        }
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ascii, unicode) = match *self {
            Self::Constant(true) => ("true", "⊤"),
            Self::Constant(false) => ("false", "⊥"),
            Self::Proposition(name) if is_plain_name(name) => (name, name),
            Self::Proposition(name) => {
                return write!(out, "\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""));
            }
            Self::Unary(operator) => operator.spellings(),
            Self::Binary(operator) => operator.spellings(),
            Self::Open => ("(", "("),
            Self::Close => (")", ")"),
        };
        out.write_str(if out.alternate() { unicode } else { ascii })
    }
}

/// In ASCII, and with `{:#}` in Unicode. Both parse back to the same tree.
impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tokens = self.tokens();
        for (index, token) in tokens.iter().enumerate() {
            if index > 0 && tokens[index - 1].is_spaced_from(*token) {
                out.write_char(' ')?;
            }
            token.fmt(out)?;
        }
        Ok(())
    }
}
