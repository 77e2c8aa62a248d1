//! Names the document that each reference comes from. Splits keep a document whole.

use std::path::Path;

use parsrec_reference::labels::Example;

/// A file with more references than this is a collection, not the list of one paper.
const MAX_REFERENCES_IN_PAPER: usize = 400;
/// A collection is cut into documents of this many references, so that it can be split.
const REFERENCES_PER_DOCUMENT: usize = 40;

/// Gives each example that names no document one from its file.
pub fn name_documents(path: &Path, examples: &mut [Example]) {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_collection = examples.len() > MAX_REFERENCES_IN_PAPER;
    for (index, example) in examples.iter_mut().enumerate() {
        if !example.document.is_empty() {
            continue;
        }
        example.document = if is_collection {
            format!("{file_name}#{}", index / REFERENCES_PER_DOCUMENT)
        } else {
            file_name.to_string()
        };
    }
}
