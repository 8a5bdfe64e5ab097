//! HTML as plain data, for what changes with every round.
//!
//! A step rewrites hundreds of pieces of mathematics. As Leptos views, each would get new elements, which the browser
//! must style, lay out and paint afresh. A [`Markup`] is compared with the last one, and only the difference reaches
//! the page. It has no listeners: an element around it listens for all.

mod patch;
mod view;

use std::borrow::Cow;

type Text = Cow<'static, str>;

/// An element. Its text is only ever text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Markup {
    name: &'static str,
    key: Option<u64>,
    attributes: Vec<(&'static str, Text)>,
    children: Vec<Content>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Text(Text),
    Element(Markup),
}

impl Markup {
    pub fn new(name: &'static str, class: impl Into<Text>) -> Self {
        Self { name, ..Self::default() }.attribute("class", class)
    }

    /// It takes over the element in its place only if that has the same key.
    pub fn keyed(self, key: u64) -> Self {
        Self { key: Some(key), ..self }
    }

    /// An empty value leaves the attribute out.
    pub fn attribute(mut self, name: &'static str, value: impl Into<Text>) -> Self {
        self.attributes.extend(Some((name, value.into())).filter(|(_, value)| !value.is_empty()));
        self
    }

    pub fn text(self, text: impl Into<Text>) -> Self {
        self.child(Content::Text(text.into()))
    }

    pub fn child(mut self, child: impl Into<Content>) -> Self {
        self.children.push(child.into());
        self
    }

    pub fn children(self, children: impl IntoIterator<Item = impl Into<Content>>) -> Self {
        children.into_iter().fold(self, Self::child)
    }
}

impl From<Markup> for Content {
    fn from(markup: Markup) -> Self {
        Self::Element(markup)
    }
}

/// `base`, and those of `others` that apply.
pub fn classes(base: &str, others: &[(&str, bool)]) -> String {
    others.iter().filter(|(_, applies)| *applies).fold(base.to_owned(), |all, (class, _)| all + " " + class)
}
