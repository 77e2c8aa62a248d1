//! The answer of a parser.

use std::ops::Range;

use crate::field::Field;

/// The confidence for a field that the parser has said nothing about.
const UNDECIDED: f32 = 0.5;

/// One parser's reading of one reference: at most one span for each field.
#[derive(Clone, Debug, PartialEq)]
pub struct Labelling {
    /// By the field's row in the table. An empty range is an absent field.
    spans: [Range<u32>; Field::COUNT],
    confidences: [f32; Field::COUNT],
}

impl Default for Labelling {
    fn default() -> Self {
        Labelling {
            spans: std::array::from_fn(|_| 0..0),
            confidences: [UNDECIDED; Field::COUNT],
        }
    }
}

impl Labelling {
    /// A labelling with no fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// Marks `bytes` of the input as `field`, in place of any earlier span. `confidence` is the
    /// parser's own estimate, from 0 to 1, that this is right. An empty range says that the
    /// reference lacks the field.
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
