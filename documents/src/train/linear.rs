//! Trains the two hashed linear models, with AdaGrad.

use fastrand::Rng;

use crate::finder::notes::{self, Features, LABELS, OUTSIDE};
use crate::finder::weights::{CLASSES, ROWS, STEP, Scorer, Scores, Weights, softmax};

/// Leaving out features at random keeps the model from leaning on the words of one corpus.
const DROPOUT: f32 = 0.2;

struct Learner {
    weights: Vec<Scores>,
    squares: Vec<f32>,
    rate: f32,
}

impl Scorer for Learner {
    fn scores(&self, rows: &[u32]) -> Scores {
        rows.iter().fold([0.0; CLASSES], |sums, &row| {
            std::array::from_fn(|class| sums[class] + self.weights[row as usize][class])
        })
    }
}

impl Learner {
    fn new(start: Option<&Weights>, rate: f32) -> Learner {
        let row = |row: usize| start.map_or([0.0; CLASSES], |start| start.scores(&[row as u32]));
        // A trained model takes smaller first steps, so that a few documents do not undo it.
        Learner {
            weights: (0..ROWS).map(row).collect(),
            squares: vec![if start.is_some() { 10.0 } else { 0.5 }; ROWS],
            rate,
        }
    }

    fn learn(&mut self, rows: &[u32], gradient: Scores) {
        let square: f32 = gradient.iter().map(|slope| slope * slope).sum();
        for row in rows
            .iter()
            .map(|&row| row as usize)
            .filter(|_| square > 1e-7)
        {
            self.squares[row] += square;
            let step = self.rate / self.squares[row].sqrt();
            self.weights[row]
                .iter_mut()
                .zip(gradient)
                .for_each(|(weight, slope)| *weight += step * slope);
        }
    }

    fn finish(self) -> Weights {
        let bytes = self
            .weights
            .iter()
            .flatten()
            .map(|weight| (weight / STEP).round() as i8 as u8);
        Weights(bytes.collect::<Vec<u8>>().into())
    }
}

/// A line's features, the classes that it may have, and its weight.
pub type LineExample = (Vec<u32>, [bool; CLASSES], f32);

/// What the probabilities should move by: towards their own shares among the `allowed` classes.
pub fn gradient(probabilities: Scores, allowed: [bool; CLASSES]) -> Scores {
    let kept: Scores =
        std::array::from_fn(|class| f32::from(allowed[class]) * (probabilities[class] + 1e-20));
    std::array::from_fn(|class| kept[class] / kept.iter().sum::<f32>() - probabilities[class])
}

pub fn wording(mut examples: Vec<&LineExample>, start: Option<&Weights>) -> Weights {
    let (mut learner, mut random, mut kept) =
        (Learner::new(start, 0.08), Rng::with_seed(1), Vec::new());
    for _ in 0..3 {
        random.shuffle(&mut examples);
        for (rows, allowed, weight) in &examples {
            kept.clear();
            kept.extend(rows.iter().filter(|_| random.f32() >= DROPOUT));
            let probabilities = softmax(learner.scores(&kept).map(|score| score / (1.0 - DROPOUT)));
            learner.learn(
                &kept,
                gradient(probabilities, *allowed).map(|slope| slope * weight),
            );
        }
    }
    learner.finish()
}

/// The features and the label of each token of a passage, and its weight.
pub type PassageExample = (Vec<Features>, Vec<usize>, f32);

pub fn note_words(mut examples: Vec<&PassageExample>, start: Option<&Weights>) -> Weights {
    let (mut learner, mut random) = (Learner::new(start, 0.1), Rng::with_seed(1));
    for _ in 0..6 {
        random.shuffle(&mut examples);
        for (features, labels, weight) in &examples {
            let thinned = |all: &Features| Features {
                own: all
                    .own
                    .iter()
                    .copied()
                    .filter(|_| random.f32() >= DROPOUT)
                    .collect(),
                steps: all.steps,
            };
            let features: Vec<Features> = features.iter().map(thinned).collect();
            let scores: Vec<_> = features
                .iter()
                .map(|features| notes::scores(features, &learner))
                .collect();
            for (at, (features, expected)) in
                features.iter().zip(step_marginals(&scores)).enumerate()
            {
                let (from, mut own) = (
                    at.checked_sub(1).map_or(OUTSIDE, |before| labels[before]),
                    [0.0; CLASSES],
                );
                for (before, rows) in features.steps.iter().enumerate() {
                    let mut slopes = [0.0; CLASSES];
                    for label in 0..LABELS {
                        slopes[label] = weight
                            * (f32::from((before, label) == (from, labels[at]))
                                - expected[before][label]);
                        own[label] += slopes[label];
                    }
                    learner.learn(rows, slopes);
                }
                learner.learn(&features.own, own);
            }
        }
    }
    learner.finish()
}

type Steps = [[f32; LABELS]; LABELS];

/// For each token, the probability of each label before it together with each label at it.
fn step_marginals(scores: &[Steps]) -> Vec<Steps> {
    let weights: Vec<_> = scores
        .iter()
        .map(|steps| steps.map(|row| row.map(|score| f64::from(score.min(200.0)).exp())))
        .collect();
    let shares = |values: [f64; LABELS]| values.map(|value| value / values.iter().sum::<f64>());
    let mut forward = vec![[1.0, 0.0, 0.0]];
    for (at, steps) in weights.iter().enumerate() {
        forward.push(shares(std::array::from_fn(|label| {
            (0..LABELS)
                .map(|from| forward[at][from] * steps[from][label])
                .sum()
        })));
    }
    let (mut backward, mut marginals) = ([1.0; LABELS], vec![Steps::default(); scores.len()]);
    for (at, steps) in weights.iter().enumerate().rev() {
        let onward = steps
            .map(|row| std::array::from_fn::<_, LABELS, _>(|label| row[label] * backward[label]));
        let total: f64 = (0..LABELS)
            .map(|from| forward[at][from] * onward[from].iter().sum::<f64>())
            .sum();
        marginals[at] = std::array::from_fn(|from| {
            onward[from].map(|weight| (forward[at][from] * weight / total) as f32)
        });
        backward = shares(onward.map(|row| row.iter().sum()));
    }
    marginals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marginals_agree_with_counting_every_path() {
        let mut random = Rng::with_seed(3);
        let scores: Vec<Steps> = (0..4)
            .map(|_| Steps::default().map(|row| row.map(|_| 4.0 * random.f32() - 2.0)))
            .collect();
        let (mut counted, mut total) = ([Steps::default(); 4], 0.0);
        for path in 0..81_usize {
            let labels = [OUTSIDE, path % 3, path / 3 % 3, path / 9 % 3, path / 27];
            let weight = (0..4)
                .map(|at| scores[at][labels[at]][labels[at + 1]])
                .sum::<f32>()
                .exp();
            (0..4).for_each(|at| counted[at][labels[at]][labels[at + 1]] += weight);
            total += weight;
        }
        let marginals = step_marginals(&scores);
        for (got, want) in marginals
            .iter()
            .flatten()
            .flatten()
            .zip(counted.iter().flatten().flatten())
        {
            assert!((got - want / total).abs() < 1e-4);
        }
    }
}
