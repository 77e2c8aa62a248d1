//! The normalisers of identifiers. Each gives `None` for one that is malformed.

use crate::text::{is_dash, is_invisible};
use crate::tokens::{arxiv_length, doi_start};

/// What a DOI's characters become inside a web address.
const PERCENT_ESCAPES: [(&str, &str); 7] = [
    ("%2F", "/"),
    ("%28", "("),
    ("%29", ")"),
    ("%3C", "<"),
    ("%3E", ">"),
    ("%3A", ":"),
    ("%3B", ";"),
];
const MAX_PMID_DIGITS: usize = 9;
const ISSN_DIGITS: usize = 8;
const ISBN_DIGITS: [usize; 2] = [10, 13];

/// Drops spaces and makes dashes plain. An identifier has no spaces and no typographic dashes of
/// its own: any came from wrapping and typesetting.
fn undo_typesetting(written: &str) -> String {
    let mut joined = String::new();
    for character in written.chars() {
        if character.is_whitespace() || character.is_control() || is_invisible(character) {
            continue;
        }
        // A tilde is a dash in a range of pages, but is itself in a web address.
        if is_dash(character) && character != '~' {
            joined.push('-');
        } else {
            joined.push(character);
        }
    }
    joined
}

/// The DOI alone, without "doi:" or the address of a resolver.
pub(crate) fn doi(written: &str) -> Option<String> {
    let joined = undo_typesetting(written);
    let start = doi_start(&joined)?;
    let mut doi = joined[start..].to_owned();
    if doi.contains('%') {
        for (escape, plain) in PERCENT_ESCAPES {
            doi = doi
                .replace(escape, plain)
                .replace(&escape.to_lowercase(), plain);
        }
    }
    let lacks_suffix = doi.ends_with('/') && doi.matches('/').count() == 1;
    if lacks_suffix { None } else { Some(doi) }
}

/// The first arXiv identifier, with its version.
pub(crate) fn arxiv(written: &str) -> Option<String> {
    let joined = undo_typesetting(written);
    for (start, _) in joined.char_indices() {
        if let Some(length) = arxiv_length(&joined[start..]) {
            return Some(joined[start..start + length].to_owned());
        }
    }
    None
}

/// The first run of digits.
pub(crate) fn pmid(written: &str) -> Option<String> {
    let mut runs = written.split(|character: char| !character.is_ascii_digit());
    let digits = runs.find(|run| !run.is_empty())?;
    (digits.len() <= MAX_PMID_DIGITS).then(|| digits.to_owned())
}

/// The first run of ten or thirteen digits, with its hyphens.
pub(crate) fn isbn(written: &str) -> Option<String> {
    let joined = undo_typesetting(written);
    let mut runs = joined.split(|character| !is_isbn_digit(character) && character != '-');
    let isbn = runs.find(|run| ISBN_DIGITS.contains(&run.matches(is_isbn_digit).count()))?;
    Some(isbn.trim_matches('-').to_uppercase())
}

/// The check digit may be "X", for ten.
fn is_isbn_digit(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, 'X' | 'x')
}

/// The first run of eight digits, as `1234-567X`.
pub(crate) fn issn(written: &str) -> Option<String> {
    let joined = undo_typesetting(written).replace('-', "");
    let mut runs = joined.split(|character| !is_isbn_digit(character));
    let digits = runs.find(|run| run.len() == ISSN_DIGITS)?.to_uppercase();
    let (first_half, second_half) = digits.split_at(ISSN_DIGITS / 2);
    Some(format!("{first_half}-{second_half}"))
}

/// The first run of digits, after "PMC".
pub(crate) fn pmcid(written: &str) -> Option<String> {
    Some(format!("PMC{}", pmid(written)?))
}

/// The address in one piece.
pub(crate) fn url(written: &str) -> Option<String> {
    let address = undo_typesetting(written);
    address.contains(['.', '/']).then_some(address)
}
