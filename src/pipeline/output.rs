//! Where items go, and in which form.

use std::io::Write;
use std::ops::{Bound, RangeBounds};
use std::path::PathBuf;

use parsrec_formats::csl::SpanUnit;
use parsrec_formats::write::{Format, Style};

/// The form in which items are written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Layout {
    /// A file format.
    Format(Format),
    /// Text in a citation style.
    Style(Style),
    /// For people: each parser's candidates, with their probabilities.
    Explanation,
}

impl Layout {
    /// The media type of what is written.
    pub fn media_type(&self) -> &'static str {
        match self {
            Layout::Format(format) => format.media_type(),
            Layout::Style(_) | Layout::Explanation => "text/plain; charset=utf-8",
        }
    }
}

impl From<Format> for Layout {
    fn from(format: Format) -> Layout {
        Layout::Format(format)
    }
}

impl From<Style> for Layout {
    fn from(style: Style) -> Layout {
        Layout::Style(style)
    }
}

/// A stream or a file, and how items are written to it.
///
/// ```
/// use parsrec::{Output, Style};
///
/// let reference = parsrec::parse("Orr K. Deep moats. J Earthw. 1999;4(2):31-49.");
/// let mut text = Vec::new();
/// Output::new(Style::load("apa")?, &mut text).write_references(&[reference])?;
/// assert!(text.starts_with(b"Orr, K. (1999). Deep moats."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Output<'a> {
    pub(super) target: Target<'a>,
    pub(super) options: OutputOptions,
}

pub(super) enum Target<'a> {
    Stream(Box<dyn Write + 'a>),
    File(PathBuf),
}

#[derive(Clone)]
pub(super) struct OutputOptions {
    pub layout: Layout,
    pub confidence: (Bound<f32>, Bound<f32>),
    pub has_colours: bool,
    pub has_candidates: bool,
    pub span_unit: SpanUnit,
}

impl<'a> Output<'a> {
    /// Writes to a stream. It is flushed after each batch and closed in due form even after a
    /// failure, so that what was parsed can be read.
    pub fn new(layout: impl Into<Layout>, stream: impl Write + 'a) -> Output<'a> {
        Output::to(layout.into(), Target::Stream(Box::new(stream)))
    }

    /// Writes a file, which appears whole or not at all. See also
    /// [`check_output`](crate::check_output).
    pub fn file(layout: impl Into<Layout>, path: impl Into<PathBuf>) -> Output<'a> {
        Output::to(layout.into(), Target::File(path.into()))
    }

    fn to(layout: Layout, target: Target<'a>) -> Output<'a> {
        let options = OutputOptions {
            layout,
            confidence: (Bound::Unbounded, Bound::Unbounded),
            has_colours: false,
            has_candidates: false,
            span_unit: SpanUnit::Bytes,
        };
        Output { target, options }
    }

    /// Takes only the references whose confidence is in this range, such as `0.9..` or `..0.9`.
    pub fn confidence(mut self, range: impl RangeBounds<f32>) -> Output<'a> {
        self.options.confidence = (range.start_bound().cloned(), range.end_bound().cloned());
        self
    }

    /// Whether [`Format::Table`] has terminal colours.
    pub fn colours(mut self, has_colours: bool) -> Output<'a> {
        self.options.has_colours = has_colours;
        self
    }

    /// Whether CSL-JSON from [`Pipeline::write`](crate::Pipeline::write) has `custom.candidates`:
    /// what each parser said.
    pub fn candidates(mut self, has_candidates: bool) -> Output<'a> {
        self.options.has_candidates = has_candidates;
        self
    }

    /// Whether the spans of CSL-JSON count characters, and not UTF-8 bytes.
    pub fn character_spans(mut self, counts_characters: bool) -> Output<'a> {
        self.options.span_unit = if counts_characters {
            SpanUnit::Characters
        } else {
            SpanUnit::Bytes
        };
        self
    }
}

impl OutputOptions {
    pub fn needs_explanations(&self) -> bool {
        self.has_candidates || matches!(self.layout, Layout::Explanation)
    }
}
