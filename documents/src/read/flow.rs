//! Sets the paragraphs of a flowing format as lines, so that one finder serves every format.

use crate::document::{Document, Line};

/// The size of body text, in points.
pub const BODY_TEXT_SIZE: f32 = 10.0;
/// The distance from one line of body text to the next, in points.
pub const LEADING: f32 = 12.0;
/// The width of every character of body text, in points.
pub const CHARACTER_WIDTH: f32 = 5.0;
const MAX_LINE_CHARACTERS: usize = 88;

/// What the format says that a paragraph is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Anything but a heading or a note.
    #[default]
    Body,
    /// A heading of any level.
    Heading,
    /// A footnote or an endnote.
    Note,
}

impl Role {
    /// The size of its text, relative to body text.
    fn scale(self) -> f32 {
        match self {
            Role::Body => 1.0,
            Role::Heading => 1.3,
            Role::Note => 0.85,
        }
    }
}

/// A paragraph of a format that has no pages.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    /// Its text, in which a line feed is a forced line break.
    pub text: String,
    /// What the format says that it is.
    pub role: Role,
}

/// Sets the paragraphs on one long page, with half a line of space above each.
pub fn typeset(paragraphs: &[Paragraph]) -> Document {
    let mut lines = Vec::new();
    let mut y = 0.0;
    for paragraph in paragraphs {
        if paragraph.text.trim().is_empty() {
            continue;
        }
        let scale = paragraph.role.scale();
        y += scale * LEADING / 2.0;

        for part in paragraph.text.lines() {
            for (index, text) in wrap(part).into_iter().enumerate() {
                y += scale * LEADING;
                lines.push(Line {
                    width: scale * CHARACTER_WIDTH * text.chars().count() as f32,
                    text,
                    page: 1,
                    x: 0.0,
                    y,
                    size: scale * BODY_TEXT_SIZE,
                    is_wrapped: index > 0,
                    is_note: paragraph.role == Role::Note,
                });
            }
        }
    }
    Document {
        lines,
        ..Document::default()
    }
}

/// Breaks text into lines at spaces only, so that joining them with spaces gives the text back.
pub fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut line_length = 0;
    for word in text.split_whitespace() {
        let word_length = word.chars().count();
        match lines.last_mut() {
            Some(line) if line_length + 1 + word_length <= MAX_LINE_CHARACTERS => {
                line.push(' ');
                line.push_str(word);
                line_length += 1 + word_length;
            }
            _ => {
                lines.push(word.to_owned());
                line_length = word_length;
            }
        }
    }
    lines
}
