//! The shapes of tokens.

/// What a token looks like. Model files depend on the order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Shape {
    /// Beyond either end of the reference.
    #[default]
    Edge,
    /// One small letter.
    LowerLetter,
    /// Two or more small letters.
    Lower,
    /// One capital letter.
    Initial,
    /// Two or three capital letters.
    ShortCapitals,
    /// Four or more capital letters.
    Capitals,
    /// A capital letter, and then small ones.
    Capitalised,
    /// Such as "mRNA" or "McLeod".
    MixedCase,
    /// A roman numeral of two or more letters.
    Roman,
    /// A script without case.
    Caseless,
    /// A run of digits that is not a year.
    Number,
    /// A number from 1450 to 2049.
    Year,
    /// A DOI, alone or in a web address.
    Doi,
    /// Any other web address.
    Url,
    /// An arXiv identifier, alone or in a web address.
    Arxiv,
}

impl Shape {
    /// The shape of a word with these numbers of capital and small letters.
    #[inline]
    pub(super) fn of_word(word: &str, capitals: usize, small_letters: usize) -> Shape {
        match (capitals, small_letters) {
            (0, 0) => Shape::Caseless,
            (0, 1) => Shape::LowerLetter,
            (1, 0) => Shape::Initial,
            (0, _) | (_, 0) if starts_like_roman(word) && is_roman(word) => Shape::Roman,
            (0, _) => Shape::Lower,
            (2 | 3, 0) => Shape::ShortCapitals,
            (_, 0) => Shape::Capitals,
            (1, _) if word.starts_with(char::is_uppercase) => Shape::Capitalised,
            _ => Shape::MixedCase,
        }
    }
}

/// A quick test that spares most words the work of [`is_roman`].
#[inline]
fn starts_like_roman(word: &str) -> bool {
    matches!(
        word.as_bytes()[0].to_ascii_lowercase(),
        b'i' | b'v' | b'x' | b'l'
    )
}

/// Numerals with C, D or M are left out: they are far more often initials.
fn is_roman(word: &str) -> bool {
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    const LONGEST_NUMERAL: &str = "lxxxviii";

    if word.len() > LONGEST_NUMERAL.len() || matches!(word, "li" | "ll" | "LI" | "LL") {
        return false;
    }
    let after_tens = word.trim_start_matches(['L', 'X', 'l', 'x']);
    UNITS
        .iter()
        .any(|unit| after_tens.eq_ignore_ascii_case(unit))
}
