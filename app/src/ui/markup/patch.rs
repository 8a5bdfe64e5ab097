//! Bringing elements in line with a [`Markup`].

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

        let count = markup.children.len();
        for (place, content) in markup.children.into_iter().enumerate() {
            if self.is_in_the_way(place, &content) {
                Rndr::remove(self.children.remove(place).node());
            }
            match self.children.get_mut(place) {
                Some(child) if child.can_show(&content) => child.patch(content),
                next => {
                    let child = Child::new(content);
                    Rndr::insert_node(&self.element, child.node(), next.as_deref().map(Child::node));
                    self.children.insert(place, child);
                }
            }
        }
        self.children.drain(count..).for_each(|child| Rndr::remove(child.node()));
    }

    /// Whether the child at `place` keeps the next from showing an element, which would then have to be made anew.
    fn is_in_the_way(&self, place: usize, content: &Content) -> bool {
        let Some([child, next, ..]) = self.children.get(place..) else { return false };
        matches!(content, Content::Element(_)) && !child.can_show(content) && next.can_show(content)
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

    fn patch(&mut self, content: Content) {
        match (self, content) {
            (Self::Element(shown), Content::Element(markup)) => shown.patch(markup),
            (Self::Text(node, old), Content::Text(new)) if *old != new => {
                Rndr::set_text(node, &new);
                *old = new;
            }
            _ => {}
        }
    }
}
