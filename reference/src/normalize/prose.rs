//! The normaliser of words, such as titles and names.

use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;

use super::hyphen::{self, Mend};
use crate::text::is_invisible;

const HYPHENS: [char; 2] = ['-', '\u{2010}'];
const SOFT_HYPHEN: char = '\u{ad}';
/// The zero-width non-joiner and joiner, which Persian and Indic scripts spell with.
const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];
/// From Arabic to Sinhala.
const SCRIPTS_WITH_JOINERS: RangeInclusive<char> = '\u{600}'..='\u{dff}';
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
    let mut follows_soft_hyphen = false;
    for (offset, character) in written.char_indices() {
        let rest = &written[offset..];
        if is_invisible(character) && !is_spelling(&written[..offset], rest) {
            follows_soft_hyphen |= character == SOFT_HYPHEN && spacing == Spacing::None;
            continue;
        }
        if matches!(character, '\n' | '\r') {
            spacing = Spacing::LineBreak;
        } else if character.is_whitespace() || character.is_control() {
            spacing = spacing.max(Spacing::Space);
        } else {
            if !(follows_soft_hyphen && spacing == Spacing::LineBreak) {
                push_spacing(&mut tidied, spacing, rest);
            }
            follows_soft_hyphen = false;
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

/// Whether `rest` starts with a joiner that the word around it needs.
fn is_spelling(before: &str, rest: &str) -> bool {
    let uses_joiners = |character| SCRIPTS_WITH_JOINERS.contains(&character);
    let after = rest.strip_prefix(JOINERS);
    before.ends_with(uses_joiners) && after.is_some_and(|after| after.starts_with(uses_joiners))
}

/// Writes the `spacing` before `rest` as one space, or mends the word that it cut.
fn push_spacing(tidied: &mut String, spacing: Spacing, rest: &str) {
    if spacing == Spacing::None || tidied.is_empty() {
        return;
    }
    let Some(before_hyphen) = tidied.strip_suffix(HYPHENS) else {
        tidied.push(' ');
        return;
    };
    let mend = if spacing == Spacing::LineBreak {
        hyphen::at_line_end(before_hyphen, rest)
    } else {
        hyphen::before_space(before_hyphen, rest)
    };
    match mend {
        Mend::DropHyphen => tidied.truncate(before_hyphen.len()),
        Mend::KeepHyphen => {}
        Mend::KeepHyphenAndSpace => tidied.push(' '),
    }
}

/// The fast path, which most values take.
fn is_already_tidy(text: &str) -> bool {
    if has_untidy_spacing(text) {
        return false;
    }
    // That test looks at pairs of bytes, so it says nothing about a text of one byte.
    (text.len() > 1 && text.is_ascii()) || text.chars().all(needs_no_tidying)
}

fn has_untidy_spacing(text: &str) -> bool {
    // With no branch and no early exit, the compiler tests many bytes at once.
    let mut found = false;
    for pair in text.as_bytes().windows(2) {
        let has_control = (pair[0] < b' ') | (pair[1] < b' ') | (pair[0] == DELETE);
        let is_double_space = (pair[0] == b' ') & (pair[1] == b' ');
        let may_cut_word = (pair[0] == b'-') & (pair[1] == b' ');
        found |= has_control | is_double_space | may_cut_word;
    }
    found
}

/// Printable ASCII, Latin letters and signs other than the soft hyphen, Cyrillic letters, dashes,
/// quotes and the usual Chinese characters.
fn needs_no_tidying(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ɏ' | 'Ѐ'..='ҁ' | '‐'..='‧' | '\u{4e00}'..='\u{9fff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_typesetters_hyphen_goes() {
        let cases = [
            ("main-\ntenance", "maintenance"),
            ("MAIN-\nTENANCE", "MAINTENANCE"),
            ("net-\n  work", "network"),
            ("Wasser-\ngraben", "Wassergraben"),
            ("main\u{ad}\ntenance", "maintenance"),
            ("two-\nsided", "two-sided"),
            ("forest-\ndwelling", "forest-dwelling"),
            ("3-\ndimensional", "3-dimensional"),
            ("DNA-\nbinding", "DNA-binding"),
            ("Soto-\nMarin", "Soto-Marin"),
            ("pre-\nand post-war", "pre- and post-war"),
            ("main- tenance", "maintenance"),
            ("two- sided", "two-sided"),
            ("pre- and post-war", "pre- and post-war"),
            ("Europe- an atlas", "Europe- an atlas"),
            ("Moats - depth", "Moats - depth"),
        ];
        for (written, want) in cases {
            assert_eq!(tidy(written), want);
        }
    }

    #[test]
    fn joiners_stay_only_where_they_are_spelling() {
        assert_eq!(tidy("کتاب\u{200c}ها"), "کتاب\u{200c}ها");
        assert_eq!(tidy("श्रेष्\u{200d}ठ"), "श्रेष्\u{200d}ठ");
        assert_eq!(tidy("Auf\u{200c}lage کتاب\u{200c}"), "Auflage کتاب");
    }
}
