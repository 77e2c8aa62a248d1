//! Checks a PDF and reads its pages, within limits.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};

use super::collector::Collector;
use super::{line_numbers, order};
use crate::document::{Document, Line};
use crate::error::DocumentError;
use crate::read::limits::check_text_size;

/// How long reading one file may take.
pub const MAX_TIME: Duration = Duration::from_secs(60);
const MAX_PAGES: usize = 10_000;
/// How far from the start of a file its header may be.
const HEADER_SEARCH_BYTES: usize = 2048;
/// How far from the end of a file its end mark may be.
const END_SEARCH_BYTES: usize = 4096;
const END_MARK: &[u8] = b"%%EOF";

/// The error for a file that takes longer than [`MAX_TIME`].
pub fn too_slow() -> DocumentError {
    DocumentError::PastLimit(format!("{} seconds for reading a PDF", MAX_TIME.as_secs()))
}

/// The error for a file that makes the library fail.
pub fn crashed() -> DocumentError {
    damaged("the PDF reader could not follow it")
}

fn damaged(cause: &str) -> DocumentError {
    DocumentError::Damaged(cause.to_owned())
}

/// The lines of a PDF. A panic in the library becomes an error.
pub fn read(bytes: Vec<u8>) -> Result<Document, DocumentError> {
    if !contains(&bytes[..bytes.len().min(HEADER_SEARCH_BYTES)], b"%PDF-") {
        return Err(damaged("it does not start as a PDF does"));
    }
    // The library would mend the file and give its first pages, which seldom hold the references.
    if is_truncated(&bytes) {
        return Err(damaged("the PDF is truncated; fetch it again"));
    }
    catch_unwind(AssertUnwindSafe(|| read_document(bytes))).unwrap_or_else(|_| Err(crashed()))
}

/// Whether the end mark is missing. Blanks and zeros may follow it.
fn is_truncated(bytes: &[u8]) -> bool {
    let last = bytes.iter().rposition(|&byte| byte > b' ');
    let end = last.map_or(0, |last| last + 1);
    !contains(&bytes[end.saturating_sub(END_SEARCH_BYTES)..end], END_MARK)
}

fn contains(bytes: &[u8], mark: &[u8]) -> bool {
    bytes.windows(mark.len()).any(|window| window == mark)
}

fn read_document(bytes: Vec<u8>) -> Result<Document, DocumentError> {
    let started = Instant::now();
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => DocumentError::Encrypted,
        LoadPdfError::Invalid => damaged("the PDF is malformed"),
    })?;
    match pdf.pages().len() {
        0 => return Err(damaged("the PDF has no pages")),
        1..=MAX_PAGES => {}
        _ => return Err(DocumentError::PastLimit(format!("{MAX_PAGES} pages"))),
    }

    let mut pages = read_pages(&pdf, started)?;
    if pages.text_bytes == 0 || pages.scan_count == pages.fragments.len() {
        return Err(DocumentError::NeedsOcr);
    }

    line_numbers::remove(&mut pages.fragments);
    let mut lines = Vec::new();
    for (number, fragments) in (1..).zip(pages.fragments) {
        lines.extend(order::lines(fragments, number));
    }
    Ok(Document {
        lines,
        has_pages: true,
        scanned_pages: pages.scan_count,
    })
}

#[derive(Default)]
struct Pages {
    /// The fragments of each page, in the order in which they were drawn.
    fragments: Vec<Vec<Line>>,
    scan_count: usize,
    text_bytes: usize,
}

fn read_pages(pdf: &Pdf, started: Instant) -> Result<Pages, DocumentError> {
    let settings = InterpreterSettings {
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let cache = InterpreterCache::new();
    let mut pages = Pages::default();
    for page in pdf.pages().iter() {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let mut context = Context::new(transform, area, &cache, pdf.xref(), settings.clone());
        let mut collector = Collector::new(area);
        interpret_page(page, &mut context, &mut collector);

        if collector.is_scan() {
            pages.scan_count += 1;
        }
        let fragments = collector.finish();
        for fragment in &fragments {
            pages.text_bytes += fragment.text.len();
        }
        pages.fragments.push(fragments);

        check_text_size(pages.text_bytes)?;
        if started.elapsed() > MAX_TIME {
            return Err(too_slow());
        }
    }
    Ok(pages)
}
