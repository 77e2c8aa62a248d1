//! Paths as arguments, where `-` is a standard stream.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use parsrec_formats::write::AtomicFile;

use crate::Source;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name that results and messages give an input.
pub fn name_of(path: &Path) -> String {
    if is_standard_stream(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn source(path: &Path) -> Source {
    if is_standard_stream(path) {
        Source::standard_input(&name_of(path))
    } else {
        Source::file(path)
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Writes a file whole or not at all.
pub fn save(path: &Path, text: &str) -> Result<()> {
    AtomicFile::save(path, text.as_bytes()).with_context(|| cannot_write(path))
}

/// Writes to standard output. Unlike `print!`, it does not panic if that is closed.
pub fn print(text: &str) -> Result<()> {
    Ok(io::stdout().write_all(text.as_bytes())?)
}
