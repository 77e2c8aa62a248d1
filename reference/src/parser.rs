//! The trait that every parser implements, with its input and its error.

use crate::labelling::Labelling;
use crate::limits::MAX_REFERENCE_BYTES;
use crate::readings::Readings;
use crate::tokens::{Token, tokenize};

/// Marks the fields of references. Implement it to add a parser of your own to a recommender.
pub trait Parser: Send + Sync {
    /// A short name, unique in its panel. The meta-models keep what they learn about a parser
    /// under it.
    fn name(&self) -> &str;

    /// One result per input, in input order. A parser that is unsure abstains with an empty
    /// [`Labelling`].
    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>>;

    /// Like [`parse_batch`](Parser::parse_batch), with more for a recommender to go on. Implement it
    /// if your parser can offer a second reading.
    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Readings, ParseError>> {
        let results = self.parse_batch(inputs).into_iter();
        results.map(|result| result.map(Readings::new)).collect()
    }

    /// One line for `parsrec parsers`.
    fn description(&self) -> &str {
        ""
    }

    /// The mean time of an answer so far, if the parser measures that itself. One with a cache
    /// does, since timing its calls would make it look cheaper than it is.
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

    /// The words, numbers and links of the reference.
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
