//! A line of mathematics, apart from the format that it is written in. Names are never markup.

use crate::logic::{Expr, Formula, Token};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece {
    /// The user's own text.
    Name(String),
    /// Digits and signs that the engine chose.
    Sign(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Math(pub Vec<Piece>);

impl Math {
    pub fn name(name: &str) -> Self {
        // XML has no way to write these.
        let is_unwritable = |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
        Self(vec![Piece::Name(name.replace(is_unwritable, " "))])
    }

    pub fn sign(sign: impl Into<String>) -> Self {
        Self(vec![Piece::Sign(sign.into())])
    }

    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    /// A guard that does not parse is shown as typed.
    pub fn guard(text: &str, declared: &[&str]) -> Self {
        let Ok(formula) = Formula::parse_with(text, declared) else { return Self::name(text) };
        let piece = |token| match token {
            Token::Proposition(name) => Self::name(name),
            Token::Binary(operator) => Self::sign(format!(" {} ", operator.symbol())),
            _ => Self::sign(format!("{token:#}")),
        };
        formula.tokens().into_iter().map(piece).fold(Self::default(), Self::then)
    }

    pub fn expr<A>(expr: &Expr<A>, atom: &impl Fn(&A) -> Self) -> Self {
        let operand = |expr: &Expr<A>| match expr {
            Expr::And(_) | Expr::Or(_) => Self::sign("(").then(Self::expr(expr, atom)).then(Self::sign(")")),
            _ => Self::expr(expr, atom),
        };
        let joined = |operands: &[Expr<A>], sign: &str| {
            operands.iter().map(operand).reduce(|left, right| left.then(Self::sign(sign)).then(right))
        };
        match expr {
            Expr::Constant(value) => Self::sign(if *value { "⊤" } else { "⊥" }),
            Expr::Atom(inner) => atom(inner),
            Expr::Not(inner) => Self::sign("¬").then(operand(inner)),
            Expr::And(operands) => joined(operands, " ∧ ").unwrap_or_else(|| Self::sign("⊤")),
            Expr::Or(operands) => joined(operands, " ∨ ").unwrap_or_else(|| Self::sign("⊥")),
        }
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|(Piece::Name(text) | Piece::Sign(text))| text.as_str()).collect()
    }

    /// In ems, in a serif face. Nothing here can measure a font, so it errs on the wide side.
    pub fn width(&self) -> f64 {
        let width = |character| match character {
            ' ' | 'i' | 'j' | 'l' | 't' | 'f' | '.' | ',' | '\'' => 0.3,
            '(' | ')' | 'r' => 0.4,
            'm' | 'w' | 'A'..='Z' | '<' | '>' | '=' | '+' | '%' | '&' | '@' | '¬' | '∧' | '∨' => 0.78,
            '\0'..='\u{7FF}' => 0.52,
            _ => 1.0,
        };
        self.plain().chars().map(width).sum()
    }

    /// Lines of about `width` ems, broken before binary operators, and outside parentheses where that is enough.
    pub fn wrapped(&self, width: f64) -> Vec<Self> {
        let is_operator = |piece: &Piece| matches!(piece, Piece::Sign(sign) if sign.starts_with(' '));
        let mut lines: Vec<Self> = Vec::new();
        let mut depth = 0;
        let operands = self.0.chunk_by(|piece, next| {
            let is = |sign: &str| i32::from(matches!(piece, Piece::Sign(own) if own == sign));
            depth += is("(") - is(")");
            depth > 0 || !is_operator(next)
        });
        let words = operands.flat_map(|operand| {
            let fits = Self(operand.to_vec()).width() <= width;
            operand.chunk_by(move |_, next| fits || !is_operator(next))
        });
        for word in words.map(|pieces| Self(pieces.to_vec())) {
            match lines.last_mut().filter(|line| line.width() + word.width() <= width) {
                Some(line) => line.0.extend(word.0),
                None => lines.push(word),
            }
        }
        lines
    }

    /// Between dollars. It needs no package.
    pub fn latex(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Sign(sign) => sign.chars().map(latex_sign).collect(),
            Piece::Name(name) => match indexed(name) {
                Some((letter, index)) => format!("{letter}_{{{index}}}"),
                None => format!("\\textit{{{}}}", name.chars().map(latex_text).collect::<String>()),
            },
        };
        // An operator that starts a line keeps its spacing only after an empty group.
        let opening = if self.plain().starts_with(' ') { "{}" } else { "" };
        format!("${opening}{}$", self.0.iter().map(piece).collect::<String>().replace("  ", " ").trim_end())
    }
}

/// The letter and the subscript of a name such as `q12`.
pub(super) fn indexed(name: &str) -> Option<(&str, &str)> {
    let index = name.strip_prefix(|first: char| first.is_ascii_alphabetic())?;
    (!index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit())).then(|| (&name[..1], index))
}

fn latex_sign(sign: char) -> String {
    let command = match sign {
        '⊤' => "top",
        '⊥' => "bot",
        '¬' => "lnot",
        '∧' => "land",
        '∨' => "lor",
        '⊕' => "oplus",
        '→' => "to",
        '↔' => "leftrightarrow",
        '⟨' => "langle",
        '⟩' => "rangle",
        '\u{A0}' => return "\\,".to_owned(),
        _ => return sign.into(),
    };
    format!("\\{command} ")
}

fn latex_text(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        '…' => "\\dots{}".to_owned(),
        _ => character.into(),
    }
}
