//! Keeps the scores of a doubtful reference, to decode them again once its list is known.

use std::sync::Arc;

use parsrec_learn::lattice::{Labels, Narrowed};
use parsrec_reference::{Decodable, Hints, Input, Labelling};

use super::decoder::Decoder;
use super::{Grammar, SCRATCH};

/// More scores than this, those of some 300 tokens, are not worth their memory.
const MAX_SCORES: usize = 16 * 1024;
/// Scores are kept as whole numbers of such steps, in half the memory.
const STEPS_PER_UNIT: f32 = 128.0;

/// A narrowed lattice.
#[derive(Debug)]
pub struct KeptScores {
    grammar: Arc<Grammar>,
    labels: Vec<usize>,
    steps: Vec<i16>,
}

impl KeptScores {
    /// `None` if the reference is too long.
    pub fn of(grammar: &Arc<Grammar>, lattice: Narrowed<'_>) -> Option<Arc<dyn Decodable>> {
        // Adding this leaves the nearest integer in a float's low bits. Unlike a cast, it vectorises.
        const ROUNDER: f32 = 12_582_912.0;
        const LIMIT: f32 = i16::MAX as f32;

        if lattice.scores.len() > MAX_SCORES {
            return None;
        }
        let to_steps = |score: &f32| {
            ((score * STEPS_PER_UNIT).clamp(-LIMIT, LIMIT) + ROUNDER).to_bits() as i16
        };
        Some(Arc::new(KeptScores {
            grammar: grammar.clone(),
            labels: lattice.labels.to_vec(),
            steps: lattice.scores.iter().map(to_steps).collect(),
        }))
    }

    /// Replaces `scores` by those that were kept, with `hints` added.
    fn add_hints(&self, hints: &dyn Hints, scores: &mut Vec<f32>) {
        scores.clear();
        scores.extend(
            self.steps
                .iter()
                .map(|&steps| f32::from(steps) / STEPS_PER_UNIT),
        );

        let labels = Labels::new(self.labels.len());
        let token_count = scores.len() / labels.scores_per_token();
        let mut edges = vec![0.0; 2 * token_count];
        for (narrow_label, &label) in self.labels.iter().enumerate() {
            let Some(field) = self.grammar.fields.field(label) else {
                continue;
            };
            edges.fill(0.0);
            let (begins, ends) = edges.split_at_mut(token_count);
            hints.add(field, begins, ends);
            let tokens = scores.chunks_exact_mut(labels.scores_per_token());
            for (token, (begin, end)) in tokens.zip(begins.iter().zip(&*ends)) {
                token[labels.width() + narrow_label] += begin;
                token[2 * labels.width() + narrow_label] += end;
            }
        }
    }
}

impl Decodable for KeptScores {
    fn decode(&self, input: &Input<'_>, hints: &dyn Hints) -> Labelling {
        SCRATCH.with_borrow_mut(|scratch| {
            let grammar = &self.grammar;
            let scores = &mut scratch.altered_scores;
            self.add_hints(hints, scores);
            let lattice = scratch
                .shortlist
                .restore(&self.labels, scores, &grammar.transitions);
            let decoder = Decoder::new(
                input.tokens(),
                &grammar.fields,
                lattice,
                &mut scratch.marginals,
            );
            decoder.labelling(scratch.best_path.find(lattice.scores, lattice.transitions))
        })
    }
}
