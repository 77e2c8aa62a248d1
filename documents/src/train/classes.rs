//! Works out the class of each line from the references that are marked on it.
//!
//! The corpora do not tell lists from notes. A list is a run of references that mostly have their
//! lines to themselves, unless they are in small print at the foot of a page of other text.

use super::labelled::{Labelled, LabelledLine, Piece};
use crate::finder::geometry::{self, Geometry};
use crate::finder::hashing::CLASSES;
use crate::finder::wording::PerClass;

/// A reference that starts within so many lines of the last one's end is in the same run.
const RUN_GAP_LINES: usize = 6;
/// A label before a reference, such as "[Orr99] ", is shorter than this.
const LABEL_BYTES: usize = 14;
/// Print is small if it is under this share of the size of the body text.
const SMALL_PRINT: f32 = 0.95;
/// A run of fewer references than this needs other signs of being a list.
const SHORT_RUN_REFERENCES: usize = 3;
/// In a list, at least so many tenths of the references have their lines to themselves.
const ALONE_TENTHS: usize = 8;
/// In a list, at least so many tenths of the lines have a part of a reference.
const COVERED_TENTHS: usize = 7;
/// A run is late in its document if it starts after so many tenths of the lines.
const LATE_TENTHS: usize = 8;

/// What a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// It has no part of a reference.
    Other,
    /// It is in a list of references.
    List {
        /// Whether a reference starts on it. Some corpora do not say.
        is_start: Option<bool>,
    },
    /// It cites a work in a note.
    Note,
}

impl Class {
    /// For each class that a judge of wording can give, whether it agrees with this one.
    pub fn allowed(self) -> [bool; CLASSES] {
        let allowed = PerClass {
            other: self == Class::Other,
            start: matches!(
                self,
                Class::List {
                    is_start: Some(true) | None
                }
            ),
            inside: matches!(
                self,
                Class::List {
                    is_start: Some(false) | None
                }
            ),
            note: self == Class::Note,
        };
        allowed.into()
    }

    pub(super) fn is_listed(self) -> bool {
        matches!(self, Class::List { .. })
    }
}

/// A whole reference of a labelled document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelledReference {
    /// Its pieces, with a space between them.
    pub text: String,
    /// Whether it is in a note, and not in a list.
    pub is_in_note: bool,
}

/// A piece, with the line that it is on.
struct PlacedPiece<'a> {
    line_index: usize,
    labelled: &'a LabelledLine,
    piece: &'a Piece,
}

impl PlacedPiece<'_> {
    fn text(&self) -> &str {
        &self.labelled.line.text[self.piece.bytes.clone()]
    }

    /// Whether its line has nothing else on it but a label and punctuation.
    fn is_alone(&self) -> bool {
        let LabelledLine { line, pieces } = self.labelled;
        let before = &line.text[..self.piece.bytes.start];
        let after = &line.text[self.piece.bytes.end..];
        let follows_only_label = !before.contains(char::is_alphabetic)
            || (before.starts_with('[') && before.len() < LABEL_BYTES);
        let ends_line = !after.contains(char::is_alphabetic);
        pieces.len() == 1 && follows_only_label && ends_line && !line.is_note
    }
}

/// The pieces of one reference. There is at least one.
struct Marked<'a> {
    pieces: Vec<PlacedPiece<'a>>,
}

impl Marked<'_> {
    fn first_line(&self) -> usize {
        self.pieces[0].line_index
    }

    fn last_line(&self) -> usize {
        self.pieces[self.pieces.len() - 1].line_index
    }

    fn is_alone(&self) -> bool {
        self.pieces.iter().all(PlacedPiece::is_alone)
    }

    fn is_numbered(&self) -> bool {
        let first_line = &self.pieces[0].labelled.line;
        first_line
            .text
            .starts_with(|first: char| first.is_ascii_digit())
    }
}

impl Labelled {
    /// The references, in reading order.
    pub fn references(&self) -> Vec<LabelledReference> {
        let classes = self.classes();
        let mut references = Vec::new();
        for marked in self.marked_references() {
            let texts: Vec<&str> = marked.pieces.iter().map(PlacedPiece::text).collect();
            references.push(LabelledReference {
                text: texts.join(" "),
                is_in_note: classes[marked.first_line()] == Class::Note,
            });
        }
        references
    }

    /// The class of each line.
    pub fn classes(&self) -> Vec<Class> {
        let references = self.marked_references();
        let geometries = geometry::of(&self.document().lines);
        let runs = references
            .chunk_by(|upper, lower| lower.first_line() <= upper.last_line() + RUN_GAP_LINES);

        let mut classes = vec![Class::Other; self.lines.len()];
        for run in runs {
            let is_list = self.is_list(run, &geometries);
            for placed in run.iter().flat_map(|reference| &reference.pieces) {
                let class = &mut classes[placed.line_index];
                *class = if is_list {
                    listed_class(*class, placed.piece)
                } else {
                    Class::Note
                };
            }
        }
        classes
    }

    fn marked_references(&self) -> Vec<Marked<'_>> {
        let mut references: Vec<Marked<'_>> = Vec::new();
        for (line_index, labelled) in self.lines.iter().enumerate() {
            for piece in &labelled.pieces {
                let placed = PlacedPiece {
                    line_index,
                    labelled,
                    piece,
                };
                match references.last_mut() {
                    Some(last) if piece.is_start == Some(false) => last.pieces.push(placed),
                    _ => references.push(Marked {
                        pieces: vec![placed],
                    }),
                }
            }
        }
        references
    }

    /// Whether a run of references is a list, and not some notes.
    fn is_list(&self, run: &[Marked<'_>], geometries: &[Geometry]) -> bool {
        let first = run[0].first_line();
        let last = run[run.len() - 1].last_line();
        let alone_count = run.iter().filter(|reference| reference.is_alone()).count();
        let piece_count: usize = run.iter().map(|reference| reference.pieces.len()).sum();
        let fills_its_lines = 10 * alone_count >= ALONE_TENTHS * run.len()
            && 10 * piece_count >= COVERED_TENTHS * (last + 1 - first);

        let is_on_one_page = self.lines[first].line.page == self.lines[last].line.page;
        let is_at_foot = is_on_one_page && geometries[first].size_below < SMALL_PRINT;
        let is_late = 10 * first > LATE_TENTHS * self.lines.len();
        let is_placed_like_notes = is_at_foot && !is_late;
        let is_numbered = run.iter().any(Marked::is_numbered);
        let looks_like_notes = if run.len() < SHORT_RUN_REFERENCES {
            is_numbered || is_placed_like_notes
        } else {
            is_numbered && is_placed_like_notes
        };
        fills_its_lines && !looks_like_notes
    }
}

/// The class of a line in a list, given the class that its earlier pieces gave it.
fn listed_class(so_far: Class, piece: &Piece) -> Class {
    let has_started = so_far
        == Class::List {
            is_start: Some(true),
        };
    let is_mid_line = piece.bytes.start > LABEL_BYTES;
    if so_far.is_listed() && (has_started || is_mid_line) {
        so_far
    } else {
        Class::List {
            is_start: piece.is_start,
        }
    }
}
