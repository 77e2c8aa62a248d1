//! Hands a file to the reader of its format.

use super::format::DocumentFormat;
use super::limits::{MAX_LINES, check_size};
use super::worker::Worker;
use super::{docx, flow, html, markdown, pdf, text};
use crate::document::Document;
use crate::error::DocumentError;

/// Reads a file. With a `worker`, a PDF is read in a process of its own, where a crash or a loop
/// costs nothing else.
pub fn read(
    bytes: Vec<u8>,
    name: &str,
    worker: Option<&Worker>,
) -> Result<Document, DocumentError> {
    check_size(bytes.len() as u64)?;

    let document = match DocumentFormat::of(&bytes, name) {
        DocumentFormat::Pdf => match worker {
            Some(worker) => worker.read(&bytes)?,
            None => pdf::read(bytes)?,
        },
        DocumentFormat::Docx => flow::typeset(&docx::paragraphs(&bytes)?),
        DocumentFormat::Html => flow::typeset(&html::paragraphs(&text::decode(&bytes)?)),
        DocumentFormat::Markdown => {
            let page = markdown::to_html(&text::decode(&bytes)?);
            flow::typeset(&html::paragraphs(&page))
        }
        DocumentFormat::Text => text::lay_out(&text::decode(&bytes)?),
    };

    if document.lines.len() > MAX_LINES {
        return Err(DocumentError::PastLimit(format!("{MAX_LINES} lines")));
    }
    Ok(document)
}
