//! Tells a list of references from a document that holds some, and searches a document.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parsrec_documents::read::{self, DocumentFormat, EXTENSIONS, MAX_FILE_BYTES};
use parsrec_documents::{Document, DocumentError, Found};

use super::bibliography::Bibliography;
use crate::error::Error;
use crate::extension::has_extension;
use crate::finder::Finder;
use crate::observer::{Event, Observer};
use crate::source::{OpenSource, bad_input, files_under};

/// So many of a file's first bytes tell its format.
const START_BYTES: usize = 1024;
/// Markup with less text than this outside its references is a list, and no paper.
const MIN_PROSE_BYTES: usize = 300;
/// Nor is it a paper unless one part in this many is outside its references.
const MIN_PROSE_SHARE: usize = 5;

/// What a source turned out to be.
pub(super) enum Examined {
    List(OpenSource),
    /// A document, with its references or why it could not be read.
    Document(Result<Bibliography, Error>),
}

/// Searches documents, and tells the observer what was passed over.
pub(super) struct Searcher<'a> {
    pub finder: &'a Finder,
    pub observer: &'a Observer,
}

impl Searcher<'_> {
    /// Searches a source that is known to be a document.
    pub fn search(&self, source: OpenSource) -> Result<Bibliography, Error> {
        let name = source.name.clone();
        self.search_bytes(read_whole(source)?, &name)
    }

    /// Searches the source if it is a document. With `prefers_list`, only a PDF is one.
    pub fn examine(&self, mut source: OpenSource, prefers_list: bool) -> Result<Examined, Error> {
        let name = source.name.clone();
        let format = peek_format(&mut source)?;
        if format == DocumentFormat::Text || prefers_list && format != DocumentFormat::Pdf {
            return Ok(Examined::List(source));
        }

        let length = source.length;
        let bytes = match read_whole(source) {
            Ok(bytes) => bytes,
            Err(error) => return Ok(Examined::Document(Err(error))),
        };
        let is_markup = matches!(format, DocumentFormat::Html | DocumentFormat::Markdown);
        if is_surely_document(&bytes, &name) {
            if is_markup {
                self.note_read_as_document(&name);
            }
            return Ok(Examined::Document(self.search_bytes(bytes, &name)));
        }
        if is_markup && let Some(bibliography) = self.search_if_paper(&bytes, &name) {
            return Ok(Examined::Document(Ok(bibliography)));
        }
        Ok(Examined::List(OpenSource {
            name,
            bytes: Box::new(Cursor::new(bytes)),
            length,
        }))
    }

    fn search_bytes(&self, bytes: Vec<u8>, name: &Arc<str>) -> Result<Bibliography, Error> {
        let failed = |cause| bad_document(name, cause);
        let document = self.finder.read(bytes, name).map_err(failed)?;
        let found = self.finder.find_in(&document).map_err(failed)?;
        Ok(self.conclude(&document, found, name))
    }

    /// Markdown and HTML may be just a list, and then no line of it may be lost.
    fn search_if_paper(&self, bytes: &[u8], name: &Arc<str>) -> Option<Bibliography> {
        let document = self.finder.read(bytes.to_vec(), name).ok()?;
        let found = self.finder.find_in(&document).ok()?;

        let lines = &document.lines;
        let text_bytes: usize = lines.iter().map(|line| line.text.len() + 1).sum();
        let reference_bytes: usize = found.iter().map(|found| found.text.len() + 1).sum();
        let prose_bytes = text_bytes.saturating_sub(reference_bytes);
        let has_prose = prose_bytes > MIN_PROSE_BYTES.max(text_bytes / MIN_PROSE_SHARE);
        let has_notes = lines.iter().any(|line| line.is_note);
        if !has_prose && !has_notes {
            return None;
        }
        self.note_read_as_document(name);
        Some(self.conclude(&document, found, name))
    }

    fn note_read_as_document(&self, name: &str) {
        self.observer.send(Event::Note(&format!(
            "{name} is read as a document; --split lines takes each line for a reference"
        )));
    }

    /// Says if there are no references, or if some pages could not be searched.
    fn conclude(&self, document: &Document, found: Vec<Found>, name: &Arc<str>) -> Bibliography {
        // A few pages of pictures are usual, and matter only if the references may be among them.
        let pages = document.lines.last().map_or(0, |line| line.page as usize);
        let usual_pictures = if found.is_empty() { 0 } else { pages / 4 };
        let pictures = document.scanned_pages;
        if pictures > usual_pictures {
            self.observer.send(Event::Warning(&format!(
                "{name}: there is only a picture on {pictures} of its pages, which need OCR, for \
                 example with ocrmypdf"
            )));
        }
        if found.is_empty() {
            let note = format!("{name}: no references were found");
            self.observer.send(Event::Note(&note));
        }
        Bibliography {
            name: name.clone(),
            found,
        }
    }
}

/// Tells the format by the first bytes, and puts them back.
fn peek_format(source: &mut OpenSource) -> Result<DocumentFormat, Error> {
    // One read, so that someone typing is not kept waiting.
    let mut start = vec![0; START_BYTES];
    let length = source.bytes.read(&mut start);
    start.truncate(length.map_err(|cause| bad_input(&source.name, cause))?);
    let format = DocumentFormat::of(&start, &source.name);

    let rest = std::mem::replace(&mut source.bytes, Box::new(std::io::empty()));
    // A terminal that has signalled its end would wait again if it were read again.
    if !start.is_empty() {
        source.bytes = Box::new(Cursor::new(start).chain(rest));
    }
    Ok(format)
}

/// A zip file may also be a workbook, and markup that is no whole page may be a list.
fn is_surely_document(bytes: &[u8], name: &str) -> bool {
    match DocumentFormat::of(bytes, name) {
        DocumentFormat::Pdf => true,
        DocumentFormat::Docx => read::is_docx(bytes) || name.to_lowercase().ends_with(".docx"),
        DocumentFormat::Html => DocumentFormat::of(bytes, "") == DocumentFormat::Html,
        DocumentFormat::Markdown | DocumentFormat::Text => false,
    }
}

/// Whether the name alone shows a document.
pub(super) fn is_named_as_document(name: &str) -> bool {
    let format = DocumentFormat::of(&[], name);
    matches!(format, DocumentFormat::Pdf | DocumentFormat::Docx)
}

/// All of a source, or at once an error if it is known to be too large.
pub(crate) fn read_whole(source: OpenSource) -> Result<Vec<u8>, Error> {
    let name = &source.name;
    read::check_size(source.length.unwrap_or(0)).map_err(|cause| bad_document(name, cause))?;
    // One byte past the limit is enough for the reader to refuse it.
    let mut limited = source.bytes.take(MAX_FILE_BYTES as u64 + 1);
    let mut bytes = Vec::new();
    limited
        .read_to_end(&mut bytes)
        .map_err(|cause| bad_input(name, cause))?;
    Ok(bytes)
}

pub(crate) fn bad_document(name: &str, cause: DocumentError) -> Error {
    Error::BadDocument {
        name: name.to_owned(),
        cause,
    }
}

/// The documents below a folder, in order of name.
pub(super) fn in_folder(folder: &Path, observer: &Observer) -> Result<Vec<PathBuf>, Error> {
    let files = files_under(folder)?.into_iter();
    let (documents, others): (Vec<_>, Vec<_>) = files.partition(|file| is_document_file(file));
    if documents.is_empty() {
        return Err(Error::NoDocuments(folder.to_owned()));
    }
    if let Some(first) = others.first() {
        observer.send(Event::Note(&format!(
            "{} files of other kinds are passed over, such as {}",
            others.len(),
            first.display()
        )));
    }
    Ok(documents)
}

/// Whether a file in a folder is a document, by its name. A broken link counts, so it is reported.
fn is_document_file(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let is_word_lock = name.starts_with("~$");
    let is_pipe_or_device = file.exists() && !file.is_file();
    has_extension(file, &EXTENSIONS) && !is_word_lock && !is_pipe_or_device
}
