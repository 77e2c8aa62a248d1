//! The tokeniser's loop: a gap, then a token, until the text ends.

use std::ops::Range;

use super::cues::Cues;
use super::gap::Gap;
use super::nesting::Nesting;
use super::shape::Shape;
use super::token::Token;
use super::{links, words};

/// The numbers of four digits that count as years.
const YEARS: Range<u32> = 1450..2050;

/// Tokenises `text`, which must be shorter than 4 GB.
pub fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 4 + 1);
    let mut nesting = Nesting::default();
    let mut gap_start = 0;
    loop {
        let start = match text[gap_start..].find(words::is_token_character) {
            Some(gap_length) => gap_start + gap_length,
            None => text.len(),
        };
        let gap = nesting.read_gap(text, gap_start..start);
        if let Some(previous) = tokens.last_mut() {
            previous.after = gap;
        }
        if start == text.len() {
            return tokens;
        }

        let token = scan_token(&text[start..], gap, &tokens);
        let end = start + token.end();
        tokens.push(Token {
            start: start as u32,
            end: end as u32,
            before: gap,
            quoted: nesting.is_quoted(),
            bracketed: nesting.is_bracketed(),
            ..token
        });
        gap_start = end;
    }
}

/// The token that `rest` starts with, after the `earlier` tokens and then `gap`.
#[inline(always)]
fn scan_token(rest: &str, gap: Gap, earlier: &[Token]) -> Token {
    let mut token = words::scan(rest);
    if may_continue_link(&rest.as_bytes()[token.end()..])
        && !touches_number(gap, earlier)
        && let Some(link) = links::scan(rest, earlier)
    {
        return words::whole_token(&rest[..link.length], link.shape);
    }

    if !token.is_number() {
        token.cues = Cues::of(token.word);
    } else if token.length == 4 && YEARS.contains(&token.number) {
        token.shape = Shape::Year;
    }
    token
}

/// Every link has one of these marks after its first word, and then no space.
#[inline]
fn may_continue_link(after_word: &[u8]) -> bool {
    matches!(after_word, [b'.' | b':' | b'/' | b'-', next, ..] if *next != b' ')
}

#[inline]
fn touches_number(gap: Gap, earlier: &[Token]) -> bool {
    gap.is_empty() && earlier.last().is_some_and(Token::is_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<&str> {
        tokenize(text)
            .iter()
            .map(|token| &text[token.bytes()])
            .collect()
    }

    #[test]
    fn words_numbers_and_links_are_tokens() {
        let cases: [(&str, &[&str]); 9] = [
            ("Ørn, K. (2004b).", &["Ørn", "K", "2004", "b"]),
            (
                "Fell PressLeeds, McRae",
                &["Fell", "Press", "Leeds", "McRae"],
            ),
            ("第12巻", &["第", "12", "巻"]),
            ("沼泽大学硕士学位论文", &["沼泽大学", "硕士学位论文"]),
            ("ص۱۲،۳۴", &["ص", "۱۲", "۳۴"]),
            ("doi:10.5555/a(1)-2. See", &["doi", "10.5555/a(1)-2", "See"]),
            (
                "(https://example.org/a_(b)).",
                &["https://example.org/a_(b)"],
            ),
            (
                "arXiv:2004.01234v2 [astro-ph/0101001]",
                &["arXiv", "2004.01234v2", "astro-ph/0101001"],
            ),
            (
                "tide\u{ad}water e\u{301}te\u{301}",
                &["tide\u{ad}water", "e\u{301}te\u{301}"],
            ),
        ];
        for (text, want) in cases {
            assert_eq!(words(text), want);
        }
    }

    #[test]
    fn quotes_are_followed_past_apostrophes() {
        let tokens = tokenize("Orr, 'The miller's tale', Mills");
        let quoted: Vec<bool> = tokens.iter().map(|token| token.quoted).collect();
        assert_eq!(quoted, [false, true, true, true, true, false]);
    }

    #[test]
    fn tokens_of_any_text_are_ordered_and_not_empty() {
        let pieces = [
            "a", "É", "9", "９", " ", ".", "\u{301}", "\u{ad}", "漢", "10.5555/", "http://", "«",
            "'", "½", ")", "\u{345}",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut text = String::new();
            for _ in 0..random.usize(..12) {
                text.push_str(pieces[random.usize(..pieces.len())]);
            }

            let mut previous_end = 0;
            for token in tokenize(&text) {
                assert!(previous_end <= token.start(), "{text:?}");
                assert!(!text[token.bytes()].is_empty(), "{text:?}");
                previous_end = token.end();
            }
        }
    }
}
