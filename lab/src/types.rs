//! Fits and scores the model of types.

use anyhow::Result;
use parsrec_evaluation::labelled_reference;
use parsrec_learn::linear::{self, Learner, LearnerSettings, Optimizer, RateSchedule};
use parsrec_parsers::item_type::{CLASSES, ROWS, TypeClassifier, for_each_feature};
use parsrec_reference::labels::Example;
use parsrec_reference::{Input, ItemType};
use rayon::prelude::*;

use crate::bench::Bench;
use crate::corpora::{GENERATED, Hidden};
use crate::source_tree::publish;

/// Where the model is in the source tree.
pub const MODEL_PATH: &str = "parsers/models/types.bin";

const SETTINGS: LearnerSettings = LearnerSettings {
    epochs: 3,
    learning_rate: 0.25,
    schedule: RateSchedule::DividedByEpoch,
    optimizer: Optimizer::AdaGrad {
        initial_squares: 2.0,
    },
    // A parser gives fewer and noisier fields than the labels do.
    dropout: 0.2,
    weight_decay: 0.0,
};
/// The weight that one step of a stored byte stands for.
const WEIGHT_STEP: f32 = 1.0 / 16.0;
/// So many of the generated references are learned from.
const GENERATED_EXAMPLES: usize = 400_000;
/// A real reference counts this many times its weight in the training of parsers.
const REAL_WEIGHT: f32 = 1.5;

type Case = linear::Example<[bool; CLASSES]>;

/// Scores on a quarter of the documents, then fits on all and writes the model into the source
/// tree.
pub fn run(bench: &Bench) -> Result<()> {
    let folds: Vec<Vec<&Example>> = bench
        .real_corpora()
        .iter()
        .map(|real| real.fold(0))
        .collect();
    let classifier = fit(bench, &Hidden::of(folds.iter().flatten().copied()));
    for (corpus, fold) in bench.real_corpora().iter().zip(&folds) {
        let verdicts: Vec<Verdict> = fold
            .iter()
            .filter_map(|example| verdict(&classifier, example))
            .collect();
        let right = verdicts.iter().filter(|verdict| verdict.is_right).count();
        let expected: f32 = verdicts.iter().map(|verdict| verdict.confidence).sum();
        println!(
            "{:20} {right} of {} types right, and {expected:.0} by their confidence",
            corpus.name,
            verdicts.len()
        );
    }
    publish(MODEL_PATH, &fitted(bench))
}

/// The model file, fitted on everything.
pub fn fitted(bench: &Bench) -> Vec<u8> {
    fit(bench, &Hidden::default()).to_archive().to_bytes()
}

fn fit(bench: &Bench, hidden: &Hidden) -> TypeClassifier {
    let mut cases = Vec::new();
    for corpus in &bench.corpora {
        let weight = match corpus.name {
            GENERATED => 1.0,
            _ => corpus.weight * REAL_WEIGHT,
        };
        let examples = corpus.examples.par_iter().take(GENERATED_EXAMPLES);
        let allowed = examples.filter(|example| !hidden.contains(example));
        cases.par_extend(allowed.filter_map(|example| case(example, weight)));
    }
    let mut learner = Learner::new(ROWS, SETTINGS);
    learner.fit(&cases);
    TypeClassifier::new(learner.finish(WEIGHT_STEP))
}

/// `None` if the example has no type.
fn case(example: &Example, weight: f32) -> Option<Case> {
    let item_type = example.item_type?;
    let input = Input::new(&example.text).ok()?;
    let mut features = Vec::new();
    for_each_feature(&input, &labelled_reference(&input, example), |row| {
        features.push(row)
    });
    Some(Case {
        features,
        label: std::array::from_fn(|class| ItemType::ALL.get(class) == Some(&item_type)),
        weight,
    })
}

struct Verdict {
    is_right: bool,
    confidence: f32,
}

/// `None` if the example has no type.
fn verdict(classifier: &TypeClassifier, example: &Example) -> Option<Verdict> {
    let input = Input::new(&example.text).ok()?;
    let reference = classifier.decide(&input, labelled_reference(&input, example));
    Some(Verdict {
        is_right: reference.item_type() == example.item_type?,
        confidence: reference.type_confidence(),
    })
}
