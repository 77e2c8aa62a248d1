//! A labelled document in the form that the trainers need.

use parsrec_learn::linear::Example;
use parsrec_reference::text::{folded_hash, mix};

use super::classes::Class;
use super::labelled::Labelled;
use crate::document::Line;
use crate::finder::hashing::{CLASSES, Vocabulary};
use crate::finder::wording;

/// The documents are dealt into so many folds, by their names.
pub const FOLDS: usize = 3;
/// A line is far from any reference if there is none within so many lines.
const NEAR_LINES: usize = 4;
/// One in so many lines that are far from any reference is trained on, with as much more weight.
const THINNING: usize = 3;

/// A document without its furniture, with the class and the features of each line.
pub struct Prepared {
    pub labelled: Labelled,
    pub lines: Vec<Line>,
    pub classes: Vec<Class>,
    /// For each line, the features of its wording and the classes that it may have.
    pub examples: Vec<Example<[bool; CLASSES]>>,
    pub fold: usize,
}

impl Prepared {
    pub fn new(document: &Labelled, vocabulary: &Vocabulary) -> Prepared {
        let labelled = document.without_furniture();
        let lines = labelled.document().lines;
        let classes = labelled.classes();

        let mut examples = Vec::with_capacity(lines.len());
        for (line, class) in lines.iter().zip(&classes) {
            examples.push(Example {
                features: wording::features(&line.text, vocabulary),
                label: class.allowed(),
                weight: labelled.weight,
            });
        }

        let name_hash = mix(folded_hash(&labelled.name), 1) >> 32;
        Prepared {
            labelled,
            lines,
            classes,
            examples,
            fold: name_hash as usize % FOLDS,
        }
    }

    /// The weight of the line at `index`, or `None` if it is left out of training.
    pub fn line_weight(&self, index: usize) -> Option<f32> {
        let first = index.saturating_sub(NEAR_LINES);
        let end = self.classes.len().min(index + NEAR_LINES + 1);
        let is_far = self.classes[first..end]
            .iter()
            .all(|&class| class == Class::Other);

        let weight = self.labelled.weight;
        if weight <= 0.0 {
            return None;
        }
        if is_far {
            return index
                .is_multiple_of(THINNING)
                .then_some(weight * THINNING as f32);
        }
        Some(weight)
    }
}
