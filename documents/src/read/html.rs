//! The paragraphs of a web page.

use std::sync::LazyLock;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use regex::Regex;

use super::flow::{Paragraph, Role};

/// Elements whose text is not part of the page.
const HIDDEN: [&str; 9] = [
    "script", "style", "title", "template", "noscript", "svg", "nav", "button", "select",
];
/// Elements that start and end a paragraph, as headings also do.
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
/// The texts of the links that publishers' pages put after each reference.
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

/// The attributes that may say that an element holds notes.
const KIND_ATTRIBUTES: [&str; 4] = ["class", "role", "id", "epub:type"];
/// A label such as "[12]" is shorter than this, with all the space around it.
const LABEL_BYTES: usize = 40;

/// XHTML may close these at once, and a tokenizer of HTML would take the rest of the page for their
/// text.
static SELF_CLOSED_RAW_TEXT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("<(?:title|script|style|textarea|iframe)(?: [^<>]*)?/>")
        .expect("the pattern is valid")
});

/// The paragraphs that a visitor would see, in order.
pub fn paragraphs(html: &str) -> Vec<Paragraph> {
    let html = SELF_CLOSED_RAW_TEXT.replace_all(html, "");
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);

    let mut reader = PageReader::default();
    for Ok(token) in Tokenizer::new_with_emitter(&*html, emitter) {
        match token {
            Token::StartTag(tag) => reader.start(&tag),
            Token::EndTag(tag) => reader.end(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => reader.push_text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    reader.text.push(' ');
    reader.end_paragraph();
    reader.paragraphs
}

/// Follows one element to its end tag.
#[derive(Default)]
struct Region {
    name: String,
    /// How many elements of that name are open, itself included.
    depth: usize,
}

impl Region {
    fn is_open(&self) -> bool {
        self.depth > 0
    }

    fn open(&mut self, name: &str) {
        self.name = name.to_owned();
        self.depth = 1;
    }

    fn count_start_tag(&mut self, name: &str) {
        if self.is_open() && self.name == name {
            self.depth += 1;
        }
    }

    fn count_end_tag(&mut self, name: &str) {
        if self.is_open() && self.name == name {
            self.depth -= 1;
        }
    }
}

enum List {
    Bulleted,
    Numbered { next_number: u32 },
}

/// Gathers paragraphs from the tags and the text of a page.
#[derive(Default)]
struct PageReader {
    paragraphs: Vec<Paragraph>,
    /// The text of the current paragraph.
    text: String,
    hidden: Region,
    notes: Region,
    is_in_heading: bool,
    is_preformatted: bool,
    /// Where in `text` the open link starts.
    link_start: Option<usize>,
    /// The open lists, from the outermost.
    lists: Vec<List>,
}

impl PageReader {
    fn push_text(&mut self, text: &str) {
        if self.hidden.is_open() {
            return;
        }
        if self.is_preformatted {
            self.text.push_str(text);
        } else {
            self.text.push_str(&text.replace('\n', " "));
        }
    }

    fn start(&mut self, tag: &StartTag<()>) {
        let name = &*String::from_utf8_lossy(&tag.name);
        self.hidden.count_start_tag(name);
        self.notes.count_start_tag(name);
        if is_block(name) {
            self.start_block(name, tag);
        }
        if HIDDEN.contains(&name) && !self.hidden.is_open() && !tag.self_closing {
            self.hidden.open(name);
        }

        match name {
            "br" if !self.holds_only_a_label() => self.text.push('\n'),
            "br" | "td" | "th" | "dd" => self.text.push(' '),
            "a" => self.link_start = Some(self.text.len()),
            "pre" => self.is_preformatted = true,
            "ol" => {
                let start = attribute(tag, "start").and_then(|start| start.parse().ok());
                let next_number = start.unwrap_or(1);
                self.lists.push(List::Numbered { next_number });
            }
            "ul" => self.lists.push(List::Bulleted),
            "li" if !self.hidden.is_open() => self.number_item(),
            _ => {}
        }
    }

    fn start_block(&mut self, name: &str, tag: &StartTag<()>) {
        // Styles put a reference's number and its text in blocks side by side.
        if name == "li" || !self.holds_only_a_label() {
            self.end_paragraph();
        }
        self.text.push(' ');
        self.is_in_heading = is_heading(name);
        // A rule has no end tag, so the notes would never end.
        if !self.notes.is_open() && name != "hr" && holds_notes(tag) {
            self.notes.open(name);
        }
    }

    fn number_item(&mut self) {
        if let Some(List::Numbered { next_number }) = self.lists.last_mut() {
            self.text = format!("{next_number}. ");
            *next_number = next_number.saturating_add(1);
        }
    }

    fn end(&mut self, name: &str) {
        if is_block(name) && !self.holds_only_a_label() {
            self.end_paragraph();
        }
        self.hidden.count_end_tag(name);
        self.notes.count_end_tag(name);

        match name {
            "ol" | "ul" => {
                self.lists.pop();
            }
            "pre" => self.is_preformatted = false,
            "a" => self.end_link(),
            _ if is_heading(name) => self.is_in_heading = false,
            _ => {}
        }
    }

    /// Drops the text of the link, if it is one of the `LINK_LABELS`.
    fn end_link(&mut self) {
        let Some(start) = self.link_start.take() else {
            return;
        };
        // The paragraph may have ended inside the link.
        let Some(link_text) = self.text.get(start..) else {
            return;
        };
        let label = link_text.trim().trim_matches(['[', ']']).to_lowercase();
        if LINK_LABELS.contains(&label.as_str()) {
            self.text.truncate(start);
        }
    }

    fn holds_only_a_label(&self) -> bool {
        let text = &self.text;
        text.len() < LABEL_BYTES
            && text.contains(|character: char| character.is_ascii_digit())
            && !text.contains(char::is_alphabetic)
    }

    fn end_paragraph(&mut self) {
        // Empty brackets are left where a link label was dropped.
        let text = self.text.replace("[]", "");
        self.text.clear();
        let text = without_repeated_number(&text);
        if text.trim().is_empty() {
            return;
        }

        let role = if self.is_in_heading {
            Role::Heading
        } else if self.notes.is_open() {
            Role::Note
        } else {
            Role::Body
        };
        let text = text.to_owned();
        self.paragraphs.push(Paragraph { text, role });
    }
}

/// "[3] Orr" for "3. [3] Orr". A list whose numbers are hidden by its style writes them out.
fn without_repeated_number(text: &str) -> &str {
    let Some((number, rest)) = text.split_once(". ") else {
        return text;
    };
    if number.parse::<u32>().is_err() {
        return text;
    }
    let written = rest.trim_start().trim_start_matches(['[', '(']);
    match written.strip_prefix(number) {
        Some(after) if !after.starts_with(|next: char| next.is_ascii_digit()) => rest,
        _ => text,
    }
}

fn is_heading(name: &str) -> bool {
    matches!(name.as_bytes(), [b'h', b'1'..=b'6'])
}

fn is_block(name: &str) -> bool {
    BLOCKS.contains(&name) || is_heading(name)
}

fn holds_notes(tag: &StartTag<()>) -> bool {
    let means_note = |word: &str| {
        let singular = word.trim_start_matches("doc-").trim_end_matches('s');
        matches!(singular, "footnote" | "endnote")
    };
    KIND_ATTRIBUTES
        .into_iter()
        .filter_map(|name| attribute(tag, name))
        .any(|value| value.split(' ').any(means_note))
}

/// The value of an attribute, in lower case.
fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    let value = tag.attributes.get(name.as_bytes())?;
    Some(String::from_utf8_lossy(value).to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_numbered_once_and_lose_their_link_labels() {
        let page = "<nav>Home</nav><ol start=3><li>Orr 1999. [<a>PubMed</a>]<li>[4] Pell 2004.</ol>\
                    <div class=footnotes><p>Ibid.</p></div>";
        let found = paragraphs(page);

        let texts: Vec<&str> = found
            .iter()
            .map(|paragraph| paragraph.text.trim())
            .collect();
        assert_eq!(texts, ["3. Orr 1999.", "[4] Pell 2004.", "Ibid."]);
        assert_eq!(found[1].role, Role::Body);
        assert_eq!(found[2].role, Role::Note);
    }
}
