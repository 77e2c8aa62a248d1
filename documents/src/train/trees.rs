//! Trains the trees that answer the three questions about a line.

use parsrec_learn::trees::{BoostingSettings, Samples, Trees};

use super::classes::Class;
use super::prepared::Prepared;
use crate::finder::context::Context;
use crate::finder::hashing::Weights;
use crate::finder::model::Finder;
use crate::finder::wording;

// How many trees a new finder has for each question.
const LIST_TREES: usize = 200;
const START_TREES: usize = 250;
const NOTE_TREES: usize = 150;

/// What is added to each of a trained finder's sums of trees.
const FURTHER_BOOSTING: BoostingSettings = BoostingSettings {
    trees: 40,
    learning_rate: 0.2,
    penalty: 3.0,
};

/// One value for each question about a line.
#[derive(Default)]
pub struct PerQuestion<T> {
    /// Is it in a list?
    pub list: T,
    /// If so, does it start a reference?
    pub start: T,
    /// If not, does it cite in a note?
    pub note: T,
}

impl PerQuestion<Samples> {
    /// The samples of one document, whose wording is judged by `wording_weights`.
    pub fn of(document: &Prepared, wording_weights: &Weights) -> Self {
        let by_wording: Vec<_> = document
            .examples
            .iter()
            .map(|example| wording::probabilities(wording_weights, &example.features))
            .collect();
        let context = Context::new(&document.lines, &by_wording);

        let mut samples = Self::default();
        for (index, line) in document.lines.iter().enumerate() {
            let Some(weight) = document.line_weight(index) else {
                continue;
            };
            // The trees are never asked about these lines.
            if line.is_note || context.is_plain_prose(index) {
                continue;
            }

            let features = context.features(index);
            let class = document.classes[index];
            samples.list.push(&features, class.is_listed(), weight);
            match class {
                Class::List {
                    is_start: Some(is_start),
                } if !line.is_wrapped => {
                    samples.start.push(&features, is_start, weight);
                }
                Class::List { .. } => {}
                Class::Note => samples.note.push(&features, true, weight),
                Class::Other => samples.note.push(&features, false, weight),
            }
        }
        samples
    }

    /// These samples, followed by the others.
    pub fn append(self, others: Self) -> Self {
        PerQuestion {
            list: self.list.append(others.list),
            start: self.start.append(others.start),
            note: self.note.append(others.note),
        }
    }
}

/// Trees that have learned `samples`, going on from those of `base` if there is one.
pub fn train(samples: &PerQuestion<Samples>, base: Option<&Finder>) -> PerQuestion<Trees> {
    match base {
        Some(base) => PerQuestion {
            list: base.list.boosted(&samples.list, FURTHER_BOOSTING),
            start: base.start.boosted(&samples.start, FURTHER_BOOSTING),
            note: base.note.boosted(&samples.note, FURTHER_BOOSTING),
        },
        None => PerQuestion {
            list: new_trees(&samples.list, LIST_TREES),
            start: new_trees(&samples.start, START_TREES),
            note: new_trees(&samples.note, NOTE_TREES),
        },
    }
}

fn new_trees(samples: &Samples, trees: usize) -> Trees {
    let settings = BoostingSettings {
        trees,
        learning_rate: 0.1,
        penalty: 10.0,
    };
    Trees::default().boosted(samples, settings)
}
