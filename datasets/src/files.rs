//! Reads text and JSON Lines files, with errors that name the file.

use std::fmt::Display;
use std::path::Path;

use parsrec_formats::decode;

use crate::error::DatasetError;

/// A whole file, in any usual encoding.
pub fn read_text(path: &Path) -> Result<String, DatasetError> {
    decode::read_text(path).map_err(|cause| DatasetError::Unreadable {
        path: path.to_owned(),
        cause,
    })
}

/// Applies `parse` to each line of `content` that is not blank. `path` is only named in errors.
pub(crate) fn parse_lines<Item, Cause: Display>(
    path: &Path,
    content: &str,
    parse: impl Fn(&str) -> Result<Item, Cause>,
) -> Result<Vec<Item>, DatasetError> {
    let mut items = Vec::new();
    for (index, line) in content.lines().enumerate() {
        if line.trim().is_empty() {
            continue;
        }
        let item = parse(line).map_err(|cause| DatasetError::Malformed {
            path: path.to_owned(),
            line: index + 1,
            cause: cause.to_string(),
        })?;
        items.push(item);
    }
    Ok(items)
}
