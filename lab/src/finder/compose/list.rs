//! Makes up a list of references.

use fastrand::Rng;
use parsrec_reference::labels::Example;
use parsrec_reference::text::{fold, year_in};

use super::material::bare_text;
use super::phrases::{DITTO_MARKS, LIST_HEADINGS, LIST_LABELS};
use crate::draws::{one_in, pick};
use crate::finder::block::{Block, BlockKind, tagged};

/// The year of a reference that has none.
const DEFAULT_YEAR: &str = "1999";
/// If the year starts within so many bytes, what stands before it is taken for the authors.
const AUTHOR_BYTES: usize = 60;
/// A key such as "Orr99" has so many letters.
const KEY_LETTERS: usize = 3;

/// The references as a list, which mostly has a heading.
pub fn list(references: &[&Example], random: &mut Rng) -> Vec<Block> {
    let mut texts: Vec<String> = references.iter().copied().map(bare_text).collect();
    let label_template = pick(random, &LIST_LABELS);
    let is_numbered = label_template.contains('#');
    if !is_numbered || one_in(random, 4) {
        texts.sort_by_cached_key(|text| fold(text));
    }
    let ditto_mark = pick(random, &DITTO_MARKS);
    let uses_ditto = !ditto_mark.is_empty() && label_template.is_empty();

    let mut blocks = Vec::new();
    if !one_in(random, 5) {
        blocks.push(Block::new(BlockKind::Heading, pick(random, &LIST_HEADINGS)));
    }
    for (number, text) in (1..).zip(texts) {
        let label = label_template
            .replace('#', &number.to_string())
            .replace('@', &key(&text));
        let entry = if uses_ditto
            && number > 1
            && let Some(rest) = after_authors(&text)
            && one_in(random, 5)
        {
            format!("{ditto_mark}{rest}")
        } else {
            format!("{label}{text}")
        };
        blocks.push(Block::new(BlockKind::ListItem, tagged(&entry)));
    }
    blocks
}

fn year_of(reference: &str) -> &str {
    year_in(reference).unwrap_or(DEFAULT_YEAR)
}

/// The first letters of a reference and the end of its year, as in "Orr99".
fn key(reference: &str) -> String {
    let letters: String = reference
        .matches(char::is_alphabetic)
        .take(KEY_LETTERS)
        .collect();
    letters + &year_of(reference)[2..]
}

/// The reference from its year on, if the year directly follows the authors.
fn after_authors(reference: &str) -> Option<&str> {
    let year_start = reference.find(year_of(reference))?;
    let authors = reference[..year_start].trim_end_matches('(');
    (year_start < AUTHOR_BYTES).then(|| &reference[authors.len()..])
}
