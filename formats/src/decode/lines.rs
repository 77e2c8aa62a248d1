//! Cuts a stream into lines of bounded length, and decodes those that are not UTF-8.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::detect::legacy_encoding;
use super::source::TextStream;

/// A line that goes on for this long past the limit is taken to have no end.
const MAX_SKIPPED_BYTES: usize = 1 << 30;
/// Next line, line separator and paragraph separator.
const UNICODE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
/// In damaged UTF-8, fewer than one in this many characters outside ASCII is invalid.
const MIN_NON_ASCII_PER_INVALID: usize = 4;

/// Is told what was guessed or passed over, for the user to check.
pub type Notify = Arc<dyn Fn(String) + Send + Sync>;

/// A line without its ending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    /// From 1.
    pub number: usize,
    /// Whether the line passed the limit. The rest of it is skipped.
    pub is_cut: bool,
}

impl Line {
    fn has_unicode_line_ends(&self) -> bool {
        // Inside a JSON string they are text.
        let is_json = self.text.starts_with('{');
        !self.text.is_ascii() && !self.is_cut && !is_json && self.text.contains(UNICODE_LINE_ENDS)
    }
}

/// Where the last scan left the stream.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// Nothing is left over from the last line.
    Clear,
    /// A line feed that comes next belongs to the same line end.
    AfterCarriageReturn,
    /// The rest of a line that was too long is still to be skipped.
    InCutLine,
}

/// The lines of a stream, ended by LF, CR, CRLF or one of Unicode's line ends.
pub struct Lines {
    stream: TextStream,
    max_line_bytes: usize,
    /// The encoding of lines that are not UTF-8: given, or guessed from the first of them.
    legacy_encoding: Option<&'static Encoding>,
    notify: Notify,
    line_number: usize,
    position: Position,
    has_reported_damage: bool,
    /// The remaining parts of a line that had Unicode line ends.
    pending: VecDeque<Line>,
}

impl Lines {
    pub fn new(
        stream: TextStream,
        legacy_encoding: Option<&'static Encoding>,
        max_line_bytes: usize,
        notify: Notify,
    ) -> Lines {
        Lines {
            stream,
            max_line_bytes,
            legacy_encoding,
            notify,
            line_number: 0,
            position: Position::Clear,
            has_reported_damage: false,
            pending: VecDeque::new(),
        }
    }

    /// Passes the bytes up to the next line end to `take`, for as long as that returns true.
    /// Returns false if the input had already ended.
    fn scan(&mut self, mut take: impl FnMut(&[u8]) -> bool) -> io::Result<bool> {
        let mut has_read = false;
        loop {
            let available = self.stream.fill_buf()?;
            let Some(&first) = available.first() else {
                return Ok(has_read);
            };
            let is_second_half = self.position == Position::AfterCarriageReturn && first == b'\n';
            self.position = Position::Clear;
            if is_second_half {
                self.stream.consume(1);
                continue;
            }
            has_read = true;

            if let Some(end) = memchr::memchr2(b'\n', b'\r', available) {
                take(&available[..end]);
                if available[end] == b'\r' {
                    self.position = Position::AfterCarriageReturn;
                }
                self.stream.consume(end + 1);
                return Ok(true);
            }

            let wants_more = take(available);
            let length = available.len();
            self.stream.consume(length);
            if !wants_more {
                self.position = Position::InCutLine;
                return Ok(true);
            }
        }
    }

    fn skip_rest_of_line(&mut self) -> io::Result<()> {
        self.position = Position::Clear;
        let mut skipped_bytes = 0;
        self.scan(|part| {
            skipped_bytes += part.len();
            skipped_bytes <= MAX_SKIPPED_BYTES
        })?;
        if skipped_bytes > MAX_SKIPPED_BYTES {
            return Err(io::Error::other(format!(
                "line {} has not ended after {} GB",
                self.line_number,
                MAX_SKIPPED_BYTES >> 30
            )));
        }
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<Line>> {
        if self.position == Position::InCutLine {
            self.skip_rest_of_line()?;
        }

        let limit = self.max_line_bytes;
        let mut bytes = Vec::new();
        let has_line = self.scan(|part| {
            bytes.extend_from_slice(part);
            bytes.len() <= limit
        })?;
        if !has_line {
            return Ok(None);
        }
        self.line_number += 1;

        let is_cut = bytes.len() > limit;
        let text = match String::from_utf8(bytes) {
            Ok(text) => text,
            // The cut may have gone through a character.
            Err(error) if is_cut => String::from_utf8_lossy(error.as_bytes()).into_owned(),
            Err(error) => self.decode_invalid_utf8(error.as_bytes())?,
        };
        Ok(Some(Line {
            text,
            number: self.line_number,
            is_cut,
        }))
    }

    fn decode_invalid_utf8(&mut self, bytes: &[u8]) -> io::Result<String> {
        if let Some(encoding) = self.legacy_encoding {
            return Ok(encoding.decode_without_bom_handling(bytes).0.into_owned());
        }

        let lossy = String::from_utf8_lossy(bytes);
        if is_damaged_utf8(&lossy) {
            self.report_damage();
            return Ok(lossy.into_owned());
        }

        let encoding = legacy_encoding(bytes, self.stream.fill_buf()?);
        (self.notify)(format!(
            "line {} is not UTF-8, so it was read as {}; --encoding names another",
            self.line_number,
            encoding.name()
        ));
        self.legacy_encoding = Some(encoding);
        Ok(encoding.decode_without_bom_handling(bytes).0.into_owned())
    }

    fn report_damage(&mut self) {
        if self.has_reported_damage {
            return;
        }
        self.has_reported_damage = true;
        (self.notify)(format!(
            "line {} has bytes that are not UTF-8; there and in later lines they are read as \
             \u{fffd}",
            self.line_number
        ));
    }
}

/// A few stray bytes among valid accents are damage, and not another encoding.
fn is_damaged_utf8(lossy: &str) -> bool {
    let invalid = lossy.matches(char::REPLACEMENT_CHARACTER).count();
    let non_ascii = lossy.chars().filter(|character| !character.is_ascii());
    non_ascii.count() > MIN_NON_ASCII_PER_INVALID * invalid
}

impl Iterator for Lines {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(line) = self.pending.pop_front() {
            return Some(Ok(line));
        }
        match self.read_line().transpose()? {
            Ok(line) if line.has_unicode_line_ends() => {
                for part in line.text.split(UNICODE_LINE_ENDS) {
                    let text = part.to_owned();
                    self.pending.push_back(Line { text, ..line });
                }
                self.pending.pop_front().map(Ok)
            }
            line => Some(line),
        }
    }
}
