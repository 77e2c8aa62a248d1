//! Fits the meta-models of the shipped panel.

use std::fs;

use anyhow::Result;
use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::protocol::examples;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{Answers, fit_arbiter, fit_regressions};

use crate::bench::Bench;

/// Parsers that add too little to the others for their time. They stay available.
const RESERVE: [&str; 6] = [
    "crf-shapes",
    "crf-sciences",
    "crf-humanities",
    "bilstm",
    "fused",
    "rules",
];
/// The span F1 that a millisecond is worth. It was chosen on the curve of accuracy against time
/// that `parsrec-lab recommender` prints.
const COST: f32 = 0.08;

/// The meta-models for `gold`, to which `answers` are. The regressions take longest, and are kept
/// under the name `variant`.
pub fn fit(bench: &Bench, gold: &[Gold], answers: &[Answers], variant: &str) -> Result<MetaModel> {
    let examples = examples(gold);
    let path = bench
        .folders
        .kept(&format!("regressions-{variant}.json"), || {
            let fitted = fit_regressions(&examples, answers, &MetaModel::default(), &|| {})?;
            for warning in &fitted.warnings {
                eprintln!("warning: {warning}");
            }
            Ok(fitted.model.to_json())
        })?;

    let mut meta = MetaModel::from_json(&fs::read(path)?)?;
    meta.hold_in_reserve(&RESERVE);
    meta.cost = COST;
    fit_arbiter(&mut meta, &examples, answers);
    Ok(meta)
}
