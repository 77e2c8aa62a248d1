//! Reads labelled references from files.

use std::collections::HashSet;
use std::path::Path;

use parsrec_datasets::{DatasetError, import, split};

use crate::error::Error;
use crate::labels::Labels;
use crate::observer::{Event, Observer};

impl Labels {
    /// Reads files or folders: parsrec's label format, the format of a public corpus, or JSON
    /// Lines that pair a `text` with its `csl` or `bibtex` record.
    ///
    /// ```
    /// let labels = parsrec::Labels::read(["examples/house-style.labels.jsonl"])?;
    /// assert_eq!(labels.len(), 48);
    /// # Ok::<(), parsrec::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a file cannot be read, is of no such format, or has a malformed line.
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Labels, Error> {
        let mut examples = Vec::new();
        for path in paths {
            examples.extend(import::read(path.as_ref()).map_err(data_error)?);
        }
        Ok(Labels { examples })
    }

    /// Labels a file of references, one a line, with a CSL-JSON or BibTeX file that has the
    /// record of each, in order.
    ///
    /// # Errors
    /// If a file cannot be read, or their counts differ.
    pub fn from_records(
        references: impl AsRef<Path>,
        records: impl AsRef<Path>,
    ) -> Result<Labels, Error> {
        let examples = import::paired::read_in_parallel(references.as_ref(), records.as_ref());
        let examples = examples.map_err(data_error)?;
        Ok(Labels { examples })
    }

    /// The references without repeats, which would otherwise stand on both sides of a split.
    pub(crate) fn distinct(&self, observer: &Observer) -> Labels {
        let mut examples = self.examples.clone();
        split::remove_duplicates(&mut examples, &mut HashSet::default());
        let total = self.len();
        let repeats = total - examples.len();
        if repeats > 0 {
            let note = format!("{repeats} of the {total} references repeat others, and count once");
            observer.send(Event::Note(&note));
        }
        Labels { examples }
    }
}

pub(crate) fn data_error(cause: DatasetError) -> Error {
    Error::BadData(cause.to_string())
}
