//! Folding and hashing, so that text compares equal whatever its case, accents and punctuation.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// The hash of no text. Model files store these hashes, so none of the hashing here may change.
pub const EMPTY_HASH: u64 = 0xcbf2_9ce4_8422_2325;

const FNV_PRIME: u64 = 0x0000_0100_0000_01b3;
/// 2^64 divided by the golden ratio. Multiplying by it spreads the bits of a number.
const GOLDEN_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// One step of FNV-1a.
#[inline]
pub const fn extend_hash(hash: u64, character: char) -> u64 {
    (hash ^ character as u64).wrapping_mul(FNV_PRIME)
}

/// Combines two hashes, in order.
#[inline]
pub const fn mix(left: u64, right: u64) -> u64 {
    (left.rotate_left(26) ^ right).wrapping_mul(GOLDEN_MULTIPLIER)
}

/// Dashes, quotes and spaces: the commonest characters beyond ASCII.
#[inline]
const fn is_punctuation(character: char) -> bool {
    matches!(character, '\u{2000}'..='\u{206f}' | '\u{a0}' | '«' | '»')
}

/// The same as `char::is_alphanumeric`, which searches a table, but quick for common scripts.
#[inline]
pub fn is_alphanumeric(character: char) -> bool {
    match character {
        '×' | '÷' => false,
        // Latin and Cyrillic letters.
        'À'..='ɏ' | 'Ѐ'..='ҁ' => true,
        // Chinese characters, hangul syllables and their parts.
        '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}' | '\u{1100}'..='\u{11ff}' => true,
        _ => !is_punctuation(character) && character.is_alphanumeric(),
    }
}

/// Passes on the letters and digits of `text`, in lower case and without accents.
#[inline]
pub fn for_each_folded(text: &str, mut emit: impl FnMut(char)) {
    for character in text.chars() {
        if character.is_ascii() {
            if character.is_ascii_alphanumeric() {
                emit(character.to_ascii_lowercase());
            }
        } else if let Some(folded) = fold_common(character) {
            emit(folded);
        } else if !is_punctuation(character) {
            decompose_compatible(character, |part| fold_part(part, &mut emit));
        }
    }
}

/// Folds the commonest letters beyond Latin without the tables of Unicode.
#[inline]
fn fold_common(character: char) -> Option<char> {
    const CYRILLIC_CASE_DISTANCE: u32 = 'а' as u32 - 'А' as u32;
    match character {
        // It has an accent to lose.
        'й' | 'Й' => None,
        'а'..='я' | '\u{4e00}'..='\u{9fff}' => Some(character),
        'А'..='Я' => char::from_u32(character as u32 + CYRILLIC_CASE_DISTANCE),
        _ => None,
    }
}

/// Folds one part of a decomposed character.
#[inline]
fn fold_part(part: char, emit: &mut impl FnMut(char)) {
    if part.is_ascii() {
        if part.is_ascii_alphanumeric() {
            emit(part.to_ascii_lowercase());
        }
    } else if !is_combining_mark(part) && is_alphanumeric(part) {
        for lower in part.to_lowercase() {
            emit(lower);
        }
    }
}

/// The letters and digits of `text`, in lower case and without accents.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for_each_folded(text, |character| folded.push(character));
    folded
}

/// The hash of [`fold`], without building the string.
#[inline]
pub fn folded_hash(text: &str) -> u64 {
    let mut hash = EMPTY_HASH;
    for_each_folded(text, |character| hash = extend_hash(hash, character));
    hash
}

/// The value of a decimal digit, in any of the scripts that references number with.
#[inline]
pub const fn digit_value(character: char) -> Option<u32> {
    let zero = match character {
        '0'..='9' => '0',
        '０'..='９' => '０',
        // Arabic, Persian, Devanagari, Bengali and Thai.
        '\u{660}'..='\u{669}' => '\u{660}',
        '\u{6f0}'..='\u{6f9}' => '\u{6f0}',
        '\u{966}'..='\u{96f}' => '\u{966}',
        '\u{9e6}'..='\u{9ef}' => '\u{9e6}',
        '\u{e50}'..='\u{e59}' => '\u{e50}',
        _ => return None,
    };
    Some(character as u32 - zero as u32)
}

/// `text` with the digits of every script written as ASCII digits.
pub fn with_ascii_digits(text: &str) -> String {
    let to_ascii = |character| char::from_digit(digit_value(character)?, 10);
    text.chars()
        .map(|character| to_ascii(character).unwrap_or(character))
        .collect()
}

/// The first run of exactly four digits.
pub fn year_in(text: &str) -> Option<&str> {
    text.split(|character: char| !character.is_ascii_digit())
        .find(|digits| digits.len() == 4)
}

/// Soft hyphens and zero-width characters, which sit inside words without being part of them.
pub const fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'
    )
}

/// Hyphens, dashes and minus signs.
pub const fn is_dash(character: char) -> bool {
    matches!(
        character,
        '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '－' | '~' | '～' | '〜' | '∼' | '\u{96}'
    )
}

/// Chinese characters, kana and hangul: scripts without case.
pub const fn is_east_asian(character: char) -> bool {
    matches!(
        character,
        '\u{1100}'..='\u{11ff}'
            | '\u{3005}'..='\u{3007}'
            | '\u{3040}'..='\u{9fff}'
            | '\u{ac00}'..='\u{d7af}'
            | '\u{f900}'..='\u{faff}'
            | '\u{20000}'..='\u{3ffff}'
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_for_letters_agrees_with_the_standard_one() {
        for character in '\0'..=char::MAX {
            assert_eq!(
                is_alphanumeric(character),
                character.is_alphanumeric(),
                "{character:?}"
            );
        }
    }

    #[test]
    fn the_quick_folding_agrees_with_the_tables() {
        for character in '\0'..=char::MAX {
            if let Some(quick) = fold_common(character) {
                let mut parts = Vec::new();
                decompose_compatible(character, |part| {
                    fold_part(part, &mut |part| parts.push(part))
                });
                assert_eq!(parts, [quick]);
            }
        }
    }

    #[test]
    fn folding_ignores_case_accents_ligatures_and_punctuation() {
        assert_eq!(fold("Éﬁ, Ü-2."), "efiu2");
        assert_eq!(folded_hash("Mu\u{308}ller"), folded_hash("MÜLLER"));
        assert_ne!(folded_hash("Muller"), folded_hash("Miller"));
    }
}
