//! Selects the n-grams that a random forest finds most telling of how well each parser does.

use parsrec_reference::Field;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smartcore::ensemble::random_forest_regressor::{
    RandomForestRegressor, RandomForestRegressorParameters,
};
use smartcore::linalg::basic::matrix::DenseMatrix;

use super::Case;
use crate::string_features::{MOST_NGRAMS, Ngram, for_each_ngram, ngram_text};

/// The forest sees the commonest n-grams of a sample of the references, which keeps it to seconds.
const CANDIDATES: usize = 500;
const SAMPLE: usize = 4000;

pub(super) fn select(cases: &[Case<'_>]) -> Vec<String> {
    let sample: Vec<&Case<'_>> = cases.iter().step_by(cases.len().div_ceil(SAMPLE)).collect();
    let present: Vec<FxHashSet<Ngram>> = sample
        .iter()
        .map(|case| {
            let mut ngrams = FxHashSet::default();
            for_each_ngram(&case.input, |ngram| ngrams.extend([ngram]));
            ngrams
        })
        .collect();
    let mut counts = FxHashMap::<Ngram, usize>::default();
    present
        .iter()
        .flatten()
        .for_each(|&ngram| *counts.entry(ngram).or_default() += 1);
    let mut candidates: Vec<Ngram> = counts.keys().copied().collect();
    candidates.sort_by_key(|ngram| (std::cmp::Reverse(counts[ngram]), *ngram));
    candidates.truncate(CANDIDATES);

    let columns: Vec<f32> = candidates
        .iter()
        .flat_map(|ngram| present.iter().map(|found| f32::from(found.contains(ngram))))
        .collect();
    let matrix = DenseMatrix::new(sample.len(), candidates.len(), columns, true)
        .ok()
        .filter(|_| candidates.len() > MOST_NGRAMS);
    let importance_for = |parser: usize| {
        let scores: Vec<f32> = sample
            .iter()
            .map(|case| case.example.tally(case.answers[parser], &Field::MAIN).f1() as f32)
            .collect();
        let settings = RandomForestRegressorParameters::default()
            .with_n_trees(30)
            .with_max_depth(8)
            .with_min_samples_leaf(5)
            .with_seed(parser as u64);
        RandomForestRegressor::fit(matrix.as_ref()?, &scores, settings)
            .ok()?
            .compute_feature_importances()
            .ok()
    };
    let forests: Vec<Vec<f64>> = (0..sample[0].answers.len())
        .into_par_iter()
        .filter_map(importance_for)
        .collect();
    let importance = |candidate: usize| {
        forests
            .iter()
            .map(|forest| forest[candidate])
            .filter(|share| share.is_finite())
            .sum::<f64>()
    };
    let mut ranked: Vec<usize> = (0..candidates.len()).collect();
    ranked.sort_by(|&left, &right| importance(right).total_cmp(&importance(left)));
    ranked
        .into_iter()
        .take(MOST_NGRAMS)
        .map(|candidate| ngram_text(candidates[candidate]))
        .collect()
}
