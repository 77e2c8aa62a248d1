//! Labelled references, to train on, fit on or correct with.

use std::ops::Range;

use parsrec_formats::labels;
use parsrec_reference::labels::{Example, Span};
use parsrec_reference::{Field, MAX_REFERENCE_BYTES, ParseError};

use crate::error::Error;

/// References with the right span of each field.
///
/// ```
/// use parsrec::{Field, Labels};
///
/// let mut labels = Labels::new();
/// let spans = [(Field::Title, 0..10), (Field::Author, 14..17), (Field::Date, 21..25)];
/// labels.push("paper-1", "Deep moats :: Orr :: 1999", spans)?;
/// assert_eq!(labels.len(), 1);
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub(crate) examples: Vec<Example>,
}

impl Labels {
    /// No references.
    pub fn new() -> Labels {
        Labels::default()
    }

    /// Adds a reference, with the bytes of each of its fields. References of one `document` share
    /// a style, so they stay together when some are held out.
    ///
    /// # Errors
    /// If the text is too long, or a span is empty, overlaps another or is no part of the text.
    pub fn push(
        &mut self,
        document: &str,
        text: &str,
        spans: impl IntoIterator<Item = (Field, Range<usize>)>,
    ) -> Result<(), Error> {
        if text.len() > MAX_REFERENCE_BYTES {
            return Err(Error::BadData(ParseError::TooLong.to_string()));
        }
        let spans = spans.into_iter();
        let mut spans: Vec<Span> = spans
            .map(|(field, bytes)| Span::new(field, bytes))
            .collect();
        spans.sort_by_key(|span| span.bytes.start);

        let mut free_from = 0;
        for Span { bytes, .. } in &spans {
            let is_sound = !bytes.is_empty() && text.get(bytes.clone()).is_some();
            if !is_sound || bytes.start < free_from {
                return Err(Error::BadData(format!(
                    "the span {bytes:?} is empty, overlaps another or is no part of {text:?}"
                )));
            }
            free_from = bytes.end;
        }

        self.examples.push(Example {
            text: text.to_owned(),
            spans,
            document: document.to_owned(),
            item_type: None,
        });
        Ok(())
    }

    /// Adds a reference from one line of the label format.
    ///
    /// # Errors
    /// If the line is malformed or has a newer version.
    pub fn push_json(&mut self, line: &str) -> Result<(), Error> {
        let example = labels::parse(line).map_err(|cause| Error::BadData(cause.to_string()))?;
        self.examples.push(example);
        Ok(())
    }

    /// The number of references.
    pub fn len(&self) -> usize {
        self.examples.len()
    }

    /// Whether there is no reference.
    pub fn is_empty(&self) -> bool {
        self.examples.is_empty()
    }
}
