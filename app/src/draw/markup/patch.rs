//! Bringing elements in line with a [`Markup`].

use std::collections::VecDeque;

use leptos::tachys::renderer::Rndr;
use web_sys::{Element, Node};

use super::{Content, Markup, Text};

/// An element, and the markup that it shows.
pub struct Shown {
    pub(super) element: Element,
    name: &'static str,
    key: Option<u64>,
    attributes: Vec<(&'static str, Text)>,
    children: Vec<Child>,
}

enum Child {
    Text(web_sys::Text, Text),
    Element(Shown),
}

impl Shown {
    pub(super) fn new(markup: Markup) -> Self {
        let Markup { name, key, .. } = markup;
        let element = Rndr::create_element(name, None);
        let mut shown = Self { element, name, key, attributes: Vec::new(), children: Vec::new() };
        shown.patch(markup);
        shown
    }

    pub(super) fn can_show(&self, markup: &Markup) -> bool {
        (self.name, self.key) == (markup.name, markup.key)
    }

    pub(super) fn patch(&mut self, markup: Markup) {
        for (name, _) in self.attributes.iter().filter(|old| markup.attributes.iter().all(|new| new.0 != old.0)) {
            Rndr::remove_attribute(&self.element, name);
        }
        for (name, value) in markup.attributes.iter().filter(|new| !self.attributes.contains(new)) {
            Rndr::set_attribute(&self.element, name, value);
        }
        self.attributes = markup.attributes;

        let mut old = VecDeque::from(std::mem::take(&mut self.children));
        for content in markup.children {
            // Children never move, so those before the one that is reused are of no more use.
            let child = match old.iter().position(|child| child.can_show(&content)) {
                Some(place) if place == 0 || content.is_keyed() => {
                    old.drain(..place).for_each(Child::remove);
                    old.pop_front()
                }
                _ => None,
            };
            self.children.push(match child {
                Some(child) => child.patched(content),
                None => Child::new(content).inserted(&self.element, old.front()),
            });
        }
        old.into_iter().for_each(Child::remove);
    }
}

impl Content {
    fn is_keyed(&self) -> bool {
        matches!(self, Self::Element(Markup { key: Some(_), .. }))
    }
}

impl Child {
    fn new(content: Content) -> Self {
        match content {
            Content::Text(text) => Self::Text(Rndr::create_text_node(&text), text),
            Content::Element(markup) => Self::Element(Shown::new(markup)),
        }
    }

    fn node(&self) -> &Node {
        match self {
            Self::Text(node, _) => node,
            Self::Element(shown) => &shown.element,
        }
    }

    fn can_show(&self, content: &Content) -> bool {
        match (self, content) {
            (Self::Element(shown), Content::Element(markup)) => shown.can_show(markup),
            (Self::Text(..), Content::Text(_)) => true,
            _ => false,
        }
    }

    fn patched(mut self, content: Content) -> Self {
        match (&mut self, content) {
            (Self::Element(shown), Content::Element(markup)) => shown.patch(markup),
            (Self::Text(node, old), Content::Text(new)) if *old != new => {
                Rndr::set_text(node, &new);
                *old = new;
            }
            _ => {}
        }
        self
    }

    fn inserted(self, parent: &Element, before: Option<&Self>) -> Self {
        Rndr::insert_node(parent, self.node(), before.map(Self::node));
        self
    }

    fn remove(self) {
        Rndr::remove(self.node());
    }
}
