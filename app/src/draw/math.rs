//! A line of mathematics, as pieces that the page and SVG can both set.

use std::fmt;

use horae_engine::logic::Expr;
use horae_engine::model::{ComponentId, Round};
use leptos::prelude::*;

use super::{Markup, component_class};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Face {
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
    fn class_key(&self) -> (Face, Option<ComponentId>) {
        (if self.face == Face::Connective { Face::Upright } else { self.face }, self.component)
    }

    pub fn class(&self) -> String {
        let face = match self.face {
            Face::Italic => "math-italic",
            Face::Upright | Face::Connective => "",
            Face::Subscript => "math-subscript",
            Face::Temporal => "math-temporal",
        };
        match self.component {
            Some(component) => format!("{face} math-owned {}", component_class(component)),
            None => face.to_owned(),
        }
    }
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

    /// The atom ⟨round, self⟩, all of it in this name's colour.
    pub fn at(self, round: Round) -> Self {
        let component = self.0.first().and_then(|piece| piece.component);
        Self::plain(format!("⟨{round},\u{a0}")).then(self).then(Self::plain("⟩")).owned_by(component)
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

    /// With one element for each stretch that is set alike, and none for plain text.
    pub fn markup(&self) -> Markup {
        let stretches = self.0.chunk_by(|a, b| a.class_key() == b.class_key());
        stretches.fold(Markup::new("span", "math"), |line, stretch| {
            let text: String = stretch.iter().map(|piece| piece.text.as_str()).collect();
            match stretch[0].class() {
                class if class.is_empty() => line.text(text),
                class => line.child(Markup::new("span", class).text(text)),
            }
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
