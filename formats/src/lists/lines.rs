//! Cuts a stream into lines of bounded length, and decodes those that are not UTF-8.

use std::collections::VecDeque;
use std::io;
use std::path::Path;
use std::sync::Arc;

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, WINDOWS_1252};
use parsrec_reference::MAX_REFERENCE_BYTES;

use super::source::{self, Source, Text};
use super::{Notify, ReadError};

/// JSON escapes take up to six bytes for one, a row has other columns, and a paragraph holds many references.
pub const MAX_LINE_BYTES: usize = 10 * MAX_REFERENCE_BYTES;
/// A line that goes on for this long past the limit is taken to have no end.
const MAX_SKIPPED_BYTES: usize = 1 << 30;
const OTHER_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// A line without its ending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    /// From 1.
    pub number: usize,
    /// Whether the line passed the limit. The rest of it is skipped.
    pub is_cut: bool,
}

pub struct Lines {
    source: Text,
    limit: usize,
    /// The encoding of lines that are not UTF-8, once the first of them has been seen.
    legacy: Option<&'static Encoding>,
    notify: Notify,
    number: usize,
    after_carriage_return: bool,
    is_mid_line: bool,
    has_met_damage: bool,
    pending: VecDeque<Line>,
}

impl Lines {
    pub fn new(source: Text, legacy: Option<&'static Encoding>, notify: Notify) -> Lines {
        Lines {
            source,
            limit: MAX_LINE_BYTES,
            legacy,
            notify,
            number: 0,
            after_carriage_return: false,
            is_mid_line: false,
            has_met_damage: false,
            pending: VecDeque::new(),
        }
    }

    /// Passes on the bytes up to the next line end, or until `take` returns false. False at the end of the input.
    fn scan(&mut self, mut take: impl FnMut(&[u8]) -> bool) -> io::Result<bool> {
        let mut has_read = false;
        loop {
            let available = self.source.fill_buf()?;
            let Some(&first) = available.first() else {
                return Ok(has_read);
            };
            if std::mem::take(&mut self.after_carriage_return) && first == b'\n' {
                self.source.consume(1);
                continue;
            }
            has_read = true;
            let ending = memchr::memchr2(b'\n', b'\r', available);
            let length = ending.unwrap_or(available.len());
            let wants_more = take(&available[..length]);
            (self.after_carriage_return, self.is_mid_line) = (
                ending.is_some_and(|at| available[at] == b'\r'),
                ending.is_none() && !wants_more,
            );
            self.source.consume(length + usize::from(ending.is_some()));
            if ending.is_some() || !wants_more {
                return Ok(true);
            }
        }
    }

    fn read(&mut self) -> io::Result<Option<Line>> {
        let (mut skipped, mut bytes, limit) = (0, Vec::new(), self.limit);
        if std::mem::take(&mut self.is_mid_line) {
            self.scan(|part| {
                skipped += part.len();
                skipped <= MAX_SKIPPED_BYTES
            })?;
        }
        if skipped > MAX_SKIPPED_BYTES {
            return Err(io::Error::other(format!(
                "line {} has not ended after {} GB",
                self.number,
                MAX_SKIPPED_BYTES >> 30
            )));
        }
        let has_line = self.scan(|part| {
            bytes.extend_from_slice(part);
            bytes.len() <= limit
        })?;
        self.number += 1;
        let is_cut = bytes.len() > limit;
        let text =
            String::from_utf8(bytes).or_else(|error| self.decode(error.as_bytes(), is_cut))?;
        Ok(has_line.then_some(Line {
            text,
            number: self.number,
            is_cut,
        }))
    }

    fn decode(&mut self, bytes: &[u8], is_cut: bool) -> io::Result<String> {
        // A few stray bytes among valid accents are damage, and not another encoding.
        let lossy = String::from_utf8_lossy(bytes);
        let stray = lossy.matches('\u{fffd}').count();
        if is_cut
            || self.legacy.is_none()
                && lossy
                    .chars()
                    .filter(|character| !character.is_ascii())
                    .count()
                    > 4 * stray
        {
            if !is_cut && !std::mem::replace(&mut self.has_met_damage, true) {
                (self.notify)(format!(
                    "line {} has bytes that are not UTF-8; there and in later lines they are read as \u{fffd}",
                    self.number
                ));
            }
            return Ok(lossy.into_owned());
        }
        let encoding = match self.legacy {
            Some(encoding) => encoding,
            None => {
                let encoding = guess(bytes, self.source.fill_buf()?);
                (self.notify)(format!(
                    "line {} is not UTF-8, so it was read as {}; --encoding names another",
                    self.number,
                    encoding.name()
                ));
                *self.legacy.insert(encoding)
            }
        };
        Ok(encoding.decode_without_bom_handling(bytes).0.into_owned())
    }
}

fn guess(line: &[u8], following: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new();
    for part in [line, b"\n", following] {
        detector.feed(part, false);
    }
    // A handful of accents cannot tell the code pages apart, and the western one is by far the commonest.
    let has_evidence = line
        .iter()
        .chain(following)
        .filter(|byte| !byte.is_ascii())
        .count()
        > 4;
    if has_evidence {
        detector.guess(None, false)
    } else {
        WINDOWS_1252
    }
}

impl Iterator for Lines {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(line) = self.pending.pop_front() {
            return Some(Ok(line));
        }
        match self.read().transpose()? {
            // Inside a JSON string they are text.
            Ok(line)
                if !line.text.is_ascii()
                    && !line.is_cut
                    && line.text.contains(OTHER_LINE_ENDS)
                    && !line.text.starts_with('{') =>
            {
                self.pending
                    .extend(line.text.split(OTHER_LINE_ENDS).map(|text| Line {
                        text: text.to_owned(),
                        ..line
                    }));
                self.next()
            }
            line => Some(line),
        }
    }
}

/// A whole text file in any usual encoding, with each line ended by LF.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    let Source::Text(text) = source::open(Box::new(std::fs::File::open(path)?), None)? else {
        return Err(ReadError::Unsuitable(
            "it is a zip archive, not text; unpack it first".into(),
        ));
    };
    Lines {
        limit: 1 << 30,
        ..Lines::new(text, None, Arc::new(drop))
    }
    .try_fold(String::new(), |text, line| Ok(text + &line?.text + "\n"))
}
