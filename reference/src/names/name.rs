//! A name, in its parts.

use std::ops::Range;

use crate::normalize::tidy;

/// A person or an organisation, in the parts that CSL uses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The family name, without its particle.
    pub family: Option<String>,
    /// The given names or initials.
    pub given: Option<String>,
    /// Such as "van der".
    pub particle: Option<String>,
    /// Such as "Jr.".
    pub suffix: Option<String>,
    /// The whole name of an organisation, or a name that is not written in parts.
    pub literal: Option<String>,
    /// The bytes of the reference that the name comes from.
    pub span: Range<usize>,
}

impl Name {
    /// A name from a record. One with no given name is an organisation's.
    #[doc(hidden)]
    pub fn from_parts(family: &str, given: &str) -> Name {
        if given.is_empty() {
            return Name {
                literal: Some(family.into()),
                ..Name::default()
            };
        }
        Name {
            family: Some(family.into()),
            given: Some(given.into()),
            ..Name::default()
        }
    }

    /// The name that a bibliography sorts by: the family name, or the whole name of an
    /// organisation.
    pub fn sort_name(&self) -> &str {
        self.family
            .as_deref()
            .or(self.literal.as_deref())
            .unwrap_or_default()
    }

    /// The organisation at `words` of `text`, with the bracket or dot that completes its name
    /// before `list_end`.
    pub(super) fn organisation(text: &str, words: Range<usize>, list_end: usize) -> Name {
        let written = &text[words.clone()];
        let rest = &text[words.end..list_end];
        let is_open = written.rfind(['(', '[', '（']) > written.rfind([')', ']', '）']);
        let is_completed = (is_open && rest.starts_with([')', ']', '）'])) || rest == ".";
        let completion = rest.chars().next().filter(|_| is_completed);
        Name::literal(
            text,
            words.start..words.end + completion.map_or(0, char::len_utf8),
        )
    }

    /// The name at `span` of `text`, kept in one piece.
    pub(super) fn literal(text: &str, span: Range<usize>) -> Name {
        Name {
            literal: Some(tidy(&text[span.clone()])),
            span,
            ..Name::default()
        }
    }
}
