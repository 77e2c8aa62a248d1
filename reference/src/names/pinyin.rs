//! Recognises Chinese given names in Latin letters, which are too many for any list.

/// The longer are first.
const INITIALS: [&str; 23] = [
    "zh", "ch", "sh", "b", "p", "m", "f", "d", "t", "n", "l", "g", "k", "h", "j", "q", "x", "r",
    "z", "c", "s", "y", "w",
];
const FINALS: [&str; 32] = [
    "a", "o", "e", "i", "u", "ai", "ei", "ao", "ou", "an", "en", "ang", "eng", "ong", "ia", "ie",
    "iao", "iu", "ian", "in", "iang", "ing", "iong", "ua", "uo", "uai", "ui", "uan", "un", "uang",
    "ue", "v",
];
/// "Zhuang"
const MAX_SYLLABLE_BYTES: usize = 6;

/// Whether `word` is one syllable, as nearly all Chinese family names are.
pub(super) fn is_syllable(word: &str) -> bool {
    if word.len() > MAX_SYLLABLE_BYTES {
        return false;
    }
    let after = |initial: &&str| {
        let (start, rest) = word.split_at_checked(initial.len())?;
        start.eq_ignore_ascii_case(initial).then_some(rest)
    };
    let rest = INITIALS.iter().find_map(after);
    rest.is_some_and(|rest| {
        FINALS
            .iter()
            .any(|ending| rest.eq_ignore_ascii_case(ending))
    })
}

/// Whether `word` is two syllables, with or without a hyphen: "Xiaoming" or "Xiao-ming".
pub(super) fn is_two_syllables(word: &str) -> bool {
    (2..=MAX_SYLLABLE_BYTES).any(|middle| {
        word.split_at_checked(middle)
            .is_some_and(|(first, second)| {
                is_syllable(first) && is_syllable(second.strip_prefix('-').unwrap_or(second))
            })
    })
}
