//! How far the titles agree.

use parsrec_reference::Field;

use super::measures::is_above;
use crate::query::Query;
use crate::text::edits::{edits_within, presence};
use crate::text::grams::Grams;
use crate::text::words::{Word, may_be_digit, words};
use crate::work::Work;

/// A longer recorded title is compared by its start.
const MAX_TITLE_BYTES: usize = 600;
/// A title with no more of its runs of letters in the reference is plainly another.
const MIN_NEAR_SHARE: f32 = 0.3;
/// A shorter title has too few runs of letters to be judged by them.
const MIN_JUDGED_LETTERS: usize = 30;
/// A word still counts as present with one slip in so many letters.
const LETTERS_PER_SLIP: usize = 5;
const MIN_LONG_WORD_LETTERS: usize = 4;
const MAX_NUMERAL_LETTERS: usize = 4;

/// How far the titles agree.
#[derive(Clone, Debug)]
pub struct TitleAgreement {
    /// The length of the recorded title.
    pub recorded_letters: usize,
    /// The length of the cited title.
    pub cited_letters: usize,
    /// The share of the recorded title's runs of letters that the reference has.
    pub grams_in_text: Option<f32>,
    /// The share of the cited title's runs of letters that the recorded title has.
    pub cited_grams_in_title: Option<f32>,
    /// The share of the cited title's runs of letters that the whole record has.
    pub cited_grams_in_record: Option<f32>,
    /// How sure the parser is of the cited title.
    pub confidence: Option<f32>,
    /// `None` if the title is plainly another, since the slow measures then tell nothing more.
    pub near: Option<NearTitle>,
}

/// The slow measures of a title that may be the cited one.
#[derive(Clone, Copy, Debug)]
pub struct NearTitle {
    /// How nearly the recorded title stands in the reference.
    pub in_text: Option<f32>,
    /// How nearly the cited title stands in the recorded one.
    pub cited_in_title: Option<f32>,
    /// The words of the recorded title that the reference lacks.
    pub lacked: Option<MissingWords>,
    /// The words of the cited title that the recorded one lacks.
    pub added: Option<MissingWords>,
}

/// How many words of a title stand nowhere in another text.
#[derive(Clone, Copy, Debug, Default)]
pub struct MissingWords {
    /// Words of more than three letters, allowing for slips.
    pub long: usize,
    /// The short words and numbers that tell the parts of a series apart, such as "II" or "2b".
    pub numerals: usize,
}

impl TitleAgreement {
    /// `record_grams` are those of all the work's fields.
    pub fn of(query: &Query<'_>, work: &Work, record_grams: &Grams) -> TitleAgreement {
        let recorded_words = words(&work.title[..work.title.floor_char_boundary(MAX_TITLE_BYTES)]);
        let recorded = recorded_words.concat();
        let cited = query.title.concat();
        let grams_in_text = query.grams.share(&recorded);

        let is_near =
            is_above(grams_in_text, MIN_NEAR_SHARE) || recorded.len() < MIN_JUDGED_LETTERS;
        let has_cited = !cited.is_empty();
        let near = is_near.then(|| NearTitle {
            in_text: presence(&recorded, &query.letters),
            cited_in_title: presence(&cited, &recorded),
            lacked: has_cited.then(|| missing(&recorded_words, &query.words, &query.letters)),
            added: has_cited.then(|| missing(&query.title, &recorded_words, &recorded)),
        });

        TitleAgreement {
            recorded_letters: recorded.len(),
            cited_letters: cited.len(),
            grams_in_text,
            cited_grams_in_title: Grams::of(&recorded).share(&cited),
            cited_grams_in_record: record_grams.share(&cited),
            confidence: query
                .reference
                .get(Field::Title)
                .map(|value| value.confidence()),
            near,
        }
    }

    /// From 0 to 1: how alike the titles are, if both sides have one.
    pub fn likeness(&self) -> Option<f32> {
        if self.cited_letters == 0 || self.recorded_letters == 0 {
            return None;
        }
        let Some(near) = self.near else {
            return Some(0.0);
        };
        Some(
            near.in_text
                .unwrap_or(0.0)
                .max(near.cited_in_title.unwrap_or(0.0)),
        )
    }
}

/// Counts the words of `title` that another text lacks, given its words and its letters.
fn missing(title: &[Word], other_words: &[Word], other_letters: &[char]) -> MissingWords {
    let mut missing = MissingWords::default();
    for word in title {
        if other_words.contains(word) {
            continue;
        }
        let is_long = word.len() >= MIN_LONG_WORD_LETTERS;
        if is_long && edits_within(word, other_letters) > word.len() / LETTERS_PER_SLIP {
            missing.long += 1;
        }
        if is_numeral(word) {
            missing.numerals += 1;
        }
    }
    missing
}

fn is_numeral(word: &[char]) -> bool {
    word.len() <= MAX_NUMERAL_LETTERS
        && word
            .iter()
            .all(|&letter| may_be_digit(letter) || matches!(letter, 'v' | 'b'))
}
