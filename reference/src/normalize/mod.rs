//! Turns spans into values: one normaliser for each kind of field, shared by all parsers.

mod date;
mod identifier;
mod pages;
mod prose;
mod span;

pub use date::Date;
pub(crate) use prose::leftover;
pub use prose::tidy;
pub(crate) use span::adjust_span;

use crate::Field;
use crate::text::{folded_hash, year_in};
use crate::tokens::{Cues, Token, tokenize};

/// The value of `field` in the text of its span. What cannot be read comes back as written, except for an
/// identifier: one that is malformed is no value.
pub fn value(field: Field, written: &str) -> Option<String> {
    let value = match field {
        Field::Pages => pages::normalize(written),
        Field::Volume | Field::Issue => pages::plain_dashes(written),
        Field::Edition => edition_number(written).unwrap_or_else(|| tidy(written)),
        Field::Doi => identifier::doi(written)?,
        Field::Arxiv => identifier::arxiv(written)?,
        Field::Pmid => identifier::pmid(written)?,
        Field::Isbn => identifier::isbn(written)?,
        Field::Url => identifier::url(written)?,
        _ => tidy(written),
    };
    (!value.is_empty()).then_some(value)
}

/// "3" for "3rd ed" or "3. Aufl": citation styles add the word themselves.
fn edition_number(written: &str) -> Option<String> {
    let tokens = tokenize(written);
    let (number, rest) = tokens.split_first()?;
    let is_wording = |token: &Token| {
        token.is(Cues::EDITION)
            || token.is_lower_case() && token.length <= 3 && token.before.is_empty()
    };
    (number.is_number() && rest.iter().all(is_wording)).then(|| number.number.to_string())
}

/// Equal for two spans that give `field` the same value, ignoring case, accents and punctuation.
/// Dates are compared by their year.
pub fn comparison_key(field: Field, written: &str) -> u64 {
    match field {
        Field::Date => folded_hash(year_in(written).unwrap_or(written)),
        Field::Doi | Field::Arxiv | Field::Pmid => {
            folded_hash(value(field, written).as_deref().unwrap_or(written))
        }
        _ => folded_hash(written),
    }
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
            assert_eq!(value(field, written).as_deref(), want, "{written:?}");
        }
    }
}
