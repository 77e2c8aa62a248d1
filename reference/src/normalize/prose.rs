use unicode_normalization::UnicodeNormalization;

use crate::plain::Plain;
use crate::text::is_invisible;
use crate::tokens::{Cues, tokenize};

/// First halves that are far more often joined by a hyphen than cut by one.
const HYPHENATED: [&str; 12] = [
    "well", "self", "non", "cross", "long", "short", "high", "low", "large", "small", "half",
    "real",
];

/// What the text between two fields says, unless it only announces or separates them.
pub(crate) fn leftover(between: &str) -> Option<String> {
    if !between.contains(char::is_alphanumeric) {
        return None;
    }
    let plain = Plain::of(between);
    let (text, tokens) = (plain.text(), tokenize(plain.text()));
    let is_wording = |token: &crate::tokens::Token| {
        token.is(Cues::ANNOUNCING) || token.length == 1 && !token.is_number()
    };
    (!tokens.iter().all(is_wording)).then(|| {
        tidy(text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '.' | ',' | ';' | ':')))
    })
}

/// Single spaces, composed accents, no ligatures, and words mended where a line break cut them.
pub fn tidy(written: &str) -> String {
    let written = written.trim();
    let is_untidy = |found: bool, pair: &[u8]| {
        found
            | (pair[0] < b' ')
            | (pair[1] < b' ')
            | (pair[0] == 0x7f)
            | (pair[0] == b' ') & (pair[1] == b' ')
    };
    let is_plain =
        |character: char| matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ɏ' | '‐'..='‧');
    if !written.as_bytes().windows(2).fold(false, is_untidy)
        && (written.len() > 1 && written.is_ascii() || written.chars().all(is_plain))
    {
        return written.to_owned();
    }
    let mut tidied = String::with_capacity(written.len());
    let (mut space, mut line_break) = (false, false);
    for character in written
        .chars()
        .filter(|&character| !is_invisible(character))
    {
        if character.is_whitespace() || character.is_control() {
            space = true;
            line_break |= matches!(character, '\n' | '\r');
            continue;
        }
        let stem = tidied
            .strip_suffix(['-', '\u{2010}'])
            .filter(|stem| line_break && stem.ends_with(char::is_alphabetic));
        match stem {
            Some(stem) if character.is_lowercase() && !is_compound(stem) => {
                tidied.truncate(stem.len())
            }
            None if space && !tidied.is_empty() => tidied.push(' '),
            _ => {}
        }
        (space, line_break) = (false, false);
        match character {
            '\u{fb00}'..='\u{fb06}' => tidied.extend(character.nfkc()),
            _ => tidied.push(character),
        }
    }
    if tidied.is_ascii() {
        tidied
    } else {
        tidied.nfc().collect()
    }
}

/// Whether the word that `text` ends in keeps a hyphen that follows it at the end of a line.
fn is_compound(text: &str) -> bool {
    let word = text.rsplit(' ').next().unwrap_or(text);
    word.chars().all(char::is_uppercase)
        || HYPHENATED
            .iter()
            .any(|half| word.eq_ignore_ascii_case(half))
}
