//! What follows from a field's row in the table.

use std::fmt;

use super::properties::{Comparison, ValueKind};
use super::table::Field;
use crate::text::{EMPTY_HASH, folded_hash, mix, year_in};
use crate::tokens::Token;

impl Field {
    /// How many fields this build has. It may size an array in memory, but never a stored one.
    #[doc(hidden)]
    pub const COUNT: usize = Field::ALL.len();

    /// The fields that identify a work, in the order of the table. They steer the choice of
    /// parsers and give a reference its confidence.
    #[doc(hidden)]
    pub const MAIN: [Field; count_main_fields()] = main_fields();

    /// The kind of value that the field holds.
    #[doc(hidden)]
    #[inline]
    pub const fn kind(self) -> ValueKind {
        self.properties().kind
    }

    /// Whether the field holds a list of names.
    #[inline]
    pub const fn is_names(self) -> bool {
        matches!(self.kind(), ValueKind::Names)
    }

    /// Whether the field holds a date.
    #[inline]
    pub const fn is_date(self) -> bool {
        matches!(self.kind(), ValueKind::Date)
    }

    /// Whether the field holds a code or an address, such as a DOI or a URL.
    #[doc(hidden)]
    #[inline]
    pub const fn is_identifier(self) -> bool {
        matches!(self.kind(), ValueKind::Identifier)
    }

    /// Whether the field is one of [`Field::MAIN`].
    #[doc(hidden)]
    #[inline]
    pub const fn is_main(self) -> bool {
        self.properties().is_main
    }

    /// Whether the field's name is a CSL variable. In CSL-JSON the others go under `custom`.
    #[doc(hidden)]
    #[inline]
    pub const fn is_csl_variable(self) -> bool {
        self.properties().is_csl_variable
    }

    /// The field's value in the text of its span. What cannot be read comes back as written,
    /// except for an identifier: one that is malformed is no value.
    #[doc(hidden)]
    pub fn normalize(self, written: &str) -> Option<String> {
        self.run_normalizer(written)
            .filter(|value| !value.is_empty())
    }

    /// [`Field::comparison_key`] in less time, from the `tokens` of `written`. The two kinds of key
    /// cannot be compared.
    #[doc(hidden)]
    #[inline]
    pub fn key_of_tokens(self, written: &str, tokens: &[Token]) -> u64 {
        match self.properties().comparison {
            Comparison::Written => tokens
                .iter()
                .fold(EMPTY_HASH, |key, token| mix(key, token.word)),
            _ => self.comparison_key(written),
        }
    }

    /// Equal for two spans that give the field the same value, ignoring case, accents and
    /// punctuation. Dates of publication are compared by their year.
    #[doc(hidden)]
    pub fn comparison_key(self, written: &str) -> u64 {
        match self.properties().comparison {
            Comparison::Written => folded_hash(written),
            Comparison::Year => folded_hash(year_in(written).unwrap_or(written)),
            Comparison::Normalized => {
                let value = self.normalize(written);
                folded_hash(value.as_deref().unwrap_or(written))
            }
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

const fn count_main_fields() -> usize {
    let mut count = 0;
    let mut index = 0;
    while index < Field::COUNT {
        if Field::ALL[index].is_main() {
            count += 1;
        }
        index += 1;
    }
    count
}

const fn main_fields() -> [Field; count_main_fields()] {
    let mut main = [Field::Author; count_main_fields()];
    let mut filled = 0;
    let mut index = 0;
    while index < Field::COUNT {
        if Field::ALL[index].is_main() {
            main[filled] = Field::ALL[index];
            filled += 1;
        }
        index += 1;
    }
    main
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn untidy_spans_give_clean_values() {
        let cases = [
            (Field::Pages, "714–23", Some("714-723")),
            (Field::Pages, "S12 -- S9", Some("S12-S9")),
            (Field::Pages, "e159–63", Some("e159-e163")),
            (Field::Pages, "1098-102", Some("1098-1102")),
            (Field::Pages, "3–9, 14–7", Some("3-9, 14-17")),
            (Field::Pages, "212 15", Some("212-215")),
            (Field::Pages, "xi–xx", Some("xi-xx")),
            (Field::Issue, "3 – 4", Some("3-4")),
            (
                Field::Doi,
                "https://doi.org/10.5555/ab.\n12",
                Some("10.5555/ab.12"),
            ),
            (Field::Doi, "doi: 10. 5555%2Fab(1)", Some("10.5555/ab(1)")),
            (Field::Edition, "3rd edn", Some("3")),
            (Field::Edition, "2., erw. Aufl", Some("2., erw. Aufl")),
            (Field::Doi, "pending", None),
            (
                Field::Arxiv,
                "https://arxiv.org/pdf/1703.04321v2.pdf",
                Some("1703.04321v2"),
            ),
            (
                Field::Arxiv,
                "arXiv :hep -th/9901001",
                Some("hep-th/9901001"),
            ),
            (Field::Pmid, "PMID: 1234567", Some("1234567")),
            (
                Field::Isbn,
                "ISBN-13: 978–1–23456–789–7",
                Some("978-1-23456-789-7"),
            ),
            (Field::Isbn, "1234-5678", None),
            (
                Field::Url,
                "http://example.org/a/\n b.html",
                Some("http://example.org/a/b.html"),
            ),
            (
                Field::Title,
                "The main-\ntenance of  ﬁne\u{a0}Anglo-\nSaxon e\u{301}pe\u{ad}es",
                Some("The maintenance of fine Anglo-Saxon épees"),
            ),
        ];
        for (field, written, want) in cases {
            assert_eq!(field.normalize(written).as_deref(), want, "{written:?}");
        }
    }

    #[test]
    fn every_field_is_found_by_its_name() {
        for &field in Field::ALL {
            assert_eq!(Field::from_name(field.name()), Some(field));
        }
        assert_eq!(Field::from_name("doi"), None);
    }

    #[test]
    fn the_main_fields_keep_the_order_of_the_table() {
        let names = Field::MAIN.map(Field::name).join(" ");
        assert_eq!(
            names,
            "author title container-title issued volume issue page DOI"
        );
    }

    #[test]
    fn spans_are_compared_as_their_field_says() {
        let are_equal =
            |field: Field, left, right| field.comparison_key(left) == field.comparison_key(right);
        assert!(are_equal(Field::Title, "Dépôts, salés", "depots sales"));
        assert!(are_equal(Field::Date, "May 2004", "2004b"));
        assert!(!are_equal(Field::Accessed, "May 2004", "June 2004"));
        assert!(are_equal(Field::Doi, "doi:10.5555/ab", "10.5555/AB"));
    }
}
