//! Parsers mark words. This decides which punctuation at the edges belongs to the value.

use std::ops::Range;

use super::brackets::complete_pairs;
use super::final_dot::keeps_dot;
use crate::field::Field;
use crate::field::properties::Edges;
use crate::text::year_in;

/// Drops separators from the edges of `bytes`, and takes in the punctuation that completes it. The
/// span grows only within `free`, which no other field claims.
pub(super) fn adjust_span(
    field: Field,
    text: &str,
    bytes: Range<usize>,
    free: Range<usize>,
) -> Range<usize> {
    let edges = field.properties().edges;
    let mut span = trim(text, bytes, edges);
    if span.is_empty() {
        return span;
    }

    match edges {
        Edges::Plain => {}
        Edges::Link => span.end += wrapped_link_length(&text[span.end..free.end]),
        Edges::Prose => {
            if let Some(before) = text[free.start..span.start].strip_suffix(['¿', '¡']) {
                span.start = free.start + before.len();
            }
            span.end += sentence_ending_length(&text[span.end..free.end]);
        }
    }
    if text[span.end..free.end].starts_with('.') && keeps_dot(field, &text[span.clone()]) {
        span.end += 1;
    }

    span = complete_pairs(text, span, &free);
    // A sentence may also end after its closing bracket.
    if edges == Edges::Prose {
        span.end += sentence_ending_length(&text[span.end..free.end]);
    }
    span
}

/// `bytes` without the space and punctuation at its edges.
fn trim(text: &str, bytes: Range<usize>, edges: Edges) -> Range<usize> {
    let is_dropped = |character: char| {
        character.is_whitespace()
            || matches!(character, '.' | ',' | ';' | ':')
            || (edges != Edges::Link && character.is_ascii_punctuation())
    };
    let from_start = text[bytes.clone()].trim_start_matches(is_dropped);
    let start = bytes.end - from_start.len();
    start..start + from_start.trim_end_matches(is_dropped).len()
}

/// How much of the unclaimed `rest` after a link is its own end, wrapped onto the next line.
fn wrapped_link_length(rest: &str) -> usize {
    let Some((end_of_line, next_line)) = rest.split_once('\n') else {
        return 0;
    };
    if !matches!(end_of_line.trim_end(), "" | ".") {
        return 0;
    }

    let next_line = next_line.trim_start();
    let word = next_line
        .split(char::is_whitespace)
        .next()
        .unwrap_or_default();
    let word = word.trim_end_matches(['.', ',', ';']);
    if !looks_like_end_of_link(word) {
        return 0;
    }
    rest.len() - next_line.len() + word.len()
}

fn looks_like_end_of_link(word: &str) -> bool {
    let starts_like_code =
        word.starts_with(|first: char| first.is_ascii_digit() || first.is_ascii_lowercase());
    let has_digit_or_slash =
        word.contains(|character: char| character.is_ascii_digit() || character == '/');
    // A colon shows the start of another link, as in "doi:" or "https:".
    let starts_other_field = word.contains(':') || year_in(word) == Some(word);
    starts_like_code && has_digit_or_slash && !starts_other_field
}

/// The length of the "?", "!", "%" or "++" that `rest` starts with, with the space that French
/// puts before "?" and "!".
fn sentence_ending_length(rest: &str) -> usize {
    let ending = match rest.strip_prefix([' ', '\u{a0}', '\u{202f}']) {
        Some(after_space) if after_space.starts_with(['?', '!']) => after_space,
        _ => rest,
    };
    let after_ending = ending.trim_start_matches(['?', '!', '？', '！', '%', '+', '…']);
    rest.len() - after_ending.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_keep_only_the_punctuation_that_belongs() {
        // The bars show the span that a parser marked.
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
            (Field::Container, "12 |U.S|. 4", "U.S."),
            (Field::Authority, "(|9th Cir|. 2018)", "9th Cir."),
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
            let text = marked.replace('|', "");
            let start = marked.find('|').unwrap();
            let end = marked.rfind('|').unwrap() - 1;
            let span = adjust_span(field, &text, start..end, 0..text.len());
            assert_eq!(&text[span], want);
        }
    }
}
