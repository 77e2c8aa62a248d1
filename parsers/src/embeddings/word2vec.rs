//! Word2vec's continuous bag of words, with negative sampling.

use fastrand::Rng;
use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::WIDTH;
use parsrec_learn::vector::{add_scaled, dot, sigmoid, squared_length};

pub type Embeddings = FxHashMap<u64, [f32; WIDTH]>;

const EPOCHS: usize = 3;
/// Narrow, because neighbours that close say more about a word's field than about its topic.
const WINDOW: usize = 2;
const NEGATIVES: usize = 4;

/// Embeddings for the `most` commonest symbols that occur twice, centred and of length one.
pub fn train(sentences: &[Vec<u64>], most: usize, seed: u64) -> Embeddings {
    let mut counts = FxHashMap::<u64, usize>::default();
    sentences
        .iter()
        .flatten()
        .for_each(|&symbol| *counts.entry(symbol).or_default() += 1);
    let mut symbols: Vec<(usize, u64)> = counts
        .into_iter()
        .map(|(symbol, count)| (count, symbol))
        .filter(|&(count, _)| count > 1)
        .collect();
    symbols.sort_unstable_by(|left, right| right.cmp(left));
    symbols.truncate(most);
    let numbers: FxHashMap<u64, usize> =
        symbols.iter().map(|&(_, symbol)| symbol).zip(0..).collect();
    let noise: Vec<usize> = symbols
        .iter()
        .enumerate()
        .flat_map(|(number, &(count, _))| vec![number; (count as f32).powf(0.75) as usize])
        .collect();

    let mut random = Rng::with_seed(seed);
    let mut inputs: Vec<[f32; WIDTH]> = symbols
        .iter()
        .map(|_| std::array::from_fn(|_| (random.f32() - 0.5) / WIDTH as f32))
        .collect();
    let mut outputs = vec![[0.0; WIDTH]; symbols.len()];
    let mut order: Vec<&Vec<u64>> = (0..EPOCHS).flat_map(|_| sentences).collect();
    random.shuffle(&mut order);
    for (step, sentence) in order.iter().enumerate() {
        let known: Vec<usize> = sentence
            .iter()
            .filter_map(|symbol| numbers.get(symbol).copied())
            .collect();
        learn(
            &known,
            &mut inputs,
            &mut outputs,
            &noise,
            0.06 * (1.0 - step as f32 / order.len() as f32),
            &mut random,
        );
    }

    let mut mean = [0.0; WIDTH];
    inputs
        .iter()
        .for_each(|vector| add_scaled(&mut mean, 1.0 / symbols.len() as f32, vector));
    let standardised = inputs.into_iter().map(|mut vector| {
        add_scaled(&mut vector, -1.0, &mean);
        let length = squared_length(&vector).sqrt().max(1e-6);
        vector.map(|value| value / length)
    });
    symbols
        .iter()
        .map(|&(_, symbol)| symbol)
        .zip(standardised)
        .collect()
}

#[multiversion(targets("x86_64+avx2"))]
fn learn(
    sentence: &[usize],
    inputs: &mut [[f32; WIDTH]],
    outputs: &mut [[f32; WIDTH]],
    noise: &[usize],
    rate: f32,
    random: &mut Rng,
) {
    for (position, &centre) in sentence.iter().enumerate() {
        let (before, after) = (
            &sentence[position.saturating_sub(WINDOW)..position],
            &sentence[position + 1..sentence.len().min(position + 1 + WINDOW)],
        );
        let (mut context, mut to_context) = ([0.0; WIDTH], [0.0; WIDTH]);
        for &neighbour in before.iter().chain(after) {
            add_scaled(
                &mut context,
                1.0 / (before.len() + after.len()) as f32,
                &inputs[neighbour],
            );
        }
        for sample in 0..=NEGATIVES {
            let target = if sample == 0 {
                centre
            } else {
                noise[random.u32(..noise.len() as u32) as usize]
            };
            let step =
                rate * (f32::from(target == centre) - sigmoid(dot(&context, &outputs[target])));
            add_scaled(&mut to_context, step, &outputs[target]);
            add_scaled(&mut outputs[target], step, &context);
        }
        for &neighbour in before.iter().chain(after) {
            add_scaled(&mut inputs[neighbour], 1.0, &to_context);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_in_the_same_company_end_up_close() {
        let sentences: Vec<Vec<u64>> = (0..2000)
            .map(|index| {
                if index % 4 < 2 {
                    vec![10, index % 4, 11]
                } else {
                    vec![20, index % 4, 21]
                }
            })
            .collect();
        let embeddings = train(&sentences, usize::MAX, 1);
        assert!(
            dot(&embeddings[&0], &embeddings[&1]) > 0.9
                && dot(&embeddings[&0], &embeddings[&2]) < 0.3
        );
    }
}
