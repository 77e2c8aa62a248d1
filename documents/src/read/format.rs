//! Tells the format of a document.

use parsrec_formats::decode::Signature;

/// How much of a file is looked at.
const SAMPLE_BYTES: usize = 1024;

/// The extensions of the files that are read in a folder.
pub const EXTENSIONS: [&str; 8] = [
    "pdf", "docx", "html", "htm", "xhtml", "md", "markdown", "txt",
];

/// A format that documents are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentFormat {
    /// A PDF with text in it.
    Pdf,
    /// A Word file.
    Docx,
    /// HTML or XHTML.
    Html,
    /// Markdown.
    Markdown,
    /// Plain text, and anything that is not recognised.
    Text,
}

impl DocumentFormat {
    /// The format that the first bytes of a file, or its name, point to.
    pub fn of(start: &[u8], name: &str) -> DocumentFormat {
        let start = &start[..start.len().min(SAMPLE_BYTES)];
        // Dropping these makes ASCII readable in UTF-16 too.
        let opening = String::from_utf8_lossy(start)
            .replace(['\0', '\u{feff}', '\u{fffd}'], "")
            .to_lowercase();
        let opening = opening.trim_start();
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let extension = extension.to_lowercase();

        if opening.starts_with("%pdf-") || extension == "pdf" {
            DocumentFormat::Pdf
        } else if Signature::of(start) == Some(Signature::Zip) || extension == "docx" {
            DocumentFormat::Docx
        } else if is_web_page(opening) || matches!(extension.as_str(), "html" | "htm" | "xhtml") {
            DocumentFormat::Html
        } else if matches!(extension.as_str(), "md" | "markdown") {
            DocumentFormat::Markdown
        } else {
            DocumentFormat::Text
        }
    }
}

fn is_web_page(opening: &str) -> bool {
    let tags = ["<!doctype html", "<html", "<body"];
    opening.starts_with('<') && tags.iter().any(|tag| opening.contains(tag))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_and_name_both_tell_the_format() {
        let cases = [
            ("%PDF-1.7", "paper.txt", DocumentFormat::Pdf),
            ("PK\x03\x04", "paper", DocumentFormat::Docx),
            ("\u{feff} <!DOCTYPE html>", "paper.md", DocumentFormat::Html),
            ("# Moats", "paper.MD", DocumentFormat::Markdown),
            ("Moats and <html>", "pdf", DocumentFormat::Text),
        ];
        for (start, name, format) in cases {
            assert_eq!(
                DocumentFormat::of(start.as_bytes(), name),
                format,
                "{start}"
            );
        }
    }
}
