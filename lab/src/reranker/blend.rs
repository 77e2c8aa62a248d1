//! Fits how far the cross-encoder's score may change the log-odds of the trees.

use std::slice;

use anyhow::Result;
use parsrec_learn::encoder::CrossEncoder;
use parsrec_learn::linear::{
    Example, Learner, LearnerSettings, Optimizer, RateSchedule, ValuedFeature,
};
use parsrec_linking::{Blend, Reranker};
use rayon::prelude::*;

use super::pairs::ScoredPair;

/// The cross-encoder is slow, and three weights need few examples.
const MAX_CROSS_ENCODED_PAIRS: usize = 1200;
const LEARNING: LearnerSettings = LearnerSettings {
    epochs: 200,
    learning_rate: 0.5,
    schedule: RateSchedule::DividedByEpoch,
    optimizer: Optimizer::AdaGrad {
        initial_squares: 1.0,
    },
    dropout: 0.0,
    weight_decay: 0.0,
};

/// The learner's row for each weight of a [`Blend`].
const TREES_ROW: u32 = 0;
const SECOND_STAGE_ROW: u32 = 1;
const CONSTANT_ROW: u32 = 2;
const ROW_COUNT: usize = 3;

const TREES_ALONE: Blend = Blend {
    trees: 1.0,
    second_stage: 0.0,
    constant: 0.0,
};

/// What both stages say of one pair.
struct Scores {
    trees_log_odds: f32,
    second_stage: f32,
    is_cited: bool,
}

/// A logistic regression on the pairs that leave the trees in doubt.
pub fn fit(held_out: &[ScoredPair<'_>]) -> Result<Blend> {
    let doubtful = cross_encode_doubtful(held_out)?;
    let blend = regression(&doubtful);
    println!(
        "{} doubtful pairs: {} errors, {} with the cross-encoder; {blend:?}",
        doubtful.len(),
        count_errors(TREES_ALONE, &doubtful),
        count_errors(blend, &doubtful)
    );
    Ok(blend)
}

/// The scores of an even sample of the doubtful pairs.
fn cross_encode_doubtful(held_out: &[ScoredPair<'_>]) -> Result<Vec<Scores>> {
    let doubtful: Vec<&ScoredPair<'_>> = held_out
        .iter()
        .filter(|scored| Reranker::is_in_doubt(scored.log_odds))
        .collect();
    let step = doubtful.len().div_ceil(MAX_CROSS_ENCODED_PAIRS);
    let encoder = CrossEncoder::load(None)?;
    doubtful
        .par_iter()
        .step_by(step)
        .map(|scored| cross_encode(scored, &encoder))
        .collect()
}

fn cross_encode(scored: &ScoredPair<'_>, encoder: &CrossEncoder) -> Result<Scores> {
    let pair = scored.pair;
    let scores = encoder.scores(&pair.reference, slice::from_ref(&pair.record))?;
    Ok(Scores {
        trees_log_odds: scored.log_odds,
        second_stage: scores[0],
        is_cited: pair.is_cited,
    })
}

fn regression(pairs: &[Scores]) -> Blend {
    let examples: Vec<_> = pairs.iter().map(Scores::to_example).collect();
    let mut learner = Learner::<1>::new(ROW_COUNT, LEARNING);
    learner.fit(&examples);

    let weights = learner.weights().as_flattened();
    Blend {
        trees: weights[TREES_ROW as usize],
        second_stage: weights[SECOND_STAGE_ROW as usize],
        constant: weights[CONSTANT_ROW as usize],
    }
}

fn count_errors(blend: Blend, pairs: &[Scores]) -> usize {
    let is_taken = |pair: &Scores| blend.log_odds(pair.trees_log_odds, pair.second_stage) > 0.0;
    pairs
        .iter()
        .filter(|pair| is_taken(pair) != pair.is_cited)
        .count()
}

impl Scores {
    fn to_example(&self) -> Example<bool, ValuedFeature> {
        let features = vec![
            ValuedFeature {
                row: TREES_ROW,
                value: self.trees_log_odds,
            },
            ValuedFeature {
                row: SECOND_STAGE_ROW,
                value: self.second_stage,
            },
            ValuedFeature {
                row: CONSTANT_ROW,
                value: 1.0,
            },
        ];
        Example {
            features,
            label: self.is_cited,
            weight: 1.0,
        }
    }
}
