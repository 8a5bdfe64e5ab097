//! Cuts a text into lexemes. As in Spot, a word is read by its place: `Ub` is a name where an
//! operand is due, and `U b` after one.

use std::ops::Range;

use super::spelling::{
    binary_prefix, binary_word, is_whole_name, is_word_character, keyword, leading_word, symbol, unary_prefix,
    unary_word, unquote,
};
use super::{Comparison, Infix, ParseError, Prefix};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Constant(bool),
    Name(String),
    Unary(Prefix),
    Binary(Infix),
    Open,
    Close,
    End,
    Unknown,
}

/// What the grammar is waiting for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Due {
    Operand,
    Operator,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    declared: &'a [&'a str],
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, declared: &'a [&'a str]) -> Self {
        Self { text, declared, position: 0 }
    }

    pub(super) fn next(&mut self, due: Due) -> Result<(Lexeme, Range<usize>), ParseError> {
        let rest = self.text[self.position..].trim_start();
        let start = self.text.len() - rest.len();
        let atom = if due == Due::Operand { compound_atom(rest) } else { None };
        let (lexeme, length) = match (atom, rest.chars().next()) {
            (Some((name, after)), _) => (Lexeme::Name(name), rest.len() - after.len()),
            (_, None) => return Ok((Lexeme::End, self.position..self.position)),
            (_, Some('"')) => self.quoted(start)?,
            (_, Some(first)) if is_word_character(first) => self.word(rest, due),
            (_, Some(first)) => symbol(rest).unwrap_or((Lexeme::Unknown, first.len_utf8())),
        };
        self.position = start + length;
        Ok((lexeme, start..self.position))
    }

    /// Takes the brackets that come next, unless they are an operator, and gives their span.
    pub(super) fn brackets(&mut self) -> Result<Option<Range<usize>>, ParseError> {
        let rest = self.text[self.position..].trim_start();
        if !rest.starts_with('[') || rest.starts_with("[]") || rest.starts_with("[!]") {
            return Ok(None);
        }
        let start = self.text.len() - rest.len();
        let unclosed = || ParseError::new(self.text, start..self.text.len(), "bounds that end with `]`");
        self.position = start + rest.find(']').ok_or_else(unclosed)? + 1;
        Ok(Some(start..self.position))
    }

    fn quoted(&self, start: usize) -> Result<(Lexeme, usize), ParseError> {
        match unquote(&self.text[start..]) {
            Some((name, _)) if name.is_empty() => {
                Err(ParseError::new(self.text, start..start + 2, "a name between the quotes"))
            }
            Some((name, after)) => Ok((Lexeme::Name(name), self.text.len() - after.len() - start)),
            None => Err(ParseError::new(self.text, start..self.text.len(), "a name that ends with `\"`")),
        }
    }

    /// Whether `text` could follow a name: it is empty, or starts with `)` or a binary operator.
    fn follows_a_name(&self, text: &str) -> bool {
        let text = text.trim_start();
        let lexeme = match leading_word(text) {
            _ if Comparison::leading(text).is_some() => return false,
            "" => symbol(text).map(|(lexeme, _)| lexeme),
            _ => Some(self.word(text, Due::Operator).0),
        };
        text.is_empty() || matches!(lexeme, Some(Lexeme::Binary(_) | Lexeme::Close))
    }

    fn word(&self, rest: &str, due: Due) -> (Lexeme, usize) {
        let word = leading_word(rest);
        // These words are names wherever a name can stand.
        let spelled = match due {
            Due::Operand => unary_word(word).filter(|_| !self.follows_a_name(&rest[word.len()..])).map(Lexeme::Unary),
            Due::Operator => binary_word(word).map(Lexeme::Binary),
        };
        let operator = match due {
            Due::Operand => unary_prefix(word).map(Lexeme::Unary),
            Due::Operator => binary_prefix(word).map(Lexeme::Binary),
        };
        // A declared `X` is still the operator in `X a`, and a declared `U` in `a U b`.
        let stands_alone = || due == Due::Operand && !starts_operand(&rest[word.len()..]);
        let declared = self.declared.contains(&word);
        match (keyword(word).or(spelled), operator) {
            (Some(keyword), _) => (keyword, word.len()),
            (_, Some(operator)) if !declared || (word.len() == 1 && !stands_alone()) => (operator, 1),
            _ if !declared && word.starts_with(|c: char| c.is_ascii_digit()) => (Lexeme::Unknown, word.len()),
            _ => (Lexeme::Name(word.to_owned()), word.len()),
        }
    }
}

/// The name of the comparison or of the atom in braces that `text` starts with, and what follows it.
fn compound_atom(text: &str) -> Option<(String, &str)> {
    let comparison = |text| Comparison::leading(text).map(|(comparison, rest)| (comparison.to_string(), rest));
    let Some(inside) = text.strip_prefix('{').map(str::trim_start) else { return comparison(text) };
    let word = leading_word(inside);
    let (name, rest) = comparison(inside)
        .or_else(|| unquote(inside).filter(|(name, _)| !name.is_empty()))
        .or_else(|| is_whole_name(word).then(|| (word.to_owned(), &inside[word.len()..])))?;
    Some((name, rest.trim_start().strip_prefix('}')?))
}

fn starts_operand(text: &str) -> bool {
    let text = text.trim_start();
    match leading_word(text) {
        "" => !matches!(symbol(text), Some((Lexeme::Binary(_) | Lexeme::Close, _))) && !text.is_empty(),
        word if word.len() == 1 => binary_prefix(word).is_none(),
        word => !matches!(keyword(word), Some(Lexeme::Binary(_))),
    }
}
