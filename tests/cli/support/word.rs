//! Writes small Word files.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

/// A Word file with the given paragraphs and footnotes.
pub fn docx(paragraphs: &[&str], footnotes: &[&str]) -> Vec<u8> {
    let body: String = paragraphs.iter().copied().map(word_paragraph).collect();
    let notes: String = footnotes
        .iter()
        .map(|text| format!("<w:footnote>{}</w:footnote>", word_paragraph(text)))
        .collect();

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("document", body), ("footnotes", notes)] {
        archive
            .start_file(format!("word/{name}.xml"), SimpleFileOptions::default())
            .unwrap();
        write!(archive, "<w:{name}>{content}</w:{name}>").unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn word_paragraph(text: &str) -> String {
    let escaped = text.replace('&', "&amp;");
    format!("<w:p><w:r><w:t>{escaped}</w:t></w:r></w:p>")
}
