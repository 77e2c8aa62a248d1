//! A forgiving reader of inline tags. Several corpora only look like XML: they hold bare ampersands
//! and unclosed tags, which an XML parser must reject.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// A closing tag is matched among this many of the innermost open elements, which bounds the work.
const MAX_SEARCHED_DEPTH: usize = 64;

/// A comment, a processing instruction, or a tag whose attributes are all quoted.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    let attribute = r#"\s+[A-Za-z0-9:_-]+\s*=\s*(?:"[^"]*"|'[^']*')"#;
    let tag = format!(r"</?[A-Za-z][A-Za-z0-9:_-]*(?:{attribute})*\s*/?>");
    Regex::new(&format!(r"(?s)<!--.*?-->|<\?.*?\?>|{tag}")).expect("the pattern is valid")
});

/// Text with single spaces, and the elements that marked it up.
#[derive(Debug, Default)]
pub struct Marked<'a> {
    /// The text without its tags, and with its entities resolved.
    pub text: String,
    /// In the order of their opening tags, so a parent comes before its children.
    pub elements: Vec<Element<'a>>,
}

/// An element of a [`Marked`] text.
#[derive(Debug)]
pub struct Element<'a> {
    /// The name in its tag.
    pub name: &'a str,
    /// The rest of the opening tag, as it is written.
    attributes: &'a str,
    /// Its part of the text. Empty if the element is never closed.
    pub bytes: Range<usize>,
}

impl<'a> Element<'a> {
    /// The value of an attribute, as it is written.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        for (offset, _) in self.attributes.match_indices(name) {
            let is_whole_name = self.attributes[..offset].ends_with(char::is_whitespace);
            let after_name = &self.attributes[offset + name.len()..];
            if is_whole_name && let Some(value) = assigned_value(after_name) {
                return Some(value);
            }
        }
        None
    }

    /// Whether the text of `other` lies within that of this element.
    pub fn holds(&self, other: &Element<'_>) -> bool {
        self.bytes.start <= other.bytes.start && other.bytes.end <= self.bytes.end
    }
}

/// The value in text that starts like `="value"`.
fn assigned_value(text: &str) -> Option<&str> {
    let quoted = text.trim_start().strip_prefix('=')?.trim_start();
    let quote = quoted.chars().next()?;
    quoted.get(1..)?.split(quote).next()
}

impl<'a> Marked<'a> {
    /// Reads any markup. What does not look like a tag is text.
    pub fn read(markup: &'a str) -> Marked<'a> {
        let mut marked = Marked::default();
        // The indices of the elements that are not closed yet, from the outermost.
        let mut open = Vec::new();
        let mut text_start = 0;
        for tag in TAG.find_iter(markup) {
            marked.push_text(&markup[text_start..tag.start()]);
            text_start = tag.end();

            let inside = &tag.as_str()[1..tag.len() - 1];
            if let Some(name) = inside.strip_prefix('/') {
                marked.close_element(name.trim(), &mut open);
            } else if !inside.starts_with(['!', '?']) {
                marked.open_element(inside, &mut open);
            }
        }
        marked.push_text(&markup[text_start..]);
        marked.trim_end();
        marked
    }

    /// `tag` is without its angle brackets.
    fn open_element(&mut self, tag: &'a str, open: &mut Vec<usize>) {
        let name_end = tag.find(|character: char| character.is_whitespace() || character == '/');
        let (name, attributes) = tag.split_at(name_end.unwrap_or(tag.len()));
        let start = self.text.len();

        let is_line_break = matches!(name, "lb" | "br");
        if is_line_break {
            self.push_text(" ");
        } else if !tag.ends_with('/') {
            open.push(self.elements.len());
        }
        self.elements.push(Element {
            name,
            attributes,
            bytes: start..start,
        });
    }

    /// Closes the innermost open element called `name`, and any that were left open within it.
    fn close_element(&mut self, name: &str, open: &mut Vec<usize>) {
        let mut depths = open.len().saturating_sub(MAX_SEARCHED_DEPTH)..open.len();
        let Some(depth) = depths.rfind(|&depth| self.elements[open[depth]].name == name) else {
            return;
        };
        for index in open.drain(depth..) {
            self.elements[index].bytes.end = self.text.len();
        }
    }

    fn push_text(&mut self, escaped: &str) {
        for character in html_escape::decode_html_entities(escaped).chars() {
            if !character.is_whitespace() {
                self.text.push(character);
            } else if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
        }
    }

    fn trim_end(&mut self) {
        let end = self.text.trim_end().len();
        self.text.truncate(end);
        for element in &mut self.elements {
            element.bytes = element.bytes.start.min(end)..element.bytes.end.min(end);
        }
    }

    /// The elements called `name`, in order.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &Element<'a>> {
        self.elements
            .iter()
            .filter(move |element| element.name == name)
    }

    /// Whether any element is called `name`.
    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    /// The text inside one of the elements, trimmed.
    pub fn text_of(&self, element: &Element<'_>) -> &str {
        self.text[element.bytes.clone()].trim()
    }

    /// The text of the first element called `name`, unless it is empty.
    pub fn first_text(&self, name: &str) -> Option<&str> {
        self.all(name)
            .next()
            .map(|element| self.text_of(element))
            .filter(|text| !text.is_empty())
    }
}

/// Each outermost `<name …>…</name>` of `content`, tags included.
pub fn sections<'a>(content: &'a str, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let opening = format!("<{name}");
    let closing = format!("</{name}>");
    let mut rest = content;
    std::iter::from_fn(move || {
        let (section, after) = next_section(rest, &opening, &closing)?;
        rest = after;
        Some(section)
    })
}

/// The first section of `content`, and the text after it.
fn next_section<'a>(content: &'a str, opening: &str, closing: &str) -> Option<(&'a str, &'a str)> {
    let mut rest = content;
    loop {
        rest = &rest[rest.find(opening)?..];
        let after_name = &rest[opening.len()..];
        if after_name.starts_with(|next: char| next == '>' || next.is_whitespace()) {
            return Some(rest.split_at(rest.find(closing)? + closing.len()));
        }
        // The name only started alike, as `<ref-list>` does for `<ref>`.
        rest = after_name;
    }
}

/// `content` without its XML comments, which may hide whole references.
pub fn without_comments(content: &str) -> String {
    let mut pieces = content.split("<!--");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((_comment, after)) = piece.split_once("-->") {
            kept.push_str(after);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ill_formed_markup_is_read() {
        let marked = Marked::read("<a k='v'>Orr &amp;\n <b>Ito</a> & <www.example.org> </c>");
        assert_eq!(marked.text, "Orr & Ito & <www.example.org>");
        assert_eq!(marked.first_text("a"), Some("Orr & Ito"));
        assert_eq!(marked.first_text("b"), Some("Ito"));
        assert_eq!(marked.elements[0].attribute("k"), Some("v"));
    }

    #[test]
    fn sections_are_found_by_their_whole_name() {
        let content = "<ref-list><ref id='1'>Orr</ref><!-- <ref>Ito</ref> --></ref-list>";
        let content = without_comments(content);
        assert_eq!(
            sections(&content, "ref").collect::<Vec<_>>(),
            ["<ref id='1'>Orr</ref>"]
        );
    }
}
