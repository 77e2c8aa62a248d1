//! Trains the heads that let a transformer judge lines.

use anyhow::Result;
use fastrand::Rng;
use parsrec_documents::Line;
use parsrec_documents::train::{Class, Labelled};
use parsrec_documents::transformer::{Heads, LineEncoder, Reading};
use parsrec_learn::linear::{
    Example, Learner, LearnerSettings, Optimizer, RateSchedule, ValuedFeature,
};
use rayon::prelude::*;

/// Encoding is slow, so only so many documents are used. The real ones come first.
const DOCUMENTS: usize = 450;
/// Each of them gives two stretches of so many lines: one around references, and one anywhere.
const STRETCH_LINES: usize = 18;

const SETTINGS: LearnerSettings = LearnerSettings {
    epochs: 20,
    learning_rate: 0.01,
    schedule: RateSchedule::DividedByEpoch,
    optimizer: Optimizer::Sgd,
    dropout: 0.0,
    weight_decay: 1e-4,
};

/// The vector of a line, and for each class whether the line may have it.
type LineExample = Example<[bool; 4], ValuedFeature>;

/// Some lines in a row, with the class of each.
struct Stretch {
    lines: Vec<Line>,
    classes: Vec<Class>,
}

/// One head for each way of reading.
pub fn train(documents: &[Labelled]) -> Result<Heads> {
    let encoder = LineEncoder::load(None)?;
    let stretches = choose_stretches(documents);

    let mut heads = Heads::new(encoder.fingerprint());
    for reading in Reading::ALL {
        let by_stretch: Vec<Vec<LineExample>> = stretches
            .par_iter()
            .map(|stretch| encode(stretch, &encoder, reading))
            .collect::<Result<_>>()?;

        let mut learner = Learner::new(encoder.vector_length(), SETTINGS);
        learner.fit(by_stretch.iter().flatten());
        heads.add(reading, learner.weights());
    }
    Ok(heads)
}

fn choose_stretches(documents: &[Labelled]) -> Vec<Stretch> {
    let mut random = Rng::with_seed(1);
    let mut documents: Vec<&Labelled> = documents.iter().collect();
    documents.sort_by_cached_key(|document| (document.weight < 1.0, random.u32(..)));

    let mut stretches = Vec::new();
    for document in documents.into_iter().take(DOCUMENTS) {
        let body = document.without_furniture();
        let lines = body.document().lines;
        let classes = body.classes();

        let reference_lines: Vec<usize> = (0..lines.len())
            .filter(|&index| classes[index] != Class::Other)
            .collect();
        let middles = [
            random.choice(reference_lines),
            random.choice(0..lines.len()),
        ];
        for middle in middles.into_iter().flatten() {
            let start = middle.saturating_sub(STRETCH_LINES / 2);
            let end = lines.len().min(middle + STRETCH_LINES / 2);
            stretches.push(Stretch {
                lines: lines[start..end].to_vec(),
                classes: classes[start..end].to_vec(),
            });
        }
    }
    stretches
}

fn encode(stretch: &Stretch, encoder: &LineEncoder, reading: Reading) -> Result<Vec<LineExample>> {
    let mut examples = Vec::new();
    encoder.encode(&stretch.lines, reading, |index, vector| {
        let features = (0..)
            .zip(vector)
            .map(|(row, value)| ValuedFeature { row, value });
        examples.push(Example {
            features: features.collect(),
            label: stretch.classes[index].allowed(),
            weight: 1.0,
        });
    })?;
    Ok(examples)
}
