//! Labels a document from a list of its references.

use std::ops::Range;

use parsrec_reference::text::{fold, for_each_folded};

use crate::document::{Document, Line};
use crate::furniture;
use crate::train::labelled::{Labelled, LabelledLine, Piece};

/// Marks `references` where their letters and digits stand in `document`.
///
/// Also gives those that stand nowhere.
pub fn aligned<'a>(
    name: &str,
    document: Document,
    references: &[&'a str],
) -> (Labelled, Vec<&'a str>) {
    let mut folded = FoldedText::of(&document.lines);
    let mut lines: Vec<LabelledLine> = document
        .lines
        .into_iter()
        .map(|line| LabelledLine {
            line,
            pieces: Vec::new(),
        })
        .collect();

    let mut missing = Vec::new();
    for &reference in references {
        let Some(origins) = folded.take(&fold(reference)) else {
            missing.push(reference);
            continue;
        };
        for (number, part) in origins
            .chunk_by(|left, right| left.line == right.line)
            .enumerate()
        {
            let first = &part[0];
            let last = &part[part.len() - 1];
            lines[first.line].pieces.push(Piece {
                bytes: first.bytes.start..last.bytes.end,
                is_start: Some(number == 0),
            });
        }
    }

    for line in &mut lines {
        line.pieces.sort_by_key(|piece| piece.bytes.start);
    }
    (Labelled::real(name, lines), missing)
}

/// The character of a document that a byte of its folded text comes from.
#[derive(Clone)]
struct Origin {
    line: usize,
    bytes: Range<usize>,
}

/// The letters and digits of a document without its furniture, as one text.
struct FoldedText {
    text: String,
    /// For each byte of the text.
    origins: Vec<Origin>,
    /// For each byte of the text, whether it is in a reference that was found already.
    is_taken: Vec<bool>,
    /// Where the last reference that was found ends.
    last_end: usize,
}

impl FoldedText {
    fn of(lines: &[Line]) -> FoldedText {
        let mut text = String::new();
        let mut origins = Vec::new();
        for line in furniture::body_lines(lines) {
            let line_text = &lines[line].text;
            for (start, character) in line_text.char_indices() {
                let bytes = start..start + character.len_utf8();
                for_each_folded(&line_text[bytes.clone()], |letter| text.push(letter));
                origins.resize(text.len(), Origin { line, bytes });
            }
        }
        FoldedText {
            is_taken: vec![false; text.len()],
            text,
            origins,
            last_end: 0,
        }
    }

    /// Claims a place where `folded` stands: the next one, or else the first.
    fn take(&mut self, folded: &str) -> Option<&[Origin]> {
        if folded.is_empty() {
            return None;
        }
        let place = self
            .free_place(folded, self.last_end)
            .or_else(|| self.free_place(folded, 0))?;
        self.last_end = place.end;
        self.is_taken[place.clone()].fill(true);
        Some(&self.origins[place])
    }

    fn free_place(&self, folded: &str, from: usize) -> Option<Range<usize>> {
        self.text[from..]
            .match_indices(folded)
            .map(|(offset, _)| from + offset..from + offset + folded.len())
            .find(|place| !self.is_taken[place.clone()].contains(&true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_is_marked_across_lines_whatever_its_punctuation() {
        let lines = ["See Orr, Deep", "moats (1999); and more"].map(|text| Line {
            text: text.into(),
            ..Line::default()
        });
        let document = Document {
            lines: lines.into(),
            ..Document::default()
        };

        let references = ["Orr: Deep Moats. 1999", "Ito, High Walls"];
        let (labelled, missing) = aligned("paper", document, &references);
        assert_eq!(labelled.references()[0].text, "Orr, Deep moats (1999");
        assert_eq!(missing, ["Ito, High Walls"]);
    }
}
