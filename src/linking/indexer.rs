//! Makes a local catalogue of works, or adds to one.

use std::error::Error as StdError;
use std::path::{Path, PathBuf};

use parsrec_linking::catalogue::{Catalogue, Writer};
use parsrec_linking::records;

use crate::error::Error;
use crate::observer::{Event, Observer};
use crate::source::{Source, files_under};
use crate::task::{Counter, Task};

/// More would bury the summary.
const MAX_WARNINGS: usize = 20;
/// A dump comes with files that hold no works, such as OpenAlex's list of its parts.
const ACCOMPANYING_FILES: [&str; 3] = ["manifest", "readme", "license"];

/// Writes an index for a [`Linker`](crate::Linker).
///
/// ```
/// use parsrec::{Indexer, Source};
///
/// # let folder = tempfile::tempdir()?;
/// # let index = folder.path().join("catalogue.index");
/// let indexed = Indexer::new(&index).add([Source::file("examples/catalogue.bib")])?;
/// assert_eq!(indexed.added, indexed.total);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Indexer {
    folder: PathBuf,
    observer: Observer,
}

/// What [`Indexer::add`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Indexed {
    /// The works that were added or replaced.
    pub added: u64,
    /// The records that were left out.
    pub malformed: usize,
    /// The works that the index now holds.
    pub total: u64,
}

impl Indexer {
    /// The index in this folder. It is made if it is not there.
    pub fn new(folder: impl Into<PathBuf>) -> Indexer {
        Indexer {
            folder: folder.into(),
            observer: Observer::default(),
        }
    }

    /// Who is told of the first malformed records, with their lines, and of progress.
    pub fn observer(mut self, observer: Observer) -> Indexer {
        self.observer = observer;
        self
    }

    /// Streams in CSL-JSON, BibTeX, or dumps of Crossref or OpenAlex, plain, gzip or xz. A work
    /// with a DOI that the index already has replaces the old record.
    ///
    /// # Errors
    /// If a source cannot be read, or none holds a work. The index is then left as it was.
    pub fn add(&self, sources: impl IntoIterator<Item = Source>) -> Result<Indexed, Error> {
        let files = self.files(sources)?;
        let total_bytes = files.iter().filter_map(Source::length).sum();
        let task = Task::start(&self.observer, "indexing", Some(total_bytes));
        let mut run = Run {
            writer: Writer::open(&self.folder).map_err(bad_index)?,
            indexed: Indexed::default(),
            observer: &self.observer,
        };
        for file in files {
            let name = file.name.clone();
            run.add_file(file, &task.counter())
                .map_err(|cause| Error::NotIndexed {
                    name: name.to_string(),
                    cause: cause.to_string(),
                })?;
        }

        if run.indexed.added == 0 {
            let cause = "no work was found, so the index is left as it was";
            return Err(Error::TooLittleData(cause.to_owned()));
        }
        run.writer.commit().map_err(bad_index)?;
        let total = Catalogue::open(&self.folder).map_err(bad_index)?.works();
        Ok(Indexed {
            total,
            ..run.indexed
        })
    }

    /// The sources, with each folder replaced by its files of works.
    fn files(&self, sources: impl IntoIterator<Item = Source>) -> Result<Vec<Source>, Error> {
        let mut files = Vec::new();
        for source in sources {
            let Some(folder) = source.folder()? else {
                files.push(source);
                continue;
            };
            for file in files_under(folder)? {
                if !self.is_part_of_index(&file) && !is_accompanying(&file) {
                    files.push(Source::file(file));
                }
            }
        }
        Ok(files)
    }

    fn is_part_of_index(&self, file: &Path) -> bool {
        let Ok(index) = self.folder.canonicalize() else {
            return false;
        };
        file.canonicalize()
            .is_ok_and(|file| file.parent() == Some(&index))
    }
}

struct Run<'a> {
    writer: Writer,
    indexed: Indexed,
    observer: &'a Observer,
}

impl Run<'_> {
    fn add_file(&mut self, file: Source, progress: &Counter) -> Result<(), Box<dyn StdError>> {
        let file = file.open(Some(progress))?;
        let name = file.name;
        records::read(file.bytes, |record| {
            match record {
                Ok(work) => {
                    self.writer.add(&work)?;
                    self.indexed.added += 1;
                }
                Err(malformed) => {
                    self.indexed.malformed += 1;
                    if self.indexed.malformed <= MAX_WARNINGS {
                        let warning =
                            format!("{name}, line {}: {}", malformed.line, malformed.cause);
                        self.observer.send(Event::Warning(&warning));
                    }
                }
            }
            Ok(())
        })
    }
}

fn is_accompanying(file: &Path) -> bool {
    let stem = file.file_stem().unwrap_or_default();
    ACCOMPANYING_FILES
        .iter()
        .any(|name| stem.eq_ignore_ascii_case(name))
}

fn bad_index(cause: impl ToString) -> Error {
    Error::BadIndex(cause.to_string())
}
