//! Word2vec's continuous bag of words, with negative sampling.

use fastrand::Rng;
use multiversion::multiversion;
use parsrec_learn::vector::{add_scaled, dot, sigmoid, squared_length};
use rustc_hash::FxHashMap;

use super::width::WIDTH;

type Vector = [f32; WIDTH];

/// The embedding of each symbol.
pub type Embeddings = FxHashMap<u64, Vector>;

const EPOCHS: usize = 3;
/// How many symbols on each side are the context. It is narrow, because neighbours that close say
/// more about a word's field than about its topic.
const WINDOW: usize = 2;
/// How many wrong symbols are drawn for each right one.
const NEGATIVES: usize = 4;
/// Wrong symbols are drawn in proportion to this power of their count, as in word2vec.
const NOISE_EXPONENT: f32 = 0.75;
/// The learning rate falls from this to zero, in a straight line.
const FIRST_LEARNING_RATE: f32 = 0.06;
/// A symbol that occurs less often gets no embedding.
const MIN_COUNT: usize = 2;
/// Keeps a vector of zeros from being divided by zero.
const MIN_LENGTH: f32 = 1e-6;

/// A symbol of the vocabulary. These are ordered by their count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CountedSymbol {
    count: usize,
    symbol: u64,
}

/// What is learned. The vectors of a symbol are at its index in the vocabulary.
struct Model {
    /// A symbol's vector as part of a context. These become the embeddings.
    inputs: Vec<Vector>,
    /// A symbol's vector as the one that is predicted.
    outputs: Vec<Vector>,
}

/// Embeddings for up to `max_symbols` of the commonest symbols, centred and of length one.
pub fn train(sentences: &[Vec<u64>], max_symbols: usize, seed: u64) -> Embeddings {
    let vocabulary = commonest_symbols(sentences, max_symbols);
    let symbols = || vocabulary.iter().map(|counted| counted.symbol);
    let index_of_symbol: FxHashMap<u64, usize> = symbols().zip(0..).collect();
    let noise = noise_table(&vocabulary);

    let mut random = Rng::with_seed(seed);
    let mut model = Model {
        inputs: symbols().map(|_| random_vector(&mut random)).collect(),
        outputs: vec![[0.0; WIDTH]; vocabulary.len()],
    };
    let mut schedule: Vec<&Vec<u64>> = (0..EPOCHS).flat_map(|_| sentences).collect();
    random.shuffle(&mut schedule);

    for (step, sentence) in schedule.iter().enumerate() {
        let indices: Vec<usize> = sentence
            .iter()
            .filter_map(|symbol| index_of_symbol.get(symbol).copied())
            .collect();
        let rate = FIRST_LEARNING_RATE * (1.0 - step as f32 / schedule.len() as f32);
        learn_sentence(&mut model, &indices, &noise, rate, &mut random);
    }

    standardise(&mut model.inputs);
    symbols().zip(model.inputs).collect()
}

fn commonest_symbols(sentences: &[Vec<u64>], max_symbols: usize) -> Vec<CountedSymbol> {
    let mut counts = FxHashMap::<u64, usize>::default();
    for &symbol in sentences.iter().flatten() {
        *counts.entry(symbol).or_default() += 1;
    }

    let mut symbols = Vec::new();
    for (symbol, count) in counts {
        if count >= MIN_COUNT {
            symbols.push(CountedSymbol { count, symbol });
        }
    }
    symbols.sort_unstable_by(|left, right| right.cmp(left));
    symbols.truncate(max_symbols);
    symbols
}

/// The index of each symbol, repeated in proportion to how often it should be drawn.
fn noise_table(vocabulary: &[CountedSymbol]) -> Vec<usize> {
    let mut noise = Vec::new();
    for (index, counted) in vocabulary.iter().enumerate() {
        let copies = (counted.count as f32).powf(NOISE_EXPONENT) as usize;
        noise.extend(std::iter::repeat_n(index, copies));
    }
    noise
}

fn random_vector(random: &mut Rng) -> Vector {
    std::array::from_fn(|_| (random.f32() - 0.5) / WIDTH as f32)
}

/// Takes one step for each symbol of `sentence`, toward telling it from noise by its neighbours.
#[multiversion(targets("x86_64+avx2"))]
fn learn_sentence(
    model: &mut Model,
    sentence: &[usize],
    noise: &[usize],
    rate: f32,
    random: &mut Rng,
) {
    for (position, &centre) in sentence.iter().enumerate() {
        let before = &sentence[position.saturating_sub(WINDOW)..position];
        let after = &sentence[position + 1..sentence.len().min(position + 1 + WINDOW)];

        let share = 1.0 / (before.len() + after.len()) as f32;
        let mut context = [0.0; WIDTH];
        for &neighbour in before.iter().chain(after) {
            add_scaled(&mut context, share, &model.inputs[neighbour]);
        }

        let mut context_change = [0.0; WIDTH];
        for sample in 0..=NEGATIVES {
            let target = if sample == 0 {
                centre
            } else {
                noise[random.u32(..noise.len() as u32) as usize]
            };
            let output = &mut model.outputs[target];
            let probability = sigmoid(dot(&context, output));
            let step = rate * (f32::from(target == centre) - probability);
            add_scaled(&mut context_change, step, output);
            add_scaled(output, step, &context);
        }

        for &neighbour in before.iter().chain(after) {
            add_scaled(&mut model.inputs[neighbour], 1.0, &context_change);
        }
    }
}

/// Moves the mean of `vectors` to zero, and then scales each to length one.
fn standardise(vectors: &mut [Vector]) {
    let share = 1.0 / vectors.len() as f32;
    let mut mean = [0.0; WIDTH];
    for vector in vectors.iter() {
        add_scaled(&mut mean, share, vector);
    }

    for vector in vectors {
        add_scaled(vector, -1.0, &mean);
        let length = squared_length(vector).sqrt().max(MIN_LENGTH);
        for value in vector {
            *value /= length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_with_the_same_neighbours_end_up_close() {
        let patterns = [[10, 0, 11], [10, 1, 11], [20, 2, 21], [20, 3, 21]];
        let sentences: Vec<Vec<u64>> = patterns.iter().cycle().take(2000).map(Vec::from).collect();
        let embeddings = train(&sentences, usize::MAX, 1);

        assert!(dot(&embeddings[&0], &embeddings[&1]) > 0.9);
        assert!(dot(&embeddings[&0], &embeddings[&2]) < 0.3);
    }
}
