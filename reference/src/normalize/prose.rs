//! The normaliser of words, such as titles and names.

use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;

use crate::text::is_invisible;

/// First halves that are far more often joined by a hyphen than cut by one.
const COMPOUND_STARTS: [&str; 12] = [
    "well", "self", "non", "cross", "long", "short", "high", "low", "large", "small", "half",
    "real",
];
const HYPHENS: [char; 2] = ['-', '\u{2010}'];
/// "ﬀ", "ﬁ" and the like.
const LIGATURES: RangeInclusive<char> = '\u{fb00}'..='\u{fb06}';
/// The one ASCII control character that is above the space.
const DELETE: u8 = 0x7f;

/// Single spaces, composed accents, no ligatures, and words mended where a line break cut them.
pub fn tidy(written: &str) -> String {
    let written = written.trim();
    if is_already_tidy(written) {
        return written.to_owned();
    }

    let mut tidied = String::with_capacity(written.len());
    let mut spacing = Spacing::None;
    for character in written.chars() {
        if is_invisible(character) {
            continue;
        }
        if matches!(character, '\n' | '\r') {
            spacing = Spacing::LineBreak;
        } else if character.is_whitespace() || character.is_control() {
            spacing = spacing.max(Spacing::Space);
        } else {
            push_spacing(&mut tidied, spacing, character);
            spacing = Spacing::None;
            if LIGATURES.contains(&character) {
                tidied.extend(character.nfkc());
            } else {
                tidied.push(character);
            }
        }
    }
    if tidied.is_ascii() {
        tidied
    } else {
        tidied.nfc().collect()
    }
}

/// The strongest white space since the last visible character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spacing {
    None,
    Space,
    LineBreak,
}

/// Writes the `spacing` before `next` as one space, or mends the word that it cut.
fn push_spacing(tidied: &mut String, spacing: Spacing, next: char) {
    if spacing == Spacing::None || tidied.is_empty() {
        return;
    }
    if spacing == Spacing::LineBreak
        && let Some(before_hyphen) = tidied.strip_suffix(HYPHENS)
        && before_hyphen.ends_with(char::is_alphabetic)
    {
        if next.is_lowercase() && !keeps_hyphen(before_hyphen) {
            tidied.truncate(before_hyphen.len());
        }
        return;
    }
    tidied.push(' ');
}

/// Whether the word that `text` ends in keeps a hyphen that follows it at the end of a line.
fn keeps_hyphen(text: &str) -> bool {
    let word = text.rsplit(' ').next().unwrap_or(text);
    word.chars().all(char::is_uppercase)
        || COMPOUND_STARTS
            .iter()
            .any(|start| word.eq_ignore_ascii_case(start))
}

/// The fast path, which most values take.
fn is_already_tidy(text: &str) -> bool {
    if has_control_or_double_space(text) {
        return false;
    }
    // That test looks at pairs of bytes, so it says nothing about a text of one byte.
    (text.len() > 1 && text.is_ascii()) || text.chars().all(needs_no_tidying)
}

fn has_control_or_double_space(text: &str) -> bool {
    // With no branch and no early exit, the compiler tests many bytes at once.
    let mut found = false;
    for pair in text.as_bytes().windows(2) {
        let has_control = (pair[0] < b' ') | (pair[1] < b' ') | (pair[0] == DELETE);
        let is_double_space = (pair[0] == b' ') & (pair[1] == b' ');
        found |= has_control | is_double_space;
    }
    found
}

/// Printable ASCII, Latin letters and signs other than the soft hyphen, dashes and quotes.
fn needs_no_tidying(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ɏ' | '‐'..='‧')
}
