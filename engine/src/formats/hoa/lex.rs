//! The tokens of HOA.

use crate::formats::FormatError;
use crate::formats::error::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A word and its colon.
    Header(&'a str),
    /// An identifier, an `@alias`, or a marker such as `--BODY--`.
    Word(&'a str),
    Number(usize),
    Text(String),
    Sign(char),
    End,
}

const MARKERS: [&str; 3] = ["--BODY--", "--END--", "--ABORT--"];

/// A text, with one token of look-ahead.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    pub current: Token<'a>,
    /// Where the current token starts and ends.
    pub start: usize,
    end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, FormatError> {
        let mut tokens = Self { text, current: Token::End, start: 0, end: 0 };
        tokens.advance()?;
        Ok(tokens)
    }

    /// The current token, which the next one replaces.
    pub fn advance(&mut self) -> Result<Token<'a>, FormatError> {
        self.skip_blanks()?;
        let rest = &self.text[self.start..];
        let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-@.".contains(byte);
        // A marker and a number need no space after them. An identifier does, as it may contain dashes.
        let marker = MARKERS.into_iter().find(|&marker| rest.starts_with(marker));
        let word = marker.unwrap_or_else(|| match rest.bytes().take_while(u8::is_ascii_digit).count() {
            0 => &rest[..rest.bytes().take_while(is_in_word).count()],
            digits => &rest[..digits],
        });
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('"') => self.string(rest)?,
            Some(sign) if word.is_empty() => (Token::Sign(sign), sign.len_utf8()),
            Some('0'..='9') => {
                // The same on every platform, and with room to add one.
                let number = word.parse::<i32>().map_err(|_| self.error(format!("{} is no index", quoted(word))))?;
                (Token::Number(number as usize), word.len())
            }
            _ if rest[word.len()..].starts_with(':') => (Token::Header(word), word.len() + 1),
            _ => (Token::Word(word), word.len()),
        };
        self.end = self.start + length;
        Ok(std::mem::replace(&mut self.current, token))
    }

    /// Moves past each automaton that its writer gave up with `--ABORT--`, and says whether there was one.
    pub fn skip_aborted(&mut self) -> bool {
        let (start, mut ahead) = (self.start, self.clone());
        // A fault stops the scan, and is reported when the parser gets there.
        loop {
            match ahead.advance() {
                Ok(Token::Word("--ABORT--")) => *self = ahead.clone(),
                Ok(Token::Word("--END--") | Token::End) | Err(_) => return self.start != start,
                Ok(_) => {}
            }
        }
    }

    /// Comments nest.
    fn skip_blanks(&mut self) -> Result<(), FormatError> {
        loop {
            self.start = self.text.len() - self.text[self.end..].trim_start().len();
            if !self.text[self.start..].starts_with("/*") {
                return Ok(());
            }
            let mut depth = 1;
            self.end = self.start + 2;
            while depth > 0 {
                (depth, self.end) = match self.text.as_bytes().get(self.end..self.end + 2) {
                    Some(b"/*") => (depth + 1, self.end + 2),
                    Some(b"*/") => (depth - 1, self.end + 2),
                    Some(_) => (depth, self.end + 1),
                    None => return Err(self.error("this comment is never closed")),
                };
            }
        }
    }

    fn string(&self, rest: &str) -> Result<(Token<'a>, usize), FormatError> {
        let (mut text, mut characters) = (String::new(), rest.char_indices().skip(1));
        while let Some((offset, character)) = characters.next() {
            match character {
                '"' => return Ok((Token::Text(text), offset + 1)),
                '\\' => text.extend(characters.next().map(|(_, escaped)| escaped)),
                _ => text.push(character),
            }
        }
        Err(self.error("this quote is never closed"))
    }

    /// Moves past `token`, if it is the current one.
    pub fn accept(&mut self, token: Token) -> Result<bool, FormatError> {
        if self.current == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, token: Token, description: &str) -> Result<(), FormatError> {
        if self.accept(token)? { Ok(()) } else { Err(self.expected(description)) }
    }

    pub fn number(&mut self, description: &str) -> Result<usize, FormatError> {
        let Token::Number(number) = self.current else { return Err(self.expected(description)) };
        self.advance().map(|_| number)
    }

    pub fn optional_text(&mut self) -> Result<Option<String>, FormatError> {
        let Token::Text(text) = &mut self.current else { return Ok(None) };
        let text = std::mem::take(text);
        self.advance().map(|_| Some(text))
    }

    /// The text up to the next header, which becomes the current token.
    pub fn rest_of_header(&mut self) -> Result<&'a str, FormatError> {
        let start = self.start;
        while !matches!(self.current, Token::Header(_) | Token::Word("--BODY--") | Token::End) {
            self.advance()?;
        }
        Ok(self.since(start))
    }

    /// The text from the offset `start` up to the current token.
    pub fn since(&self, start: usize) -> &'a str {
        self.text[start..self.start].trim_end()
    }

    pub fn expected(&self, description: &str) -> FormatError {
        let found = &self.text[self.start..self.end];
        let found = if found.is_empty() { "the end of the file".to_owned() } else { quoted(found) };
        self.error(format!("expected {description}, found {found}"))
    }

    pub fn error(&self, cause: impl ToString) -> FormatError {
        self.error_at(self.start, cause)
    }

    pub fn error_at(&self, offset: usize, cause: impl ToString) -> FormatError {
        FormatError::at(self.text, offset, cause)
    }
}
