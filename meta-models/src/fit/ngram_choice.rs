//! Selects the n-grams that a random forest finds most telling of how well each parser does.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smartcore::ensemble::random_forest_regressor::{
    RandomForestRegressor, RandomForestRegressorParameters,
};
use smartcore::error::Failed;
use smartcore::linalg::basic::matrix::DenseMatrix;

use super::case::Case;
use super::error::FitWarning;
use crate::ngrams::{MAX_NGRAMS, Ngram, for_each_ngram, ngram_text};

/// A forest sees the commonest n-grams of a sample of the references, which keeps it to seconds.
const MAX_CANDIDATES: usize = 500;
const MAX_SAMPLE_SIZE: usize = 4000;

const TREES: usize = 30;
const MAX_TREE_DEPTH: u16 = 8;
const MIN_REFERENCES_PER_LEAF: usize = 5;

/// The most telling n-grams first, and among equals the commonest. `cases` is not empty, and
/// `parsers` has the name of each parser that answered them.
pub fn choose(cases: &[Case<'_>], parsers: &[&str], warnings: &mut Vec<FitWarning>) -> Vec<String> {
    let step = cases.len().div_ceil(MAX_SAMPLE_SIZE);
    let sample: Vec<&Case<'_>> = cases.iter().step_by(step).collect();
    let present: Vec<FxHashSet<Ngram>> = sample.iter().map(|case| ngrams_of(case)).collect();
    let candidates = commonest(&present);
    if candidates.len() <= MAX_NGRAMS {
        return candidates.into_iter().map(ngram_text).collect();
    }

    let matrix = presence_matrix(&present, &candidates);
    let forests: Vec<Result<Vec<f64>, Failed>> = (0..parsers.len())
        .into_par_iter()
        .map(|parser| importances(&matrix, &sample, parser))
        .collect();

    let mut totals = vec![0.0; candidates.len()];
    for (parser, forest) in parsers.iter().zip(forests) {
        match forest {
            Ok(importances) => add_finite(&mut totals, &importances),
            Err(cause) => warnings.push(FitWarning::ForestFailed {
                parser: (*parser).to_owned(),
                cause: cause.to_string(),
            }),
        }
    }

    let mut ranked: Vec<(Ngram, f64)> = candidates.into_iter().zip(totals).collect();
    ranked.sort_by(|(_, left), (_, right)| right.total_cmp(left));
    ranked
        .into_iter()
        .take(MAX_NGRAMS)
        .map(|(ngram, _)| ngram_text(ngram))
        .collect()
}

fn ngrams_of(case: &Case<'_>) -> FxHashSet<Ngram> {
    let mut ngrams = FxHashSet::default();
    for_each_ngram(&case.input, |ngram| {
        ngrams.insert(ngram);
    });
    ngrams
}

/// The n-grams that the most references have, the commonest first.
fn commonest(present: &[FxHashSet<Ngram>]) -> Vec<Ngram> {
    let mut counts = FxHashMap::<Ngram, usize>::default();
    for &ngram in present.iter().flatten() {
        *counts.entry(ngram).or_default() += 1;
    }
    let mut ngrams: Vec<Ngram> = counts.keys().copied().collect();
    ngrams.sort_by_key(|ngram| (Reverse(counts[ngram]), *ngram));
    ngrams.truncate(MAX_CANDIDATES);
    ngrams
}

/// A row for each reference and a column for each candidate, with 1 where the reference has it.
fn presence_matrix(present: &[FxHashSet<Ngram>], candidates: &[Ngram]) -> DenseMatrix<f32> {
    let mut values = Vec::with_capacity(present.len() * candidates.len());
    for candidate in candidates {
        for ngrams in present {
            values.push(f32::from(ngrams.contains(candidate)));
        }
    }
    let is_column_major = true;
    DenseMatrix::new(present.len(), candidates.len(), values, is_column_major)
        .expect("there is a value for each row and column")
}

/// How much each column of `matrix` helps a forest to predict the span F1 of `parser`.
fn importances(
    matrix: &DenseMatrix<f32>,
    sample: &[&Case<'_>],
    parser: usize,
) -> Result<Vec<f64>, Failed> {
    let scores: Vec<f32> = sample.iter().map(|case| case.span_f1(parser)).collect();
    let settings = RandomForestRegressorParameters::default()
        .with_n_trees(TREES)
        .with_max_depth(MAX_TREE_DEPTH)
        .with_min_samples_leaf(MIN_REFERENCES_PER_LEAF)
        .with_seed(parser as u64);
    RandomForestRegressor::fit(matrix, &scores, settings)?.compute_feature_importances()
}

fn add_finite(totals: &mut [f64], importances: &[f64]) {
    for (total, importance) in totals.iter_mut().zip(importances) {
        if importance.is_finite() {
            *total += importance;
        }
    }
}
