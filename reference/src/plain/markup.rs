//! Finds HTML tags and entities, Markdown emphasis and links, and terminal colours.

use std::borrow::Cow;
use std::ops::Range;

/// Tags that sit inside running text. Any other `<…>` may be part of a title or a DOI.
const INLINE_TAGS: [&str; 19] = [
    "a", "abbr", "b", "bold", "cite", "code", "em", "font", "i", "italic", "mark", "sc", "scp",
    "small", "span", "strong", "sub", "sup", "u",
];
/// Tags that separate words, and so leave a space.
const BLOCK_TAGS: [&str; 6] = ["br", "div", "li", "ol", "p", "ul"];

// No markup of each kind is longer, which keeps the search for its end short.
const MAX_TAG_BYTES: usize = 600;
const MAX_ADDRESS_BYTES: usize = 600;
const MAX_ENTITY_BYTES: usize = 12;
const MAX_COLOUR_BYTES: usize = 24;

/// "***" is bold italics. A longer run is a rule.
const MAX_EMPHASIS_SIGNS: usize = 3;
/// Starts the code for a terminal colour.
const ESCAPE: u8 = 0x1b;

/// A stretch of markup, with the text that it stands for.
pub(super) struct Replacement<'a> {
    pub bytes: Range<usize>,
    pub text: Cow<'a, str>,
}

/// Whether `text` has any of the signs that markup needs.
pub(super) fn may_be_in(text: &str) -> bool {
    // With no early exit, the compiler tests many bytes at once.
    let mut found = false;
    for byte in text.bytes() {
        found |= matches!(byte, b'<' | b'&' | b'*' | b'_' | b']' | ESCAPE);
    }
    found
}

/// All the markup in `text`, in the order of where it starts.
pub(super) fn find(text: &str) -> Vec<Replacement<'_>> {
    let mut scanner = Scanner {
        text,
        position: 0,
        open_emphasis: Vec::new(),
        open_link: None,
        found: Vec::new(),
    };
    scanner.scan();
    scanner
        .found
        .sort_by_key(|replacement| replacement.bytes.start);
    scanner.found
}

struct Scanner<'a> {
    text: &'a str,
    /// Where the search for the next sign starts.
    position: usize,
    /// The runs of `*` or `_` that wait for a run that closes them.
    open_emphasis: Vec<Range<usize>>,
    /// The last `[`, which may start a link.
    open_link: Option<usize>,
    found: Vec<Replacement<'a>>,
}

impl<'a> Scanner<'a> {
    fn scan(&mut self) {
        let signs = ['<', '&', '*', '_', '[', ']', char::from(ESCAPE)];
        while let Some(offset) = self.text[self.position..].find(signs) {
            let start = self.position + offset;
            self.position = start + 1;
            match self.text.as_bytes()[start] {
                b'<' => self.read_tag(start),
                b'&' => self.read_entity(start),
                ESCAPE => self.read_colour(start),
                b'[' => self.open_link = Some(start),
                b']' => self.read_link(start),
                _ => self.read_emphasis(start),
            }
        }
    }

    fn replace(&mut self, bytes: Range<usize>, text: impl Into<Cow<'a, str>>) {
        self.found.push(Replacement {
            bytes,
            text: text.into(),
        });
    }

    fn remove(&mut self, bytes: Range<usize>) {
        self.replace(bytes, "");
    }

    /// The text from `start` to the first `closer` and with it, if that is within `max_bytes`.
    fn text_through(&self, start: usize, closer: u8, max_bytes: usize) -> Option<&'a str> {
        let rest = &self.text[start..];
        let end = rest
            .bytes()
            .take(max_bytes)
            .position(|byte| byte == closer)?;
        Some(&rest[..=end])
    }

    fn read_tag(&mut self, start: usize) {
        let Some(tag) = self.text_through(start, b'>', MAX_TAG_BYTES) else {
            return;
        };
        // Words with no attribute among them are text: "a<b and c>d".
        let is_text = tag.contains(' ') && !tag.contains('=') && !tag.ends_with("/>");
        if is_text {
            return;
        }

        let from_name = tag[1..].trim_start_matches('/');
        let name = from_name.split([' ', '/', '>']).next().unwrap_or_default();
        let is_among = |tags: &[&str]| tags.iter().any(|known| known.eq_ignore_ascii_case(name));
        let replacement = if is_among(&INLINE_TAGS) {
            ""
        } else if is_among(&BLOCK_TAGS) {
            " "
        } else {
            return;
        };
        self.position = start + tag.len();
        self.replace(start..self.position, replacement);
    }

    fn read_entity(&mut self, start: usize) {
        let Some(entity) = self.text_through(start, b';', MAX_ENTITY_BYTES) else {
            return;
        };
        let name = &entity[1..entity.len() - 1];
        if !name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
        {
            return;
        }
        // An unknown entity comes back as it is.
        let decoded = html_escape::decode_html_entities(entity);
        if decoded.len() < entity.len() {
            self.replace(start..start + entity.len(), decoded);
        }
    }

    fn read_colour(&mut self, start: usize) {
        let Some(code) = self.text_through(start, b'm', MAX_COLOUR_BYTES) else {
            return;
        };
        let parameters = &code[1..code.len() - 1];
        if parameters
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'[' | b';'))
        {
            self.remove(start..start + code.len());
        }
    }

    /// `[label](address)` becomes the label and then the address, or only the label if that is an
    /// address too or the end of this one.
    fn read_link(&mut self, closing_bracket: usize) {
        if !self.text[closing_bracket..].starts_with("](http") {
            return;
        }
        let Some(opening_bracket) = self.open_link.take() else {
            return;
        };
        let Some(target) = self.text_through(closing_bracket, b')', MAX_ADDRESS_BYTES) else {
            return;
        };
        let label = &self.text[opening_bracket + 1..closing_bracket];
        let end = closing_bracket + target.len();

        self.remove(opening_bracket..opening_bracket + 1);
        if label.starts_with("http") || target[..target.len() - 1].ends_with(label) {
            self.remove(closing_bracket..end);
        } else {
            self.replace(closing_bracket..closing_bracket + "](".len(), " ");
            self.remove(end - 1..end);
        }
        self.position = end;
    }

    /// A run of `*` or `_` is markup once an equal run closes it.
    fn read_emphasis(&mut self, start: usize) {
        let text = self.text;
        let sign = text.as_bytes()[start];
        let length = text[start..]
            .bytes()
            .take_while(|&byte| byte == sign)
            .count();
        let run = start..start + length;
        self.position = run.end;

        let before = text[..run.start].chars().next_back().unwrap_or(' ');
        let after = text[run.end..].chars().next().unwrap_or(' ');
        let ends_word = !before.is_whitespace() && !after.is_alphanumeric();
        let starts_word = (before.is_whitespace() || "(“\"[*_".contains(before))
            && (after.is_alphanumeric() || "“\"‘«(*_".contains(after));
        let is_equal_run = |open: &mut Range<usize>| text[open.clone()] == text[run.clone()];

        if ends_word && let Some(open) = self.open_emphasis.pop_if(is_equal_run) {
            self.remove(open);
            self.remove(run);
        } else if starts_word && length <= MAX_EMPHASIS_SIGNS {
            self.open_emphasis.push(run);
        }
    }
}
