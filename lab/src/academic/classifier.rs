//! Fits the logistic regression.

use fastrand::Rng;
use parsrec_learn::archive::Archive;
use parsrec_learn::linear::{self, Learner, LearnerSettings, Optimizer, RateSchedule, Scorer};
use parsrec_parsers::academic::{CUES_SECTION, ROWS, for_each_feature};
use parsrec_reference::Input;
use parsrec_reference::known::KnownCues;
use parsrec_reference::labels::Example;

use super::{labels, templates};
use crate::corpora::Corpus;

const SETTINGS: LearnerSettings = LearnerSettings {
    epochs: 6,
    learning_rate: 0.1,
    schedule: RateSchedule::Constant,
    optimizer: Optimizer::AdaGrad {
        initial_squares: 1.0,
    },
    dropout: 0.2,
    weight_decay: 0.0,
};
/// Weights are stored as signed bytes that count steps of this size.
const WEIGHT_STEP: f32 = 1.0 / 64.0;

/// Scholarly references are plentiful, and most of them easy. A corpus gives at most so many.
const PLENTIFUL_PER_CORPUS: usize = 12_000;
/// Real references that are not scholarly are rare. All are taken, with this weight.
const RARE_WEIGHT: f32 = 2.0;
/// So many references are made from templates.
const TEMPLATE_REFERENCES: usize = 14_000;
const TEMPLATE_WEIGHT: f32 = 0.5;
/// At most so many references of a corpus lend their values to the templates.
const LENDERS_PER_CORPUS: usize = 6000;

type Sample = linear::Example<bool>;

/// A fitted classifier, whose weights are not rounded yet.
pub struct Classifier {
    learner: Learner<1>,
    cues: KnownCues,
}

impl Classifier {
    /// Fits a classifier on these folds of the corpora.
    pub fn fit(corpora: &[&Corpus], folds: &[usize]) -> Classifier {
        let cues = KnownCues::current();
        let mut learner = Learner::new(ROWS, SETTINGS);
        learner.fit(&samples(corpora, folds, &cues));
        Classifier { learner, cues }
    }

    /// Whether the reference more likely than not cites a scholarly work.
    pub fn is_academic(&self, text: &str) -> bool {
        let [log_odds] = self.learner.scores(&features(text, &self.cues));
        log_odds > 0.0
    }

    /// The model as it is shipped.
    pub fn into_archive(self) -> Archive {
        let mut archive = self.learner.finish::<ROWS>(WEIGHT_STEP).to_archive();
        archive.add_json(CUES_SECTION, &self.cues);
        archive
    }
}

fn samples(corpora: &[&Corpus], folds: &[usize], cues: &KnownCues) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut lenders = Vec::new();
    for corpus in corpora {
        let examples: Vec<&Example> = folds.iter().flat_map(|&fold| corpus.fold(fold)).collect();
        samples.extend(corpus_samples(corpus, &examples, cues));

        let lender_step = corpus.examples.len() / LENDERS_PER_CORPUS + 1;
        lenders.extend(examples.into_iter().step_by(lender_step));
    }

    let mut random = Rng::with_seed(1);
    for _ in 0..TEMPLATE_REFERENCES {
        let text = templates::generate(&lenders, &mut random);
        samples.push(Sample {
            features: features(&text, cues),
            label: false,
            weight: TEMPLATE_WEIGHT,
        });
    }
    samples
}

/// The samples among `examples`, which are a part of `corpus`.
fn corpus_samples(corpus: &Corpus, examples: &[&Example], cues: &KnownCues) -> Vec<Sample> {
    // The generated corpus has no weight of its own.
    let is_real = corpus.weight > 0.0;
    let plentiful_step = examples.len() / PLENTIFUL_PER_CORPUS + 1;

    let mut samples = Vec::new();
    for (index, example) in examples.iter().enumerate() {
        let Some(is_academic) = labels::is_academic(example) else {
            continue;
        };
        let is_rare = is_real && !is_academic;
        if is_rare || index.is_multiple_of(plentiful_step) {
            samples.push(Sample {
                features: features(&example.text, cues),
                label: is_academic,
                weight: if is_rare { RARE_WEIGHT } else { 1.0 },
            });
        }
    }
    samples
}

fn features(text: &str, cues: &KnownCues) -> Vec<u32> {
    let mut rows = Vec::new();
    if let Ok(input) = Input::new(text) {
        for_each_feature(&input, cues, |row| rows.push(row));
    }
    rows
}
