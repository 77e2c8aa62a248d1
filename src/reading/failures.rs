//! Counts the documents that could not be read, so that the others go on.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::Error;
use crate::observer::{Event, Observer};

#[derive(Clone, Default)]
pub(crate) struct FileFailures {
    failed: Arc<AtomicUsize>,
    files: usize,
}

impl FileFailures {
    pub fn among(files: usize) -> FileFailures {
        FileFailures {
            failed: Arc::default(),
            files,
        }
    }

    pub fn files(&self) -> usize {
        self.files
    }

    pub fn failed(&self) -> usize {
        self.failed.load(Ordering::Relaxed)
    }

    /// Tells the observer of one file's failure. It fails itself only if no file is left.
    pub fn report_and_continue(&self, error: Error, observer: &Observer) -> Result<(), Error> {
        if self.files == 1 {
            return Err(error);
        }
        observer.send(Event::FileFailed(&error.to_string()));
        let failed = self.failed.fetch_add(1, Ordering::Relaxed) + 1;
        if failed == self.files {
            return Err(Error::NoFileRead(self.files));
        }
        Ok(())
    }
}
