//! One system's result on one reference, and sums of such results.

use std::collections::BTreeMap;

use parsrec_reference::Reference;
use parsrec_reference::labels::Tally;

use crate::gold::Gold;
use crate::parts::PartScore;
use crate::score::{FieldScores, score};
use crate::tokens::TokenFields;

pub const MICROSECONDS_PER_SECOND: f32 = 1e6;

/// One system's result on one reference.
#[derive(Clone, Default)]
pub struct Outcome {
    pub fields: FieldScores,
    /// The other parts that were judged, each with its index among the gold's.
    pub parts: Vec<(usize, PartScore)>,
    /// The confidence of the whole record.
    pub confidence: f32,
    /// One for each token whose label the gold settles.
    pub tokens: Vec<TokenFields>,
    /// The index of the parser that gave each scored value.
    pub chosen_parsers: Vec<usize>,
    /// The measured time of the parsers asked, and of choosing and normalising.
    pub microseconds: f32,
}

impl Outcome {
    /// Scores the values of `reference`, and nothing of how they were found.
    pub fn of_values(gold: &Gold, reference: &Reference) -> Outcome {
        let mut parts = Vec::new();
        for (index, part) in gold.parts.iter().enumerate() {
            if let Some(score) = part.score(reference) {
                parts.push((index, score));
            }
        }
        Outcome {
            fields: score(gold, reference),
            parts,
            confidence: reference.confidence(),
            ..Outcome::default()
        }
    }

    /// How many of the scored fields and the other parts are wrong.
    pub fn wrong_parts(&self) -> usize {
        let fields = self.fields.iter().filter(|field| field.tally.errors() > 0);
        let parts = self.parts.iter().filter(|(_, score)| !score.is_right);
        fields.count() + parts.count()
    }

    pub fn is_record_right(&self) -> bool {
        self.wrong_parts() == 0
    }

    /// The score of the gold's part at `index`; `None` if it is rightly absent.
    pub fn part(&self, index: usize) -> Option<&PartScore> {
        let (_, score) = self.parts.iter().find(|(judged, _)| *judged == index)?;
        Some(score)
    }

    /// The counts of all scored fields together.
    pub fn tally(&self) -> Tally {
        self.fields.iter().map(|field| field.tally).sum()
    }
}

/// The counts of each document, in an order that depends only on `gold`.
pub fn tally_by_document(gold: &[Gold], outcomes: &[Outcome]) -> Vec<Tally> {
    let tallies = tally_by(gold, outcomes, Gold::document_key);
    tallies.into_values().collect()
}

/// The F1 of each corpus.
pub fn f1_by_corpus(gold: &[Gold], outcomes: &[Outcome]) -> BTreeMap<String, f64> {
    let tallies = tally_by(gold, outcomes, Gold::corpus_key);
    tallies
        .into_iter()
        .map(|(corpus, tally)| (corpus.to_owned(), tally.f1()))
        .collect()
}

/// Each corpus counts alike, so that a large one does not hide the rest.
pub fn mean_over_corpora(by_corpus: &BTreeMap<String, f64>) -> f64 {
    by_corpus.values().sum::<f64>() / by_corpus.len().max(1) as f64
}

/// The counts of each group of references that have the same `key`.
fn tally_by<'a, Key: Ord>(
    gold: &'a [Gold],
    outcomes: &[Outcome],
    key: impl Fn(&'a Gold) -> Key,
) -> BTreeMap<Key, Tally> {
    let mut groups = BTreeMap::<Key, Tally>::new();
    for (reference, outcome) in gold.iter().zip(outcomes) {
        *groups.entry(key(reference)).or_default() += outcome.tally();
    }
    groups
}
