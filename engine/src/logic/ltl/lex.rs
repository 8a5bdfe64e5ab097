//! Cuts a text into lexemes. As in Spot, a word is read by its place: `Ub` is a name where an
//! operand is due, and `U b` after one.

use std::ops::Range;

use super::BinaryOp::*;
use super::UnaryOp::*;
use super::{BinaryOp, ParseError, UnaryOp};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Constant(bool),
    Name(String),
    Unary(UnaryOp),
    Binary(BinaryOp),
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

/// The first spelling that matches wins, so each comes before its own prefixes.
const SYMBOLS: &[(&[&str], Lexeme)] = &[
    (&["<-->", "<->", "<==>", "<=>", "↔", "⇔"], Lexeme::Binary(Equivalent)),
    (&["-->", "->", "==>", "=>", "→", "⟶", "⇒", "⟹"], Lexeme::Binary(Implies)),
    (&["&&", "&", "/\\", "*", "∧", "∩"], Lexeme::Binary(And)),
    (&["||", "|", "\\/", "+", "∨", "∪"], Lexeme::Binary(Or)),
    (&["^", "⊕"], Lexeme::Binary(Xor)),
    (&["!", "~", "¬"], Lexeme::Unary(Not)),
    (&["[]", "□", "⬜", "◻"], Lexeme::Unary(Always)),
    (&["<>", "◇", "◊", "⋄", "♢"], Lexeme::Unary(Eventually)),
    (&["()", "○", "◯"], Lexeme::Unary(Next)),
    (&["⊤"], Lexeme::Constant(true)),
    (&["⊥"], Lexeme::Constant(false)),
    (&["("], Lexeme::Open),
    (&[")"], Lexeme::Close),
];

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
        let (lexeme, length) = match rest.chars().next() {
            None => return Ok((Lexeme::End, self.position..self.position)),
            Some('"') => self.quoted(start)?,
            Some(first) if is_word_character(first) => self.word(rest, due),
            Some(first) => symbol(rest).unwrap_or((Lexeme::Unknown, first.len_utf8())),
        };
        self.position = start + length;
        Ok((lexeme, start..self.position))
    }

    fn quoted(&self, start: usize) -> Result<(Lexeme, usize), ParseError> {
        let mut name = String::new();
        let mut characters = self.text[start..].char_indices().skip(1);
        while let Some((offset, character)) = characters.next() {
            match character {
                '"' if name.is_empty() => {
                    let expected = "a name between the quotes";
                    return Err(ParseError::new(self.text, start..start + 2, expected));
                }
                '"' => return Ok((Lexeme::Name(name), offset + 1)),
                '\\' => name.extend(characters.next().map(|(_, escaped)| escaped)),
                _ => name.push(character),
            }
        }
        let span = start..self.text.len();
        Err(ParseError::new(self.text, span, "a name that ends with `\"`"))
    }

    fn word(&self, rest: &str, due: Due) -> (Lexeme, usize) {
        let word = leading_word(rest);
        let operator = match due {
            Due::Operand => unary_prefix(word).map(Lexeme::Unary),
            Due::Operator => binary_prefix(word).map(Lexeme::Binary),
        };
        // A declared `X` is still the operator in `X a`, and a declared `U` in `a U b`.
        let stands_alone = || due == Due::Operand && !starts_operand(&rest[word.len()..]);
        let declared = self.declared.contains(&word);
        match (keyword(word), operator) {
            (Some(keyword), _) => (keyword, word.len()),
            (_, Some(operator)) if !declared || (word.len() == 1 && !stands_alone()) => (operator, 1),
            _ if !declared && word.starts_with(|c: char| c.is_ascii_digit()) => (Lexeme::Unknown, word.len()),
            _ => (Lexeme::Name(word.to_owned()), word.len()),
        }
    }
}

/// Whether `name` reads back as itself without quotes, whatever is declared.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.chars().all(is_word_character)
        && name.starts_with(|c: char| !c.is_ascii_digit())
        && keyword(name).is_none()
        && unary_prefix(name).is_none()
        && (name.len() > 1 || binary_prefix(name).is_none())
}

pub(super) fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}

fn starts_operand(text: &str) -> bool {
    let text = text.trim_start();
    match leading_word(text) {
        "" => !matches!(symbol(text), Some((Lexeme::Binary(_) | Lexeme::Close, _))) && !text.is_empty(),
        word if word.len() == 1 => binary_prefix(word).is_none(),
        word => !matches!(keyword(word), Some(Lexeme::Binary(_))),
    }
}

fn symbol(text: &str) -> Option<(Lexeme, usize)> {
    SYMBOLS.iter().find_map(|(spellings, lexeme)| {
        let spelling = spellings.iter().find(|s| text.starts_with(**s))?;
        Some((lexeme.clone(), spelling.len()))
    })
}

fn keyword(word: &str) -> Option<Lexeme> {
    Some(match word {
        "not" => Lexeme::Unary(Not),
        "and" => Lexeme::Binary(And),
        "or" => Lexeme::Binary(Or),
        "xor" => Lexeme::Binary(Xor),
        _ if word == "1" || word.eq_ignore_ascii_case("true") => Lexeme::Constant(true),
        _ if word == "0" || word.eq_ignore_ascii_case("false") => Lexeme::Constant(false),
        _ => return None,
    })
}

fn unary_prefix(word: &str) -> Option<UnaryOp> {
    match word.as_bytes() {
        // `F1` and `X0` are names.
        [_, b'0'..=b'9', ..] => None,
        [b'X', ..] => Some(Next),
        [b'F', ..] => Some(Eventually),
        [b'G', ..] => Some(Always),
        _ => None,
    }
}

fn binary_prefix(word: &str) -> Option<BinaryOp> {
    match word.as_bytes().first()? {
        b'U' => Some(Until),
        b'W' => Some(WeakUntil),
        b'R' | b'V' => Some(Release),
        b'M' => Some(StrongRelease),
        _ => None,
    }
}
