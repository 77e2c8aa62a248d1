//! Widens a span to take in the bracket or quote that pairs with one inside it.

use std::ops::Range;

/// Each opening mark, with the one that closes it.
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

/// Widens `span` of `text`, within `free`, until its brackets and quotes pair up.
pub(super) fn complete_pairs(text: &str, span: Range<usize>, free: &Range<usize>) -> Range<usize> {
    if !may_hold_pair_mark(&text[span.clone()]) {
        return span;
    }
    let mut span = span;
    // Twice, for a bracket that closes inside a quote or the reverse.
    for _ in 0..2 {
        let (mut before, mut after) = marks_beside(text, &span, free);
        for (open, close) in PAIRS {
            if before == Some(open) || after == Some(close) {
                span = complete_pair(text, span, free, open, close);
                (before, after) = marks_beside(text, &span, free);
            }
        }
    }
    span
}

/// A quick test for the first byte of any mark in [`PAIRS`].
fn may_hold_pair_mark(value: &str) -> bool {
    // With no early exit, the compiler tests many bytes at once.
    let mut found = false;
    for byte in value.bytes() {
        found |= matches!(
            byte,
            b'(' | b')' | b'[' | b']' | b'"' | 0xc2 | 0xe2 | 0xe3 | 0xef
        );
    }
    found
}

/// The nearest free characters before and after `span`.
fn marks_beside(
    text: &str,
    span: &Range<usize>,
    free: &Range<usize>,
) -> (Option<char>, Option<char>) {
    let before = text_before(text, span, free).chars().next_back();
    let after = text_after(text, span, free).chars().next();
    (before, after)
}

/// The free text before `span`, up to where an opening mark would end.
fn text_before<'a>(text: &'a str, span: &Range<usize>, free: &Range<usize>) -> &'a str {
    text[free.start..span.start].trim_end_matches([' ', '\u{a0}'])
}

/// The free text after `span`, from where a closing mark would start.
fn text_after<'a>(text: &'a str, span: &Range<usize>, free: &Range<usize>) -> &'a str {
    text[span.end..free.end].trim_start_matches([' ', '\u{a0}', '.', '?', '!'])
}

fn complete_pair(
    text: &str,
    mut span: Range<usize>,
    free: &Range<usize>,
    open: char,
    close: char,
) -> Range<usize> {
    match missing_mark(&text[span.clone()], open, close) {
        Some(Missing::Close) => {
            if let Some(rest) = text_after(text, &span, free).strip_prefix(close) {
                span.end = free.end - rest.len();
            }
        }
        // A "’" with no opening quote is more likely an apostrophe.
        Some(Missing::Open) if close != '’' => {
            if let Some(rest) = text_before(text, &span, free).strip_suffix(open) {
                span.start = free.start + rest.len();
            }
        }
        Some(Missing::Open) | None => {}
    }
    span
}

/// The half of a pair that a value lacks.
enum Missing {
    Open,
    Close,
}

fn missing_mark(value: &str, open: char, close: char) -> Option<Missing> {
    if !value.contains([open, close]) {
        return None;
    }
    let opened = value.matches(open).count();
    let closed = value.matches(close).count();

    let lacks_close = if open == close {
        if opened.is_multiple_of(2) {
            return None;
        }
        // A straight quote opens if it follows a space.
        let last_quote = value.rfind(open)?;
        value[..last_quote].ends_with(' ')
    } else {
        if opened == closed {
            return None;
        }
        opened > closed
    };
    Some(if lacks_close {
        Missing::Close
    } else {
        Missing::Open
    })
}
