//! References as they were read, before they are parsed.

use std::iter::Peekable;
use std::sync::Arc;

use parsrec_formats::lists;

use super::failures::FileFailures;
use crate::error::Error;
use crate::task::Task;

/// One reference of the input, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub(crate) source: Arc<str>,
    pub(crate) read: lists::Entry,
}

impl Entry {
    /// The reference, with its wrapped lines joined.
    pub fn text(&self) -> &str {
        &self.read.text
    }

    /// The name of its [`Source`](crate::Source).
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The line or row that it starts on, from 1. In a document, its number among the references.
    pub fn line(&self) -> usize {
        self.read.line
    }

    /// The page that it starts on, from 1, if it was found in a document that has pages.
    pub fn page(&self) -> Option<u32> {
        self.read.origin.as_ref()?.page
    }

    /// Whether an "ibid." or the like stands for it in its document.
    pub(crate) fn is_short_form(&self) -> bool {
        let origin = self.read.origin.as_ref();
        origin.is_some_and(|origin| origin.written.is_some())
    }
}

pub(crate) type EntryStream = Box<dyn Iterator<Item = Result<Entry, Error>> + Send>;

/// References for a [`Pipeline`](crate::Pipeline): those that a [`Reader`](crate::Reader) streams,
/// or strings that you hold.
///
/// ```
/// use parsrec::{Entries, Pipeline};
///
/// let list = Entries::list([
///     "Orr, K. (1999). Deep moats. Leeds: Fell Press.",
///     "———. (2003). High walls. Leeds: Fell Press.",
/// ]);
/// let items = Pipeline::default().parse(list)?;
/// assert_eq!(items[1].reference().authors()[0].sort_name(), "Orr");
/// # Ok::<(), parsrec::Error>(())
/// ```
pub struct Entries {
    pub(crate) supply: Supply,
    /// Whether a document is among the sources, as far as their names tell.
    pub(crate) has_documents: bool,
    pub(crate) failures: FileFailures,
    /// Follows the bytes that are read. It is held here, because a stream may never be dropped.
    #[expect(dead_code, reason = "dropping it ends the task")]
    pub(crate) task: Option<Task>,
}

pub(crate) enum Supply {
    InMemory(std::vec::IntoIter<Entry>),
    Streamed {
        entries: Peekable<EntryStream>,
        /// Whether a source is a pipe or a terminal.
        may_pause: bool,
    },
}

impl Entries {
    /// The references of one list. They are read together, and a dash or "Idem" repeats the authors above.
    pub fn list(texts: impl IntoIterator<Item = impl Into<String>>) -> Entries {
        Entries::list_of(numbered(texts))
    }

    /// References that have nothing to do with each other.
    pub fn batch(texts: impl IntoIterator<Item = impl Into<String>>) -> Entries {
        Entries::from(numbered(texts))
    }

    /// Entries that were read before, such as a table's rows, as one list.
    pub fn list_of(entries: Vec<Entry>) -> Entries {
        let (sources, read): (Vec<_>, Vec<_>) = entries
            .into_iter()
            .map(|entry| (entry.source, entry.read))
            .unzip();
        let linked = sources.into_iter().zip(lists::with_antecedents(read));
        Entries::from(
            linked
                .map(|(source, read)| Entry { source, read })
                .collect::<Vec<_>>(),
        )
    }

    /// The next entry, which stays in place. A failure in its place is taken out.
    pub(crate) fn peek(&mut self) -> Result<Option<&Entry>, Error> {
        match &mut self.supply {
            Supply::InMemory(entries) => Ok(entries.as_slice().first()),
            Supply::Streamed { entries, .. } => {
                entries.next_if(Result::is_err).transpose()?;
                Ok(entries.peek().and_then(|entry| entry.as_ref().ok()))
            }
        }
    }

    /// A stream of `entries`, with the count of files of this finished reading.
    pub(crate) fn continued_with(self, entries: Vec<Entry>) -> Entries {
        Entries {
            supply: Supply::streamed(entries.into_iter().map(Ok), false),
            task: None,
            ..self
        }
    }
}

impl Supply {
    pub fn streamed(
        entries: impl Iterator<Item = Result<Entry, Error>> + Send + 'static,
        may_pause: bool,
    ) -> Supply {
        let entries: EntryStream = Box::new(entries);
        Supply::Streamed {
            entries: entries.peekable(),
            may_pause,
        }
    }
}

fn numbered(texts: impl IntoIterator<Item = impl Into<String>>) -> Vec<Entry> {
    let source: Arc<str> = "references".into();
    let entry = |(line, text): (usize, String)| Entry {
        source: source.clone(),
        read: lists::Entry::new(text, line),
    };
    let texts = texts.into_iter().map(Into::into);
    (1..).zip(texts).map(entry).collect()
}

impl From<Vec<Entry>> for Entries {
    fn from(entries: Vec<Entry>) -> Entries {
        Entries {
            supply: Supply::InMemory(entries.into_iter()),
            has_documents: false,
            failures: FileFailures::default(),
            task: None,
        }
    }
}

impl Iterator for Entries {
    type Item = Result<Entry, Error>;

    fn next(&mut self) -> Option<Result<Entry, Error>> {
        match &mut self.supply {
            Supply::InMemory(entries) => entries.next().map(Ok),
            Supply::Streamed { entries, .. } => entries.next(),
        }
    }
}
