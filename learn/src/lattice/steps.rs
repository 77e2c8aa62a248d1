//! Chains of a few labels, whose transition scores differ at each position.
//!
//! Every score of such a chain belongs to a *step*: from the label before a position to the label
//! at it. There is no shared matrix to prepare and no row wide enough to vectorise, so these are
//! the plain algorithms, and not the kernels of the parent module.

use std::array::from_fn;

/// A value for each step to one position: `steps[from][to]`.
pub type Steps<const LABELS: usize> = [[f32; LABELS]; LABELS];

/// A score so low that no best path takes a step that has it.
pub const RULED_OUT: f32 = -1e3;

/// Higher scores are lowered to this, so that their exponentials stay finite.
const HIGHEST_SCORE: f32 = 200.0;

/// The label at each position on the path of the highest score. `start` is the label before the
/// first position. Of paths with equal scores, the one with lower labels wins.
pub fn best_path<const LABELS: usize>(
    start: usize,
    scores: impl IntoIterator<Item = Steps<LABELS>>,
) -> Vec<usize> {
    let mut best = [RULED_OUT; LABELS];
    best[start] = 0.0;

    // For each position and label, the label before it on the best path that leads there.
    let mut origins: Vec<[usize; LABELS]> = Vec::new();
    for steps in scores {
        let score = |from: usize, to: usize| best[from] + steps[from][to];
        let origin = from_fn(|to| best_label::<LABELS>(|from| score(from, to)));
        best = from_fn(|to| score(origin[to], to));
        origins.push(origin);
    }

    let mut path = vec![0; origins.len()];
    let mut label = best_label::<LABELS>(|label| best[label]);
    for (position, origin) in origins.iter().enumerate().rev() {
        path[position] = label;
        label = origin[label];
    }
    path
}

/// The label with the highest score; of equals, the lowest.
fn best_label<const LABELS: usize>(score: impl Fn(usize) -> f32) -> usize {
    let mut best = 0;
    for label in 1..LABELS {
        if score(label).total_cmp(&score(best)).is_gt() {
            best = label;
        }
    }
    best
}

/// For each position, the probability of each step to it. `start` is the label before the first
/// position.
pub fn marginals<const LABELS: usize>(
    start: usize,
    scores: &[Steps<LABELS>],
) -> Vec<Steps<LABELS>> {
    let weight = |score: f32| f64::from(score.min(HIGHEST_SCORE)).exp();
    let weights: Vec<[[f64; LABELS]; LABELS]> = scores
        .iter()
        .map(|steps| steps.map(|row| row.map(weight)))
        .collect();

    // `forward[position]` is the share of each label before that position.
    let mut forward = vec![[0.0; LABELS]];
    forward[0][start] = 1.0;
    for (position, steps) in weights.iter().enumerate() {
        let before = forward[position];
        let arriving = |to: usize| (0..LABELS).map(|from| before[from] * steps[from][to]).sum();
        forward.push(shares(from_fn(arriving)));
    }

    let mut backward = [1.0; LABELS];
    let mut marginals = vec![[[0.0; LABELS]; LABELS]; scores.len()];
    for (position, steps) in weights.iter().enumerate().rev() {
        let before = forward[position];
        let onward: [[f64; LABELS]; LABELS] = steps.map(|row| from_fn(|to| row[to] * backward[to]));
        let leaving: [f64; LABELS] = onward.map(|row| row.iter().sum());
        let total: f64 = (0..LABELS).map(|from| before[from] * leaving[from]).sum();
        marginals[position] =
            from_fn(|from| onward[from].map(|weight| (before[from] * weight / total) as f32));
        backward = shares(leaving);
    }
    marginals
}

/// The values, scaled to sum to one.
fn shares<const LABELS: usize>(values: [f64; LABELS]) -> [f64; LABELS] {
    let total: f64 = values.iter().sum();
    values.map(|value| value / total)
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: usize = 0;

    fn random_scores(seed: u64) -> [Steps<3>; 4] {
        let mut random = fastrand::Rng::with_seed(seed);
        from_fn(|_| from_fn(|_| from_fn(|_| 4.0 * random.f32() - 2.0)))
    }

    /// Every path over four positions, after the label that it starts from.
    fn every_path() -> impl Iterator<Item = [usize; 5]> {
        (0..81).map(|code| [START, code % 3, code / 3 % 3, code / 9 % 3, code / 27])
    }

    fn path_score(path: &[usize; 5], scores: &[Steps<3>; 4]) -> f32 {
        (0..4)
            .map(|position| scores[position][path[position]][path[position + 1]])
            .sum()
    }

    #[test]
    fn the_best_path_agrees_with_trying_every_path() {
        for seed in 0..20 {
            let scores = random_scores(seed);
            let score = |path: &[usize; 5]| path_score(path, &scores);
            let want = every_path()
                .max_by(|left, right| score(left).total_cmp(&score(right)))
                .unwrap();
            assert_eq!(best_path(START, scores), want[1..], "seed {seed}");
        }
    }

    #[test]
    fn of_equal_paths_the_lowest_labels_win() {
        assert_eq!(best_path(START, [[[0.0; 3]; 3]; 2]), [0, 0]);
    }

    #[test]
    fn marginals_agree_with_counting_every_path() {
        let scores = random_scores(3);
        let mut counted = [[[0.0; 3]; 3]; 4];
        let mut total = 0.0;
        for path in every_path() {
            let weight = path_score(&path, &scores).exp();
            for position in 0..4 {
                counted[position][path[position]][path[position + 1]] += weight;
            }
            total += weight;
        }

        let found = marginals(START, &scores);
        let found = found.as_flattened().as_flattened();
        for (found, weight) in found.iter().zip(counted.as_flattened().as_flattened()) {
            assert!((found - weight / total).abs() < 1e-4);
        }
    }
}
