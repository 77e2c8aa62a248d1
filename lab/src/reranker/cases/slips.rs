//! The slips of scanners, typists and memory.

use fastrand::Rng;
use parsrec_linking::Work;

use super::draws::{chance, pick};

/// A text with slips of a scanner or a typist all through it.
pub fn scanned(text: &str, random: &mut Rng) -> String {
    let slip_percent = random.u8(2..22);
    let mut scanned = String::new();
    for character in text.chars() {
        let readings = misreadings(character, random);
        if !readings.is_empty() && chance(random, slip_percent) {
            scanned += *pick(random, readings);
        } else {
            scanned.push(character);
        }
    }
    scanned
}

/// What a character may be read as. A letter that looks like no other is seldom misread.
fn misreadings(character: char, random: &mut Rng) -> &'static [&'static str] {
    match character {
        'l' | 'i' | 'I' | '1' => &["l", "1", "I", "i", ""],
        'o' | 'O' | '0' => &["0", "O", "o", "a"],
        'e' | 'c' => &["c", "e", "o", ""],
        'm' => &["rn", "nn"],
        'h' | 'n' | 'u' => &["b", "n", "u", "ii"],
        ' ' => &["", "", "  "],
        'S' | '5' => &["S", "5"],
        'a'..='z' if chance(random, 15) => &["", "t", "f"],
        _ => &[],
    }
}

/// Pages with a digit lost, changed or swapped, or an article's number or its count of pages.
pub fn mistyped(pages: &str, random: &mut Rng) -> String {
    let mut characters: Vec<char> = pages.chars().collect();
    let first_page_digits = pages.chars().take_while(char::is_ascii_digit).count();
    let position = random.usize(..first_page_digits.max(1));
    let slip = random.u8(..5);
    if characters.len() < 3 {
        return article_number(random);
    }

    match slip {
        0 => {
            characters.remove(position);
        }
        1 => characters[position] = random.digit(10),
        2 if position > 0 => characters.swap(position - 1, position),
        3 => return article_number(random),
        _ => return page_count(random),
    }
    characters.into_iter().collect()
}

fn article_number(random: &mut Rng) -> String {
    random.u32(100_000..999_999).to_string()
}

fn page_count(random: &mut Rng) -> String {
    random.u8(4..25).to_string()
}

/// A title from memory, or as it stood before the work was printed. Its new words are from the
/// title of one of `works`.
pub fn misquoted(title: &str, works: &[Work], random: &mut Rng) -> String {
    let mut words: Vec<&str> = title.split(' ').collect();
    let spare_words: Vec<&str> = pick(random, works).title.split(' ').collect();
    let words_per_edit = if chance(random, 20) { 2 } else { 5 };
    let max_edits = words.len() / words_per_edit;
    let edits = random.usize(..=max_edits).max(1).min(max_edits);

    for _ in 0..edits {
        let position = random.usize(..words.len());
        match random.u8(..3) {
            0 => {
                words.remove(position);
            }
            1 => words.insert(position, *pick(random, &spare_words)),
            _ => words[position] = *pick(random, &spare_words),
        }
    }
    words.join(" ")
}
