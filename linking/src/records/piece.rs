//! The text of one record, and why it may give no work.

use std::borrow::Cow;

use parsrec_formats::decode::decode_record;

use crate::work::Work;

/// A work with thousands of authors and references stays well below this.
pub const MAX_RECORD_BYTES: usize = 32 << 20;

/// A record that gave no work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// The line that it starts on, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: Fault,
}

/// Why a record gives no work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It has nothing by which a reference could find it.
    #[error("the record has no title, DOI or pages")]
    Unfindable,
    /// It is too long to be held in memory.
    #[error("the record is past the limit of {} MB", MAX_RECORD_BYTES >> 20)]
    TooLong,
    /// Its JSON ends too soon.
    #[error("the JSON is cut short")]
    CutShort,
    /// Its JSON has this error of syntax.
    #[error("it is not JSON: {0}")]
    NotJson(String),
    /// Its BibTeX cannot be read.
    #[error("the BibTeX entry is malformed")]
    NotBibtex,
}

/// The bytes of one record or line, and the line that they start on.
pub struct Piece {
    pub bytes: Vec<u8>,
    pub line: usize,
}

impl Piece {
    pub fn starting_on(line: usize) -> Piece {
        Piece {
            bytes: Vec::new(),
            line,
        }
    }

    /// Whether it has passed the limit. Nothing more is then added to it.
    pub fn is_too_long(&self) -> bool {
        self.bytes.len() > MAX_RECORD_BYTES
    }

    pub fn text(&self) -> Cow<'_, str> {
        decode_record(&self.bytes)
    }

    pub fn malformed(&self, cause: Fault) -> Malformed {
        Malformed {
            line: self.line,
            cause,
        }
    }

    /// A work that was read from this piece, if a reference could ever find it.
    pub fn findable(&self, work: Work) -> Result<Work, Malformed> {
        if work.title.is_empty() && work.doi.is_empty() && work.pages.is_empty() {
            return Err(self.malformed(Fault::Unfindable));
        }
        Ok(work)
    }
}
