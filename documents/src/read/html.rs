//! The paragraphs of a web page.

use std::sync::LazyLock;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use regex::Regex;

use super::flow::{Paragraph, Role};

const HIDDEN: [&str; 9] = [
    "script", "style", "title", "template", "noscript", "svg", "nav", "button", "select",
];
const BLOCKS: [&str; 22] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "caption",
    "div",
    "dl",
    "dt",
    "figcaption",
    "figure",
    "footer",
    "header",
    "hr",
    "li",
    "main",
    "ol",
    "p",
    "pre",
    "section",
    "tr",
    "ul",
];
/// What publishers' pages put after each reference.
const LINK_LABELS: [&str; 12] = [
    "↩",
    "↩︎",
    "↑",
    "^",
    "google scholar",
    "crossref",
    "pubmed",
    "pubmed central",
    "pmc free article",
    "view article",
    "pubmed/ncbi",
    "web of science",
];

/// An element whose end matters, and how many of its name are open within it.
struct Open {
    name: String,
    depth: usize,
}

/// Counts a tag, and forgets the element when it closes.
fn follow(element: &mut Option<Open>, name: &str, is_start: bool) {
    if let Some(open) = element.as_mut().filter(|open| open.name == name) {
        open.depth = if is_start {
            open.depth + 1
        } else {
            open.depth - 1
        };
        element.take_if(|open| open.depth == 0);
    }
}

#[derive(Default)]
struct Reader {
    paragraphs: Vec<Paragraph>,
    text: String,
    hidden: Option<Open>,
    notes: Option<Open>,
    is_heading: bool,
    is_preformatted: bool,
    link_start: Option<usize>,
    /// The next number of each open list that has numbers.
    lists: Vec<Option<u32>>,
}

pub fn paragraphs(html: &str) -> Vec<Paragraph> {
    let (mut emitter, mut reader) = (DefaultEmitter::default(), Reader::default());
    emitter.naively_switch_states(true);
    // XHTML may close these at once, and a tokenizer of HTML would take the rest of the page for their text.
    static EMPTY: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new("<(?:title|script|style|textarea|iframe)(?: [^<>]*)?/>")
            .expect("the pattern is valid")
    });
    for Ok(token) in Tokenizer::new_with_emitter(&*EMPTY.replace_all(html, ""), emitter) {
        match token {
            Token::StartTag(tag) => reader.start(&tag),
            Token::EndTag(tag) => reader.end(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) if reader.hidden.is_none() => {
                let text = String::from_utf8_lossy(&text);
                reader.text += &if reader.is_preformatted {
                    text
                } else {
                    text.replace('\n', " ").into()
                };
            }
            _ => {}
        }
    }
    reader.text.push(' ');
    reader.end_paragraph();
    reader.paragraphs
}

fn is_heading(name: &str) -> bool {
    matches!(name.as_bytes(), [b'h', b'1'..=b'6'])
}

impl Reader {
    fn start(&mut self, tag: &StartTag<()>) {
        let name = &*String::from_utf8_lossy(&tag.name);
        let attribute = |key: &str| {
            tag.attributes
                .get(key.as_bytes())
                .map(|value| String::from_utf8_lossy(value).to_lowercase())
        };
        follow(&mut self.hidden, name, true);
        follow(&mut self.notes, name, true);
        if BLOCKS.contains(&name) || is_heading(name) {
            // Styles put a reference's number and its text in blocks side by side.
            if name == "li" || !self.holds_only_a_label() {
                self.end_paragraph();
            }
            self.text.push(' ');
            self.is_heading = is_heading(name);
            let mut kinds = ["class", "role", "id", "epub:type"]
                .into_iter()
                .filter_map(attribute);
            let is_note = |word: &str| {
                matches!(
                    word.trim_start_matches("doc-").trim_end_matches('s'),
                    "footnote" | "endnote"
                )
            };
            if self.notes.is_none()
                && name != "hr"
                && kinds.any(|kind| kind.split(' ').any(is_note))
            {
                self.notes = Some(Open {
                    name: name.to_owned(),
                    depth: 1,
                });
            }
        }
        match name {
            _ if HIDDEN.contains(&name) && self.hidden.is_none() && !tag.self_closing => {
                self.hidden = Some(Open {
                    name: name.to_owned(),
                    depth: 1,
                });
            }
            "br" if !self.holds_only_a_label() => self.text.push('\n'),
            "br" | "td" | "th" | "dd" => self.text.push(' '),
            "a" => self.link_start = Some(self.text.len()),
            "pre" => self.is_preformatted = true,
            "ol" => self.lists.push(
                attribute("start")
                    .and_then(|start| start.parse().ok())
                    .or(Some(1)),
            ),
            "ul" => self.lists.push(None),
            "li" if self.hidden.is_none() => {
                if let Some(Some(number)) = self.lists.last_mut() {
                    self.text = format!("{number}. ");
                    *number = number.saturating_add(1);
                }
            }
            _ => {}
        }
    }

    fn end(&mut self, name: &str) {
        if (BLOCKS.contains(&name) || is_heading(name)) && !self.holds_only_a_label() {
            self.end_paragraph();
        }
        follow(&mut self.hidden, name, false);
        follow(&mut self.notes, name, false);
        match name {
            "ol" | "ul" => drop(self.lists.pop()),
            "pre" => self.is_preformatted = false,
            "a" => {
                let start = self
                    .link_start
                    .take()
                    .filter(|&start| self.text.is_char_boundary(start));
                let label = |start: usize| {
                    self.text[start..]
                        .trim()
                        .trim_matches(['[', ']'])
                        .to_lowercase()
                };
                if let Some(start) =
                    start.filter(|&start| LINK_LABELS.contains(&label(start).as_str()))
                {
                    self.text.truncate(start);
                }
            }
            _ => self.is_heading &= !is_heading(name),
        }
    }

    fn holds_only_a_label(&self) -> bool {
        self.text.len() < 40
            && self.text.contains(|c: char| c.is_ascii_digit())
            && !self.text.contains(char::is_alphabetic)
    }

    fn end_paragraph(&mut self) {
        let mut text = std::mem::take(&mut self.text).replace("[]", "");
        // A list whose numbers are hidden by its style writes them out.
        if let Some((number, rest)) = text
            .split_once(". ")
            .filter(|(number, _)| number.parse::<u32>().is_ok())
        {
            let own = rest
                .trim_start()
                .trim_start_matches(['[', '('])
                .strip_prefix(number);
            if own.is_some_and(|after| !after.starts_with(|c: char| c.is_ascii_digit())) {
                text = rest.to_owned();
            }
        }
        let role = match self.notes {
            _ if self.is_heading => Role::Heading,
            Some(_) => Role::Note,
            None => Role::Body,
        };
        if !text.trim().is_empty() {
            self.paragraphs.push(Paragraph { text, role });
        }
    }
}
