//! A text without its markup, and the conversion of ranges between it and the original.

use std::borrow::Cow;
use std::ops::Range;

use super::markup;
use crate::limits::MAX_REFERENCE_BYTES;

/// A stretch of markup, and the stretch of plain text that stands for it.
#[derive(Debug)]
struct Edit {
    original: Range<usize>,
    plain: Range<usize>,
}

/// Which of the two texts a range is converted to.
#[derive(Clone, Copy)]
enum Direction {
    ToOriginal,
    ToPlain,
}

impl Direction {
    fn source(self, edit: &Edit) -> &Range<usize> {
        match self {
            Direction::ToOriginal => &edit.plain,
            Direction::ToPlain => &edit.original,
        }
    }

    fn target(self, edit: &Edit) -> &Range<usize> {
        match self {
            Direction::ToOriginal => &edit.original,
            Direction::ToPlain => &edit.plain,
        }
    }

    /// Where `offset` lands, given all the edits that come before it.
    fn convert(self, offset: usize, edits_before: &[Edit]) -> usize {
        let Some(last) = edits_before.last() else {
            return offset;
        };
        self.target(last).end + offset.saturating_sub(self.source(last).end)
    }
}

/// A reference without its markup.
#[derive(Debug)]
pub struct Plain<'a> {
    original: &'a str,
    text: Cow<'a, str>,
    /// In the order of the text.
    edits: Vec<Edit>,
}

impl<'a> Plain<'a> {
    /// Takes the markup out of `original`. A text that is too long to be parsed is left as it is.
    pub fn of(original: &'a str) -> Plain<'a> {
        let unchanged = Plain {
            original,
            text: Cow::Borrowed(original),
            edits: Vec::new(),
        };
        if original.len() > MAX_REFERENCE_BYTES || !markup::may_be_in(original) {
            return unchanged;
        }

        let mut text = String::new();
        let mut edits = Vec::new();
        let mut copied_to = 0;
        for replacement in markup::find(original) {
            let overlaps_previous = replacement.bytes.start < copied_to;
            if overlaps_previous {
                continue;
            }
            text.push_str(&original[copied_to..replacement.bytes.start]);
            let plain_start = text.len();
            text.push_str(&replacement.text);
            copied_to = replacement.bytes.end;
            edits.push(Edit {
                original: replacement.bytes,
                plain: plain_start..text.len(),
            });
        }
        if edits.is_empty() {
            return unchanged;
        }

        text.push_str(&original[copied_to..]);
        Plain {
            original,
            text: Cow::Owned(text),
            edits,
        }
    }

    /// The text without markup.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text as it was given.
    pub fn original(&self) -> &'a str {
        self.original
    }

    /// Whether anything was taken out.
    pub fn has_markup(&self) -> bool {
        !self.edits.is_empty()
    }

    /// Where bytes of the plain text are in the original, without the markup at their edges.
    pub fn original_range(&self, bytes: &Range<usize>) -> Range<usize> {
        self.convert_range(bytes, Direction::ToOriginal)
    }

    /// Where bytes of the original are in the plain text.
    pub fn range_of(&self, bytes: &Range<usize>) -> Range<usize> {
        self.convert_range(bytes, Direction::ToPlain)
    }

    fn convert_range(&self, bytes: &Range<usize>, direction: Direction) -> Range<usize> {
        // Markup that left no text counts as before a range that starts there, and as after one
        // that ends there.
        let before_start = self.edits.partition_point(|edit| {
            let source = direction.source(edit);
            source.end <= bytes.start || source.start < bytes.start
        });
        let before_end = self
            .edits
            .partition_point(|edit| direction.source(edit).start < bytes.end);

        let start = direction.convert(bytes.start, &self.edits[..before_start]);
        let end = direction.convert(bytes.end, &self.edits[..before_end]);
        start..end.max(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_lookalikes_stay() {
        let cases = [
            (
                "Orr &amp; Ito. <i>Moats</i> of CO<SUB>2</SUB>&#46;",
                "Orr & Ito. Moats of CO2.",
            ),
            (
                "Orr. *Deep moats*, **4**, _Dig_. ***Leeds***",
                "Orr. Deep moats, 4, Dig. Leeds",
            ),
            (
                "[Moats](https://example.org/a). [10.5555/x](https://doi.org/10.5555/x)",
                "Moats https://example.org/a. 10.5555/x",
            ),
            (
                "[https://example.org/a](https://example.com/?to=7)",
                "https://example.org/a",
            ),
            ("<li class=\"ref\">Orr</li>", " Orr "),
            ("\x1b[1;31mOrr\x1b[0m, K.", "Orr, K."),
        ];
        for (marked, want) in cases {
            assert_eq!(Plain::of(marked).text(), want);
        }
        for text in [
            "A* and B* search",
            "R&D; AT&T",
            "______. 1999",
            "https://example.org/_a_/b_c_",
            "a<b and c>d",
            "10.5555/1:1<17::A>2.0",
        ] {
            assert!(!Plain::of(text).has_markup(), "{text}");
        }
    }

    #[test]
    fn ranges_translate_both_ways() {
        let plain = Plain::of("Orr. <i>Moats &amp; weirs</i>, 1999");
        assert_eq!(&plain.text()[5..18], "Moats & weirs");
        assert_eq!(
            &plain.original()[plain.original_range(&(5..18))],
            "Moats &amp; weirs"
        );
        assert_eq!(plain.range_of(&(5..29)), 5..18);
    }
}
