//! Finds the references in a document.

use std::ffi::OsString;
use std::path::Path;
#[cfg(feature = "transformer")]
use std::sync::Arc;
use std::sync::LazyLock;

use parsrec_documents::read::{self, Worker};
#[cfg(feature = "transformer")]
use parsrec_documents::transformer::{Reading, Transformer};
use parsrec_documents::{Document, DocumentError, Found, RoleLexicon};
use parsrec_learn::archive::{Archive, ModelError};
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::shipped;
use parsrec_reference::tokens::Token;

use crate::error::Error;
use crate::model::{FINDER_SECTION, open_archive};

/// The hidden command that reads one PDF from standard input.
pub(crate) const WORKER_COMMAND: &str = "read-pdf";

static EMBEDDED: LazyLock<parsrec_documents::Finder> =
    LazyLock::new(parsrec_documents::Finder::embedded::<ParserLexicon>);

/// Finds the references in a PDF, DOCX, HTML, Markdown or text file. It can be shared between
/// threads.
///
/// ```
/// let paper = "# Moats\n\nThey were dug early, and kept wet.\n\n## References\n\n\
///     Ito, M. (2003). High walls. Leeds: Fell Press.\n\n\
///     Orr, K. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.\n";
/// let found = parsrec::Finder::new().find(paper.into(), "paper.md")?;
/// assert_eq!(parsrec::parse(found[1].work()).title(), Some("Deep moats"));
/// # Ok::<(), parsrec::DocumentError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Finder {
    /// `None` for the embedded one, which is opened at its first use.
    pub(crate) trained: Option<parsrec_documents::Finder>,
    worker: Option<Worker>,
    #[cfg(feature = "transformer")]
    transformer: Option<Arc<Transformer>>,
}

/// What a transformer reads at a time when it judges a document's lines.
#[cfg(feature = "transformer")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TransformerInput {
    /// One line.
    Line,
    /// A line between its two neighbours.
    Context,
    /// Overlapping windows of lines, which vote.
    Windows,
}

impl Finder {
    /// The embedded finder.
    pub fn new() -> Finder {
        Finder::default()
    }

    /// A finder that `parsrec train --finder` wrote.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, holds no finder, or has a newer format.
    pub fn load(path: impl AsRef<Path>) -> Result<Finder, Error> {
        let path = path.as_ref();
        let Some(stored) = open_archive(path)?.find(FINDER_SECTION) else {
            let cause = "the model holds no finder; `parsrec train --finder` makes one";
            return Err(Error::bad_model(path, cause));
        };
        let damaged = |cause| Error::bad_model(path, cause);
        let archive = Archive::open(stored).map_err(damaged)?;
        let trained = parsrec_documents::Finder::from_archive::<ParserLexicon>(&archive);
        Ok(Finder {
            trained: Some(trained.map_err(damaged)?),
            ..Finder::default()
        })
    }

    /// Has each PDF read by this `parsrec` command, in a process of its own with limits on time
    /// and memory.
    ///
    /// Do so for files from strangers. Otherwise a panic of the PDF library is caught, but a loop
    /// in it is not.
    #[must_use]
    pub fn isolated(self, parsrec_command: impl Into<OsString>) -> Finder {
        self.isolated_by(parsrec_command, &[])
    }

    /// As [`Finder::isolated`], where it takes a program and some arguments to start the command.
    #[must_use]
    pub fn isolated_by(mut self, program: impl Into<OsString>, arguments: &[OsString]) -> Finder {
        let mut arguments = arguments.to_vec();
        arguments.push(WORKER_COMMAND.into());
        self.worker = Some(Worker {
            program: program.into(),
            arguments,
        });
        self
    }

    /// Has a pretrained transformer judge each line's wording. It is less accurate than the
    /// default, and far slower. Without an `encoder` folder, its first use downloads 480 MB.
    ///
    /// # Errors
    /// If the encoder cannot be downloaded or read.
    #[cfg(feature = "transformer")]
    pub fn with_transformer(
        mut self,
        input: TransformerInput,
        encoder: Option<&Path>,
    ) -> Result<Finder, Error> {
        let reading = match input {
            TransformerInput::Line => Reading::Line,
            TransformerInput::Context => Reading::Context,
            TransformerInput::Windows => Reading::Windows,
        };
        let folder = encoder.map(Path::to_string_lossy);
        let transformer = Transformer::load(reading, folder.as_deref());
        let transformer = transformer.map_err(|cause| Error::Encoder(cause.to_string()))?;
        self.transformer = Some(Arc::new(transformer));
        Ok(self)
    }

    /// The references of a file, in reading order. Its `name` tells its format where its content
    /// does not.
    ///
    /// # Errors
    /// If the file is a scan, encrypted, damaged, of another format, or past a limit.
    pub fn find(&self, bytes: Vec<u8>, name: &str) -> Result<Vec<Found>, DocumentError> {
        self.find_in(&self.read(bytes, name)?)
    }

    pub(crate) fn read(&self, bytes: Vec<u8>, name: &str) -> Result<Document, DocumentError> {
        read::read(bytes, name, self.worker.as_ref())
    }

    pub(crate) fn find_in(&self, document: &Document) -> Result<Vec<Found>, DocumentError> {
        #[cfg(feature = "transformer")]
        if let Some(transformer) = &self.transformer {
            return transformer.find(self.model(), document);
        }
        Ok(self.model().find(document))
    }

    pub(crate) fn model(&self) -> &parsrec_documents::Finder {
        self.trained.as_ref().unwrap_or_else(|| &EMBEDDED)
    }
}

/// The parsers' lexicon, as a finder reads it.
#[derive(Debug)]
pub(crate) struct ParserLexicon(Lexicon);

impl ParserLexicon {
    pub fn shipped() -> ParserLexicon {
        ParserLexicon(shipped::lexicon())
    }
}

impl RoleLexicon for ParserLexicon {
    fn typical_roles(&self, tokens: &[Token]) -> Vec<u64> {
        self.0.typical_roles(tokens).collect()
    }

    fn to_archive(&self) -> Archive {
        self.0.to_archive()
    }

    fn open(archive: &Archive) -> Result<ParserLexicon, ModelError> {
        Lexicon::open(archive).map(ParserLexicon)
    }
}
