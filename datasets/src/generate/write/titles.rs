//! Draws the title of a work.

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::ItemType::{self, Book, Chapter, ConferencePaper, JournalArticle, Report};

use super::voice::Voice;
use super::writer::invent_value;
use crate::generate::random::{chance, pick};

const TYPES_WITH_USUAL_TITLES: [ItemType; 6] =
    [JournalArticle, ConferencePaper, Book, Book, Chapter, Report];
/// How often a title is invented though its language has real ones, unless that is English.
const INVENTED_PERCENT: u8 = 45;
/// How often a long word of an invented title gets the start of another.
const SCRAMBLED_PERCENT: u8 = 35;
const MIN_SCRAMBLED_LETTERS: usize = 6;

/// The title of a real record in the work's language, or an invented one.
pub fn draw_title(voice: Voice<'_>, year: &str, random: &mut Rng) -> String {
    let voice = voice.of_work();
    let pool = &voice.material.pool;
    let item_type = *pick(random, &TYPES_WITH_USUAL_TITLES);

    let mut record = pool.draw(voice.work.code, item_type, random);
    if voice.work.is_english() {
        // Invented English titles are few, and serve only where there are no records.
        record = record.or_else(|| (!pool.is_empty()).then(|| pool.any(random)));
    } else if chance(random, INVENTED_PERCENT) {
        record = None;
    }
    if let Some(title) = record.and_then(|record| record.get(Field::Title)) {
        return title.to_owned();
    }

    let title = invent_value(voice, "title", year, random);
    if !voice.work.script.is_alphabet() {
        return title;
    }
    let other_title = invent_value(voice, "title", year, random);
    scramble(&title, &other_title, random)
}

/// Makes new words that look like the language's, since a parser would learn the few in its lists
/// by heart.
fn scramble(title: &str, other_title: &str, random: &mut Rng) -> String {
    let is_long = |word: &&str| {
        word.chars().count() >= MIN_SCRAMBLED_LETTERS && word.starts_with(char::is_alphabetic)
    };
    let donors: Vec<&str> = other_title.split(' ').filter(is_long).collect();

    let mut words = Vec::new();
    for word in title.split(' ') {
        if is_long(&word) && !donors.is_empty() && chance(random, SCRAMBLED_PERCENT) {
            let donor = *pick(random, &donors);
            words.push(graft(donor, word, random));
        } else {
            words.push(word.to_owned());
        }
    }
    words.join(" ")
}

/// The start of `donor` before the ending of `word`, with a capital if `word` has one.
fn graft(donor: &str, word: &str, random: &mut Rng) -> String {
    let start_length = random.u32(2..6) as usize;
    let lower_case = donor.to_lowercase();
    let mut start = lower_case.chars().filter(|letter| letter.is_alphabetic());

    let mut grafted = String::new();
    if word.starts_with(char::is_uppercase) {
        grafted.extend(start.next().into_iter().flat_map(char::to_uppercase));
    }
    grafted.extend(start.take(start_length));
    grafted.extend(word.chars().skip(word.chars().count() / 2));
    grafted
}
