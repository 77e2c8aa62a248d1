//! Trains the heads that let a transformer judge lines.

use anyhow::Result;
use fastrand::Rng;
use parsrec_documents::train::{Class, Labelled};
use parsrec_documents::transformer::{LineEncoder, Reading};
use parsrec_learn::archive::Archive;
use parsrec_learn::linear::Label;
use parsrec_learn::vector::add_scaled;
use rayon::prelude::*;

/// Encoding is slow, so each document gives two stretches of this many lines: one around references, one anywhere.
const STRETCH: usize = 18;
const DOCUMENTS: usize = 450;

pub fn train(documents: &[Labelled]) -> Result<Archive> {
    let (encoder, mut random, mut stretches) =
        (LineEncoder::load(None)?, Rng::with_seed(1), Vec::new());
    let mut documents: Vec<&Labelled> = documents.iter().collect();
    documents.sort_by_cached_key(|document| (document.weight < 1.0, random.u32(..)));
    for document in documents
        .iter()
        .take(DOCUMENTS)
        .map(|document| document.without_furniture())
    {
        let (lines, classes) = (document.document().lines, document.classes());
        let cited: Vec<usize> = (0..lines.len())
            .filter(|&at| classes[at] != Class::Other)
            .collect();
        for middle in random
            .choice(cited)
            .into_iter()
            .chain(random.choice(0..lines.len()))
        {
            let range = middle.saturating_sub(STRETCH / 2)..lines.len().min(middle + STRETCH / 2);
            stretches.push((lines[range.clone()].to_vec(), classes[range].to_vec()));
        }
    }
    let mut archive = Archive::default();
    archive.add_json("fingerprint", &encoder.fingerprint());
    for reading in Reading::ALL {
        let encode = |(lines, classes): &(Vec<_>, Vec<Class>)| {
            let mut examples = Vec::new();
            encoder.encode(lines, reading, |at, vector| {
                examples.push((vector, classes[at]))
            })?;
            Ok(examples)
        };
        let mut examples = stretches
            .par_iter()
            .map(encode)
            .collect::<Result<Vec<_>>>()?
            .concat();
        let mut head = vec![[0.0; 4]; examples.first().map_or(0, |(vector, _)| vector.len())];
        for epoch in 1..=20 {
            random.shuffle(&mut examples);
            for (vector, class) in &examples {
                let mut scores = [0.0; 4];
                for (weights, &value) in head.iter().zip(vector) {
                    add_scaled(&mut scores, value, weights);
                }
                let slopes = class.allowed().slopes(scores);
                for (row, value) in head.iter_mut().zip(vector) {
                    *row = std::array::from_fn(|at| {
                        row[at] + 0.01 / epoch as f32 * (slopes[at] * value - 1e-4 * row[at])
                    });
                }
            }
        }
        archive.add_floats(reading.name(), head.as_flattened());
    }
    Ok(archive)
}
