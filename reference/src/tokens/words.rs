//! Reads the word or number that a text starts with.
//!
//! The tokens that it gives start at zero, and say nothing yet about their surroundings.

use unicode_normalization::char::is_combining_mark;

use super::shape::Shape;
use super::token::Token;
use crate::text::{
    EMPTY_HASH, digit_value, extend_hash, folded_hash, is_alphanumeric, is_east_asian, is_invisible,
};

/// A longer number may overflow a `u32`.
const MAX_EXACT_DIGITS: usize = 9;
/// The most that [`Token::length`] can say.
const MAX_LENGTH: usize = u8::MAX as usize;
/// Set in an ASCII digit or small letter. Setting it in a capital gives the small letter.
const LOWER_CASE_BIT: u8 = 0x20;
/// A capital after this many small letters shows a lost space: "PressLondon", but not "McRae".
const SMALL_LETTERS_BEFORE_LOST_SPACE: usize = 3;
/// Chinese and Japanese put these straight after the name of the university.
const THESIS_WORDS: [&str; 9] = [
    "博士学位论文",
    "硕士学位论文",
    "博士论文",
    "硕士论文",
    "博士學位論文",
    "碩士學位論文",
    "博士論文",
    "碩士論文",
    "修士論文",
];

/// Whether `character` can be part of a word or a number.
#[inline]
pub(super) fn is_token_character(character: char) -> bool {
    match character {
        '\0'..='\x7f' => character.is_ascii_alphanumeric(),
        // Unicode counts these as letters, but they serve as apostrophes and number signs.
        'ʼ' | 'ʻ' | 'º' | 'ª' => false,
        _ => is_alphanumeric(character),
    }
}

/// The word or number that `text` starts with.
#[inline]
pub(super) fn scan(text: &str) -> Token {
    scan_ascii(text).unwrap_or_else(|| scan_any_script(text))
}

/// Reads runs of ASCII letters or digits, and hashes them on the way.
struct AsciiScanner<'a> {
    bytes: &'a [u8],
    length: usize,
    hash: u64,
}

impl AsciiScanner<'_> {
    /// Reads bytes for as long as `accepts` holds, and says how many it read.
    #[inline(always)]
    fn read_run(&mut self, accepts: impl Fn(&u8) -> bool) -> usize {
        let start = self.length;
        while let Some(byte) = self.bytes.get(self.length)
            && accepts(byte)
        {
            self.hash = extend_hash(self.hash, char::from(byte | LOWER_CASE_BIT));
            self.length += 1;
        }
        self.length - start
    }

    #[inline(always)]
    fn next_is(&self, test: impl Fn(&u8) -> bool) -> bool {
        self.bytes.get(self.length).is_some_and(test)
    }
}

/// The fast path: a word or number of plain ASCII, read in one pass. It gives `None` if the token
/// may go on in other letters.
#[inline]
fn scan_ascii(text: &str) -> Option<Token> {
    let mut scanner = AsciiScanner {
        bytes: text.as_bytes(),
        length: 0,
        hash: EMPTY_HASH,
    };
    let mut token = Token::default();

    let digits = scanner.read_run(u8::is_ascii_digit);
    if digits > 0 {
        if digits > MAX_EXACT_DIGITS || scanner.next_is(|byte| !byte.is_ascii()) {
            return None;
        }
        token.shape = Shape::Number;
        for digit in &scanner.bytes[..digits] {
            token.number = token.number * 10 + u32::from(digit - b'0');
        }
    } else {
        let capitals = scanner.read_run(u8::is_ascii_uppercase);
        let small_letters = scanner.read_run(u8::is_ascii_lowercase);
        if scanner.next_is(|byte| !byte.is_ascii() || byte.is_ascii_alphabetic()) {
            return None;
        }
        token.shape = Shape::of_word(&text[..scanner.length], capitals, small_letters);
    }

    token.word = scanner.hash;
    token.end = scanner.length as u32;
    token.length = scanner.length.min(MAX_LENGTH) as u8;
    Some(token)
}

/// The run of digits, or of letters in one script, that `text` starts with.
fn scan_any_script(text: &str) -> Token {
    if text.starts_with(is_digit) {
        scan_digits(text)
    } else {
        scan_letters(text)
    }
}

fn scan_digits(text: &str) -> Token {
    let end = text
        .find(|character| !is_digit(character))
        .unwrap_or(text.len());
    let written = &text[..end];
    let mut token = whole_token(written, Shape::Number);
    for digit in written.chars().filter_map(digit_value) {
        token.number = token.number.saturating_mul(10).saturating_add(digit);
    }
    token
}

fn scan_letters(text: &str) -> Token {
    let starts_east_asian = text.starts_with(is_east_asian);
    let mut end = 0;
    let mut capitals = 0;
    let mut small_letters = 0;
    let mut small_letters_in_a_row = 0;

    for (offset, character) in text.char_indices() {
        if offset > 0 && !character.is_ascii() {
            // An invisible character is part of the word only if more of the word follows it.
            if is_invisible(character) {
                continue;
            }
            if is_combining_mark(character) {
                end = offset + character.len_utf8();
                continue;
            }
        }

        let is_same_script = is_token_character(character)
            && !is_digit(character)
            && is_east_asian(character) == starts_east_asian;
        if !is_same_script {
            break;
        }
        if character.is_uppercase() {
            if small_letters_in_a_row >= SMALL_LETTERS_BEFORE_LOST_SPACE {
                break;
            }
            capitals += 1;
        }
        if character.is_lowercase() {
            small_letters += 1;
            small_letters_in_a_row += 1;
        } else {
            small_letters_in_a_row = 0;
        }
        end = offset + character.len_utf8();
    }

    let mut word = &text[..end];
    if starts_east_asian {
        word = without_thesis_word(word);
    }
    whole_token(word, Shape::of_word(word, capitals, small_letters))
}

/// `run` without the kind of thesis at its end, which is then a token of its own.
fn without_thesis_word(run: &str) -> &str {
    let mut rests = THESIS_WORDS
        .iter()
        .filter_map(|word| run.strip_suffix(word));
    rests.find(|rest| !rest.is_empty()).unwrap_or(run)
}

/// All of `written` as one token.
pub(super) fn whole_token(written: &str, shape: Shape) -> Token {
    Token {
        end: written.len() as u32,
        word: folded_hash(written),
        length: written.chars().take(MAX_LENGTH).count() as u8,
        shape,
        ..Token::default()
    }
}

fn is_digit(character: char) -> bool {
    digit_value(character).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ascii_scanner_agrees_with_the_general_one() {
        for text in [
            "Orr,", "orr.", "ORR", "DNase ", "K", "xii", "XIV", "1999b", "007-", "a1",
        ] {
            let quick = scan_ascii(text).unwrap();
            let general = scan_any_script(text);
            assert_eq!(format!("{quick:?}"), format!("{general:?}"));
        }
    }
}
