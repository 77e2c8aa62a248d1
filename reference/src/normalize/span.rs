//! Parsers mark words. This decides which punctuation at the edges belongs to the value.

use std::ops::Range;

use crate::field::Field;
use crate::field::properties::{Edges, FinalDot};
use crate::text::year_in;

const PAIRS: [(char, char); 12] = [
    ('(', ')'),
    ('[', ']'),
    ('“', '”'),
    ('„', '“'),
    ('‘', '’'),
    ('«', '»'),
    ('»', '«'),
    ('"', '"'),
    ('（', '）'),
    ('「', '」'),
    ('《', '》'),
    ('〈', '〉'),
];

/// Drops separators from the edges of `bytes` and takes in the punctuation that completes it, within `free`.
pub(crate) fn adjust_span(
    field: Field,
    text: &str,
    bytes: Range<usize>,
    free: Range<usize>,
) -> Range<usize> {
    let is_link = field.properties().edges == Edges::Link;
    let is_edge = |c: char| {
        c.is_whitespace()
            || matches!(c, '.' | ',' | ';' | ':')
            || !is_link && c.is_ascii_punctuation()
    };
    let written = &text[bytes.clone()];
    let start = bytes.end - written.trim_start_matches(is_edge).len();
    let mut span = start..start + written.trim_matches(is_edge).len();
    if span.is_empty() {
        return span;
    }
    if is_link {
        span.end += wrapped_length(&text[span.end..free.end]);
    }
    let is_prose = field.properties().edges == Edges::Prose;
    if is_prose {
        span.start -=
            usize::from(text[free.start..span.start].ends_with(['¿', '¡'])) * '¿'.len_utf8();
        span.end += ending_length(&text[span.end..free.end]);
    }
    if text[span.end..free.end].starts_with('.') && keeps_dot(field, &text[span.clone()]) {
        span.end += 1;
    }
    // Twice, for a bracket that closes inside a quote or the reverse.
    let has_pair = text[span.clone()].bytes().fold(false, |found, byte| {
        found
            | matches!(
                byte,
                b'(' | b')' | b'[' | b']' | b'"' | 0xc2 | 0xe2 | 0xe3 | 0xef
            )
    });
    let is_beside_pair = || {
        let after = text[span.end..free.end]
            .trim_start_matches([' ', '\u{a0}', '.', '?', '!'])
            .chars()
            .next();
        let before = text[free.start..span.start]
            .trim_end_matches([' ', '\u{a0}'])
            .chars()
            .next_back();
        PAIRS
            .iter()
            .any(|&(open, close)| after == Some(close) || before == Some(open))
    };
    for _ in 0..if has_pair && is_beside_pair() { 2 } else { 0 } {
        for (open, close) in PAIRS {
            span = balance(text, span, &free, open, close);
        }
    }
    if is_prose {
        span.end += ending_length(&text[span.end..free.end]);
    }
    span
}

/// How much of the unclaimed `rest` after a link is its own end, wrapped onto the next line.
fn wrapped_length(rest: &str) -> usize {
    let Some((_, line)) = rest
        .split_once('\n')
        .filter(|(before, _)| matches!(before.trim_end(), "" | "."))
    else {
        return 0;
    };
    let line = line.trim_start();
    let word = line
        .split(char::is_whitespace)
        .next()
        .unwrap_or_default()
        .trim_end_matches(['.', ',', ';']);
    let is_code = word.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_lowercase())
        && word.contains(|c: char| c.is_ascii_digit() || c == '/');
    if is_code && !word.contains(':') && year_in(word) != Some(word) {
        rest.len() - line.len() + word.len()
    } else {
        0
    }
}

/// The length of the "?", "!", "%" or "++" that `rest` starts with, after any French space.
fn ending_length(rest: &str) -> usize {
    let unspaced = rest
        .strip_prefix([' ', '\u{a0}', '\u{202f}'])
        .filter(|rest| rest.starts_with(['?', '!']))
        .unwrap_or(rest);
    rest.len()
        - unspaced
            .trim_start_matches(['?', '!', '？', '！', '%', '+', '…'])
            .len()
}

/// Whether a dot after `value` ends an abbreviation, and not only the field.
fn keeps_dot(field: Field, value: &str) -> bool {
    let last = value
        .rsplit(|character: char| !character.is_alphanumeric())
        .next()
        .unwrap_or_default();
    let before = &value[..value.len() - last.len()];
    let is_initial = last.chars().count() == 1 && last.chars().all(char::is_uppercase);
    match field.properties().final_dot {
        // In "Orr KT, Ito M." the dot ends the list.
        FinalDot::InNames => {
            let has_bare_initials = before.split(',').rev().skip(1).any(|name| {
                name.contains(char::is_lowercase)
                    && name.trim_end_matches(" Jr").ends_with(char::is_uppercase)
            });
            (is_initial || matches!(last, "Jr" | "Sr" | "Inc"))
                && (before.contains('.') || !has_bare_initials)
        }
        FinalDot::InAbbreviatedTitle => {
            let is_abbreviated = value
                .split(' ')
                .any(|word| word.len() <= 10 && word.ends_with('.'));
            is_abbreviated
                && value.len() < 50
                && last.len() <= 9
                && last.chars().all(char::is_alphabetic)
                && (!is_initial || last == "J")
        }
        FinalDot::AfterAbbreviation => {
            is_initial && before.ends_with('.') || matches!(last, "Inc" | "Co" | "Ltd" | "etc")
        }
        FinalDot::Never => false,
    }
}

fn balance(
    text: &str,
    mut span: Range<usize>,
    free: &Range<usize>,
    open: char,
    close: char,
) -> Range<usize> {
    let value = &text[span.clone()];
    if !value.contains([open, close]) {
        return span;
    }
    let (opened, closed) = (value.matches(open).count(), value.matches(close).count());
    let (lacks_close, lacks_open) = if open == close {
        let opens_inside = value
            .rfind(open)
            .is_some_and(|at| value[..at].ends_with(' '));
        (
            opened % 2 == 1 && opens_inside,
            opened % 2 == 1 && !opens_inside,
        )
    } else {
        (opened > closed, closed > opened)
    };
    let after = text[span.end..free.end].trim_start_matches([' ', '\u{a0}', '.', '?', '!']);
    let before = text[free.start..span.start].trim_end_matches([' ', '\u{a0}']);
    if lacks_close && after.starts_with(close) {
        span.end = free.end - after.len() + close.len_utf8();
    } else if lacks_open && before.ends_with(open) && close != '’' {
        span.start = free.start + before.len() - open.len_utf8();
    }
    span
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_keep_only_the_punctuation_that_belongs() {
        let cases = [
            (
                Field::Title,
                "“|Who dug the moat|?” In",
                "Who dug the moat?",
            ),
            (
                Field::Title,
                "|Moats (and Ditches|). In",
                "Moats (and Ditches)",
            ),
            (Field::Title, "“|Deep” moats|, In", "“Deep” moats"),
            (Field::Title, "« |Qui creuse| ? », In", "Qui creuse ?"),
            (Field::Title, "¿|Quién cava|? In", "¿Quién cava?"),
            (Field::Title, "|, Moats. |In", "Moats"),
            (Field::Title, "|Moats in the U.S|. In", "Moats in the U.S."),
            (Field::Container, "|J. Moat Res|. 4", "J. Moat Res."),
            (Field::Container, "|Moat Research|. 4", "Moat Research"),
            (
                Field::Doi,
                "|10.5555/ab.04|.\n  007. Epub",
                "10.5555/ab.04.\n  007",
            ),
            (
                Field::Url,
                "|http://example.org/a|\nb/c.html",
                "http://example.org/a\nb/c.html",
            ),
            (
                Field::Url,
                "|http://example.org/a|.\n2019.",
                "http://example.org/a",
            ),
            (
                Field::Url,
                "|http://example.org/a|\naccessed",
                "http://example.org/a",
            ),
            (Field::Author, "|Orr, K|. (2001)", "Orr, K."),
            (Field::Author, "|Orr KT, Ito M|. Moats", "Orr KT, Ito M"),
            (Field::Author, "|K. Orr|. Moats", "K. Orr"),
        ];
        for (field, marked, want) in cases {
            let (text, bytes) = (
                marked.replace('|', ""),
                marked.find('|').unwrap()..marked.rfind('|').unwrap() - 1,
            );
            assert_eq!(&text[adjust_span(field, &text, bytes, 0..text.len())], want);
        }
    }
}
