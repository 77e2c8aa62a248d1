//! One thing that an editor should look at.

use std::sync::Arc;

use parsrec_reference::link::Candidate;

/// Why a reference deserves a look. A graver concern sorts before a lesser one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Concern {
    /// A source says that the cited work was retracted.
    Retracted,
    /// The title or DOI belongs to a real work, but other fields do not.
    Mismatch,
    /// An earlier reference of the list cites the same work.
    ListedTwice,
    /// The work was found, but a field differs from its record.
    Differences,
    /// A similar work was found, which may or may not be the cited one.
    Ambiguous,
    /// The sources lack the work. It may well exist.
    NotFound,
    /// A source failed or was not asked.
    Unchecked,
}

impl Concern {
    /// The heading of its section in a report.
    pub fn title(self) -> &'static str {
        match self {
            Concern::Retracted => "Retracted",
            Concern::Mismatch => "Mismatch",
            Concern::ListedTwice => "Listed twice",
            Concern::Differences => "Linked, with differences",
            Concern::Ambiguous => "Ambiguous",
            Concern::NotFound => "Not found",
            Concern::Unchecked => "Unchecked",
        }
    }

    /// The sentence under that heading.
    pub fn meaning(self) -> &'static str {
        match self {
            Concern::Retracted => "A source says that the cited work was retracted.",
            Concern::Mismatch => {
                "The title or DOI belongs to a real work, but other fields do not."
            }
            Concern::ListedTwice => "The list has the same work more than once.",
            Concern::Differences => "The work was found, but a field differs from its record.",
            Concern::Ambiguous => {
                "A similar work was found, which may or may not be the cited one."
            }
            Concern::NotFound => {
                "The sources lack these works. They may well exist: check them by hand."
            }
            Concern::Unchecked => {
                "A source failed or was not asked, so nothing is known about these."
            }
        }
    }
}

/// One concern about one reference.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub(super) concern: Concern,
    pub(super) file: Arc<str>,
    pub(super) number: usize,
    pub(super) page: Option<u32>,
    pub(super) text: String,
    pub(super) remark: Option<String>,
    pub(super) record: Option<Candidate>,
}

impl Finding {
    /// Why the reference deserves a look.
    pub fn concern(&self) -> Concern {
        self.concern
    }

    /// The name of the file that has the reference.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Its place among the checked references of that file, counted from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The page that it is on, if the file has pages.
    pub fn page(&self) -> Option<u32> {
        self.page
    }

    /// The reference, as it is written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What more there is to say, such as which reference it repeats or why it is unchecked.
    pub fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    /// The work that was found, with the fields in which it differs.
    pub fn record(&self) -> Option<&Candidate> {
        self.record.as_ref()
    }
}
