use std::ffi::OsString;
use std::path::Path;
#[cfg(feature = "cli")]
use std::sync::Arc;

use parsrec_documents::read::{self, Worker};
use parsrec_documents::{Document, DocumentError, Found};
use parsrec_learn::archive::Archive;

use crate::Error;
use crate::model::{FINDER_SECTION, read_if_model};

/// Finds the references in a PDF, DOCX, HTML, Markdown or text file. It can be shared between threads.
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
    own: Option<parsrec_documents::Finder>,
    pub(crate) worker: Option<Worker>,
    #[cfg(feature = "cli")]
    pub(crate) transformer: Option<Arc<parsrec_documents::transformer::Transformer>>,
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
        let bad = |cause: &dyn std::fmt::Display| Error::BadModel {
            path: path.to_owned(),
            cause: cause.to_string(),
        };
        let bytes = read_if_model(path).map_err(|cause| Error::Unreadable {
            path: path.to_owned(),
            cause,
        })?;
        let stored = Archive::open(bytes)
            .map_err(|cause| bad(&cause))?
            .all(FINDER_SECTION)
            .next();
        let stored = stored
            .ok_or_else(|| bad(&"the model holds no finder; `parsrec train --finder` makes one"))?;
        let own =
            Archive::open(stored).and_then(|archive| parsrec_documents::Finder::open(&archive));
        Ok(Finder {
            own: Some(own.map_err(|cause| bad(&cause))?),
            ..Finder::default()
        })
    }

    /// Has each PDF read by this `parsrec` command, in a process of its own with limits on time and memory.
    ///
    /// Do so for files from strangers. Otherwise a panic of the PDF library is caught, but a loop in it is not.
    #[must_use]
    pub fn isolated(self, parsrec_command: impl Into<OsString>) -> Finder {
        Finder {
            worker: Some(Worker {
                program: parsrec_command.into(),
                arguments: vec!["read-pdf".into()],
            }),
            ..self
        }
    }

    /// The references of a file, in reading order. Its `name` tells its format where its content does not.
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
        let model = self
            .own
            .as_ref()
            .unwrap_or_else(|| parsrec_documents::Finder::shipped());
        #[cfg(feature = "cli")]
        if let Some(transformer) = &self.transformer {
            return transformer.find(model, document);
        }
        Ok(model.find(document))
    }
}
