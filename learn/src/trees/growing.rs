//! Grows one tree, level by level, from histograms of the slopes of the loss.

use std::ops::{AddAssign, Sub};

use rayon::prelude::*;

use super::settings::BoostingSettings;
use super::tree::{DEPTH, LEAVES, ROOT, Tree};

/// The most bins that the values of one feature fall into.
const BINS: usize = 64;
/// The most log-odds that a leaf adds, before the learning rate.
const LARGEST_LEAF: f32 = 4.0;

/// One feature's values, sorted into bins.
pub(super) struct Column {
    thresholds: Vec<f32>,
    /// For each row, the number of thresholds that its value is above.
    bins: Vec<u8>,
}

impl Column {
    pub fn of(values: impl Iterator<Item = f32> + Clone) -> Column {
        let mut sorted: Vec<f32> = values.clone().collect();
        sorted.sort_unstable_by(f32::total_cmp);
        let mut thresholds = quantiles(&sorted);

        // Quantiles of the distinct values too, or one common value would take every threshold.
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

/// The values that cut `sorted` into half as many equal parts as there are bins.
fn quantiles(sorted: &[f32]) -> Vec<f32> {
    const PARTS: usize = BINS / 2;
    (1..PARTS)
        .map(|part| sorted[part * sorted.len() / PARTS])
        .collect()
}

/// How the log-likelihood of some rows changes with their log-odds.
#[derive(Clone, Copy, Default)]
pub(super) struct Derivatives {
    pub slope: f32,
    pub curvature: f32,
}

impl Derivatives {
    /// How much the loss falls if these rows get a leaf of their own.
    fn gain(self, penalty: f32) -> f32 {
        self.slope * self.slope / (self.curvature + penalty)
    }

    /// The value of that leaf: one step of Newton's method.
    fn leaf(self, settings: BoostingSettings) -> f32 {
        let step = self.slope / (self.curvature + settings.penalty);
        settings.learning_rate * step.clamp(-LARGEST_LEAF, LARGEST_LEAF)
    }
}

impl AddAssign for Derivatives {
    #[inline]
    fn add_assign(&mut self, other: Derivatives) {
        self.slope += other.slope;
        self.curvature += other.curvature;
    }
}

impl Sub for Derivatives {
    type Output = Derivatives;

    fn sub(self, other: Derivatives) -> Derivatives {
        Derivatives {
            slope: self.slope - other.slope,
            curvature: self.curvature - other.curvature,
        }
    }
}

/// A row that the tree is fitted on, and the node that it has reached.
pub(super) struct SampledRow {
    row: u32,
    node: u32,
    derivatives: Derivatives,
}

impl SampledRow {
    pub fn at_root(row: usize, derivatives: Derivatives) -> SampledRow {
        SampledRow {
            row: row as u32,
            node: ROOT as u32,
            derivatives,
        }
    }
}

/// A way to part the rows of a node.
#[derive(Clone, Copy)]
struct Split {
    feature: usize,
    last_left_bin: usize,
    gain: f32,
}

/// The tree that best fits `rows`, reading only `features`.
pub(super) fn grow(
    mut rows: Vec<SampledRow>,
    columns: &[Column],
    features: &[usize],
    settings: BoostingSettings,
) -> Tree {
    // A node that is not split sends every row to its first child.
    let mut tree = Tree {
        features: [0; LEAVES],
        thresholds: [f32::INFINITY; LEAVES],
        leaves: [0.0; LEAVES],
    };
    let mut last_left_bins = [u8::MAX; LEAVES];

    for level in 0..DEPTH {
        let first_node = 1 << level;
        let splits_by_feature: Vec<Vec<Option<Split>>> = features
            .par_iter()
            .map(|&feature| splits_of_level(&rows, columns, feature, level, settings.penalty))
            .collect();

        for node in first_node..2 * first_node {
            let best = splits_by_feature
                .iter()
                .filter_map(|splits| splits[node - first_node])
                .max_by(|left, right| left.gain.total_cmp(&right.gain));
            if let Some(split) = best {
                tree.features[node] = split.feature as u16;
                tree.thresholds[node] = columns[split.feature].thresholds[split.last_left_bin];
                last_left_bins[node] = split.last_left_bin as u8;
            }
        }

        for sampled in &mut rows {
            let node = sampled.node as usize;
            let bin = columns[usize::from(tree.features[node])].bins[sampled.row as usize];
            sampled.node = 2 * sampled.node + u32::from(bin > last_left_bins[node]);
        }
    }

    let mut sums = [Derivatives::default(); LEAVES];
    for sampled in &rows {
        sums[sampled.node as usize - LEAVES] += sampled.derivatives;
    }
    tree.leaves = sums.map(|sum| sum.leaf(settings));
    tree
}

/// For each node of a level, its best split by one feature, if any split gains.
fn splits_of_level(
    rows: &[SampledRow],
    columns: &[Column],
    feature: usize,
    level: usize,
    penalty: f32,
) -> Vec<Option<Split>> {
    let column = &columns[feature];
    let first_node = 1 << level;
    let node_count = first_node;

    let mut histograms = vec![[Derivatives::default(); BINS]; node_count];
    for sampled in rows {
        let bin = usize::from(column.bins[sampled.row as usize]);
        histograms[sampled.node as usize - first_node][bin] += sampled.derivatives;
    }

    let used_bins = column.thresholds.len() + 1;
    histograms
        .iter()
        .map(|histogram| best_split(&histogram[..used_bins], feature, penalty))
        .collect()
}

fn best_split(histogram: &[Derivatives], feature: usize, penalty: f32) -> Option<Split> {
    let mut total = Derivatives::default();
    for &derivatives in histogram {
        total += derivatives;
    }

    let mut left = Derivatives::default();
    let mut best: Option<Split> = None;
    for (last_left_bin, &derivatives) in histogram[..histogram.len() - 1].iter().enumerate() {
        left += derivatives;
        let right = total - left;
        let gain = left.gain(penalty) + right.gain(penalty) - total.gain(penalty);
        if gain > best.map_or(0.0, |best| best.gain) {
            best = Some(Split {
                feature,
                last_left_bin,
                gain,
            });
        }
    }
    best
}
