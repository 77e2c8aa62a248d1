//! Cuts text into folded words. The keys of stored indexes depend on everything in this file.

use parsrec_reference::text::{
    EMPTY_HASH, extend_hash, for_each_folded, is_alphanumeric, is_east_asian, is_invisible,
};

/// Longer text is compared by its start.
const MAX_LETTERS: usize = 1500;

/// Folded letters: in lower case, without accents, and with those that scanners confuse made one.
pub type Word = Vec<char>;

/// The words of a text. In a script without spaces each character is a word.
pub fn words(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut word = Word::new();
    for character in text.chars() {
        if is_invisible(character) {
            continue;
        }
        for_each_folded(character.encode_utf8(&mut [0; 4]), |letter| {
            push_letter(&mut word, letter);
        });
        if ends_word(character) && !word.is_empty() {
            words.push(word);
            word = Word::new();
        }
    }
    if !word.is_empty() {
        words.push(word);
    }
    words
}

/// Adds a letter, or the one that stands for all that a scanner confuses it with.
fn push_letter(word: &mut Word, letter: char) {
    match letter {
        'n' if word.last() == Some(&'r') => {
            word.pop();
            word.push('m');
        }
        'l' | '1' | 'ı' | 'ł' => word.push('i'),
        '0' | 'ø' => word.push('o'),
        'c' => word.push('e'),
        'ß' => word.extend(['s', 's']),
        _ => word.push(letter),
    }
}

fn ends_word(character: char) -> bool {
    let is_combining_mark = matches!(character, '\u{300}'..='\u{36f}');
    let is_separator = !is_alphanumeric(character) && !is_combining_mark;
    is_separator || is_east_asian(character)
}

/// The words of a text, run together.
pub fn letters(text: &str) -> Word {
    words(text)
        .into_iter()
        .flatten()
        .take(MAX_LETTERS)
        .collect()
}

/// Whether a folded letter may have been a digit. Folding turns 1 into `i`, and 0 into `o`.
pub fn may_be_digit(letter: char) -> bool {
    matches!(letter, 'i' | 'o' | '2'..='9')
}

/// A hash that is the same in every build.
pub fn hash(word: &[char]) -> u64 {
    word.iter()
        .fold(EMPTY_HASH, |hash, &letter| extend_hash(hash, letter))
}

/// The first page of a range, or the first number of a volume, without any letter or zero before
/// it. Empty if there is none.
pub fn first_number(text: &str) -> &str {
    let is_not_digit = |character: char| !character.is_ascii_digit();
    let from_number = text
        .trim_start_matches(is_not_digit)
        .trim_start_matches('0');
    from_number.split(is_not_digit).next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scanning_slips_do_not_count() {
        assert_eq!(words("Modern Müller, 101"), words("M0dem Mu1ler lOl"));
        assert_ne!(words("Modern"), words("Modest"));
    }

    #[test]
    fn the_first_number_has_no_letter_or_zero_before_it() {
        for (text, want) in [
            ("31-49", "31"),
            ("e0412", "412"),
            ("Suppl. 2", "2"),
            ("xii", ""),
        ] {
            assert_eq!(first_number(text), want, "{text}");
        }
    }
}
