//! Judges each line by its vector, and hands the verdicts to a finder.

use parsrec_learn::encoder::DEFAULT_ENCODER;
use parsrec_learn::linear::softmax;
use parsrec_learn::vector::add_scaled;

use super::encoder::{LineEncoder, failed};
use super::heads::{Head, Heads};
use super::reading::Reading;
use crate::document::Document;
use crate::error::DocumentError;
use crate::finder::hashing::CLASSES;
use crate::finder::model::Finder;
use crate::finder::search::without_furniture;
use crate::finder::wording::PerClass;
use crate::found::Found;

/// The probability of each class of a line.
type Opinion = [f32; CLASSES];

/// An encoder with the shipped head for one way of reading.
#[derive(Debug)]
pub struct Transformer {
    encoder: LineEncoder,
    reading: Reading,
    head: Head,
}

impl Transformer {
    /// `source` is a folder that holds the encoder. Without one, it is downloaded once.
    pub fn load(reading: Reading, source: Option<&str>) -> Result<Transformer, DocumentError> {
        let heads = Heads::embedded().map_err(failed)?;
        let fingerprint = heads.fingerprint().map_err(failed)?;
        let head = heads.head(reading).map_err(failed)?;

        let encoder = LineEncoder::load(source)?;
        if encoder.fingerprint() != fingerprint {
            return Err(DocumentError::Failed(format!(
                "the finder's head was trained on another encoder, {DEFAULT_ENCODER}"
            )));
        }
        Ok(Transformer {
            encoder,
            reading,
            head,
        })
    }

    /// The references that `finder` finds when the transformer judges the wording of the lines.
    pub fn find(&self, finder: &Finder, document: &Document) -> Result<Vec<Found>, DocumentError> {
        let body = without_furniture(document);
        let mut opinions = vec![Vec::new(); body.lines.len()];
        self.encoder
            .encode(&body.lines, self.reading, |index, vector| {
                opinions[index].push(self.classify(&vector));
            })?;

        let by_wording: Vec<PerClass<f32>> = opinions
            .iter()
            .map(|opinions| vote(opinions).into())
            .collect();
        Ok(finder.find_in_body(&body, &by_wording))
    }

    fn classify(&self, vector: &[f32]) -> Opinion {
        let mut scores = [0.0; CLASSES];
        for (weights, &value) in self.head.iter().zip(vector) {
            add_scaled(&mut scores, value, weights);
        }
        softmax(scores)
    }
}

/// The mean of the opinions that are with the majority, or of all of them if there is none.
fn vote(opinions: &[Opinion]) -> Opinion {
    let is_with_majority = |opinion: &Opinion| {
        let agreeing = opinions
            .iter()
            .filter(|other| best_class(other) == best_class(opinion));
        2 * agreeing.count() > opinions.len()
    };
    let majority: Vec<Opinion> = opinions.iter().copied().filter(is_with_majority).collect();
    if majority.is_empty() {
        mean(opinions)
    } else {
        mean(&majority)
    }
}

fn best_class(opinion: &Opinion) -> Option<usize> {
    (0..CLASSES).max_by(|&left, &right| opinion[left].total_cmp(&opinion[right]))
}

fn mean(opinions: &[Opinion]) -> Opinion {
    let count = opinions.len().max(1) as f32;
    std::array::from_fn(|class| opinions.iter().map(|opinion| opinion[class]).sum::<f32>() / count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_majority_overrules_one_sure_window() {
        let opinions = [
            [0.5, 0.25, 0.25, 0.0],
            [0.0, 1.0, 0.0, 0.0],
            [0.5, 0.25, 0.0, 0.25],
        ];
        assert_eq!(vote(&opinions), [0.5, 0.25, 0.125, 0.125]);
    }
}
