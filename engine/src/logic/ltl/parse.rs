//! Operator-precedence parsing on an explicit stack, so that no text can overflow the real one.

use std::ops::Range;

use super::hint::hint;
use super::lex::{Due, Lexeme, Lexer};
use super::{Bounds, Formula, Infix, ParseError, Prefix, Temporal};
use crate::logic::Period;

/// The most names, constants, operators and parentheses in a formula.
const MAX_LEXEMES: usize = 50_000;

/// Which operators a text may have.
#[derive(Clone, Copy)]
pub(super) enum Language {
    /// Those of a [`Formula`].
    Plain,
    /// Bounds and the past too, with the length of a round if it has one.
    Timed(Option<Period>),
}

struct Operand {
    formula: Temporal,
    depth: usize,
}

/// What waits for the operand being read.
enum Pending {
    Open,
    Unary(Prefix),
    Binary(Infix, Operand),
}

struct Parser<'a> {
    text: &'a str,
    language: Language,
    lexer: Lexer<'a>,
    pending: Vec<(Pending, Range<usize>)>,
    /// The latest lexeme and the one before it.
    current: Range<usize>,
    previous: Range<usize>,
    lexemes: usize,
}

pub(super) fn parse(text: &str, declared: &[&str], language: Language) -> Result<Temporal, ParseError> {
    let mut parser = Parser {
        text,
        language,
        lexer: Lexer::new(text, declared),
        pending: Vec::new(),
        current: 0..0,
        previous: 0..0,
        lexemes: 0,
    };
    parser.formula()
}

impl Parser<'_> {
    fn formula(&mut self) -> Result<Temporal, ParseError> {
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
                Lexeme::Constant(value) => break Temporal::Constant(value),
                Lexeme::Name(name) => break Temporal::Proposition(name),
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
    fn reduce(&mut self, mut operand: Operand, next: Option<Infix>) -> Result<Operand, ParseError> {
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
                    Operand { formula: Temporal::unary(operator, operand.formula), depth: operand.depth + 1 }
                }
                Pending::Binary(operator, left) => Operand {
                    formula: Temporal::binary(operator, left.formula, operand.formula),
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
        let (mut lexeme, span) = self.lexer.next(due)?;
        self.previous = std::mem::replace(&mut self.current, span);
        self.lexemes += 1;
        if self.lexemes > MAX_LEXEMES && lexeme != Lexeme::End {
            return Err(self.unexpected(&format!("the formula to end within {MAX_LEXEMES} symbols")));
        }
        self.read_bounds(&mut lexeme)?;
        let is_plain = match lexeme {
            Lexeme::Unary(operator) => operator.plain().is_some(),
            Lexeme::Binary(operator) => operator.plain().is_some(),
            _ => true,
        };
        if !is_plain && matches!(self.language, Language::Plain) {
            let expected = "an operator of plain LTL, with no bounds and no past";
            return Err(ParseError::new(self.text, self.current.clone(), expected));
        }
        Ok(lexeme)
    }

    /// Gives an operator the bounds that follow it, if any do.
    fn read_bounds(&mut self, lexeme: &mut Lexeme) -> Result<(), ParseError> {
        let is_step = matches!(lexeme, Lexeme::Unary(Prefix::Next(_) | Prefix::Yesterday(_)));
        let bounds = match lexeme {
            Lexeme::Unary(operator) => operator.bounds_mut(),
            Lexeme::Binary(operator) => operator.bounds_mut(),
            _ => None,
        };
        let Some(bounds) = bounds else { return Ok(()) };
        let Some(span) = self.lexer.brackets()? else { return Ok(()) };
        let period = match self.language {
            Language::Plain => None,
            Language::Timed(period) => period,
        };
        let read = if is_step { Bounds::read_distance } else { Bounds::read_range };
        self.current.end = span.end;
        *bounds = read(&self.text[span.start + 1..span.end - 1], period)
            .map_err(|(expected, hint)| ParseError::new(self.text, span, expected).with_hint(hint))?;
        Ok(())
    }

    fn push(&mut self, pending: Pending) {
        self.pending.push((pending, self.current.clone()));
    }

    fn unexpected(&self, expected: &str) -> ParseError {
        let hint = hint(self.text, self.previous.clone(), self.current.clone());
        ParseError::new(self.text, self.current.clone(), expected).with_hint(hint)
    }
}
