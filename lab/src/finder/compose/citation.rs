//! Makes up one reference as a note would give it: in full, or shortened.

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::labels::Example;

use super::material::bare_text;
use super::phrases::{EARLIER_WORK, PAGES, SAME_AUTHOR, WRITTEN_PAGES, pick_with_numbers};
use crate::draws::pick;
use crate::examples::{first_value, longest_name};

/// A word that is no longer than this is an initial, and not a surname.
const INITIAL_BYTES: usize = 2;
/// Authors that take fewer bytes than this may be written out before an "op. cit.".
const SHORT_AUTHORS_BYTES: usize = 25;

/// A citation of one of `references`.
pub fn citation(references: &[&Example], random: &mut Rng) -> String {
    let example = pick(random, references);
    let authors = first_value(example, Field::Author).unwrap_or_default();
    let has_surname = longest_name(authors).len() > INITIAL_BYTES;

    match random.u8(..8) {
        0 if has_surname => of_earlier_work(authors, random),
        1 if has_surname => by_same_author(example, authors, random),
        2 if has_surname && random.bool() => with_short_title(example, authors, random),
        _ => in_full(example, random),
    }
}

/// As in "Orr, op. cit., p. 4."
fn of_earlier_work(authors: &str, random: &mut Rng) -> String {
    let template = pick_with_numbers(random, &EARLIER_WORK);
    let is_written_out = authors.len() < SHORT_AUTHORS_BYTES && random.bool();
    let name = if is_written_out {
        authors
    } else {
        longest_name(authors)
    };
    template.replace('@', name)
}

/// As in "idem, Deep Moats, 1999."
fn by_same_author(example: &Example, authors: &str, random: &mut Rng) -> String {
    let text = bare_text(example).replacen(authors, pick(random, &SAME_AUTHOR), 1);
    text.replace("..", ".")
}

/// As in "Orr, Deep Moats, p. 4."
fn with_short_title(example: &Example, authors: &str, random: &mut Rng) -> String {
    let title = first_value(example, Field::Title).unwrap_or_default();
    let main_title = title.split([':', '.']).next().unwrap_or_default();
    let words: Vec<&str> = main_title.split(' ').take(random.usize(1..5)).collect();
    let pages = pick_with_numbers(random, WRITTEN_PAGES);
    format!("{}, {}{pages}.", longest_name(authors), words.join(" "))
}

fn in_full(example: &Example, random: &mut Rng) -> String {
    let pages = pick_with_numbers(random, &PAGES);
    format!("{}{pages}.", bare_text(example).trim_end_matches('.'))
}
