//! Labelled references: importers for public corpora, the label format, and splits.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod generate;
pub mod import;
pub mod records;
mod scheme;
pub mod split;

use std::io;
use std::path::{Path, PathBuf};

use parsrec_formats::lists::ReadError;

/// Why labelled references or records could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DatasetError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: ReadError },
    #[error("{}, line {line}: {cause}", path.display())]
    Malformed {
        path: PathBuf,
        line: usize,
        cause: String,
    },
    #[error("{}: {cause}", path.display())]
    Unusable { path: PathBuf, cause: String },
    #[error("no record has both a title and a year, so there is nothing to generate from")]
    NothingToGenerate,
}

/// `path` itself if it is a file, else the files below it that are not hidden, in order of name.
pub fn files_under(path: &Path) -> Result<Vec<PathBuf>, DatasetError> {
    let unreadable = |cause: io::Error| DatasetError::Unreadable {
        path: path.to_owned(),
        cause: cause.into(),
    };
    if !path.metadata().map_err(unreadable)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut entries = path
        .read_dir()
        .and_then(Iterator::collect::<io::Result<Vec<_>>>)
        .map_err(unreadable)?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries
        .iter()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
    {
        // A link to a folder could lead round in a circle.
        if !(entry.path().is_symlink() && entry.path().is_dir()) {
            files.extend(files_under(&entry.path())?);
        }
    }
    Ok(files)
}

/// A whole file, in any usual encoding.
pub fn read_text(path: &Path) -> Result<String, DatasetError> {
    parsrec_formats::lists::read_text(path).map_err(|cause| DatasetError::Unreadable {
        path: path.to_owned(),
        cause,
    })
}

/// What `read` makes of each line of a JSON Lines file. Its error is given the file and the line.
fn read_lines<Item>(
    path: &Path,
    content: &str,
    read: impl Fn(&str) -> Result<Item, String>,
) -> Result<Vec<Item>, DatasetError> {
    let lines = (1..)
        .zip(content.lines())
        .filter(|(_, line)| !line.trim().is_empty());
    lines
        .map(|(line, json)| {
            read(json).map_err(|cause| DatasetError::Malformed {
                path: path.to_owned(),
                line,
                cause,
            })
        })
        .collect()
}
