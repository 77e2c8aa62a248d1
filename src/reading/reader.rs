//! Reads any input into references.

use std::path::{Path, PathBuf};

use parsrec_formats::decode::Encoding;
use parsrec_formats::lists::{ListOptions, Split};

use super::bibliography::Bibliography;
use super::documents::{self, Examined, Searcher};
use super::entries::{Entries, EntryStream, Supply};
use super::failures::FileFailures;
use super::lists::read_list;
use super::parallel::map_ahead;
use crate::error::Error;
use crate::finder::Finder;
use crate::observer::Observer;
use crate::source::Source;
use crate::task::{Counter, Task};

/// Reads the references of lists (text, CSV, TSV, xlsx, JSON Lines or `\bibitem`, gzipped or not)
/// and of documents (PDF, DOCX, HTML or Markdown). The content decides how.
///
/// ```
/// use parsrec::{Reader, Source};
///
/// let pasted = "1. Orr K. Deep moats and the villages that dug\n\
///               them. J Earthw. 1999;4:31-49.\n\
///               2. Ito M. High walls. Leeds: Fell Press; 2003.\n";
/// let entries = Reader::new().read([Source::text(pasted)])?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(entries.len(), 2);
/// assert_eq!(entries[1].line(), 3);
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Reader {
    options: ListOptions,
    threads: usize,
    observer: Observer,
    finder: Finder,
    takes_all_for_documents: bool,
}

/// One file to read.
struct Planned {
    source: Source,
    /// Whether it is to be searched as a document, whatever its content.
    is_document: bool,
}

impl Reader {
    /// A reader that detects the encoding, the layout and the column.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// The text's encoding, in place of the detected one.
    pub fn encoding(mut self, encoding: Encoding) -> Reader {
        self.options.encoding = Some(encoding);
        self
    }

    /// How text is cut into references.
    pub fn split(mut self, split: Split) -> Reader {
        self.options.split = split;
        self
    }

    /// The column or JSON key that holds the references: a name, or a number from 1.
    pub fn column(mut self, column: impl Into<String>) -> Reader {
        self.options.column = Some(column.into());
        self
    }

    /// The finder for documents, in place of [`Finder::new`].
    pub fn finder(mut self, finder: Finder) -> Reader {
        self.finder = finder;
        self
    }

    /// Whether to take every source for a document and search it, even if it is plain text.
    pub fn as_documents(mut self, as_documents: bool) -> Reader {
        self.takes_all_for_documents = as_documents;
        self
    }

    /// About how many files are read at a time. The default, 0, is one for each core.
    pub fn threads(mut self, threads: usize) -> Reader {
        self.threads = threads;
        self
    }

    /// Who is told of what was guessed or passed over, of failed files, and of progress.
    pub fn observer(mut self, observer: Observer) -> Reader {
        self.observer = observer;
        self
    }

    /// Streams the references of each source in turn, in flat memory.
    ///
    /// A list that cannot be read gives an error among the entries. A document that cannot be read
    /// does so only if no other source is left: else the observer is told, and the rest go on.
    ///
    /// # Errors
    /// If a path does not exist, or a folder holds no document.
    pub fn read(&self, sources: impl IntoIterator<Item = Source>) -> Result<Entries, Error> {
        let files = self.plan(sources)?;
        let total_bytes: Option<u64> = files.iter().map(|file| file.source.length()).sum();
        let may_pause = total_bytes.is_none();
        let task = Task::start(&self.observer, "parsing", total_bytes);
        let failures = FileFailures::among(files.len());
        let has_documents = files.iter().any(Planned::looks_like_document);

        let opener = Opener {
            reader: self.clone(),
            failures: failures.clone(),
            progress: task.counter(),
        };
        let lists = map_ahead(files, self.threads, move |file| {
            let opened = opener.open(file);
            opened.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))))
        });
        Ok(Entries {
            supply: Supply::streamed(lists.flatten(), may_pause),
            has_documents,
            failures,
            task: Some(task),
        })
    }

    /// Searches each source as a document, several at a time, and gives `take` each result in
    /// order. Returns the number of documents that could not be read; the observer is told why.
    ///
    /// ```
    /// use parsrec::{Error, Reader, Source};
    ///
    /// Reader::new().find([Source::file("examples/paper.pdf")], |bibliography| {
    ///     assert_eq!(bibliography.references().len(), 8);
    ///     Ok::<(), Error>(())
    /// })?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If no document can be read, or `take` fails.
    pub fn find<Failure: From<Error>>(
        &self,
        sources: impl IntoIterator<Item = Source>,
        mut take: impl FnMut(Bibliography) -> Result<(), Failure>,
    ) -> Result<usize, Failure> {
        let mut documents = Vec::new();
        for source in sources {
            match source.path().filter(|path| path.is_dir()) {
                Some(folder) => documents.extend(self.sources_in(folder)?),
                None => documents.push(source),
            }
        }
        let failures = FileFailures::among(documents.len());
        let task = Task::with_steps(&self.observer, "finding", documents.len());

        let reader = self.clone();
        let search = move |source: Source| reader.searcher().search(source.open(None)?);
        for result in map_ahead(documents, self.threads, search) {
            match result {
                Ok(bibliography) => take(bibliography)?,
                Err(error) => failures.report_and_continue(error, &self.observer)?,
            }
            task.advance(1);
        }
        Ok(failures.failed())
    }

    /// The files below a folder that are read when the folder is a source, in order of name.
    ///
    /// # Errors
    /// If the folder cannot be listed, or holds no document.
    pub fn documents_in(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        documents::in_folder(folder.as_ref(), &self.observer)
    }

    fn sources_in(&self, folder: &Path) -> Result<Vec<Source>, Error> {
        let files = self.documents_in(folder)?;
        Ok(files.into_iter().map(Source::file).collect())
    }

    /// The sources, with each folder replaced by its documents.
    fn plan(&self, sources: impl IntoIterator<Item = Source>) -> Result<Vec<Planned>, Error> {
        let mut files = Vec::new();
        for source in sources {
            let Some(folder) = source.folder()? else {
                files.push(Planned {
                    source,
                    is_document: self.takes_all_for_documents,
                });
                continue;
            };
            for source in self.sources_in(folder)? {
                files.push(Planned {
                    source,
                    is_document: true,
                });
            }
        }
        Ok(files)
    }

    fn searcher(&self) -> Searcher<'_> {
        Searcher {
            finder: &self.finder,
            observer: &self.observer,
        }
    }
}

impl Planned {
    fn looks_like_document(&self) -> bool {
        self.is_document || documents::is_named_as_document(&self.source.name)
    }
}

/// Opens the files of one reading, on any thread.
struct Opener {
    reader: Reader,
    failures: FileFailures,
    progress: Counter,
}

impl Opener {
    fn open(&self, file: Planned) -> Result<EntryStream, Error> {
        let Reader {
            options, observer, ..
        } = &self.reader;
        let searcher = self.reader.searcher();
        let source = file.source.open(Some(&self.progress));
        let examined = if file.is_document {
            Examined::Document(source.and_then(|source| searcher.search(source)))
        } else {
            let prefers_list = options.split == Split::Lines || options.column.is_some();
            searcher.examine(source?, prefers_list)?
        };

        match examined {
            Examined::List(source) => read_list(source, options, observer),
            Examined::Document(Ok(bibliography)) => {
                Ok(Box::new(bibliography.entries().into_iter().map(Ok)))
            }
            Examined::Document(Err(error)) => {
                self.failures.report_and_continue(error, observer)?;
                Ok(Box::new(std::iter::empty()))
            }
        }
    }
}
