//! One system's figures: a row of the report.

use std::collections::BTreeMap;

use parsrec_datasets::import::paired::SCORED;
use parsrec_reference::labels::Tally;
use serde::Serialize;

use crate::gold::Gold;
use crate::outcome::{
    MICROSECONDS_PER_SECOND, Outcome, f1_by_corpus, mean_over_corpora, tally_by_document,
};
use crate::ratio::ratio;
use crate::record_scores::RecordScores;
use crate::significance::{Interval, bootstrap, f1_of};
use crate::systems::{System, SystemKind};
use crate::tokens::TokenFields;

/// The figures of one parser, or of one way of choosing among parsers.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct SystemScores {
    /// The parser's name, or the mode's, such as `field`.
    pub name: String,
    /// What sort of system it is.
    pub kind: SystemKind,
    /// The mean of each corpus's F1.
    pub f1: f64,
    /// The F1 of all references together.
    pub micro_f1: f64,
    /// The 95% bootstrap interval of `micro_f1`, over documents.
    pub interval: Interval,
    /// The share of the values given that are right.
    pub precision: f64,
    /// The share of the right values that were given.
    pub recall: f64,
    /// The F1 of the tokens' fields; `None` for the oracle.
    pub token_f1: Option<f64>,
    /// The share of references without an error in the scored fields.
    pub wholly_right: f64,
    /// How often the type, every name and the other parts are right too.
    pub whole_records: RecordScores,
    /// On one thread: the measured time of the parsers asked, and of choosing and normalising.
    /// `None` for the oracle.
    pub references_per_second: Option<f64>,
    /// How many values are right.
    #[serde(rename = "tp")]
    pub true_positives: usize,
    /// How many values were given that are wrong.
    #[serde(rename = "fp")]
    pub false_positives: usize,
    /// How many right values were not given.
    #[serde(rename = "fn")]
    pub false_negatives: usize,
    /// The F1 of each scored field that occurs, by names such as `first_author`.
    pub fields: BTreeMap<&'static str, f64>,
    /// The F1 of each corpus.
    pub corpora: BTreeMap<String, f64>,
    /// The share of scored values that each parser gave. It is empty for a parser or the oracle.
    pub chosen: BTreeMap<String, f64>,
}

impl SystemScores {
    /// The false positives and false negatives. A wrong value is one of each.
    pub fn errors(&self) -> usize {
        self.false_positives + self.false_negatives
    }

    pub(crate) fn of(gold: &[Gold], system: &System) -> SystemScores {
        let outcomes = &system.outcomes;
        let documents = tally_by_document(gold, outcomes);
        let total: Tally = documents.iter().copied().sum();
        let corpora = f1_by_corpus(gold, outcomes);
        let wholly_right = outcomes
            .iter()
            .filter(|outcome| outcome.tally().errors() == 0)
            .count();
        let is_runnable = system.kind != SystemKind::Oracle;

        SystemScores {
            name: system.name.clone(),
            kind: system.kind,
            f1: mean_over_corpora(&corpora),
            micro_f1: total.f1(),
            interval: bootstrap(documents.len(), |drawn| f1_of(&documents, drawn)),
            precision: ratio(total.right, total.right + total.false_positives),
            recall: ratio(total.right, total.right + total.false_negatives),
            token_f1: is_runnable.then(|| token_f1(outcomes)),
            wholly_right: ratio(wholly_right, outcomes.len()),
            whole_records: RecordScores::of(gold, outcomes),
            references_per_second: is_runnable.then(|| references_per_second(outcomes)),
            true_positives: total.right,
            false_positives: total.false_positives,
            false_negatives: total.false_negatives,
            fields: f1_by_field(outcomes),
            corpora,
            chosen: share_by_parser(system),
        }
    }
}

fn token_f1(outcomes: &[Outcome]) -> f64 {
    let tokens = outcomes.iter().flat_map(|outcome| &outcome.tokens);
    tokens.map(TokenFields::tally).sum::<Tally>().f1()
}

fn references_per_second(outcomes: &[Outcome]) -> f64 {
    let microseconds: f64 = outcomes
        .iter()
        .map(|outcome| f64::from(outcome.microseconds))
        .sum();
    f64::from(MICROSECONDS_PER_SECOND) * outcomes.len() as f64 / microseconds
}

fn f1_by_field(outcomes: &[Outcome]) -> BTreeMap<&'static str, f64> {
    let mut by_field = BTreeMap::new();
    for (column, name) in SCORED.into_iter().enumerate() {
        let tally: Tally = outcomes
            .iter()
            .map(|outcome| outcome.fields[column].tally)
            .sum();
        if tally != Tally::default() {
            by_field.insert(name, tally.f1());
        }
    }
    by_field
}

/// The share of the system's scored values that each parser of its panel gave.
fn share_by_parser(system: &System) -> BTreeMap<String, f64> {
    let mut choices = Vec::new();
    for outcome in &system.outcomes {
        choices.extend_from_slice(&outcome.chosen_parsers);
    }
    if choices.is_empty() {
        return BTreeMap::new();
    }

    let mut shares = BTreeMap::new();
    for (parser, name) in system.panel.iter().enumerate() {
        let count = choices.iter().filter(|&&chosen| chosen == parser).count();
        shares.insert(name.clone(), ratio(count, choices.len()));
    }
    shares
}
