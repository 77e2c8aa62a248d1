//! Scores one system, for callers that need a figure and not a report.

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_reference::labels::Tally;

use crate::gold::Gold;
use crate::outcome::{Outcome, f1_by_corpus, mean_over_corpora};
use crate::record_scores::RecordScores;
use crate::replay::Replay;
use crate::typing::DecideType;

/// How well and how quickly one system did.
#[derive(Clone, Copy, Debug)]
pub struct Measurement {
    /// The right and wrong values of all references together.
    pub tally: Tally,
    /// The F1, as a report gives it.
    pub f1: f64,
    /// The share of whole records that are right, as a mean over corpora.
    pub whole_records: f64,
    /// The mean time for one reference, on one thread.
    pub microseconds: f32,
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
    Measurement {
        tally: outcomes.iter().map(Outcome::tally).sum(),
        f1: mean_over_corpora(&f1_by_corpus(gold, &outcomes)),
        whole_records: RecordScores::of(gold, &outcomes).right,
        microseconds: microseconds / gold.len() as f32,
    }
}
