//! A line of mathematics, as pieces that the page and SVG can both set.

use std::fmt;

use horae_engine::logic::Expr;
use horae_engine::model::{ComponentId, Round};
use leptos::prelude::*;

use super::markup::Content;
use super::{Markup, component_class};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Face {
    /// It slants letters alone.
    Italic,
    Upright,
    Subscript,
    /// X, F, G, U and the like, which must not look like names.
    Temporal,
    /// ∧, ∨ and the like, with their spaces. A line may break after one.
    Connective,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub text: String,
    pub face: Face,
    pub component: Option<ComponentId>,
}

impl Piece {
    /// Pieces that agree on this share an element.
    fn style(&self) -> (Face, Option<ComponentId>) {
        let face = match self.face {
            Face::Connective => Face::Upright,
            Face::Subscript => Face::Italic,
            face => face,
        };
        (face, self.component)
    }

    pub fn class(&self) -> String {
        class(self.face, self.component)
    }
}

fn class(face: Face, component: Option<ComponentId>) -> String {
    let face = match face {
        Face::Italic => "math-italic",
        Face::Upright | Face::Connective => "",
        Face::Subscript => "math-subscript",
        Face::Temporal => "math-temporal",
    };
    match component {
        Some(component) => [face, "math-owned", component_class(component)].join(" "),
        None => face.to_owned(),
    }
}

/// The class and the content of pieces that share a style.
fn stretch(pieces: &[Piece]) -> (String, impl Iterator<Item = Content>) {
    let is_lowered = |piece: &Piece| piece.face == Face::Subscript;
    let runs = pieces.chunk_by(move |a, b| is_lowered(a) == is_lowered(b)).map(move |run| {
        let text: String = run.iter().map(|piece| piece.text.as_str()).collect();
        match is_lowered(&run[0]) {
            true => Markup::new("span", "math-subscript").text(text).into(),
            false => Content::Text(text.into()),
        }
    });
    let (face, component) = pieces[0].style();
    (class(face, component), runs)
}

/// Typeset mathematics. It displays as plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Math(pub(super) Vec<Piece>);

impl Math {
    pub(super) fn piece(face: Face, text: impl Into<String>) -> Self {
        Self(vec![Piece { text: text.into(), face, component: None }])
    }

    /// Upright text: a number, a symbol, punctuation.
    pub fn plain(text: impl Into<String>) -> Self {
        Self::piece(Face::Upright, text)
    }

    /// A name in italics. The digits after a single letter are its subscript, as in q₀.
    pub fn name(name: &str) -> Self {
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        if stem.chars().count() == 1 && stem.len() < name.len() {
            Self::piece(Face::Italic, stem).then(Self::piece(Face::Subscript, &name[stem.len()..]))
        } else {
            Self::piece(Face::Italic, name)
        }
    }

    pub fn constant(value: bool) -> Self {
        Self::plain(if value { "⊤" } else { "⊥" })
    }

    /// An expression, with each atom set by `atom`.
    pub fn expr<A>(expr: &Expr<A>, atom: &impl Fn(&A) -> Self) -> Self {
        let operand = |operand: &Expr<A>| match operand {
            Expr::And(_) | Expr::Or(_) => Self::plain("(").then(Self::expr(operand, atom)).then(Self::plain(")")),
            _ => Self::expr(operand, atom),
        };
        let joined = |operands: &[Expr<A>], symbol: &str| {
            let connect = |left: Self, right| left.then(Self::piece(Face::Connective, symbol)).then(right);
            operands.iter().map(operand).reduce(connect).unwrap_or_default()
        };
        match expr {
            Expr::Constant(value) => Self::constant(*value),
            Expr::Atom(inner) => atom(inner),
            Expr::Not(inner) => Self::plain("¬").then(operand(inner)),
            Expr::And(operands) => joined(operands, " ∧ "),
            Expr::Or(operands) => joined(operands, " ∨ "),
        }
    }

    /// The atom ⟨round, self⟩.
    pub fn at(self, round: Round) -> Self {
        self.between(format!("⟨{round},\u{a0}"), "⟩")
    }

    /// This name with its value, as a memory lists it.
    pub fn valued(self, value: Option<bool>) -> Self {
        self.between(String::new(), value.map_or("\u{a0}?", |value| if value { "\u{a0}⊤" } else { "\u{a0}⊥" }))
    }

    /// This name between marks, all of it in the name's colour.
    fn between(self, before: String, after: &str) -> Self {
        let component = self.0.first().and_then(|piece| piece.component);
        Self::piece(Face::Italic, before).then(self).then(Self::piece(Face::Italic, after)).owned_by(component)
    }

    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    /// The same in a component's colour.
    pub fn owned_by(mut self, component: Option<ComponentId>) -> Self {
        self.0.iter_mut().for_each(|piece| piece.component = component);
        self
    }

    /// The stretches between the places where a line may break.
    pub(super) fn words(&self) -> impl Iterator<Item = &[Piece]> {
        self.0.split_inclusive(|piece| piece.face == Face::Connective)
    }

    pub fn markup(&self) -> Markup {
        self.markup_as("span", "")
    }

    /// As the element `name`, with as few others inside as can be: styling them is much of what a step costs.
    pub fn markup_as(&self, name: &'static str, class: &str) -> Markup {
        let line = |style: &str| Markup::new(name, ["math", class, style].join(" "));
        let stretches: Vec<_> = self.0.chunk_by(|a, b| a.style() == b.style()).collect();
        if let [whole] = stretches[..] {
            let (style, content) = stretch(whole);
            return line(&style).children(content);
        }
        stretches.into_iter().map(stretch).fold(line(""), |line, (style, content)| match style.is_empty() {
            true => line.children(content),
            false => line.child(Markup::new("span", style).children(content)),
        })
    }
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| f.write_str(&piece.text))
    }
}

#[component]
pub fn MathView(math: Math) -> impl IntoView {
    math.markup()
}
