//! How often a system gets a whole record right: the eight scored fields, and every other part.

use std::collections::BTreeMap;

use parsrec_datasets::import::paired::SCORED;
use parsrec_reference::labels::Tally;
use serde::Serialize;

use crate::gold::Gold;
use crate::outcome::{Outcome, mean_over_corpora};
use crate::ratio::ratio;

/// One system's figures for whole records, as far as the gold can judge them.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct RecordScores {
    /// The mean of `corpora`.
    pub right: f64,
    /// The share of each corpus's references that have no wrong part.
    pub corpora: BTreeMap<String, f64>,
    /// The share of right answers for each part that is judged, the scored fields among them.
    pub parts: BTreeMap<&'static str, f64>,
}

impl RecordScores {
    /// `outcomes` has one entry for each of `gold`.
    pub(crate) fn of(gold: &[Gold], outcomes: &[Outcome]) -> RecordScores {
        let corpora = share_by_corpus(gold, outcomes);
        RecordScores {
            right: mean_over_corpora(&corpora),
            corpora,
            parts: share_by_part(gold, outcomes),
        }
    }
}

/// How many answers were judged, and how many of them are right.
#[derive(Default)]
struct Count {
    right: usize,
    judged: usize,
}

impl Count {
    fn add(&mut self, is_right: bool) {
        self.right += usize::from(is_right);
        self.judged += 1;
    }
}

fn share_by_corpus(gold: &[Gold], outcomes: &[Outcome]) -> BTreeMap<String, f64> {
    let mut counts = BTreeMap::<String, Count>::new();
    for (reference, outcome) in gold.iter().zip(outcomes) {
        let count = counts.entry(reference.corpus.clone()).or_default();
        count.add(outcome.is_record_right());
    }
    shares(counts)
}

fn share_by_part(gold: &[Gold], outcomes: &[Outcome]) -> BTreeMap<&'static str, f64> {
    let mut counts = BTreeMap::<&str, Count>::new();
    for (reference, outcome) in gold.iter().zip(outcomes) {
        for (name, field) in SCORED.into_iter().zip(&outcome.fields) {
            if field.tally != Tally::default() {
                let count = counts.entry(name).or_default();
                count.add(field.tally.errors() == 0);
            }
        }
        for (index, score) in &outcome.parts {
            let count = counts.entry(reference.parts[*index].name()).or_default();
            count.add(score.is_right);
        }
    }
    shares(counts)
}

fn shares<Key: Ord>(counts: BTreeMap<Key, Count>) -> BTreeMap<Key, f64> {
    let mut shares = BTreeMap::new();
    for (key, count) in counts {
        shares.insert(key, ratio(count.right, count.judged));
    }
    shares
}
