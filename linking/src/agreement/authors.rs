//! How far the authors agree.

use super::measures::{is_above, is_below, share_true};
use crate::query::{MAX_CITED_NAMES, Query};
use crate::text::edits::presence;
use crate::text::words::{Word, letters};
use crate::work::Work;

/// Only so many of a record's authors are compared.
pub const MAX_RECORDED_NAMES: usize = 30;
/// The first author is expected within so many letters of a reference's start.
const OPENING_LETTERS: usize = 40;
/// Two family names that are more alike than this are one name.
const SAME_NAME: f32 = 0.75;
/// A family name that stands in the text more nearly than this is there.
const NAME_IN_TEXT: f32 = 0.82;
/// A record with a smaller share of the cited authors lacks many of them, or most of them.
const LACKS_MANY_SHARE: f32 = 0.6;
const LACKS_MOST_SHARE: f32 = 0.5;
/// A recorded name of so few letters would stand in too many cited ones.
const SHORT_NAME_LETTERS: usize = 3;

/// How far the authors agree. Only family names are compared, unless a field says otherwise.
#[derive(Clone, Debug)]
pub struct AuthorAgreement {
    /// How alike the two first authors are.
    pub first: Option<f32>,
    /// How nearly the recorded first author stands in the opening of the reference.
    pub first_in_opening: Option<f32>,
    /// Whether the given names of the two first authors start alike.
    pub same_initial: Option<bool>,
    /// The share of the cited authors that the record has.
    pub cited_in_record: Option<f32>,
    /// The share of the first three recorded authors that the reference has.
    pub first_three_in_text: Option<f32>,
    /// The same, for as many recorded authors as are cited.
    pub as_many_in_text: Option<f32>,
    /// How many authors are cited, up to [`MAX_CITED_NAMES`].
    pub cited_count: usize,
    /// How many authors are recorded, up to the same limit.
    pub recorded_count: usize,
}

impl AuthorAgreement {
    /// Compares the names of a reference with a work's authors.
    pub fn of(query: &Query<'_>, work: &Work) -> AuthorAgreement {
        let cited = &query.families;
        let authors = work.authors.iter().take(MAX_RECORDED_NAMES);
        let recorded: Vec<Word> = authors.map(|author| letters(&author.family)).collect();
        let opening = &query.letters[..query.letters.len().min(OPENING_LETTERS)];

        let first = match (cited.first(), recorded.first()) {
            (Some(cited), Some(recorded)) => likeness(cited, recorded),
            _ => None,
        };
        AuthorAgreement {
            first,
            first_in_opening: recorded
                .first()
                .and_then(|family| presence(family, opening)),
            same_initial: same_initial(query, work),
            cited_in_record: share_recorded(cited, &recorded),
            first_three_in_text: share_in_text(&recorded, 3, query),
            as_many_in_text: share_in_text(&recorded, cited.len().max(1), query),
            cited_count: cited.len(),
            recorded_count: recorded.len().min(MAX_CITED_NAMES),
        }
    }

    /// Whether the first author is another, and many of the rest are too.
    pub fn are_others(&self) -> bool {
        is_below(self.first, SAME_NAME)
            && self
                .cited_in_record
                .is_none_or(|share| share < LACKS_MANY_SHARE)
    }

    /// Whether the authors are others, or the record lacks most of those that are cited.
    pub fn differ(&self) -> bool {
        self.are_others()
            || (self.cited_count > 1 && is_below(self.cited_in_record, LACKS_MOST_SHARE))
    }
}

/// How nearly either name stands in the other.
fn likeness(cited: &[char], recorded: &[char]) -> Option<f32> {
    let cited_in_recorded = presence(cited, recorded)?;
    if recorded.len() <= SHORT_NAME_LETTERS {
        return Some(cited_in_recorded);
    }
    Some(cited_in_recorded.max(presence(recorded, cited)?))
}

fn share_recorded(cited: &[Word], recorded: &[Word]) -> Option<f32> {
    if recorded.is_empty() {
        return None;
    }
    let is_recorded = |name: &Word| {
        recorded
            .iter()
            .any(|other| is_above(likeness(name, other), SAME_NAME))
    };
    share_true(cited.iter().map(is_recorded))
}

/// The share of the first `count` recorded names that stand anywhere in the reference.
fn share_in_text(recorded: &[Word], count: usize, query: &Query<'_>) -> Option<f32> {
    let is_in_text = |name: &Word| is_above(presence(name, &query.letters), NAME_IN_TEXT);
    share_true(recorded.iter().take(count).map(is_in_text))
}

fn same_initial(query: &Query<'_>, work: &Work) -> Option<bool> {
    let cited = letters(query.reference.authors().first()?.given.as_deref()?);
    let recorded = letters(&work.authors.first()?.given);
    Some(cited.first()?.eq_ignore_ascii_case(recorded.first()?))
}
