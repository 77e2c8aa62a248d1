//! One system's result on one reference, and sums of such results.

use std::collections::BTreeMap;

use parsrec_reference::labels::Tally;

use crate::gold::Gold;
use crate::score::FieldScores;
use crate::tokens::TokenFields;

/// One system's result on one reference.
#[derive(Clone, Default)]
pub struct Outcome {
    pub fields: FieldScores,
    pub tokens: Vec<TokenFields>,
    /// The index of the parser that gave each scored value.
    pub chosen_parsers: Vec<usize>,
    /// The measured time of the parsers asked, and of choosing and normalising.
    pub microseconds: f32,
}

impl Outcome {
    /// The counts of all scored fields together.
    pub fn tally(&self) -> Tally {
        self.fields.iter().map(|field| field.tally).sum()
    }
}

/// `part` as a share of `whole`; zero if both are zero.
pub fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// The counts of each document, in an order that depends only on `gold`.
pub fn tally_by_document(gold: &[Gold], outcomes: &[Outcome]) -> Vec<Tally> {
    let tallies = tally_by(gold, outcomes, |gold| {
        (&gold.corpus, &gold.example.document)
    });
    tallies.into_values().collect()
}

/// The F1 of each corpus.
pub fn f1_by_corpus(gold: &[Gold], outcomes: &[Outcome]) -> BTreeMap<String, f64> {
    let tallies = tally_by(gold, outcomes, |gold| &gold.corpus);
    tallies
        .into_iter()
        .map(|(corpus, tally)| (corpus.clone(), tally.f1()))
        .collect()
}

/// The figure that is called F1: the mean over corpora, so that a large one does not hide the rest.
pub fn mean_f1(by_corpus: &BTreeMap<String, f64>) -> f64 {
    by_corpus.values().sum::<f64>() / by_corpus.len().max(1) as f64
}

fn tally_by<'a, Key: Ord>(
    gold: &'a [Gold],
    outcomes: &[Outcome],
    key: impl Fn(&'a Gold) -> Key,
) -> BTreeMap<Key, Tally> {
    let mut groups = BTreeMap::<Key, Tally>::new();
    for (gold, outcome) in gold.iter().zip(outcomes) {
        let sum = groups.entry(key(gold)).or_default();
        *sum = [*sum, outcome.tally()].into_iter().sum();
    }
    groups
}
