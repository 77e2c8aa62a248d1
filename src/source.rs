//! Where input comes from.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Error;
use crate::task::Counter;

type ByteStream = Box<dyn Read + Send>;

/// A file, a folder, bytes or a stream, with a name. The name labels results and messages, and its
/// extension tells the format where the content does not.
pub struct Source {
    pub(crate) name: Arc<str>,
    content: Content,
}

enum Content {
    Path(PathBuf),
    Bytes(Vec<u8>),
    /// With its length in bytes, if it is a file that was opened elsewhere.
    Stream(ByteStream, Option<u64>),
}

/// A source that is ready to be read.
pub(crate) struct OpenSource {
    pub name: Arc<str>,
    pub bytes: ByteStream,
    /// `None` for a pipe or a terminal, which may pause.
    pub length: Option<u64>,
}

impl Source {
    /// A file, or the files below a folder.
    pub fn file(path: impl Into<PathBuf>) -> Source {
        let path = path.into();
        Source {
            name: path.display().to_string().into(),
            content: Content::Path(path),
        }
    }

    /// Text, such as a pasted list. Its name is "text".
    pub fn text(text: impl Into<String>) -> Source {
        Source::bytes("text", text.into())
    }

    /// The content of a file.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Source {
        Source {
            name: name.into(),
            content: Content::Bytes(bytes.into()),
        }
    }

    /// A stream such as a pipe. When it pauses, the references that have come are answered.
    pub fn stream(name: &str, stream: impl Read + Send + 'static) -> Source {
        Source {
            name: name.into(),
            content: Content::Stream(Box::new(stream), None),
        }
    }

    /// Standard input. If a file is redirected to it, it never pauses, and reads as that file would.
    pub(crate) fn standard_input(name: &str) -> Source {
        let length = Source::file("/dev/stdin").length();
        Source {
            name: name.into(),
            content: Content::Stream(Box::new(std::io::stdin()), length),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.content {
            Content::Path(path) => Some(path),
            Content::Bytes(_) | Content::Stream(..) => None,
        }
    }

    /// The path, if it is that of a folder. Fails if nothing has that path.
    pub(crate) fn folder(&self) -> Result<Option<&Path>, Error> {
        let Some(path) = self.path() else {
            return Ok(None);
        };
        let metadata = path
            .metadata()
            .map_err(|cause| Error::unreadable(path, cause))?;
        Ok(metadata.is_dir().then_some(path))
    }

    /// The length in bytes, unless it is a stream, a pipe or a device.
    pub(crate) fn length(&self) -> Option<u64> {
        match &self.content {
            Content::Path(path) => {
                let metadata = path.metadata().ok()?;
                metadata.is_file().then_some(metadata.len())
            }
            Content::Bytes(bytes) => Some(bytes.len() as u64),
            Content::Stream(_, length) => *length,
        }
    }

    /// Opens it. Each byte that is read then advances `progress`.
    pub(crate) fn open(self, progress: Option<&Counter>) -> Result<OpenSource, Error> {
        let length = self.length();
        let mut bytes: ByteStream = match self.content {
            Content::Path(path) => {
                Box::new(File::open(&path).map_err(|cause| Error::unreadable(&path, cause))?)
            }
            Content::Bytes(bytes) => Box::new(Cursor::new(bytes)),
            Content::Stream(stream, _) => stream,
        };
        if let Some(progress) = progress {
            bytes = Box::new(progress.count_bytes(bytes));
        }
        Ok(OpenSource {
            name: self.name,
            bytes,
            length,
        })
    }
}

pub(crate) fn bad_input(name: &str, cause: impl ToString) -> Error {
    Error::BadInput {
        name: name.to_owned(),
        cause: cause.to_string(),
    }
}

/// The files below a folder that are not hidden, in order of name.
pub(crate) fn files_under(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    parsrec_formats::folder::files_under(folder).map_err(|error| Error::Unreadable {
        path: error.path,
        cause: error.cause,
    })
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Source").field(&self.name).finish()
    }
}
