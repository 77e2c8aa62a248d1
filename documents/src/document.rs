//! A document as the readers give it: lines of text, each with its place on a page.

use serde::{Deserialize, Serialize};

/// A line of text and its box, in points from the top left of its page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    /// Its words, without a line break.
    pub text: String,
    /// Its page, counted from 1.
    pub page: u32,
    /// How far right it starts.
    pub x: f32,
    /// How far down it stands.
    pub y: f32,
    /// From its first character to its last.
    pub width: f32,
    /// The size of its font.
    pub size: f32,
    /// The format says that the line goes on with the paragraph above.
    pub is_wrapped: bool,
    /// The format says that the line is in a footnote or an endnote.
    pub is_note: bool,
}

impl Line {
    /// How far right it ends.
    pub(crate) fn right(&self) -> f32 {
        self.x + self.width
    }

    /// Whether this line is the first of a page or a column, given the one before it.
    pub(crate) fn turns_from(&self, previous: &Line) -> bool {
        self.page != previous.page || self.y < previous.y - 2.0 * previous.size
    }
}

/// The lines of a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// In reading order.
    pub lines: Vec<Line>,
    /// Whether the pages are the file's own. Flowing formats have none.
    pub has_pages: bool,
    /// How many pages have a picture and no text.
    pub scanned_pages: usize,
}
