//! The two ends of a range of pages, which are scored apart.

/// The first word that holds a digit or is a roman numeral.
pub fn first_page(pages: &str) -> Option<&str> {
    pages
        .split(|character: char| !character.is_alphanumeric())
        .find(|word| word.contains(char::is_numeric) || is_roman_numeral(word))
}

/// What follows the last dash of normalised `pages`, or all of it if there is no dash.
pub fn last_page(pages: &str) -> &str {
    pages.rsplit_once('-').map_or(pages, |(_, last)| last)
}

fn is_roman_numeral(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| "ivxlcIVXLC".contains(letter))
}
