//! What one system gains over another.

use parsrec_reference::labels::Tally;
use serde::Serialize;

use crate::gold::Gold;
use crate::outcome::tally_by_document;
use crate::significance::{Interval, bootstrap, f1_of, paired_t_test};
use crate::systems::System;

/// What a system gains over a baseline.
#[derive(Debug, Serialize)]
pub struct Comparison {
    pub system: String,
    /// The name of the baseline.
    pub against: String,
    /// In micro F1.
    pub f1_gain: f64,
    /// The bootstrap interval of the gain, over documents.
    pub interval: Interval,
    /// As a share of the baseline's; negative if there are more.
    pub fewer_false_positives: f64,
    /// The same, for false negatives.
    pub fewer_false_negatives: f64,
    /// Of a paired t-test over each document's F1.
    pub p_value: Option<f64>,
}

impl Comparison {
    pub fn of(gold: &[Gold], system: &System, baseline: &System) -> Comparison {
        let documents = tally_by_document(gold, &system.outcomes);
        let baseline_documents = tally_by_document(gold, &baseline.outcomes);
        let total: Tally = documents.iter().copied().sum();
        let baseline_total: Tally = baseline_documents.iter().copied().sum();
        let gain = |drawn: &[usize]| f1_of(&documents, drawn) - f1_of(&baseline_documents, drawn);

        Comparison {
            system: system.name.clone(),
            against: baseline.name.clone(),
            f1_gain: total.f1() - baseline_total.f1(),
            interval: bootstrap(documents.len(), gain),
            fewer_false_positives: reduction(baseline_total.false_positives, total.false_positives),
            fewer_false_negatives: reduction(baseline_total.false_negatives, total.false_negatives),
            p_value: paired_t_test(&documents, &baseline_documents),
        }
    }
}

/// How far a count fell, as a share of what it was.
fn reduction(before: usize, after: usize) -> f64 {
    (before as f64 - after as f64) / before.max(1) as f64
}
