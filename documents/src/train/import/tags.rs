//! Reads lines whose references are marked with `<ref>` and `</ref>`.

use crate::document::Line;
use crate::train::labelled::{LabelledLine, Piece};

const OPENING_TAG: &str = "<ref>";
const CLOSING_TAG: &str = "</ref>";

/// Where the text read so far ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Position {
    #[default]
    Outside,
    /// In a reference that has no text yet.
    AfterOpeningTag,
    InReference,
}

/// Takes the tags out of the lines of one document. A reference may go on over several lines.
#[derive(Debug, Default)]
pub struct TagReader {
    position: Position,
}

impl TagReader {
    /// The next line without its tags, and the pieces that they marked.
    pub fn untag(&mut self, line: Line) -> LabelledLine {
        let mut text = String::new();
        let mut pieces = Vec::new();
        let mut rest = line.text.as_str();
        while let Some((offset, tag)) = next_tag(rest) {
            self.add_text(&rest[..offset], &mut text, &mut pieces);
            self.position = if tag == OPENING_TAG {
                Position::AfterOpeningTag
            } else {
                Position::Outside
            };
            rest = &rest[offset + tag.len()..];
        }
        self.add_text(rest, &mut text, &mut pieces);
        LabelledLine {
            line: Line { text, ..line },
            pieces,
        }
    }

    fn add_text(&mut self, part: &str, text: &mut String, pieces: &mut Vec<Piece>) {
        let start = text.len();
        text.push_str(part);
        if self.position == Position::Outside || part.trim().is_empty() {
            return;
        }
        pieces.push(Piece {
            bytes: start..text.len(),
            is_start: Some(self.position == Position::AfterOpeningTag),
        });
        self.position = Position::InReference;
    }
}

/// The first tag in the text, after its offset.
fn next_tag(text: &str) -> Option<(usize, &'static str)> {
    [OPENING_TAG, CLOSING_TAG]
        .into_iter()
        .filter_map(|tag| Some((text.find(tag)?, tag)))
        .min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_starts_at_its_first_text_and_goes_on_to_the_next_line() {
        let mut reader = TagReader::default();
        let mut pieces_of = |text: &str| {
            reader
                .untag(Line {
                    text: text.into(),
                    ..Line::default()
                })
                .pieces
        };

        assert_eq!(pieces_of("See <ref> "), []);
        assert_eq!(
            pieces_of("Orr,"),
            [Piece {
                bytes: 0..4,
                is_start: Some(true)
            }]
        );
        assert_eq!(
            pieces_of("Moats</ref>; more"),
            [Piece {
                bytes: 0..5,
                is_start: Some(false)
            }]
        );
    }
}
