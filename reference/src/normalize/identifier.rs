use crate::text::{is_dash, is_invisible};
use crate::tokens::{arxiv_length, doi_start};

/// Identifiers hold no spaces and no typographic dashes: any came from wrapping and typesetting.
fn unwrapped(written: &str) -> String {
    let kept = written
        .chars()
        .filter(|&c| !c.is_whitespace() && !c.is_control() && !is_invisible(c));
    kept.map(|character| {
        if character != '~' && is_dash(character) {
            '-'
        } else {
            character
        }
    })
    .collect()
}

pub(crate) fn doi(written: &str) -> Option<String> {
    let joined = unwrapped(written);
    let mut doi = joined[doi_start(&joined)?..].to_owned();
    if doi.contains('%') {
        for (escaped, plain) in [
            ("%2F", "/"),
            ("%28", "("),
            ("%29", ")"),
            ("%3C", "<"),
            ("%3E", ">"),
            ("%3A", ":"),
            ("%3B", ";"),
        ] {
            doi = doi
                .replace(escaped, plain)
                .replace(&escaped.to_lowercase(), plain);
        }
    }
    (!doi.ends_with('/') || doi.matches('/').count() > 1).then_some(doi)
}

pub(crate) fn arxiv(written: &str) -> Option<String> {
    let joined = unwrapped(written);
    joined
        .char_indices()
        .find_map(|(at, _)| Some(joined[at..at + arxiv_length(&joined[at..])?].to_owned()))
}

pub(crate) fn pmid(written: &str) -> Option<String> {
    let digits = written
        .split(|character: char| !character.is_ascii_digit())
        .find(|digits| !digits.is_empty())?;
    (digits.len() <= 9).then(|| digits.to_owned())
}

pub(crate) fn isbn(written: &str) -> Option<String> {
    let joined = unwrapped(written);
    let is_digit = |character: char| character.is_ascii_digit() || matches!(character, 'X' | 'x');
    let mut runs = joined.split(|character| !is_digit(character) && character != '-');
    runs.find(|run| matches!(run.matches(is_digit).count(), 10 | 13))
        .map(|run| run.trim_matches('-').to_uppercase())
}

pub(crate) fn url(written: &str) -> Option<String> {
    Some(unwrapped(written)).filter(|address| address.contains(['.', '/']))
}
