//! Plain text, whose spaces, blank lines and form feeds are its layout.

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::flow::{CHARACTER_WIDTH, LEADING, SIZE, wrap};
use super::{MAX_LINES, MAX_TEXT_BYTES, past_megabytes};
use crate::{Document, DocumentError, Line};

/// A longer line is a whole paragraph.
const LONGEST_LINE: usize = 140;

/// Text in any usual encoding, with line feeds for line ends.
pub fn decode(bytes: &[u8]) -> Result<String, DocumentError> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(past_megabytes(MAX_TEXT_BYTES, "of text"));
    }
    let unsupported = |what: &str| {
        Err(DocumentError::Unsupported(format!(
            "{what}; give a PDF, DOCX, HTML, Markdown or text file"
        )))
    };
    match bytes {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return unsupported("it is an old or encrypted Office file");
        }
        [b'{', b'\\', b'r', b't', b'f', ..] => return unsupported("it is RTF"),
        [0x1f, 0x8b, ..] => return unsupported("it is gzipped, and must be unpacked first"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return unsupported("it is in UTF-32"),
        _ => {}
    }
    let text = encoding_of(bytes).decode(bytes).0;
    let start = text.chars().take(4096);
    let controls = start
        .clone()
        .filter(|character| character.is_ascii_control() && !character.is_whitespace())
        .count();
    if controls > 3 && controls * 25 > start.count() {
        return unsupported("it is a binary file of an unknown kind");
    }
    Ok(text
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| {
        start
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > start.len() / 20 && odd > 8 * even => UTF_16LE,
        (even, odd) if even > start.len() / 20 && even > 8 * odd => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new();
            detector.feed(bytes, true);
            detector.guess(None, true)
        }
    }
}

pub fn lay_out(text: &str) -> Document {
    let written = text.lines().filter(|line| !line.trim().is_empty());
    let long = written
        .clone()
        .filter(|line| line.trim().chars().count() > LONGEST_LINE && !line.contains("     "))
        .count();
    let has_paragraphs = long * 10 > written.count();
    let mut lines = Vec::new();
    for (page, content) in (1..).zip(text.split('\u{c}')) {
        let mut y = 0.0;
        for row in content
            .lines()
            .take_while(|_| page as usize <= MAX_LINES)
            .take(4 * MAX_LINES)
        {
            let indent: usize = row
                .chars()
                .take_while(|c| c.is_whitespace())
                .map(|c| if c == '\t' { 4 } else { 1 })
                .sum();
            let parts = if has_paragraphs {
                wrap(row)
            } else {
                vec![row.split_whitespace().collect::<Vec<_>>().join(" ")]
            };
            y += if parts.is_empty() { LEADING } else { 0.0 };
            for (text, number) in parts.into_iter().zip(0..) {
                y += LEADING;
                if !text.is_empty() && lines.len() <= MAX_LINES {
                    let (x, width) = (
                        CHARACTER_WIDTH * indent as f32,
                        CHARACTER_WIDTH * text.chars().count() as f32,
                    );
                    lines.push(Line {
                        text,
                        page,
                        x,
                        y,
                        width,
                        size: SIZE,
                        is_wrapped: number > 0,
                        is_note: false,
                    });
                }
            }
        }
    }
    Document {
        lines,
        has_pages: text.contains('\u{c}'),
        scanned_pages: 0,
    }
}
