//! A run of note lines as one text, with its tokens.

use std::ops::Range;

use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokenize};

use crate::document::Line;
use crate::finder::geometry::Geometry;

/// More extra space above a line than this sets it off.
const GAP_EMS: f32 = 0.15;
/// A line that starts further right or left of the one above than this is shifted.
const SHIFT_EMS: f32 = 0.3;

/// What sets a line off from the one above.
#[derive(Clone, Copy)]
pub struct LineBreak {
    follows_gap: bool,
    shifts_right: bool,
    shifts_left: bool,
    follows_short_line: bool,
}

impl LineBreak {
    fn of(geometry: Geometry) -> LineBreak {
        LineBreak {
            follows_gap: geometry.gap.is_some_and(|gap| gap > GAP_EMS),
            shifts_right: geometry.shift > SHIFT_EMS,
            shifts_left: geometry.shift < -SHIFT_EMS,
            follows_short_line: geometry.follows_short_line(),
        }
    }

    /// Its flags as one number for a feature. It is never zero.
    pub fn key(self) -> u64 {
        let flags = [
            self.follows_gap,
            self.shifts_right,
            self.shifts_left,
            self.follows_short_line,
        ];
        flags
            .into_iter()
            .fold(1, |key, flag| 2 * key + u64::from(flag))
    }
}

/// Some lines of a document as one text, with a line feed after each.
pub struct Passage {
    pub text: String,
    pub tokens: Vec<Token>,
    /// For each token that opens a line, what sets the line off. A wrapped line has no break.
    pub line_breaks: Vec<Option<LineBreak>>,
    /// The document's index of the first line.
    first_line: usize,
    /// Where each line starts in the text.
    line_starts: Vec<usize>,
}

impl Passage {
    /// The lines of a document with these indices. `geometry` is given the index of a line.
    pub fn new(
        lines: &[Line],
        indices: Range<usize>,
        geometry: impl Fn(usize) -> Geometry,
    ) -> Passage {
        let mut text = String::new();
        let mut line_starts = Vec::new();
        for line in &lines[indices.clone()] {
            line_starts.push(text.len());
            text.push_str(&line.text);
            text.push('\n');
        }
        let mut passage = Passage {
            tokens: tokenize(&text),
            text,
            line_breaks: Vec::new(),
            first_line: indices.start,
            line_starts,
        };

        let mut previous_line = None;
        for token in &passage.tokens {
            let line = passage.line_at(token.start());
            let opens_line = previous_line != Some(line) && !lines[line].is_wrapped;
            passage
                .line_breaks
                .push(opens_line.then(|| LineBreak::of(geometry(line))));
            previous_line = Some(line);
        }
        passage
    }

    /// The document's index of the line that holds a byte of the text.
    pub fn line_at(&self, byte: usize) -> usize {
        self.first_line + self.line_starts.partition_point(|&start| start <= byte) - 1
    }

    /// Where a byte of the text stands in its own line.
    #[cfg(feature = "train")]
    pub fn offset_in_line(&self, byte: usize) -> usize {
        byte - self.line_starts[self.line_at(byte) - self.first_line]
    }

    /// The number of the note that starts at the token with this index, if one seems to.
    pub fn note_number(&self, index: usize) -> Option<u32> {
        let token = &self.tokens[index];
        let next = self.tokens.get(index + 1)?;

        let opens_line = self.line_breaks[index].is_some();
        let is_short_number = token.shape == Shape::Number && token.length <= 3;
        let stands_apart =
            token.after.is_spaced() && !token.after.has_any([Mark::Dash, Mark::Comma]);
        let next_opens_sentence = !next.is_lower_case() || next.is(Cues::REPEAT | Cues::SIGNAL);
        let is_note_number = opens_line && is_short_number && stands_apart && next_opens_sentence;
        is_note_number.then_some(token.number)
    }

    /// Whether a note seems to start at the token with this index, by its number or its layout.
    pub fn starts_note(&self, index: usize) -> bool {
        let Some(line_break) = self.line_breaks[index] else {
            return false;
        };
        line_break.follows_gap || line_break.follows_short_line || self.note_number(index).is_some()
    }

    /// The bytes of some tokens, with the brackets, quotes and full stop that belong to them.
    pub fn bytes_of(&self, tokens: &Range<usize>) -> Range<usize> {
        let before = &self.text[..self.tokens[tokens.start].start()];
        let start = before
            .trim_end_matches(['"', '“', '„', '‘', '«', '»'])
            .len();

        let last_token_end = self.tokens[tokens.end - 1].end();
        let next_token_start = self
            .tokens
            .get(tokens.end)
            .map_or(self.text.len(), Token::start);
        let after = &self.text[last_token_end..next_token_start];
        let mut end = last_token_end + after.find(char::is_whitespace).unwrap_or(0);
        while ends_in_foreign_mark(&self.text[start..end]) {
            end -= 1;
        }
        start..end
    }
}

/// Whether the last character of a reference belongs to the sentence around it.
fn ends_in_foreign_mark(text: &str) -> bool {
    if text.ends_with(')') || text.ends_with(").") {
        return text.matches(')').count() > text.matches('(').count();
    }
    text.ends_with([';', ',', ':', '('])
}
