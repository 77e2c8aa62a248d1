//! Decides whether a dot after a value ends an abbreviation, and not only the field.

use crate::field::Field;
use crate::field::properties::FinalDot;

/// A longer title is taken to be written in full.
const MAX_ABBREVIATED_TITLE_BYTES: usize = 49;
/// A longer word, not counting its dot, is taken to be written in full.
const MAX_ABBREVIATED_WORD_BYTES: usize = 9;
const COMMON_ABBREVIATIONS: [&str; 6] = ["Cir", "Co", "Corp", "Inc", "Ltd", "etc"];

/// Whether the dot that follows `value` is part of it.
pub(super) fn keeps_dot(field: Field, value: &str) -> bool {
    let before = value.trim_end_matches(char::is_alphanumeric);
    let last_word = &value[before.len()..];
    let ends_acronym = is_initial(last_word) && before.ends_with('.');
    let ends_abbreviation = ends_acronym || COMMON_ABBREVIATIONS.contains(&last_word);
    match field.properties().final_dot {
        FinalDot::Never => false,
        FinalDot::InNames => {
            let takes_dot = is_initial(last_word) || matches!(last_word, "Jr" | "Sr" | "Inc");
            // In "Orr KT, Ito M." the dot ends the list.
            takes_dot && (before.contains('.') || !has_undotted_initials(before))
        }
        FinalDot::InAbbreviatedTitle => {
            ends_abbreviation || (is_abbreviated_title(value) && may_be_abbreviated(last_word))
        }
        FinalDot::AfterAbbreviation => ends_abbreviation,
    }
}

fn is_initial(word: &str) -> bool {
    word.chars().count() == 1 && word.chars().all(char::is_uppercase)
}

/// Whether any name before the last comma of `list` is written like "Orr KT".
fn has_undotted_initials(list: &str) -> bool {
    let mut earlier_names = list.split(',').rev().skip(1);
    earlier_names.any(|name| {
        let without_suffix = name.trim_end_matches(" Jr");
        name.contains(char::is_lowercase) && without_suffix.ends_with(char::is_uppercase)
    })
}

fn is_abbreviated_title(title: &str) -> bool {
    let mut dotted_words = title.split(' ').filter_map(|word| word.strip_suffix('.'));
    title.len() <= MAX_ABBREVIATED_TITLE_BYTES
        && dotted_words.any(|word| word.len() <= MAX_ABBREVIATED_WORD_BYTES)
}

/// A single capital names a section, as in "Dig. Res. B", unless it is the "J" of "Journal".
fn may_be_abbreviated(word: &str) -> bool {
    word.len() <= MAX_ABBREVIATED_WORD_BYTES
        && word.chars().all(char::is_alphabetic)
        && (!is_initial(word) || word == "J")
}
