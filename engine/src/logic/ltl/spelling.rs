//! How operators and names are spelled.

use super::Infix::*;
use super::Prefix::*;
use super::lex::Lexeme;
use super::{Bounds, Infix, Prefix};

/// The first spelling that matches wins, so each comes before its own prefixes.
const SYMBOLS: &[(&[&str], Lexeme)] = &[
    (&["<-->", "<->", "<==>", "<=>", "↔", "⇔"], Lexeme::Binary(Equivalent)),
    (&["-->", "->", "==>", "=>", "→", "⟶", "⇒", "⟹"], Lexeme::Binary(Implies)),
    (&["&&", "&", "/\\", "*", "∧", "∩"], Lexeme::Binary(And)),
    (&["||", "|", "\\/", "+", "∨", "∪"], Lexeme::Binary(Or)),
    (&["^", "⊕"], Lexeme::Binary(Xor)),
    (&["!", "~", "¬"], Lexeme::Unary(Not)),
    (&["[]", "□", "⬜", "◻"], Lexeme::Unary(Always(Bounds::ALL))),
    (&["<>", "◇", "◊", "⋄", "♢"], Lexeme::Unary(Eventually(Bounds::ALL))),
    (&["()", "○", "◯"], Lexeme::Unary(Next(Bounds::ONE))),
    (&["⊤"], Lexeme::Constant(true)),
    (&["⊥"], Lexeme::Constant(false)),
    (&["("], Lexeme::Open),
    (&[")"], Lexeme::Close),
];

pub(super) fn symbol(text: &str) -> Option<(Lexeme, usize)> {
    SYMBOLS.iter().find_map(|(spellings, lexeme)| {
        let spelling = spellings.iter().find(|s| text.starts_with(**s))?;
        Some((lexeme.clone(), spelling.len()))
    })
}

pub(super) fn keyword(word: &str) -> Option<Lexeme> {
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

pub(super) fn unary_word(word: &str) -> Option<Prefix> {
    Some(match word {
        "next" => Next(Bounds::ONE),
        "eventually" => Eventually(Bounds::ALL),
        "always" => Always(Bounds::ALL),
        "Y" | "pre" | "prev" => Yesterday(Bounds::ONE),
        "O" | "once" => Once(Bounds::ALL),
        "H" | "historically" => Historically(Bounds::ALL),
        _ => return None,
    })
}

pub(super) fn binary_word(word: &str) -> Option<Infix> {
    Some(match word {
        "until" => Until(Bounds::ALL),
        "S" | "since" => Since(Bounds::ALL),
        "implies" => Implies,
        "iff" => Equivalent,
        _ => return None,
    })
}

pub(super) fn unary_prefix(word: &str) -> Option<Prefix> {
    match word.as_bytes() {
        // `F1` and `X0` are names.
        [_, b'0'..=b'9', ..] => None,
        [b'X', ..] => Some(Next(Bounds::ONE)),
        [b'F', ..] => Some(Eventually(Bounds::ALL)),
        [b'G', ..] => Some(Always(Bounds::ALL)),
        _ => None,
    }
}

pub(super) fn binary_prefix(word: &str) -> Option<Infix> {
    match word.as_bytes().first()? {
        b'U' => Some(Until(Bounds::ALL)),
        b'W' => Some(WeakUntil),
        b'R' | b'V' => Some(Release),
        b'M' => Some(StrongRelease),
        _ => None,
    }
}

/// What is between the double quotes that `text` starts with, and what follows them.
pub(super) fn unquote(text: &str) -> Option<(String, &str)> {
    let mut characters = text.strip_prefix('"')?.chars();
    let mut content = String::new();
    loop {
        match characters.next()? {
            '"' => return Some((content, characters.as_str())),
            '\\' => content.push(characters.next()?),
            character => content.push(character),
        }
    }
}

pub(super) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Whether `text` starts with an operator such as `<->`, whose first character alone means something else.
pub(super) fn starts_long_symbol(text: &str) -> bool {
    symbol(text).is_some_and(|(_, length)| length > 1)
}

/// Whether `name` needs no quotes where a word is read whole: in braces and in a comparison.
pub(super) fn is_whole_name(name: &str) -> bool {
    name.chars().all(is_word_character) && name.starts_with(|c: char| !c.is_ascii_digit()) && keyword(name).is_none()
}

/// Whether `name` would be taken for a binary operator after `O`, which would make that a name.
pub(super) fn reads_as_binary(name: &str) -> bool {
    binary_word(name).or(binary_prefix(name)).is_some()
}

/// Whether `name` reads back as itself without quotes, whatever is declared.
pub(super) fn is_plain_name(name: &str) -> bool {
    is_whole_name(name) && unary_prefix(name).is_none() && (name.len() > 1 || binary_prefix(name).is_none())
}

pub(super) fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}
