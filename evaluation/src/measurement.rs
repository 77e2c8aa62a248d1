//! Scores one system, for callers that need a figure and not a report.

use std::collections::BTreeMap;

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_reference::labels::Tally;

use crate::gold::Gold;
use crate::outcome::{Outcome, f1_by_corpus, mean_over_corpora};
use crate::ratio::ratio;
use crate::record_scores::RecordScores;
use crate::replay::Replay;
use crate::significance::{Interval, bootstrap, f1_of};
use crate::typing::DecideType;

/// With fewer documents than this, references are resampled one by one.
const MIN_DOCUMENTS_TO_RESAMPLE: usize = 10;
/// A record with at least this confidence counts as accepted.
const ACCEPTED_CONFIDENCE: f32 = 0.9;

/// How well and how quickly one system did.
#[derive(Clone, Debug)]
pub struct Measurement {
    /// The right and wrong values of all references together.
    pub tally: Tally,
    /// The F1, as a report gives it.
    pub f1: f64,
    /// The share of whole records that are right, as a mean over corpora.
    pub whole_records: f64,
    /// The mean time for one reference, on one thread.
    pub microseconds: f32,
    /// The number of wrong fields and other parts.
    pub wrong_parts: usize,
    /// The share of records with a confidence of at least 0.9.
    pub accepted: f64,
    /// The share of those that are right.
    pub right_if_accepted: f64,
    /// The right and wrong values of each reference.
    tallies: Vec<Tally>,
}

impl Measurement {
    /// The 95% interval of this system's F1 less that of `other`, over all references together. Both
    /// must have been measured on `gold`.
    pub fn gain_over(&self, other: &Measurement, gold: &[Gold]) -> Interval {
        let mut documents = BTreeMap::<_, Vec<usize>>::new();
        for (index, reference) in gold.iter().enumerate() {
            documents
                .entry(reference.document_key())
                .or_default()
                .push(index);
        }
        let mut units: Vec<Vec<usize>> = documents.into_values().collect();
        if units.len() < MIN_DOCUMENTS_TO_RESAMPLE {
            units = (0..gold.len()).map(|index| vec![index]).collect();
        }

        let tallies_of = |system: &Measurement| -> Vec<Tally> {
            let tally = |unit: &Vec<usize>| unit.iter().map(|&index| system.tallies[index]).sum();
            units.iter().map(tally).collect()
        };
        let own = tallies_of(self);
        let others = tallies_of(other);
        bootstrap(units.len(), |drawn| {
            f1_of(&own, drawn) - f1_of(&others, drawn)
        })
    }
}

/// Scores `strategy` over all the parsers in `answers`, which must cover `gold`.
pub fn measure(
    gold: &[Gold],
    answers: &[Answers],
    meta: &MetaModel,
    strategy: &Strategy,
    decide_type: DecideType<'_>,
) -> Measurement {
    let outcomes = Replay::new(answers, meta, decide_type).outcomes(gold, |_| strategy);
    let microseconds: f32 = outcomes.iter().map(|outcome| outcome.microseconds).sum();
    let accepted = || {
        outcomes
            .iter()
            .filter(|outcome| outcome.confidence >= ACCEPTED_CONFIDENCE)
    };
    let rightly_accepted = accepted().filter(|outcome| outcome.is_record_right());
    Measurement {
        wrong_parts: outcomes.iter().map(Outcome::wrong_parts).sum(),
        accepted: ratio(accepted().count(), outcomes.len()),
        right_if_accepted: ratio(rightly_accepted.count(), accepted().count()),
        tallies: outcomes.iter().map(Outcome::tally).collect(),
        tally: outcomes.iter().map(Outcome::tally).sum(),
        f1: mean_over_corpora(&f1_by_corpus(gold, &outcomes)),
        whole_records: RecordScores::of(gold, &outcomes).right,
        microseconds: microseconds / gold.len() as f32,
    }
}
