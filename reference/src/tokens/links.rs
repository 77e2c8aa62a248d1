//! Recognises DOIs, web addresses and arXiv identifiers, so that each is one token.

use std::ops::RangeInclusive;

use super::cues::Cues;
use super::shape::Shape;
use super::token::Token;
use crate::text::is_invisible;

const ADDRESS_PREFIXES: [&str; 7] = [
    "http://",
    "https://",
    "ftp://",
    "www.",
    "doi.org/",
    "dx.doi.org/",
    "arxiv.org/",
];

/// The archives that arXiv's identifiers began with until 2007.
const ARXIV_ARCHIVES: [&str; 22] = [
    "astro-ph", "cond-mat", "gr-qc", "hep-ex", "hep-lat", "hep-ph", "hep-th", "math-ph", "nucl-ex",
    "nucl-th", "quant-ph", "q-bio", "q-alg", "alg-geom", "chao-dyn", "solv-int", "cmp-lg", "dg-ga",
    "physics", "math", "nlin", "cs",
];

/// How many digits stand between the "10." of a DOI and its slash.
const DOI_REGISTRANT_DIGITS: RangeInclusive<usize> = 4..=9;
/// How many digits follow the slash of "hep-th/9901001".
const OLD_ARXIV_DIGITS: usize = 7;
/// No archive name or number in an identifier is longer, so no search needs to look further.
const MAX_PART_BYTES: usize = 12;

/// A link at the start of a text.
pub(super) struct Link {
    /// In bytes.
    pub length: usize,
    pub shape: Shape,
}

/// The link that `text` starts with, after the `earlier` tokens.
pub(super) fn scan(text: &str, earlier: &[Token]) -> Option<Link> {
    if starts_with_doi(text) {
        return Some(Link {
            length: link_length(text),
            shape: Shape::Doi,
        });
    }
    if starts_with_address(text) {
        let length = link_length(text);
        return Some(Link {
            length,
            shape: shape_of_address(&text[..length]),
        });
    }

    let length = arxiv_length(text)?;
    let may_be_year_and_page =
        (text.starts_with("19") || text.starts_with("20")) && length <= "2004.1234".len();
    let is_announced = earlier
        .iter()
        .rev()
        .take(2)
        .any(|token| token.is(Cues::ARXIV));
    if may_be_year_and_page && !is_announced {
        return None;
    }
    Some(Link {
        length,
        shape: Shape::Arxiv,
    })
}

fn starts_with_address(text: &str) -> bool {
    // The first letter rules out most words quickly.
    let first_letter = text.bytes().next().map(|byte| byte.to_ascii_lowercase());
    matches!(first_letter, Some(b'h' | b'w' | b'f' | b'd' | b'a'))
        && ADDRESS_PREFIXES
            .iter()
            .any(|prefix| starts_with_ignoring_case(text, prefix))
}

fn shape_of_address(address: &str) -> Shape {
    let path = address
        .split_once("://")
        .map_or(address, |(_scheme, path)| path);
    let host = path.split('/').next().unwrap_or(path);
    if host.contains("doi") && doi_start(path).is_some() {
        Shape::Doi
    } else if host.ends_with("arxiv.org") && (path.contains("/abs/") || path.contains("/pdf/")) {
        Shape::Arxiv
    } else {
        Shape::Url
    }
}

fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    let start = text.as_bytes().get(..prefix.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

fn count_leading_digits(text: &str) -> usize {
    text.bytes()
        .take(MAX_PART_BYTES)
        .take_while(u8::is_ascii_digit)
        .count()
}

fn starts_with_doi(text: &str) -> bool {
    let Some(registrant) = text.strip_prefix("10.") else {
        return false;
    };
    let digits = count_leading_digits(registrant);
    let rest = &registrant[digits..];
    DOI_REGISTRANT_DIGITS.contains(&digits)
        && (rest.starts_with('/') || starts_with_ignoring_case(rest, "%2f"))
}

/// Where the first DOI in `text` starts.
pub fn doi_start(text: &str) -> Option<usize> {
    let mut starts = text.match_indices("10.").map(|(start, _)| start);
    starts.find(|&start| starts_with_doi(&text[start..]))
}

/// A link runs to the next space or unmatched bracket, less the punctuation that ends the
/// sentence.
fn link_length(text: &str) -> usize {
    let mut open_brackets = 0;
    let mut end = 0;
    for (offset, character) in text.char_indices() {
        match character {
            '(' | '[' | '<' | '{' => open_brackets += 1,
            ')' | ']' | '>' | '}' if open_brackets > 0 => open_brackets -= 1,
            ')' | ']' | '>' | '}' => break,
            '"' | '“' | '”' | '«' | '»' | '，' | '。' | '；' | '）' | '（' => break,
            '．' | '、' | '〉' | '》' | '］' | '［' | '،' => break,
            _ if character.is_whitespace() => break,
            _ => {}
        }
        if may_end_link(character) {
            end = offset + character.len_utf8();
        }
    }
    end
}

fn may_end_link(character: char) -> bool {
    let is_punctuation = matches!(
        character,
        '.' | ',' | ';' | ':' | '?' | '!' | '\'' | '’' | '(' | '[' | '<' | '{'
    );
    !is_punctuation && !is_invisible(character)
}

/// The length of the arXiv identifier, old or new and with its version, that `text` starts with.
pub fn arxiv_length(text: &str) -> Option<usize> {
    let length = if text.starts_with(|character: char| character.is_ascii_digit()) {
        new_arxiv_length(text)?
    } else {
        old_arxiv_length(text)?
    };
    let version_digits = text[length..]
        .strip_prefix('v')
        .map_or(0, count_leading_digits);
    if version_digits == 0 {
        return Some(length);
    }
    Some(length + "v".len() + version_digits)
}

/// "1703.04321": a year, a month and a serial number.
fn new_arxiv_length(text: &str) -> Option<usize> {
    if count_leading_digits(text) != "YYMM".len() {
        return None;
    }
    let year = &text[..2];
    let month = &text[2..4];
    if !("07".."40").contains(&year) || !("01".."13").contains(&month) {
        return None;
    }
    let serial_digits = count_leading_digits(text[4..].strip_prefix('.')?);
    matches!(serial_digits, 4 | 5).then_some("YYMM.".len() + serial_digits)
}

/// "hep-th/9901001" or "math.GT/0309136": an archive, perhaps a subject, and a number.
fn old_arxiv_length(text: &str) -> Option<usize> {
    let mut first_word = text
        .bytes()
        .take(MAX_PART_BYTES)
        .take_while(|&byte| byte != b' ');
    let slash = first_word.position(|byte| byte == b'/')?;
    let archive = text[..slash].split('.').next()?;
    let number_start = slash + 1;
    let is_identifier = ARXIV_ARCHIVES.contains(&archive)
        && count_leading_digits(&text[number_start..]) == OLD_ARXIV_DIGITS;
    is_identifier.then_some(number_start + OLD_ARXIV_DIGITS)
}
