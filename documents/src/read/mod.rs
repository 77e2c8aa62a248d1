//! From the bytes of a file to its lines. No reader opens another file or follows a link.

mod docx;
pub mod flow;
mod html;
mod markdown;
mod pdf;
pub mod text;
mod worker;

pub use self::worker::{Worker, serve_as_worker};
use crate::{Document, DocumentError};

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 200 << 20;
/// The most text in a file, once it is unpacked.
const MAX_TEXT_BYTES: usize = 50 << 20;
const MAX_LINES: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentFormat {
    Pdf,
    Docx,
    Html,
    Markdown,
    Text,
}

/// The extensions of the files that are read in a folder.
pub const EXTENSIONS: [&str; 8] = [
    "pdf", "docx", "html", "htm", "xhtml", "md", "markdown", "txt",
];

impl DocumentFormat {
    /// By the first bytes, or failing that by the name.
    pub fn of(start: &[u8], name: &str) -> DocumentFormat {
        let start = &start[..start.len().min(1024)];
        let opening = String::from_utf8_lossy(start)
            .replace(['\0', '\u{feff}', '\u{fffd}'], "")
            .to_lowercase();
        let extension = name
            .rsplit_once('.')
            .map(|(_, extension)| extension.to_lowercase());
        let is_page = opening.trim_start().starts_with('<')
            && ["<!doctype html", "<html", "<body"]
                .iter()
                .any(|tag| opening.contains(tag));
        match extension.as_deref() {
            _ if opening.trim_start().starts_with("%pdf-") => DocumentFormat::Pdf,
            Some("pdf") => DocumentFormat::Pdf,
            _ if start.starts_with(b"PK\x03\x04") => DocumentFormat::Docx,
            Some("docx") => DocumentFormat::Docx,
            _ if is_page => DocumentFormat::Html,
            Some("html" | "htm" | "xhtml") => DocumentFormat::Html,
            Some("md" | "markdown") => DocumentFormat::Markdown,
            _ => DocumentFormat::Text,
        }
    }
}

/// Whether the bytes are a Word file, and not a workbook or another archive.
pub fn is_docx(bytes: &[u8]) -> bool {
    docx::open(bytes).is_ok()
}

fn past_megabytes(limit: usize, of: &str) -> DocumentError {
    DocumentError::PastLimit(format!("{} MB {of}", limit >> 20))
}

/// Fails for a file of this length if it is too large to read.
pub fn check_size(length: u64) -> Result<(), DocumentError> {
    if length > MAX_FILE_BYTES as u64 {
        Err(past_megabytes(MAX_FILE_BYTES, "for a file"))
    } else {
        Ok(())
    }
}

/// Reads a file. With a `worker`, a PDF is read in a process of its own, where a crash or a loop costs nothing else.
pub fn read(
    bytes: Vec<u8>,
    name: &str,
    worker: Option<&Worker>,
) -> Result<Document, DocumentError> {
    check_size(bytes.len() as u64)?;
    let document = match (DocumentFormat::of(&bytes, name), worker) {
        (DocumentFormat::Pdf, Some(worker)) => worker.read(&bytes)?,
        (DocumentFormat::Pdf, None) => pdf::read(bytes)?,
        (DocumentFormat::Docx, _) => flow::typeset(&docx::paragraphs(&bytes)?),
        (DocumentFormat::Html, _) => flow::typeset(&html::paragraphs(&text::decode(&bytes)?)),
        (DocumentFormat::Markdown, _) => flow::typeset(&html::paragraphs(&markdown::to_html(
            &text::decode(&bytes)?,
        ))),
        (DocumentFormat::Text, _) => text::lay_out(&text::decode(&bytes)?),
    };
    if document.lines.len() > MAX_LINES {
        return Err(DocumentError::PastLimit(format!("{MAX_LINES} lines")));
    }
    Ok(document)
}
