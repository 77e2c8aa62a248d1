//! How far the journals, or other containers, agree.

use super::measures::share_true;
use crate::query::Query;
use crate::text::abbreviation::abbreviation;
use crate::text::edits::presence;
use crate::text::words::{Word, words};
use crate::work::Work;

/// Only so many words of the recorded container are sought in the reference.
const MAX_SOUGHT_WORDS: usize = 8;
/// A shorter word, such as "of", is often left out.
const MIN_SOUGHT_LETTERS: usize = 4;
/// Fewer letters are the start of too many words.
const MIN_ABBREVIATION_LETTERS: usize = 3;

/// How far the containers agree.
#[derive(Clone, Debug)]
pub struct ContainerAgreement {
    /// How well one container abbreviates the other.
    pub likeness: Option<f32>,
    /// The same for the cited title, in case the parser took the container for it.
    pub likeness_to_cited_title: Option<f32>,
    /// The share of the recorded container's longer words that the reference has, in order.
    pub words_in_text: Option<f32>,
    /// How nearly the recorded container stands in the reference.
    pub in_text: Option<f32>,
}

impl ContainerAgreement {
    /// Compares a reference with a work's container.
    pub fn of(query: &Query<'_>, work: &Work) -> ContainerAgreement {
        let recorded = words(&work.container);
        ContainerAgreement {
            likeness: abbreviation(&query.container, &recorded),
            likeness_to_cited_title: abbreviation(&query.title, &recorded),
            words_in_text: share_in_order(&recorded, &query.words),
            in_text: presence(&recorded.concat(), &query.letters),
        }
    }
}

fn share_in_order(container: &[Word], text: &[Word]) -> Option<f32> {
    let mut unread = text;
    let sought = container
        .iter()
        .take(MAX_SOUGHT_WORDS)
        .filter(|word| word.len() >= MIN_SOUGHT_LETTERS);
    share_true(sought.map(|full| {
        let Some(position) = unread.iter().position(|word| stands_for(word, full)) else {
            return false;
        };
        unread = &unread[position + 1..];
        true
    }))
}

/// Whether one word is the start of the other.
fn stands_for(word: &[char], full: &[char]) -> bool {
    (word.len() >= MIN_ABBREVIATION_LETTERS && full.starts_with(word)) || word.starts_with(full)
}
