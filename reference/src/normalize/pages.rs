use unicode_normalization::UnicodeNormalization;

use super::tidy;
use crate::text::is_dash;

/// Writes every dash, with the space around it, as one hyphen, and full-width digits as plain ones.
pub(crate) fn plain_dashes(written: &str) -> String {
    let parts = written
        .split(is_dash)
        .map(|part| {
            if part.is_ascii() {
                tidy(part)
            } else {
                tidy(&part.nfkc().collect::<String>())
            }
        })
        .filter(|part| !part.is_empty());
    parts
        .reduce(|joined, part| joined + "-" + &part)
        .unwrap_or_default()
}

/// Writes ranges with a hyphen and their last page in full.
pub(crate) fn normalize(written: &str) -> String {
    let plain = plain_dashes(written);
    if !plain.contains(',') {
        return expand(&plain).unwrap_or(plain);
    }
    let ranges: Vec<String> = plain
        .split(", ")
        .map(|range| expand(range).unwrap_or_else(|| range.to_owned()))
        .collect();
    ranges.join(", ")
}

fn expand(range: &str) -> Option<String> {
    let (first, last) = range.split_once('-')?;
    let number = first.trim_start_matches(|character: char| character.is_ascii_alphabetic());
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number(number) || !is_number(last) || last.len() > number.len() {
        return None;
    }
    let (kept, replaced) = first.split_at(first.len() - last.len());
    (last > replaced).then(|| format!("{first}-{kept}{last}"))
}
