//! The lines of a PDF, in reading order.

mod fragments;
mod line_numbers;
mod order;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};

use self::fragments::Collector;
use super::{MAX_TEXT_BYTES, past_megabytes};
use crate::{Document, DocumentError};

pub const MAX_TIME: Duration = Duration::from_secs(60);
const MAX_PAGES: usize = 10_000;
/// A page with a picture and fewer letters than this is a scan, perhaps with a library's stamp.
const STAMP_LETTERS: usize = 100;

pub fn too_slow() -> DocumentError {
    DocumentError::PastLimit(format!("{} seconds for reading a PDF", MAX_TIME.as_secs()))
}

pub fn crashed() -> DocumentError {
    DocumentError::Damaged("the PDF reader could not follow it".into())
}

pub fn read(bytes: Vec<u8>) -> Result<Document, DocumentError> {
    let has = |part: &[u8], mark: &[u8]| part.windows(mark.len()).any(|window| window == mark);
    if !has(&bytes[..bytes.len().min(2048)], b"%PDF-") {
        return Err(DocumentError::Damaged(
            "it does not start as a PDF does".into(),
        ));
    }
    // The library would mend the file and give its first pages, which seldom hold the references.
    let end = bytes
        .iter()
        .rposition(|&byte| byte > b' ')
        .map_or(0, |last| last + 1);
    if !has(&bytes[end.saturating_sub(4096)..end], b"%%EOF")
        || end > 8192 && !has(&bytes[4096..], b"%%EOF")
    {
        return Err(DocumentError::Damaged(
            "the PDF is truncated; fetch it again".into(),
        ));
    }
    catch_unwind(AssertUnwindSafe(|| read_pages(bytes))).unwrap_or_else(|_| Err(crashed()))
}

fn read_pages(bytes: Vec<u8>) -> Result<Document, DocumentError> {
    let started = Instant::now();
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => DocumentError::Encrypted,
        LoadPdfError::Invalid => DocumentError::Damaged("the PDF is malformed".into()),
    })?;
    match pdf.pages().len() {
        0 => return Err(DocumentError::Damaged("the PDF has no pages".into())),
        1..=MAX_PAGES => {}
        _ => return Err(DocumentError::PastLimit(format!("{MAX_PAGES} pages"))),
    }
    let settings = InterpreterSettings {
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let (cache, mut pages, mut scanned_pages, mut text_bytes) =
        (InterpreterCache::new(), Vec::new(), 0, 0);
    for page in pdf.pages().iter() {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let mut collector = Collector::new(area);
        interpret_page(
            page,
            &mut Context::new(transform, area, &cache, pdf.xref(), settings.clone()),
            &mut collector,
        );
        scanned_pages += usize::from(collector.is_scan(STAMP_LETTERS));
        let fragments = collector.finish();
        text_bytes += fragments
            .iter()
            .map(|fragment| fragment.text.len())
            .sum::<usize>();
        pages.push(fragments);
        if text_bytes > MAX_TEXT_BYTES {
            return Err(past_megabytes(MAX_TEXT_BYTES, "of text"));
        } else if started.elapsed() > MAX_TIME {
            return Err(too_slow());
        }
    }
    if text_bytes == 0 || scanned_pages == pages.len() {
        return Err(DocumentError::NeedsOcr);
    }
    line_numbers::remove(&mut pages);
    let lines = (1..)
        .zip(pages)
        .flat_map(|(page, fragments)| order::lines(fragments, page))
        .collect();
    Ok(Document {
        lines,
        has_pages: true,
        scanned_pages,
    })
}
