//! Plain text, whose spaces, blank lines and form feeds are its layout.

use parsrec_formats::decode::{Signature, decode_document, is_binary};

use super::flow::{BODY_TEXT_SIZE, CHARACTER_WIDTH, LEADING, wrap};
use super::limits::{MAX_LINES, check_text_size};
use crate::document::{Document, Line};
use crate::error::DocumentError;

const FORM_FEED: char = '\u{c}';
const TAB_WIDTH: usize = 4;
/// A longer line is a whole paragraph, unless it has a gap between columns.
const MAX_LINE_CHARACTERS: usize = 140;
const COLUMN_GAP: &str = "     ";
/// Rows of a page past this many are not looked at. Blank ones do not count as lines.
const MAX_PAGE_ROWS: usize = 4 * MAX_LINES;
/// How much of a file is searched for control characters.
const SAMPLE_CHARACTERS: usize = 4096;

/// Text in any usual encoding, with line feeds for line ends.
pub(super) fn decode(bytes: &[u8]) -> Result<String, DocumentError> {
    check_text_size(bytes.len())?;
    match Signature::of(bytes) {
        Some(Signature::OldOffice) => {
            return Err(unsupported("it is an old or encrypted Office file"));
        }
        Some(Signature::Rtf) => return Err(unsupported("it is RTF")),
        Some(Signature::Gzip) => {
            return Err(unsupported("it is gzipped, and must be unpacked first"));
        }
        Some(Signature::Utf32) => return Err(unsupported("it is in UTF-32")),
        _ => {}
    }

    let text = decode_document(bytes);
    let sample = text.chars().take(SAMPLE_CHARACTERS);
    let controls = sample
        .clone()
        .filter(|character| character.is_ascii_control() && !character.is_whitespace());
    if is_binary(controls.count(), sample.count()) {
        return Err(unsupported("it is a binary file of an unknown kind"));
    }

    Ok(text
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
}

fn unsupported(cause: &str) -> DocumentError {
    DocumentError::Unsupported(format!(
        "{cause}; give a PDF, DOCX, HTML, Markdown or text file"
    ))
}

/// Sets text as a typewriter would. If its lines are whole paragraphs, they are wrapped.
pub fn lay_out(text: &str) -> Document {
    let wrapping = if has_paragraph_lines(text) {
        Wrapping::Needed
    } else {
        Wrapping::AlreadyDone
    };
    let mut lines = Vec::new();
    for (page, content) in (1..).zip(text.split(FORM_FEED).take(MAX_LINES)) {
        lay_out_page(content, page, wrapping, &mut lines);
    }
    Document {
        lines,
        has_pages: text.contains(FORM_FEED),
        scanned_pages: 0,
    }
}

/// Whether the rows of a text are still to be broken into lines.
#[derive(Clone, Copy)]
enum Wrapping {
    Needed,
    AlreadyDone,
}

impl Wrapping {
    /// The lines that a row makes, with single spaces.
    fn lines_of(self, row: &str) -> Vec<String> {
        match self {
            Wrapping::Needed => wrap(row),
            Wrapping::AlreadyDone => vec![row.split_whitespace().collect::<Vec<_>>().join(" ")],
        }
    }
}

/// Adds the lines of page number `page` to `lines`.
fn lay_out_page(content: &str, page: u32, wrapping: Wrapping, lines: &mut Vec<Line>) {
    let mut y = 0.0;
    for row in content.lines().take(MAX_PAGE_ROWS) {
        if row.trim().is_empty() {
            y += LEADING;
            continue;
        }

        let x = CHARACTER_WIDTH * indent_of(row) as f32;
        for (index, text) in wrapping.lines_of(row).into_iter().enumerate() {
            // One line past the limit is enough for the caller to refuse the file.
            if lines.len() > MAX_LINES {
                return;
            }
            y += LEADING;
            lines.push(Line {
                width: CHARACTER_WIDTH * text.chars().count() as f32,
                text,
                page,
                x,
                y,
                size: BODY_TEXT_SIZE,
                is_wrapped: index > 0,
                is_note: false,
            });
        }
    }
}

/// Whether over a tenth of the lines that are not blank are whole paragraphs.
fn has_paragraph_lines(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let paragraphs = lines.clone().filter(|line| {
        line.trim().chars().count() > MAX_LINE_CHARACTERS && !line.contains(COLUMN_GAP)
    });
    paragraphs.count() * 10 > lines.count()
}

fn indent_of(row: &str) -> usize {
    row.chars()
        .take_while(|character| character.is_whitespace())
        .map(|character| if character == '\t' { TAB_WIDTH } else { 1 })
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blank_lines_indents_and_form_feeds_become_places() {
        let lines = lay_out("Moats\n\n\tand  weirs\u{c}Dykes").lines;
        assert_eq!(lines[1].text, "and weirs");
        assert_eq!(lines[1].x, 4.0 * CHARACTER_WIDTH);
        assert_eq!(lines[1].y - lines[0].y, 2.0 * LEADING);
        assert_eq!(lines[2].page, 2);
    }
}
