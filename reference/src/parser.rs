use std::ops::Range;

use crate::field::Field;
use crate::limits::MAX_REFERENCE_BYTES;
use crate::tokens::{Token, tokenize};

/// Marks the fields of references. Implement it to add a parser of your own to a recommender.
pub trait Parser: Send + Sync {
    /// A short name, unique in its panel. The meta-models keep what they learn about a parser under it.
    fn name(&self) -> &str;

    /// One result per input, in input order. A parser that is unsure abstains with an empty [`Labelling`].
    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>>;

    /// One line for `parsrec parsers`.
    fn description(&self) -> &str {
        ""
    }

    /// The mean time of an answer so far, from a parser that knows better than the clock, as one with a cache does.
    #[doc(hidden)]
    fn microseconds(&self) -> Option<f32> {
        None
    }
}

/// A reference to be parsed. It is tokenised once, however many parsers read it.
#[derive(Debug)]
pub struct Input<'a> {
    text: &'a str,
    tokens: Vec<Token>,
}

impl<'a> Input<'a> {
    /// Prepares `text` for parsers.
    ///
    /// # Errors
    /// [`ParseError::TooLong`] past [`MAX_REFERENCE_BYTES`].
    pub fn new(text: &'a str) -> Result<Self, ParseError> {
        if text.len() > MAX_REFERENCE_BYTES {
            return Err(ParseError::TooLong);
        }
        Ok(Input {
            text,
            tokens: tokenize(text),
        })
    }

    /// The reference as it was given.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    #[doc(hidden)]
    #[inline]
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }
}

/// Why a reference, or one parser's attempt at it, has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// The reference is longer than [`MAX_REFERENCE_BYTES`].
    #[error("the reference is longer than the limit of {MAX_REFERENCE_BYTES} bytes")]
    TooLong,
    /// A parser failed, for the reason given.
    #[error("{0}")]
    Failed(String),
}

/// One parser's reading of one reference: at most one span for each field.
#[derive(Clone, Debug, PartialEq)]
pub struct Labelling {
    spans: [Range<u32>; Field::COUNT],
    confidences: [f32; Field::COUNT],
}

impl Default for Labelling {
    fn default() -> Self {
        Labelling {
            spans: std::array::from_fn(|_| 0..0),
            confidences: [0.5; Field::COUNT],
        }
    }
}

impl Labelling {
    /// A labelling with no fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// Marks `bytes` of the input as `field`, in place of any earlier span. `confidence` is the parser's own
    /// estimate, from 0 to 1, that this is right. An empty range says that the reference lacks the field.
    #[inline]
    pub fn set(&mut self, field: Field, bytes: Range<usize>, confidence: f32) {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        self.spans[field as usize] = narrow(bytes.start)..narrow(bytes.end);
        self.confidences[field as usize] = if confidence.is_nan() {
            0.0
        } else {
            confidence.clamp(0.0, 1.0)
        };
    }

    /// The bytes marked as `field`.
    #[inline]
    pub fn span(&self, field: Field) -> Option<Range<usize>> {
        let span = &self.spans[field as usize];
        (!span.is_empty()).then_some(span.start as usize..span.end as usize)
    }

    /// The parser's confidence in the span of `field` or, if there is none, in its absence.
    #[inline]
    pub fn confidence(&self, field: Field) -> f32 {
        self.confidences[field as usize]
    }

    /// Each marked field with its bytes.
    pub fn spans(&self) -> impl Iterator<Item = (Field, Range<usize>)> {
        Field::ALL
            .iter()
            .filter_map(|&field| Some((field, self.span(field)?)))
    }

    /// Whether no field is marked.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.spans.iter().all(Range::is_empty)
    }
}
