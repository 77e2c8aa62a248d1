//! Cuts a stream of JSON into its records, without holding more than one.

use std::io::{self, BufRead};

use super::piece::Piece;

/// Crossref's list of records is this deep: `{"message": {"items": [`.
const MAX_ENVELOPE_DEPTH: usize = 2;

/// Passes on each object of an array, or of the `items` or `results` of an envelope, or else each
/// outermost object.
pub fn for_each_object<Stop: From<io::Error>>(
    mut text: impl BufRead,
    mut emit: impl FnMut(Piece) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut splitter = Splitter::new();
    loop {
        let chunk = text.fill_buf()?;
        if chunk.is_empty() {
            break;
        }
        for &byte in chunk {
            if let Some(piece) = splitter.push(byte) {
                emit(piece)?;
            }
        }
        let length = chunk.len();
        text.consume(length);
    }
    match splitter.unfinished() {
        Some(piece) => emit(piece),
        None => Ok(()),
    }
}

/// Follows the brackets and strings of JSON, a byte at a time.
struct Splitter {
    line: usize,
    column: usize,
    is_in_string: bool,
    /// Whether the last byte was a backslash that escapes the next.
    is_escaped: bool,
    /// How many brackets are open.
    depth: usize,
    /// The depth at which records start. `None` in the rest of an envelope, which holds none.
    record_depth: Option<usize>,
    open: Option<OpenRecord>,
}

/// The record that is being read.
struct OpenRecord {
    piece: Piece,
    /// The column of its opening brace.
    column: usize,
    /// The depth outside that brace.
    depth: usize,
    /// Whether it cannot be JSON. It then ends where another record starts below it, whatever its
    /// brackets say.
    is_broken: bool,
}

impl Splitter {
    fn new() -> Splitter {
        Splitter {
            line: 1,
            column: 0,
            is_in_string: false,
            is_escaped: false,
            depth: 0,
            record_depth: Some(0),
            open: None,
        }
    }

    /// Takes the next byte, and gives the record that it ends, if any.
    fn push(&mut self, byte: u8) -> Option<Piece> {
        let was_in_string = self.is_in_string;
        self.follow_lines_and_strings(byte);
        match byte {
            b'{' if !was_in_string => return self.open_object(),
            b'[' if !was_in_string => self.open_array(),
            b'}' | b']' if !was_in_string => return self.close(byte),
            _ => self.keep(byte),
        }
        None
    }

    fn follow_lines_and_strings(&mut self, byte: u8) {
        self.column += 1;
        if byte == b'\n' {
            self.line += 1;
            self.column = 0;
            // No string runs over a line end, so a lost quote spoils only its own record.
            if let Some(record) = &mut self.open {
                record.is_broken |= self.is_in_string;
            }
            self.is_in_string = false;
        } else if byte == b'"' && !self.is_escaped {
            self.is_in_string = !self.is_in_string;
        }
        self.is_escaped = self.is_in_string && byte == b'\\' && !self.is_escaped;
    }

    /// Adds a byte to the open record.
    fn keep(&mut self, byte: u8) {
        if let Some(record) = &mut self.open
            && !record.piece.is_too_long()
        {
            record.piece.bytes.push(byte);
        }
    }

    /// Takes `{`, and gives the broken record that it ends, if any.
    fn open_object(&mut self) -> Option<Piece> {
        let broken = self.end_broken_record();
        if self.open.is_none() && self.record_depth == Some(self.depth) {
            self.open = Some(OpenRecord {
                piece: Piece::starting_on(self.line),
                column: self.column,
                depth: self.depth,
                is_broken: false,
            });
        }
        self.keep(b'{');
        self.depth += 1;
        broken
    }

    fn end_broken_record(&mut self) -> Option<Piece> {
        let record = self.open.as_mut()?;
        // Directly inside a record, an object can only be the value of a key.
        if self.depth == record.depth + 1 && !record.piece.bytes.trim_ascii_end().ends_with(b":") {
            record.is_broken = true;
        }
        if !record.is_broken || record.column != self.column {
            return None;
        }
        self.depth = record.depth;
        self.open.take().map(|record| record.piece)
    }

    /// Takes `[`.
    fn open_array(&mut self) {
        let holds_records = match &self.open {
            Some(record) => {
                record.depth == 0
                    && self.depth <= MAX_ENVELOPE_DEPTH
                    && ends_with_key_of_records(&record.piece.bytes)
            }
            None => self.depth == 0,
        };
        self.depth += 1;
        if holds_records {
            // What seemed to be a record was an envelope.
            self.open = None;
            self.record_depth = Some(self.depth);
        } else {
            self.keep(b'[');
        }
    }

    /// Takes `}` or `]`, and gives the record that it ends, if any.
    fn close(&mut self, bracket: u8) -> Option<Piece> {
        self.keep(bracket);
        self.depth = self.depth.saturating_sub(1);
        if self.depth == 0 {
            self.record_depth = Some(0);
        } else if self
            .record_depth
            .is_some_and(|record_depth| self.depth < record_depth)
        {
            self.record_depth = None;
        }
        let record = self.open.take_if(|record| record.depth == self.depth)?;
        Some(record.piece)
    }

    /// If the stream ended inside brackets, a piece that will be reported as cut short.
    fn unfinished(self) -> Option<Piece> {
        match self.open {
            Some(record) => Some(record.piece),
            None if self.depth > 0 => Some(Piece {
                bytes: b"{".to_vec(),
                line: self.line,
            }),
            None => None,
        }
    }
}

fn ends_with_key_of_records(json: &[u8]) -> bool {
    let Some(before_colon) = json.trim_ascii_end().strip_suffix(b":") else {
        return false;
    };
    let key = before_colon.trim_ascii_end();
    key.ends_with(b"\"items\"") || key.ends_with(b"\"results\"")
}
