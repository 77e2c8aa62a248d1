//! Documents whose references are marked.

use std::ops::Range;

use crate::document::{Document, Line};
use crate::furniture;

/// The part of a reference that is on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Where it stands in the text of the line.
    pub bytes: Range<usize>,
    /// Whether the reference starts here. Some corpora do not say.
    pub is_start: Option<bool>,
}

/// A line, with the parts of references that are on it.
#[derive(Clone, Debug)]
pub struct LabelledLine {
    /// Its text and its place.
    pub line: Line,
    /// From left to right.
    pub pieces: Vec<Piece>,
}

/// A document whose references are marked.
#[derive(Clone, Debug, Default)]
pub struct Labelled {
    /// Documents of one name are held out together, so one made from another takes its name.
    pub name: String,
    /// In reading order.
    pub lines: Vec<LabelledLine>,
    /// How much its lines count; one for a real document.
    pub weight: f32,
}

impl Labelled {
    /// A real document, which has the full weight.
    pub(super) fn real(name: &str, lines: Vec<LabelledLine>) -> Labelled {
        Labelled {
            name: name.to_owned(),
            lines,
            weight: 1.0,
        }
    }

    /// The document without its marks.
    pub fn document(&self) -> Document {
        Document {
            lines: self
                .lines
                .iter()
                .map(|labelled| labelled.line.clone())
                .collect(),
            has_pages: true,
            scanned_pages: 0,
        }
    }

    /// The document as the finder sees it: without running headers, footers and page numbers.
    pub fn without_furniture(&self) -> Labelled {
        let kept = furniture::body_lines(&self.document().lines);
        Labelled {
            name: self.name.clone(),
            lines: kept
                .into_iter()
                .map(|index| self.lines[index].clone())
                .collect(),
            weight: self.weight,
        }
    }
}
