//! The paragraphs of a Word file: its body, then its footnotes, then its endnotes.

use std::io::{Cursor, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::flow::{Paragraph, Role};
use super::{MAX_FILE_BYTES, MAX_TEXT_BYTES, past_megabytes};
use crate::DocumentError;

const BODY: &str = "word/document.xml";

fn damaged(cause: impl std::fmt::Display) -> DocumentError {
    DocumentError::Damaged(format!("it is no whole Word file ({cause})"))
}

pub fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>, DocumentError> {
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return Err(DocumentError::Unsupported(
            "it is an old or encrypted Word file; save it as DOCX with no password".into(),
        ));
    }
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    match archive.index_for_name(BODY) {
        Some(_) => Ok(archive),
        None => Err(DocumentError::Unsupported(
            "it is an archive, but no Word file; save it as DOCX or PDF".into(),
        )),
    }
}

pub fn paragraphs(bytes: &[u8]) -> Result<Vec<Paragraph>, DocumentError> {
    let (mut archive, mut paragraphs) = (open(bytes)?, Vec::new());
    for (name, role) in [
        (BODY, Role::Body),
        ("word/footnotes.xml", Role::Note),
        ("word/endnotes.xml", Role::Note),
    ] {
        let Some(index) = archive.index_for_name(name) else {
            continue;
        };
        let (part, mut xml) = (archive.by_index(index).map_err(damaged)?, String::new());
        let size = part.size();
        if size > MAX_FILE_BYTES as u64 {
            return Err(past_megabytes(MAX_FILE_BYTES, "for an unpacked part"));
        }
        // A part that is longer than it says then fails as XML.
        part.take(size).read_to_string(&mut xml).map_err(damaged)?;
        read_part(&xml, role, &mut paragraphs).map_err(damaged)?;
    }
    if paragraphs
        .iter()
        .map(|paragraph| paragraph.text.len())
        .sum::<usize>()
        > MAX_TEXT_BYTES
    {
        return Err(past_megabytes(MAX_TEXT_BYTES, "of text"));
    }
    Ok(paragraphs)
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name.as_bytes())?;
    Some(String::from_utf8_lossy(&found.value).to_lowercase())
}

fn read_part(
    xml: &str,
    role: Role,
    paragraphs: &mut Vec<Paragraph>,
) -> Result<(), Box<dyn std::error::Error>> {
    let (mut reader, mut paragraph) = (
        Reader::from_str(xml),
        Paragraph {
            role,
            ..Paragraph::default()
        },
    );
    reader.config_mut().expand_empty_elements = true;
    let (mut is_in_text, mut notes, mut depth) = (false, 0, 0_usize);
    loop {
        match reader.read_event()? {
            // A text box is written twice, and moved text stays behind under tracked changes.
            Event::Start(element)
                if matches!(
                    element.local_name().as_ref(),
                    b"Fallback" | b"moveFrom" | b"tabs"
                ) =>
            {
                reader.read_to_end(element.name())?;
            }
            Event::Start(element) => {
                depth += 1;
                match element.local_name().as_ref() {
                    b"t" => is_in_text = true,
                    b"tab" => paragraph.text.push(' '),
                    b"br" | b"cr" => paragraph.text.push('\n'),
                    b"noBreakHyphen" => paragraph.text.push('-'),
                    b"outlineLvl" if role == Role::Body => paragraph.role = Role::Heading,
                    b"pStyle"
                        if attribute(&element, "val").is_some_and(|style| is_heading(&style)) =>
                    {
                        paragraph.role = Role::Heading;
                    }
                    b"footnote" | b"endnote"
                        if attribute(&element, "type").is_none_or(|kind| kind == "normal") =>
                    {
                        notes += 1;
                        paragraph.text = format!("{notes} ");
                    }
                    _ => {}
                }
            }
            Event::End(element) => {
                (is_in_text, depth) = (false, depth.saturating_sub(1));
                if element.local_name().as_ref() == b"p" && !paragraph.text.trim().is_empty() {
                    paragraphs.push(std::mem::take(&mut paragraph));
                }
                if element.local_name().as_ref() == b"p" {
                    paragraph.role = role;
                }
            }
            Event::Text(text) if is_in_text => {
                paragraph.text += &text.decode()?.replace(['\r', '\n'], " ")
            }
            // Only the five entities of XML itself are known, so none is ever loaded or expanded.
            Event::GeneralRef(entity) if is_in_text => match entity.resolve_char_ref()? {
                Some(character) => paragraph.text.push(character),
                None => paragraph
                    .text
                    .extend(quick_xml::escape::resolve_xml_entity(&entity.decode()?)),
            },
            Event::Eof if depth > 0 => return Err("its text is cut short".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// Word names its styles in the user's language, less the letters beyond ASCII.
fn is_heading(style: &str) -> bool {
    [
        "heading",
        "title",
        "berschrift",
        "titre",
        "ttulo",
        "titolo",
        "kop",
    ]
    .iter()
    .any(|name| style.starts_with(name))
}
