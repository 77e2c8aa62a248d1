//! Flattens the renderer's tree of elements into plain text.

use std::ops::Range;

use hayagriva::{Elem, ElemChild, ElemMeta};

/// The rendered text, with single spaces, and the elements that made it.
#[derive(Default)]
pub(super) struct Output<'a> {
    pub text: String,
    /// Inner elements come before those that hold them.
    pub elements: Vec<OutputElement<'a>>,
}

/// A stretch of the text, and what the renderer says that it is.
pub(super) struct OutputElement<'a> {
    pub meta: &'a ElemMeta,
    pub bytes: Range<usize>,
}

impl<'a> Output<'a> {
    pub fn add_children(&mut self, children: &'a [ElemChild]) {
        for child in children {
            match child {
                ElemChild::Text(text) | ElemChild::Link { text, .. } => self.add_text(&text.text),
                ElemChild::Markup(text) => self.add_text(text),
                ElemChild::Elem(element) => self.add_element(element),
                ElemChild::Transparent { .. } => {}
            }
        }
    }

    /// Adds a space, unless the text is empty or ends with one.
    pub fn add_space(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    fn add_text(&mut self, text: &str) {
        for character in text.chars() {
            if character.is_whitespace() {
                self.add_space();
            } else {
                self.text.push(character);
            }
        }
    }

    fn add_element(&mut self, element: &'a Elem) {
        let is_block = element.display.is_some();
        if is_block {
            self.add_space();
        }

        let start = self.text.len();
        self.add_children(&element.children.0);
        if let Some(meta) = &element.meta {
            let bytes = start..self.text.len();
            self.elements.push(OutputElement { meta, bytes });
        }

        if is_block {
            self.add_space();
        }
    }
}
