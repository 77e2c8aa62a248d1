//! Documents whose references are marked, and the class of each line that follows from that.

use std::ops::Range;

use crate::finder::geometry;
use crate::finder::wording::{INSIDE, NOTE, OTHER, START};
use crate::{Document, Line, furniture};

/// The part of a reference that is on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub bytes: Range<usize>,
    /// Whether the reference starts here. Some corpora do not say.
    pub is_start: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct Labelled {
    pub name: String,
    pub lines: Vec<(Line, Vec<Piece>)>,
    /// How much its lines count; one for a real document.
    pub weight: f32,
}

/// What a line is. The start of a reference in a list may be unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Other,
    List(Option<bool>),
    Note,
}

impl Class {
    /// Whether this class agrees with each class of the wording.
    pub fn allowed(self) -> [bool; 4] {
        std::array::from_fn(|class| match self {
            Class::Other => class == OTHER,
            Class::List(is_start) => {
                class == START && is_start != Some(false)
                    || class == INSIDE && is_start != Some(true)
            }
            Class::Note => class == NOTE,
        })
    }
}

impl Labelled {
    pub fn document(&self) -> Document {
        Document {
            lines: self.lines.iter().map(|(line, _)| line.clone()).collect(),
            has_pages: true,
            scanned_pages: 0,
        }
    }

    /// As the finder sees it.
    pub fn without_furniture(&self) -> Labelled {
        let kept = self
            .lines
            .iter()
            .zip(furniture::of(&self.document().lines))
            .filter(|(_, is_furniture)| !is_furniture);
        Labelled {
            name: self.name.clone(),
            lines: kept.map(|(line, _)| line.clone()).collect(),
            weight: self.weight,
        }
    }

    /// Each reference, as the positions of its lines with its piece of each.
    fn pieces(&self) -> Vec<Vec<(usize, &Piece)>> {
        let mut references: Vec<Vec<(usize, &Piece)>> = Vec::new();
        for (at, piece) in self
            .lines
            .iter()
            .enumerate()
            .flat_map(|(at, (_, pieces))| pieces.iter().map(move |piece| (at, piece)))
        {
            match references.last_mut() {
                Some(open) if piece.is_start == Some(false) => open.push((at, piece)),
                _ => references.push(vec![(at, piece)]),
            }
        }
        references
    }

    /// The text of each reference, and whether it is in a note.
    pub fn references(&self) -> Vec<(String, bool)> {
        let classes = self.classes();
        let text = |pieces: &[(usize, &Piece)]| {
            pieces
                .iter()
                .map(|(at, piece)| &self.lines[*at].0.text[piece.bytes.clone()])
                .collect::<Vec<_>>()
                .join(" ")
        };
        self.pieces()
            .iter()
            .map(|pieces| (text(pieces), classes[pieces[0].0] == Class::Note))
            .collect()
    }

    /// The corpora do not tell lists from notes. A list is a run of references that mostly have their lines to
    /// themselves, unless they are in small print at the foot of a page of other text.
    pub fn classes(&self) -> Vec<Class> {
        let (references, places) = (self.pieces(), geometry::of(&self.document().lines));
        let is_alone = |pieces: &&Vec<(usize, &Piece)>| {
            pieces.iter().all(|(at, piece)| {
                let (line, own) = &self.lines[*at];
                let (before, after) = (
                    &line.text[..piece.bytes.start],
                    &line.text[piece.bytes.end..],
                );
                let is_label = !before.contains(char::is_alphabetic)
                    || before.starts_with('[') && before.len() < 14;
                own.len() == 1 && is_label && !after.contains(char::is_alphabetic) && !line.is_note
            })
        };
        let mut classes = vec![Class::Other; self.lines.len()];
        for run in references.chunk_by(|upper, lower| lower[0].0 <= upper[upper.len() - 1].0 + 6) {
            let (first, last) = (
                run[0][0].0,
                run[run.len() - 1]
                    .iter()
                    .map(|(at, _)| *at)
                    .max()
                    .unwrap_or(0),
            );
            let (first_line, count) = (
                &self.lines[first].0,
                run.iter().map(Vec::len).sum::<usize>(),
            );
            let is_numbered = run.iter().any(|pieces| {
                self.lines[pieces[0].0]
                    .0
                    .text
                    .starts_with(|c: char| c.is_ascii_digit())
            });
            let is_at_foot =
                places[first].size_below < 0.95 && first_line.page == self.lines[last].0.page;
            let is_late = 10 * first > 8 * self.lines.len();
            let is_list = 10 * run.iter().filter(is_alone).count() >= 8 * run.len()
                && 10 * count >= 7 * (last + 1 - first)
                && !(is_numbered && is_at_foot && !is_late)
                && (run.len() >= 3 || !is_numbered && (is_late || !is_at_foot));
            for (at, piece) in run.iter().flatten() {
                let starts = classes[*at] == Class::List(Some(true)) || piece.bytes.start > 14;
                classes[*at] = match classes[*at] {
                    _ if !is_list => Class::Note,
                    Class::List(_) if starts => classes[*at],
                    _ => Class::List(piece.is_start),
                };
            }
        }
        classes
    }
}
