//! Gradient boosting on histograms, with the logistic loss.
//!
//! smartcore's boosting sorts the rows at every node, has no logistic loss and cannot go on from a fitted model.

use fastrand::Rng;
use rayon::prelude::*;

use super::{DEPTH, LEAVES, Tree, Trees, logistic};

const BINS: usize = 64;
/// The shares of the rows and of the features that one tree sees.
const ROW_SHARE: f32 = 0.7;
const FEATURE_SHARE: f32 = 0.4;

/// Rows of features, each with its answer and its weight.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    values: Vec<f32>,
    answers: Vec<(bool, f32)>,
}

impl Samples {
    /// Every row must have the same length.
    pub fn push(&mut self, row: &[f32], answer: bool, weight: f32) {
        self.values.extend(row);
        self.answers.push((answer, weight));
    }

    pub fn append(mut self, other: Samples) -> Samples {
        self.values.extend(other.values);
        self.answers.extend(other.answers);
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BoostingSettings {
    pub trees: usize,
    pub learning_rate: f32,
    /// Shrinks the leaves that few rows reach.
    pub penalty: f32,
}

/// One feature's values, as the number of thresholds that each is above.
struct Column {
    thresholds: Vec<f32>,
    bins: Vec<u8>,
}

impl Column {
    fn of(values: impl Iterator<Item = f32> + Clone) -> Column {
        let mut sorted: Vec<f32> = values.clone().collect();
        sorted.sort_unstable_by(f32::total_cmp);
        let quantiles = |values: &[f32]| -> Vec<f32> {
            (1..BINS / 2)
                .map(|step| values[step * values.len() / (BINS / 2)])
                .collect()
        };
        // Quantiles of the distinct values too, or one common value would take every threshold.
        let mut thresholds = quantiles(&sorted);
        sorted.dedup();
        thresholds.extend(quantiles(&sorted));
        thresholds.sort_unstable_by(f32::total_cmp);
        thresholds.dedup();
        let bins = values
            .map(|value| thresholds.partition_point(|&threshold| value > threshold) as u8)
            .collect();
        Column { thresholds, bins }
    }
}

/// A sampled row on its way down a tree, with the first and second derivatives of its loss.
struct Walker {
    row: u32,
    node: u32,
    slopes: [f32; 2],
}

impl Trees {
    /// These trees, and more that mend what they get wrong on `samples`. The result is the same on every run.
    pub fn boosted(&self, samples: &Samples, settings: BoostingSettings) -> Trees {
        let Some(width) = samples.values.len().checked_div(samples.answers.len()) else {
            return self.clone();
        };
        let rows = samples.values.par_chunks(width);
        let column =
            |feature| Column::of(samples.values.iter().skip(feature).step_by(width).copied());
        let columns: Vec<Column> = (0..width).into_par_iter().map(column).collect();
        let mut margins: Vec<f32> = rows.clone().map(|row| self.log_odds(row)).collect();
        let (mut trees, mut random) = (self.clone(), Rng::with_seed(1));
        for _ in 0..settings.trees {
            let sampled = (0..)
                .zip(margins.iter().zip(&samples.answers))
                .filter(|_| random.f32() < ROW_SHARE);
            let walkers = sampled.map(|(row, (&margin, &(answer, weight)))| {
                let probability = logistic(margin);
                let slopes = [
                    f32::from(answer) - probability,
                    probability * (1.0 - probability),
                ];
                Walker {
                    row,
                    node: 1,
                    slopes: slopes.map(|slope| slope * weight),
                }
            });
            let walkers = walkers.collect();
            let features =
                random.choose_multiple(0..width, (width as f32 * FEATURE_SHARE).ceil() as usize);
            let tree = grow(walkers, &columns, &features, settings);
            margins
                .par_iter_mut()
                .zip(rows.clone())
                .for_each(|(margin, row)| *margin += tree.value(row));
            trees.0.push(tree);
        }
        trees
    }
}

fn grow(
    mut walkers: Vec<Walker>,
    columns: &[Column],
    features: &[usize],
    settings: BoostingSettings,
) -> Tree {
    let mut tree = Tree {
        features: [0; LEAVES],
        thresholds: [f32::INFINITY; LEAVES],
        leaves: [0.0; LEAVES],
    };
    for first in (0..DEPTH).map(|level| 1 << level) {
        let splits: Vec<Vec<(f32, usize)>> = features
            .par_iter()
            .map(|&feature| best_splits(&walkers, &columns[feature], first, settings))
            .collect();
        let mut last_left_bins = [u8::MAX; LEAVES];
        for node in first..2 * first {
            let candidates = features
                .iter()
                .zip(&splits)
                .map(|(&feature, splits)| (feature, splits[node - first]));
            let best = candidates
                .filter(|(_, (gain, _))| *gain > 0.0)
                .max_by(|a, b| a.1.0.total_cmp(&b.1.0));
            if let Some((feature, (_, bin))) = best {
                (tree.features[node], tree.thresholds[node]) =
                    (feature as u16, columns[feature].thresholds[bin]);
                last_left_bins[node] = bin as u8;
            }
        }
        for walker in &mut walkers {
            let bin =
                columns[usize::from(tree.features[walker.node as usize])].bins[walker.row as usize];
            walker.node = 2 * walker.node + u32::from(bin > last_left_bins[walker.node as usize]);
        }
    }
    let mut sums = [[0.0; 2]; LEAVES];
    walkers
        .iter()
        .for_each(|walker| add(&mut sums[walker.node as usize - LEAVES], walker.slopes));
    tree.leaves = sums.map(|[slope, curve]| {
        settings.learning_rate * (slope / (curve + settings.penalty)).clamp(-4.0, 4.0)
    });
    tree
}

#[inline]
fn add(sum: &mut [f32; 2], slopes: [f32; 2]) {
    *sum = [sum[0] + slopes[0], sum[1] + slopes[1]];
}

/// For each node of the level that starts at `first`: the best gain from this feature, and the last bin on the left.
fn best_splits(
    walkers: &[Walker],
    column: &Column,
    first: usize,
    settings: BoostingSettings,
) -> Vec<(f32, usize)> {
    let mut histograms = vec![[[0.0; 2]; BINS]; first];
    for walker in walkers {
        let bin = usize::from(column.bins[walker.row as usize]);
        add(
            &mut histograms[walker.node as usize - first][bin],
            walker.slopes,
        );
    }
    let worth = |[slope, curve]: [f32; 2]| slope * slope / (curve + settings.penalty);
    let best = |histogram: &[[f32; 2]; BINS]| {
        let (mut total, mut left, mut best) = ([0.0; 2], [0.0; 2], (0.0, 0));
        histogram.iter().for_each(|&slopes| add(&mut total, slopes));
        for (bin, &slopes) in histogram.iter().enumerate().take(column.thresholds.len()) {
            add(&mut left, slopes);
            let gain = worth(left) + worth([total[0] - left[0], total[1] - left[1]]) - worth(total);
            best = if gain > best.0 { (gain, bin) } else { best };
        }
        best
    };
    histograms.iter().map(best).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(answer: impl Fn(&[f32], &mut Rng) -> bool) -> Trees {
        let (mut samples, mut random) = (Samples::default(), Rng::with_seed(7));
        for _ in 0..4000 {
            let row = [random.f32(), random.f32(), f32::from(random.bool())];
            samples.push(&row, answer(&row, &mut random), 1.0);
        }
        Trees::default().boosted(
            &samples,
            BoostingSettings {
                trees: 60,
                learning_rate: 0.2,
                penalty: 20.0,
            },
        )
    }

    #[test]
    fn an_interaction_is_learned_and_survives_storage() {
        let trees = fitted(|row, _| (row[0] > 0.3) != (row[2] > 0.5));
        for (row, want) in [
            ([0.1, 0.5, 0.0], false),
            ([0.1, 0.5, 1.0], true),
            ([0.8, 0.5, 1.0], false),
        ] {
            assert_eq!(trees.probability(&row) > 0.5, want, "{row:?}");
        }
        let bytes = trees.to_bytes();
        assert_eq!(Trees::from_bytes(&bytes, 3), Some(trees));
        assert_eq!(
            Trees::from_bytes(&bytes, 2).or(Trees::from_bytes(&bytes[1..], 3)),
            None
        );
    }

    #[test]
    fn probabilities_follow_the_frequencies() {
        let trees = fitted(|row, random| random.f32() < 0.2 + 0.6 * row[2]);
        let mean = |flag| {
            (0..100)
                .map(|step| {
                    trees.probability(&[step as f32 / 100.0, 0.37 * step as f32 % 1.0, flag])
                })
                .sum::<f32>()
                / 100.0
        };
        assert!((mean(0.0) - 0.2).abs() < 0.05 && (mean(1.0) - 0.8).abs() < 0.05);
    }
}
