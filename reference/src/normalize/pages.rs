//! The normalisers of pages, volumes and issues.

use unicode_normalization::UnicodeNormalization;

use super::prose::tidy;
use crate::text::{is_dash, with_ascii_digits};

/// What a wrong encoding leaves of the dash in a range.
const LOST_DASHES: [char; 4] = [' ', '?', 'Ð', '\u{fffd}'];

/// Writes every dash, with the space around it, as one hyphen, and any digits as ASCII ones.
pub(crate) fn plain_dashes(written: &str) -> String {
    let mut joined = String::new();
    for part in written.split(is_dash) {
        let part = if part.is_ascii() {
            tidy(part)
        } else {
            tidy(&with_ascii_digits(&part.nfkc().collect::<String>()))
        };
        if joined.is_empty() {
            joined = part;
        } else if !part.is_empty() {
            joined.push('-');
            joined.push_str(&part);
        }
    }
    joined
}

/// Writes ranges with a hyphen and their last page in full.
pub(crate) fn normalize(written: &str) -> String {
    let mut plain = plain_dashes(written);
    if let Some((first, last)) = plain.split_once(LOST_DASHES)
        && is_number(first)
        && is_number(last)
    {
        plain = format!("{first}-{last}");
    }
    if !plain.contains(',') {
        return expand_range(&plain).unwrap_or(plain);
    }
    let ranges: Vec<String> = plain
        .split(", ")
        .map(|range| expand_range(range).unwrap_or_else(|| range.to_owned()))
        .collect();
    ranges.join(", ")
}

/// "714-723" for "714-23", and "e159-e163" for "e159-63". It gives `None` for anything but a rising
/// range whose last page has no more digits than its first.
fn expand_range(range: &str) -> Option<String> {
    let (first, last) = range.split_once('-')?;
    let first_digits = first.trim_start_matches(|character: char| character.is_ascii_alphabetic());
    if !is_all_digits(first_digits) || !is_all_digits(last) || last.len() > first_digits.len() {
        return None;
    }
    let (shared, first_ending) = first.split_at(first.len() - last.len());
    (last > first_ending).then(|| format!("{first}-{shared}{last}"))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && is_all_digits(text)
}

fn is_all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
