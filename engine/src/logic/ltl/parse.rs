//! Operator-precedence parsing on an explicit stack, so that no text can overflow the real one.

use std::ops::Range;

use super::hint::hint;
use super::lex::{Due, Lexeme, Lexer};
use super::{BinaryOp, Formula, ParseError, UnaryOp};

/// The most names, constants, operators and parentheses in a formula.
const MAX_LEXEMES: usize = 50_000;

struct Operand {
    formula: Formula,
    depth: usize,
}

/// What waits for the operand being read.
enum Pending {
    Open,
    Unary(UnaryOp),
    Binary(BinaryOp, Operand),
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    pending: Vec<(Pending, Range<usize>)>,
    /// The latest lexeme and the one before it.
    current: Range<usize>,
    previous: Range<usize>,
    lexemes: usize,
}

pub(super) fn parse(text: &str, declared: &[&str]) -> Result<Formula, ParseError> {
    let mut parser = Parser {
        text,
        lexer: Lexer::new(text, declared),
        pending: Vec::new(),
        current: 0..0,
        previous: 0..0,
        lexemes: 0,
    };
    parser.formula()
}

impl Parser<'_> {
    fn formula(&mut self) -> Result<Formula, ParseError> {
        let mut operand = self.operand()?;
        loop {
            match self.advance(Due::Operator)? {
                Lexeme::Binary(operator) => {
                    let left = self.reduce(operand, Some(operator))?;
                    self.push(Pending::Binary(operator, left));
                    operand = self.operand()?;
                }
                Lexeme::Close => {
                    operand = self.reduce(operand, None)?;
                    if self.pending.pop().is_none() {
                        let error = self.unexpected("an operator or the end of the formula");
                        return Err(error.with_hint(Some("no `(` is open here")));
                    }
                }
                Lexeme::End => {
                    operand = self.reduce(operand, None)?;
                    let Some((_, open)) = self.pending.pop() else {
                        return Ok(operand.formula);
                    };
                    let column = ParseError::new(self.text, open, "").column;
                    return Err(self.unexpected(&format!("`)` to close the `(` of column {column}")));
                }
                _ => return Err(self.unexpected("an operator such as `&`, `|`, `->` or `U`")),
            }
        }
    }

    /// Reads up to the next name or constant.
    fn operand(&mut self) -> Result<Operand, ParseError> {
        let formula = loop {
            match self.advance(Due::Operand)? {
                Lexeme::Open => self.push(Pending::Open),
                Lexeme::Unary(operator) => self.push(Pending::Unary(operator)),
                Lexeme::Constant(value) => break Formula::Constant(value),
                Lexeme::Name(name) => break Formula::Proposition(name),
                _ => {
                    return Err(match &self.text[self.previous.clone()] {
                        "" => self.unexpected("a proposition or a formula"),
                        previous => self.unexpected(&format!("a proposition or a formula after `{previous}`")),
                    });
                }
            }
        };
        Ok(Operand { formula, depth: 0 })
    }

    /// Applies the pending operators that bind tighter than `next`, as far as the innermost `(`.
    fn reduce(&mut self, mut operand: Operand, next: Option<BinaryOp>) -> Result<Operand, ParseError> {
        let applies = |(pending, _): &mut (Pending, _)| match (pending, next) {
            (Pending::Open, _) => false,
            (Pending::Binary(earlier, _), Some(next)) => {
                earlier.precedence() > next.precedence() || (*earlier == next && next.groups_left())
            }
            _ => true,
        };
        while let Some((pending, span)) = self.pending.pop_if(applies) {
            operand = match pending {
                Pending::Open => operand,
                Pending::Unary(operator) => {
                    Operand { formula: Formula::unary(operator, operand.formula), depth: operand.depth + 1 }
                }
                Pending::Binary(operator, left) => Operand {
                    formula: Formula::binary(operator, left.formula, operand.formula),
                    depth: left.depth.max(operand.depth) + 1,
                },
            };
            if operand.depth > Formula::MAX_DEPTH {
                let expected = format!("at most {} levels of operators", Formula::MAX_DEPTH);
                let hint = "a long chain fits when it is cut into groups in parentheses";
                return Err(ParseError::new(self.text, span, expected).with_hint(Some(hint)));
            }
        }
        Ok(operand)
    }

    fn advance(&mut self, due: Due) -> Result<Lexeme, ParseError> {
        let (lexeme, span) = self.lexer.next(due)?;
        self.previous = std::mem::replace(&mut self.current, span);
        self.lexemes += 1;
        if self.lexemes > MAX_LEXEMES && lexeme != Lexeme::End {
            return Err(self.unexpected(&format!("the formula to end within {MAX_LEXEMES} symbols")));
        }
        Ok(lexeme)
    }

    fn push(&mut self, pending: Pending) {
        self.pending.push((pending, self.current.clone()));
    }

    fn unexpected(&self, expected: &str) -> ParseError {
        let hint = hint(self.text, self.previous.clone(), self.current.clone());
        ParseError::new(self.text, self.current.clone(), expected).with_hint(hint)
    }
}
