//! A forgiving reader of inline tags. Several corpora only look like XML: they hold bare ampersands and
//! unclosed tags, which an XML parser must reject.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

static TAG: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r#"(?s)<!--.*?-->|<\?.*?\?>|</?[A-Za-z][A-Za-z0-9:_-]*(?:\s+[A-Za-z0-9:_-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*/?>"#,
    )
    .expect("the pattern is valid")
});

/// Text with single spaces, and the elements that marked it up.
#[derive(Debug, Default)]
pub struct Marked<'a> {
    pub text: String,
    /// In the order of their opening tags, so a parent comes before its children.
    pub elements: Vec<Element<'a>>,
}

#[derive(Debug)]
pub struct Element<'a> {
    pub name: &'a str,
    attributes: &'a str,
    pub bytes: Range<usize>,
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let mut starts = self
            .attributes
            .match_indices(name)
            .filter(|(at, _)| self.attributes[..*at].ends_with(char::is_whitespace));
        starts.find_map(|(at, _)| {
            let quoted = self.attributes[at + name.len()..]
                .trim_start()
                .strip_prefix('=')?
                .trim_start();
            quoted.get(1..)?.split(quoted.chars().next()?).next()
        })
    }

    pub fn holds(&self, other: &Element<'_>) -> bool {
        self.bytes.start <= other.bytes.start && other.bytes.end <= self.bytes.end
    }
}

impl<'a> Marked<'a> {
    pub fn read(markup: &'a str) -> Marked<'a> {
        let (mut marked, mut open, mut at) = (Marked::default(), Vec::<usize>::new(), 0);
        for tag in TAG.find_iter(markup) {
            marked.push_text(&markup[at..tag.start()]);
            at = tag.end();
            let inside = &tag.as_str()[1..tag.len() - 1];
            let here = marked.text.len();
            if let Some(name) = inside.strip_prefix('/') {
                if let Some(depth) = open
                    .iter()
                    .rev()
                    .take(64)
                    .position(|&index| marked.elements[index].name == name.trim())
                {
                    open.drain(open.len() - 1 - depth..)
                        .for_each(|index| marked.elements[index].bytes.end = here);
                }
            } else if !inside.starts_with(['!', '?']) {
                let (name, attributes) = inside.split_at(
                    inside
                        .find(|c: char| c.is_whitespace() || c == '/')
                        .unwrap_or(inside.len()),
                );
                if matches!(name, "lb" | "br") {
                    marked.push_text(" ");
                } else if !inside.ends_with('/') {
                    open.push(marked.elements.len());
                }
                marked.elements.push(Element {
                    name,
                    attributes,
                    bytes: here..here,
                });
            }
        }
        marked.push_text(&markup[at..]);
        let end = marked.text.trim_end().len();
        marked.text.truncate(end);
        for element in &mut marked.elements {
            element.bytes = element.bytes.start.min(end)..element.bytes.end.min(end);
        }
        marked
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

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Element<'a>> {
        self.elements
            .iter()
            .filter(move |element| element.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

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
    let (opening, closing) = (format!("<{name}"), format!("</{name}>"));
    let mut rest = content;
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.find(&opening)?..];
            if rest[opening.len()..].starts_with(|c: char| c == '>' || c.is_whitespace()) {
                let (section, after) = rest.split_at(rest.find(&closing)? + closing.len());
                rest = after;
                return Some(section);
            }
            rest = &rest[opening.len()..];
        }
    })
}

/// `content` without its XML comments, which may hide whole references.
pub fn without_comments(content: &str) -> String {
    let mut pieces = content.split("<!--");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |kept, piece| {
        kept + piece.split_once("-->").map_or("", |(_, after)| after)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ill_formed_markup_is_read() {
        let marked = Marked::read("<a k='v'>Orr &amp;\n <b>Ito</a> & <www.example.org> </c>");
        assert_eq!(marked.text, "Orr & Ito & <www.example.org>");
        assert_eq!(
            (marked.first_text("a"), marked.first_text("b")),
            (Some("Orr & Ito"), Some("Ito"))
        );
        assert_eq!(marked.elements[0].attribute("k"), Some("v"));
    }
}
