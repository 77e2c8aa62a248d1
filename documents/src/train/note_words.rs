//! Trains the CRF that cuts references out of notes.

use parsrec_learn::lattice::steps::{self, Steps};
use parsrec_learn::linear::Learner;
use rayon::prelude::*;

use super::classes::Class;
use super::labelled::{Labelled, Piece};
use super::learner;
use super::prepared::Prepared;
use crate::finder::geometry;
use crate::finder::hashing::{CLASSES, Vocabulary, WEIGHT_STEP, Weights};
use crate::finder::notes::crf::{BEGIN, LABELS, OUTSIDE, TokenFeatures, WITHIN};
use crate::finder::notes::{self, Passage};

const EPOCHS: usize = 6;
const LEARNING_RATE: f32 = 0.1;

/// A passage of notes, with the features and the label of each token.
struct PassageExample {
    tokens: Vec<TokenFeatures>,
    labels: Vec<usize>,
    weight: f32,
}

/// A model that has learned the notes of `documents`, going on from `base` if there is one.
pub fn train(documents: &[Prepared], vocabulary: &Vocabulary, base: Option<&Weights>) -> Weights {
    let passages: Vec<PassageExample> = documents
        .par_iter()
        .flat_map_iter(|document| examples(document, vocabulary))
        .collect();

    let mut learner = learner::start(base, EPOCHS, LEARNING_RATE);
    learner.fit_with(&passages, learn_passage);
    learner.finish(WEIGHT_STEP)
}

fn examples(document: &Prepared, vocabulary: &Vocabulary) -> Vec<PassageExample> {
    let lines = &document.lines;
    let geometries = geometry::of(lines);
    let is_note = |index: usize| document.classes[index] == Class::Note || lines[index].is_note;
    let is_free = |index: usize| !document.classes[index].is_listed();

    let mut examples = Vec::new();
    for indices in notes::passages(lines, is_note, is_free) {
        let passage = Passage::new(lines, indices, |index| geometries[index]);
        examples.push(PassageExample {
            tokens: notes::features(&passage, vocabulary),
            labels: labels(&passage, &document.labelled),
            weight: document.labelled.weight,
        });
    }
    examples
}

/// The right label of each token of a passage.
fn labels(passage: &Passage, document: &Labelled) -> Vec<usize> {
    let mut labels = Vec::with_capacity(passage.tokens.len());
    let mut previous = None;
    for index in 0..passage.tokens.len() {
        let current = piece_of_token(passage, index, document);
        labels.push(match current {
            None => OUTSIDE,
            Some(_) if current == previous => WITHIN,
            Some((_, piece)) if previous.is_some() && piece.is_start == Some(false) => WITHIN,
            Some(_) => BEGIN,
        });
        previous = current;
    }
    labels
}

/// The index of a token's line, and the piece of a reference there that holds the token.
fn piece_of_token<'a>(
    passage: &Passage,
    token_index: usize,
    document: &'a Labelled,
) -> Option<(usize, &'a Piece)> {
    let start = passage.tokens[token_index].start();
    let line = passage.line_at(start);
    let offset = passage.offset_in_line(start);
    let piece = document.lines[line]
        .pieces
        .iter()
        .find(|piece| piece.bytes.contains(&offset))?;

    // Some annotators take a note's number into its reference.
    if piece.is_start == Some(true) && passage.note_number(token_index).is_some() {
        return None;
    }
    Some((line, piece))
}

fn learn_passage(learner: &mut Learner<CLASSES>, passage: &PassageExample) {
    let mut tokens = Vec::with_capacity(passage.tokens.len());
    for token in &passage.tokens {
        tokens.push(TokenFeatures {
            rows: learner.drop_out(&token.rows),
            ..*token
        });
    }
    let scores: Vec<Steps<LABELS>> = tokens.iter().map(|token| token.scores(learner)).collect();
    let marginals = steps::marginals(OUTSIDE, &scores);

    let mut label_before = OUTSIDE;
    for (index, &label) in passage.labels.iter().enumerate() {
        // The slope of each step is how often it occurs, less how often the model expects it.
        let mut observed = Steps::<LABELS>::default();
        observed[label_before][label] = 1.0;
        let expected = &marginals[index];

        let mut token_slopes = [0.0; CLASSES];
        for (from, rows) in tokens[index].rows_after.iter().enumerate() {
            let mut step_slopes = [0.0; CLASSES];
            for to in 0..LABELS {
                step_slopes[to] = passage.weight * (observed[from][to] - expected[from][to]);
                token_slopes[to] += step_slopes[to];
            }
            learner.update(rows, step_slopes);
        }
        learner.update(&tokens[index].rows, token_slopes);
        label_before = label;
    }
}
