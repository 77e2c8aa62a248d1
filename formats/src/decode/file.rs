//! Reads a whole text file.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::error::ReadError;
use super::lines::Lines;
use super::source::Source;

const MAX_LINE_BYTES: usize = 1 << 30;

/// A whole text file in any usual encoding, gzipped or not, with each line ended by LF.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    let source = Source::open(Box::new(File::open(path)?))?;
    if source.is_zip() {
        return Err(ReadError::Unsuitable(
            "it is a zip archive, not text; unpack it first".into(),
        ));
    }
    let stream = source.into_text(None)?;

    let mut text = String::new();
    for line in Lines::new(stream, None, MAX_LINE_BYTES, Arc::new(drop)) {
        text.push_str(&line?.text);
        text.push('\n');
    }
    Ok(text)
}
