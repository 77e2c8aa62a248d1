use unicode_normalization::UnicodeNormalization;

use crate::text::is_invisible;

/// Single spaces, composed accents, no ligatures, and words mended where a line break cut them.
pub fn tidy(written: &str) -> String {
    let mut tidied = String::with_capacity(written.len());
    let (mut space, mut line_break) = (false, false);
    for character in written.trim().chars().filter(|&character| !is_invisible(character)) {
        if character.is_whitespace() || character.is_control() {
            space = true;
            line_break |= matches!(character, '\n' | '\r');
            continue;
        }
        let stem =
            tidied.strip_suffix(['-', '\u{2010}']).filter(|stem| line_break && stem.ends_with(char::is_alphabetic));
        match stem {
            Some(stem) if character.is_lowercase() => tidied.truncate(stem.len()),
            None if space && !tidied.is_empty() => tidied.push(' '),
            _ => {}
        }
        (space, line_break) = (false, false);
        match character {
            '\u{fb00}'..='\u{fb06}' => tidied.extend(character.nfkc()),
            _ => tidied.push(character),
        }
    }
    if tidied.is_ascii() { tidied } else { tidied.nfc().collect() }
}
