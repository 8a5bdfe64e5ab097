//! Mathematics in LaTeX.

use super::{Face, Math, Piece};

impl Math {
    /// Between dollars. It needs no package.
    pub(in crate::formats) fn latex(&self) -> String {
        let has_index = |position: usize| self.0.get(position + 1).is_some_and(|next| next.face == Face::Subscript);
        let piece = |(position, Piece { text, face, .. }): (usize, &Piece)| match face {
            Face::Italic if has_index(position) && text.is_ascii() => text.clone(),
            Face::Italic => format!("\\textit{{{}}}", text.chars().map(latex_text).collect::<String>()),
            Face::Subscript => format!("_{{{text}}}"),
            Face::Upright | Face::Temporal | Face::Connective => text.chars().map(latex_sign).collect(),
        };
        // An operator that starts a line keeps its spacing only after an empty group.
        let opening = if self.to_string().starts_with(' ') { "{}" } else { "" };
        let line: String = self.0.iter().enumerate().map(piece).collect();
        format!("${opening}{}$", line.replace("  ", " ").trim_end())
    }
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
