//! The first page of a range, which is all of it that is scored.

/// The first word that holds a digit or is a roman numeral.
pub fn first_page(pages: &str) -> Option<&str> {
    pages
        .split(|character: char| !character.is_alphanumeric())
        .find(|word| word.contains(char::is_numeric) || is_roman_numeral(word))
}

fn is_roman_numeral(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| "ivxlcIVXLC".contains(letter))
}
