//! A token, and conversions between ranges of tokens and ranges of bytes.

use std::ops::Range;

use super::cues::Cues;
use super::gap::Gap;
use super::shape::Shape;

/// A word, a number or a link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Token {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The hash of the folded text.
    pub word: u64,
    /// The value of a number, saturated; zero for any other token.
    pub number: u32,
    /// The kinds of keyword that it is.
    pub cues: Cues,
    /// The punctuation and space before it.
    pub before: Gap,
    /// The punctuation and space after it.
    pub after: Gap,
    /// What it looks like.
    pub shape: Shape,
    /// Its length in characters, saturated.
    pub length: u8,
    /// Whether it stands between quotation marks.
    pub quoted: bool,
    /// Whether it stands between brackets.
    pub bracketed: bool,
}

impl Token {
    /// The offset of its first byte in the text.
    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// The offset after its last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// Where it is in the text.
    #[inline]
    pub fn bytes(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Whether it is a run of digits, be it a year or not.
    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self.shape, Shape::Number | Shape::Year)
    }

    /// Whether it has only small letters, and is not a roman numeral.
    #[inline]
    pub fn is_lower_case(&self) -> bool {
        matches!(self.shape, Shape::Lower | Shape::LowerLetter)
    }

    /// Whether it is a DOI, a web address or an arXiv identifier.
    #[inline]
    pub fn is_link(&self) -> bool {
        matches!(self.shape, Shape::Doi | Shape::Url | Shape::Arxiv)
    }

    /// Whether it is a keyword of any of these kinds.
    #[inline]
    pub fn is(&self, cues: Cues) -> bool {
        self.cues.intersects(cues)
    }
}

/// The indices of the tokens that start within `bytes`.
#[inline]
pub fn tokens_in(tokens: &[Token], bytes: &Range<usize>) -> Range<usize> {
    let first = tokens.partition_point(|token| token.start() < bytes.start);
    let end = tokens.partition_point(|token| token.start() < bytes.end);
    first..end.max(first)
}

/// From the start of the first token to the end of the last; `None` for no tokens.
pub fn bytes_of(tokens: &[Token]) -> Option<Range<usize>> {
    Some(tokens.first()?.start()..tokens.last()?.end())
}
