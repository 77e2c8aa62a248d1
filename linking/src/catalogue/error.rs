//! Why an index could not be opened or written.

use std::io;
use std::path::{Path, PathBuf};

/// Why an index could not be opened or written.
#[derive(Debug, thiserror::Error)]
#[error("the index {}: {cause}", path.display())]
pub struct CatalogueError {
    path: PathBuf,
    cause: Cause,
}

/// What went wrong, without the index's path.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("there is none in that place; make one with `parsrec index`")]
    Missing,
    #[error("its format {version} is newer than this parsrec reads ({supported}); upgrade parsrec")]
    Newer { version: u32, supported: u32 },
    #[error("it was not made by parsrec")]
    Foreign,
    #[error("the folder holds other files; give a new or empty one")]
    OtherFiles,
    #[error("another program is writing to it")]
    Locked,
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Tantivy(#[from] tantivy::TantivyError),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
}

impl Cause {
    /// The error of the index in `path`.
    pub fn in_index(self, path: &Path) -> CatalogueError {
        CatalogueError {
            path: path.to_owned(),
            cause: self,
        }
    }
}
