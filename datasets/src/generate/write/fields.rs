//! The ways in which one value of a record may be written.

use fastrand::Rng;

use crate::generate::random::{one_in, pick};

/// One range of pages in so many is shortened, as in "305-19".
const SHORTENED_PAGES_ONE_IN: u8 = 6;
const PAGE_DASHES: [&str; 12] = [
    "-", "-", "-", "-", "-", "–", "–", "–", "–", " - ", "--", "—",
];
/// Shorter words keep their small letter in a capitalised title.
const MIN_CAPITALISED_BYTES: usize = 4;

/// `value` as `{field:manner}` asks for it. Panics on an unknown manner.
pub fn in_manner(value: &str, manner: &str) -> String {
    match manner {
        "upper" => value.to_uppercase(),
        "dotless" => value.replace(". ", " ").replace('.', ""),
        "capitalised" => {
            let words: Vec<String> = value.split(' ').map(capitalised).collect();
            words.join(" ")
        }
        _ => panic!("a template names the unknown manner {manner:?}"),
    }
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) if word.len() >= MIN_CAPITALISED_BYTES => {
            first.to_uppercase().chain(letters).collect()
        }
        _ => word.to_owned(),
    }
}

/// A range of pages with some dash, and at times a shortened last page.
pub(super) fn write_pages(pages: &str, random: &mut Rng) -> String {
    let Some((first, mut last)) = pages.split_once('-') else {
        return pages.to_owned();
    };
    if one_in(random, SHORTENED_PAGES_ONE_IN) {
        last = shorten_last_page(first, last);
    }
    let dash = pick(random, &PAGE_DASHES);
    format!("{first}{dash}{last}")
}

/// `last` without the leading digits that it shares with `first`. Its final digit always stays.
fn shorten_last_page<'a>(first: &str, last: &'a str) -> &'a str {
    if first.len() != last.len() || !last.is_ascii() {
        return last;
    }
    let shared = first
        .bytes()
        .zip(last.bytes())
        .take_while(|(left, right)| left == right)
        .count();
    &last[shared.min(last.len().saturating_sub(1))..]
}
