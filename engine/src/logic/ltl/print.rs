//! Writes a formula back: as tokens for a view to typeset, and as text that parses to the same tree.

use std::fmt::{self, Write};

use super::spelling::{is_plain_name, quote, reads_as_binary};
use super::tree::{Root, Tree};
use super::{BinaryOp, Bounds, Comparison, Formula, Infix, Prefix, Temporal, UnaryOp};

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

/// A piece of a written [`Temporal`]. It displays as a [`Token`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// What plain LTL has too.
    Plain(Token<'a>),
    /// An operator before its operand, with bounds or of the past.
    Prefix(Prefix),
    /// An operator between its operands, with bounds or of the past.
    Infix(Infix),
}

impl Formula {
    /// The formula from left to right. A binary operand is in parentheses unless it continues a
    /// chain such as `a & b & c`, so that a reader needs no table of precedence.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        let tokens = symbols(self).into_iter().filter_map(|symbol| match symbol {
            Symbol::Plain(token) => Some(token),
            _ => None,
        });
        tokens.collect()
    }
}

impl Temporal {
    /// The formula from left to right, as [`Formula::tokens`] gives it.
    pub fn symbols(&self) -> Vec<Symbol<'_>> {
        symbols(self)
    }
}

fn symbols(formula: &impl Tree) -> Vec<Symbol<'_>> {
    let mut symbols = Vec::new();
    push_symbols(formula, false, &mut symbols);
    symbols
}

fn push_symbols<'a>(formula: &'a impl Tree, enclose: bool, symbols: &mut Vec<Symbol<'a>>) {
    symbols.extend(enclose.then_some(Symbol::Plain(Token::Open)));
    match formula.root() {
        Root::Constant(value) => symbols.push(Symbol::Plain(Token::Constant(value))),
        Root::Proposition(name) => symbols.push(Symbol::Plain(Token::Proposition(name))),
        Root::Unary(operator, operand) => {
            symbols.push(operator.into());
            let enclose = match operand.root() {
                Root::Proposition(name) => {
                    Comparison::from_name(name).is_some() || (operator.is_past() && reads_as_binary(name))
                }
                root => matches!(root, Root::Binary(..)),
            };
            push_symbols(operand, enclose, symbols);
        }
        Root::Binary(operator, left, right) => {
            let encloses_left =
                matches!(left.root(), Root::Binary(inner, ..) if inner != operator || !operator.groups_left());
            push_symbols(left, encloses_left, symbols);
            symbols.push(operator.into());
            push_symbols(right, matches!(right.root(), Root::Binary(..)), symbols);
        }
    }
    symbols.extend(enclose.then_some(Symbol::Plain(Token::Close)));
}

impl From<Prefix> for Symbol<'_> {
    fn from(operator: Prefix) -> Self {
        operator.plain().map_or(Self::Prefix(operator), |plain| Self::Plain(Token::Unary(plain)))
    }
}

impl From<Infix> for Symbol<'_> {
    fn from(operator: Infix) -> Self {
        operator.plain().map_or(Self::Infix(operator), |plain| Self::Plain(Token::Binary(plain)))
    }
}

impl Token<'_> {
    /// Whether a space goes between this token and the `next`.
    pub fn is_spaced_from(self, next: Token<'_>) -> bool {
        Symbol::Plain(self).is_spaced_from(Symbol::Plain(next))
    }
}

impl Symbol<'_> {
    /// Whether a space goes between this symbol and the `next`.
    pub fn is_spaced_from(self, next: Symbol<'_>) -> bool {
        let is_binary = |symbol: Symbol<'_>| matches!(symbol, Symbol::Infix(_) | Symbol::Plain(Token::Binary(_)));
        match self {
            _ if is_binary(self) || is_binary(next) => true,
            Self::Plain(Token::Unary(UnaryOp::Not)) => false,
            Self::Plain(Token::Unary(_)) | Self::Prefix(_) => next != Symbol::Plain(Token::Open),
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
            Self::Proposition(name) if is_plain_name(name) || Comparison::from_name(name).is_some() => (name, name),
            Self::Proposition(name) => return out.write_str(&quote(name)),
            Self::Unary(operator) => operator.spellings(),
            Self::Binary(operator) => operator.spellings(),
            Self::Open => ("(", "("),
            Self::Close => (")", ")"),
        };
        out.write_str(if out.alternate() { unicode } else { ascii })
    }
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, bounds) = match *self {
            Self::Plain(token) => return token.fmt(out),
            Self::Prefix(Prefix::Yesterday(Bounds::ONE)) => return out.write_char('Y'),
            Self::Prefix(Prefix::Yesterday(bounds)) => return write!(out, "Y[{}]", bounds.distance()),
            Self::Prefix(Prefix::Next(bounds)) => return write!(out, "X[{}]", bounds.distance()),
            Self::Prefix(Prefix::Eventually(bounds)) => ('F', bounds),
            Self::Prefix(Prefix::Always(bounds)) => ('G', bounds),
            Self::Prefix(Prefix::Once(bounds)) => ('O', bounds),
            Self::Prefix(Prefix::Historically(bounds)) => ('H', bounds),
            Self::Infix(Infix::Until(bounds)) => ('U', bounds),
            Self::Infix(Infix::Since(bounds)) => ('S', bounds),
            Self::Prefix(plain) => return Self::from(plain).fmt(out),
            Self::Infix(plain) => return Self::from(plain).fmt(out),
        };
        if bounds == Bounds::ALL { out.write_char(letter) } else { write!(out, "{letter}{bounds}") }
    }
}

fn write(symbols: &[Symbol<'_>], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, symbol) in symbols.iter().enumerate() {
        if index > 0 && symbols[index - 1].is_spaced_from(*symbol) {
            out.write_char(' ')?;
        }
        fmt::Display::fmt(symbol, out)?;
    }
    Ok(())
}

/// In ASCII, and with `{:#}` in Unicode. Both parse back to the same tree.
impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(&symbols(self), out)
    }
}

/// In ASCII, and with `{:#}` in Unicode. With the same period, both parse back to the same tree.
impl fmt::Display for Temporal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(&symbols(self), out)
    }
}
