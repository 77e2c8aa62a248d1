//! The paragraphs of a Word file: its body, then its footnotes, then its endnotes.

use std::fmt::Display;
use std::io::{Cursor, Read};

use parsrec_formats::decode::Signature;
use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesEnd, BytesRef, BytesStart, Event};
use zip::ZipArchive;

use super::flow::{Paragraph, Role};
use super::limits::{MAX_FILE_BYTES, check_text_size, past_megabytes};
use crate::error::DocumentError;

const BODY_PART: &str = "word/document.xml";
/// The files in the archive that hold text, and the role of their paragraphs.
const PARTS: [(&str, Role); 3] = [
    (BODY_PART, Role::Body),
    ("word/footnotes.xml", Role::Note),
    ("word/endnotes.xml", Role::Note),
];
/// How the names of heading styles start. Word writes them in the user's language, without the
/// letters beyond ASCII.
const HEADING_STYLES: [&str; 7] = [
    "heading",
    "title",
    "berschrift",
    "titre",
    "ttulo",
    "titolo",
    "kop",
];

/// Whether the bytes are a Word file, and not a workbook or another archive.
pub fn is_docx(bytes: &[u8]) -> bool {
    open(bytes).is_ok()
}

/// The paragraphs that are not blank, in order.
pub fn paragraphs(bytes: &[u8]) -> Result<Vec<Paragraph>, DocumentError> {
    let mut archive = open(bytes)?;
    let mut paragraphs = Vec::new();
    for (name, role) in PARTS {
        let Some(index) = archive.index_for_name(name) else {
            continue;
        };
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        if size > MAX_FILE_BYTES as u64 {
            return Err(past_megabytes(MAX_FILE_BYTES, "for an unpacked part"));
        }

        // A part that is longer than it says then fails as XML.
        let mut xml = String::new();
        part.take(size).read_to_string(&mut xml).map_err(damaged)?;
        paragraphs.extend(PartReader::new(role).read(&xml)?);
    }

    let lengths = paragraphs.iter().map(|paragraph| paragraph.text.len());
    check_text_size(lengths.sum())?;
    Ok(paragraphs)
}

fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>, DocumentError> {
    if Signature::of(bytes) == Some(Signature::OldOffice) {
        return Err(DocumentError::Unsupported(
            "it is an old or encrypted Word file; save it as DOCX with no password".into(),
        ));
    }
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name(BODY_PART).is_none() {
        return Err(DocumentError::Unsupported(
            "it is an archive, but no Word file; save it as DOCX or PDF".into(),
        ));
    }
    Ok(archive)
}

fn damaged(cause: impl Display) -> DocumentError {
    DocumentError::Damaged(format!("it is no whole Word file ({cause})"))
}

/// Gathers the paragraphs of one XML file of the archive.
struct PartReader {
    /// The role of paragraphs that are not headings.
    role: Role,
    paragraphs: Vec<Paragraph>,
    current: Paragraph,
    is_in_text: bool,
    note_count: usize,
    open_elements: usize,
}

impl PartReader {
    fn new(role: Role) -> PartReader {
        PartReader {
            role,
            paragraphs: Vec::new(),
            current: Paragraph {
                text: String::new(),
                role,
            },
            is_in_text: false,
            note_count: 0,
            open_elements: 0,
        }
    }

    fn read(mut self, xml: &str) -> Result<Vec<Paragraph>, DocumentError> {
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(element) if is_skipped(&element) => {
                    reader.read_to_end(element.name()).map_err(damaged)?;
                }
                Event::Start(element) => self.start(&element),
                Event::End(element) => self.end(&element),
                Event::Text(text) if self.is_in_text => {
                    let text = text.decode().map_err(damaged)?;
                    self.current.text.push_str(&text.replace(['\r', '\n'], " "));
                }
                Event::GeneralRef(entity) if self.is_in_text => self.push_entity(&entity)?,
                Event::Eof if self.open_elements > 0 => {
                    return Err(damaged("its text is cut short"));
                }
                Event::Eof => return Ok(self.paragraphs),
                _ => {}
            }
        }
    }

    fn start(&mut self, element: &BytesStart<'_>) {
        self.open_elements += 1;
        match element.local_name().as_ref() {
            b"t" => self.is_in_text = true,
            b"tab" => self.current.text.push(' '),
            b"br" | b"cr" => self.current.text.push('\n'),
            b"noBreakHyphen" => self.current.text.push('-'),
            b"outlineLvl" if self.role == Role::Body => self.current.role = Role::Heading,
            b"pStyle" if is_heading_style(element) => self.current.role = Role::Heading,
            b"footnote" | b"endnote" if is_ordinary_note(element) => {
                self.note_count += 1;
                self.current.text = format!("{} ", self.note_count);
            }
            _ => {}
        }
    }

    fn end(&mut self, element: &BytesEnd<'_>) {
        self.is_in_text = false;
        self.open_elements = self.open_elements.saturating_sub(1);
        if element.local_name().as_ref() != b"p" {
            return;
        }
        if !self.current.text.trim().is_empty() {
            self.paragraphs.push(std::mem::take(&mut self.current));
        }
        self.current.role = self.role;
    }

    /// Only the five entities of XML itself are known, so none is ever loaded or expanded.
    fn push_entity(&mut self, entity: &BytesRef<'_>) -> Result<(), DocumentError> {
        if let Some(character) = entity.resolve_char_ref().map_err(damaged)? {
            self.current.text.push(character);
        } else if let Some(text) = resolve_xml_entity(&entity.decode().map_err(damaged)?) {
            self.current.text.push_str(text);
        }
        Ok(())
    }
}

/// A text box is written a second time as a `Fallback`, text that was moved under tracked changes
/// stays behind in `moveFrom`, and `tabs` only sets tab stops.
fn is_skipped(element: &BytesStart<'_>) -> bool {
    matches!(
        element.local_name().as_ref(),
        b"Fallback" | b"moveFrom" | b"tabs"
    )
}

fn is_heading_style(element: &BytesStart<'_>) -> bool {
    let Some(style) = attribute(element, "val") else {
        return false;
    };
    HEADING_STYLES.iter().any(|start| style.starts_with(start))
}

/// Word also stores the rule above the notes as a note.
fn is_ordinary_note(element: &BytesStart<'_>) -> bool {
    attribute(element, "type").is_none_or(|kind| kind == "normal")
}

/// The value of an attribute in any namespace, in lower case.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name.as_bytes())?;
    Some(String::from_utf8_lossy(&found.value).to_lowercase())
}
