//! Narrows a lattice to the labels that one sequence may have.
//!
//! A lattice costs the square of its labels, and most sequences have a dozen at most.

use fearless_simd::Simd;

use super::labels::{Labels, TokenScores, select_columns};
use super::row::{Row, with_rows};
use super::transitions::Transitions;
use crate::with_simd;

/// The numbers of labels that a lattice may be narrowed to.
const SMALL: usize = 16;
const LARGE: usize = 24;

/// A narrower lattice for one sequence. Its buffers are reused from one sequence to the next.
#[derive(Default)]
pub struct Shortlist {
    /// For each label of the whole lattice, the nearest that it comes to the best of a token.
    nearness: Vec<f32>,
    /// For each label of the narrower lattice, the label that it stands for, in order.
    labels: Vec<usize>,
    scores: Vec<f32>,
    transitions: Option<Transitions>,
}

/// A lattice over some of the labels of another.
#[derive(Clone, Copy)]
pub struct Narrowed<'a> {
    /// For each of its labels, the label that it stands for.
    pub labels: &'a [usize],
    /// The scores of one token after another.
    pub scores: &'a [f32],
    /// The transitions between its labels.
    pub transitions: &'a Transitions,
}

impl Shortlist {
    /// The lattice of the likeliest labels. A label stays if it comes within `margin` of the best
    /// score of some token. If too many do, the result is the whole lattice.
    pub fn narrow<'a>(
        &'a mut self,
        scores: &'a [f32],
        whole: &'a Transitions,
        margin: f32,
    ) -> Narrowed<'a> {
        let labels = whole.labels();
        if !self.choose(scores, labels, margin) {
            self.labels.clear();
            self.labels.extend(0..labels.count());
            return Narrowed {
                labels: &self.labels,
                scores,
                transitions: whole,
            };
        }

        let rows = scores.chunks_exact(labels.width());
        let transitions = self.transitions.get_or_insert_with(|| whole.clone());
        if let Some(chosen) = self.labels.as_array::<SMALL>() {
            select_columns(&mut self.scores, rows, labels.width(), chosen);
            transitions.select_from(whole, chosen);
        } else if let Some(chosen) = self.labels.as_array::<LARGE>() {
            select_columns(&mut self.scores, rows, labels.width(), chosen);
            transitions.select_from(whole, chosen);
        }
        Narrowed {
            labels: &self.labels,
            scores: &self.scores,
            transitions,
        }
    }

    /// The lattice that [`Shortlist::narrow`] gave with these `labels`, but with other `scores`.
    pub fn restore<'a>(
        &'a mut self,
        labels: &'a [usize],
        scores: &'a [f32],
        whole: &'a Transitions,
    ) -> Narrowed<'a> {
        let mut transitions = whole;
        if labels.len() != whole.labels().count() {
            let narrow = self.transitions.get_or_insert_with(|| whole.clone());
            if let Some(chosen) = labels.as_array::<SMALL>() {
                narrow.select_from(whole, chosen);
            } else if let Some(chosen) = labels.as_array::<LARGE>() {
                narrow.select_from(whole, chosen);
            }
            transitions = narrow;
        }
        Narrowed {
            labels,
            scores,
            transitions,
        }
    }

    /// Fills `self.labels` with [`SMALL`] or [`LARGE`] labels, unless that would drop a likely one or
    /// save nothing.
    fn choose(&mut self, scores: &[f32], labels: Labels, margin: f32) -> bool {
        if labels.count() <= LARGE {
            return false;
        }
        self.nearness.resize(labels.width(), 0.0);
        let nearness = &mut self.nearness;
        with_rows!(
            labels.width(),
            measure_nearness(scores, labels.count(), nearness)
        );

        let nearness = &self.nearness[..labels.count()];
        let likely = nearness.iter().filter(|&&near| near >= -margin).count();
        let Some(size) = [SMALL, LARGE].into_iter().find(|&size| likely <= size) else {
            return false;
        };
        self.labels.resize(labels.count() + 1, 0);
        let chosen = &mut self.labels;
        let count = with_simd!(_simd => keep_nearest(nearness, size, chosen));
        self.labels.truncate(count);
        count == size
    }
}

/// Writes the labels of the `size` highest values of `nearness`, in order, and returns how many it
/// wrote. Of equals, the first stay.
///
/// Comparing every pair is quicker than sorting, since it vectorises and has no branch.
#[inline(always)]
fn keep_nearest(nearness: &[f32], size: usize, chosen: &mut [usize]) -> usize {
    // No nearness is above zero, so the bits of its magnitude grow as it falls. The label replaces
    // the lowest bits, and breaks ties.
    let mut keys = [i32::MAX; Labels::MAX];
    for (label, (key, near)) in keys.iter_mut().zip(nearness).enumerate() {
        *key = (near.abs().to_bits() as i32 & !(Labels::MAX as i32 - 1)) | label as i32;
    }
    let mut ranks = [0_i32; Labels::MAX];
    for &other in &keys[..nearness.len()] {
        for (rank, &key) in ranks.iter_mut().zip(&keys) {
            *rank += i32::from(other < key);
        }
    }

    let mut count = 0;
    for (label, &rank) in ranks[..nearness.len()].iter().enumerate() {
        chosen[count] = label;
        count += usize::from(rank < size as i32);
    }
    count
}

/// A token's score for a label is taken with its begin and end scores, where those help.
#[inline(always)]
fn measure_nearness<S: Simd, const N: usize>(
    simd: S,
    scores: &[f32],
    count: usize,
    nearness: &mut [f32],
) {
    let width = Row::<S, N>::WIDTH;
    let zeros = Row::<S, N>::filled(simd, 0.0);
    let padding = Row::padded(simd, count, 0.0, f32::NEG_INFINITY);

    let mut nearest = Row::filled(simd, f32::NEG_INFINITY);
    for scores in scores.chunks_exact(3 * width) {
        let token = TokenScores::new(scores, width);
        let edges = Row::load(simd, token.begin).max(zeros) + Row::load(simd, token.end).max(zeros);
        let best_case = Row::load(simd, token.inside) + edges + padding;
        nearest = nearest.max(best_case - Row::filled(simd, best_case.largest()));
    }
    nearest.store(nearness);
}

#[cfg(test)]
mod tests {
    use super::super::{BestPath, Marginals};
    use super::*;

    #[test]
    fn a_narrowed_lattice_has_the_same_path_and_nearly_the_same_total() {
        let labels = Labels::new(43);
        let mut random = fastrand::Rng::with_seed(1);
        let mut shortlist = Shortlist::default();
        for (likely, want_size) in [(3, 16), (20, 24), (30, 43)] {
            let mut noise = |count| (0..count).map(|_| random.f32()).collect::<Vec<f32>>();
            let whole = Transitions::new(labels, noise(labels.transition_count()));
            let mut scores = noise(30 * labels.scores_per_token());
            for (index, token) in scores
                .chunks_exact_mut(labels.scores_per_token())
                .enumerate()
            {
                token[42 - index % likely] += 15.0;
            }

            let narrowed = shortlist.narrow(&scores, &whole, 5.0);
            assert_eq!(narrowed.labels.len(), want_size);
            let mut path = BestPath::default()
                .find(narrowed.scores, narrowed.transitions)
                .to_vec();
            for span in &mut path {
                span.label = narrowed.labels[span.label];
            }
            assert_eq!(path, BestPath::default().find(&scores, &whole));

            let log_total = |scores: &[f32], transitions: &Transitions| {
                let mut marginals = Marginals::default();
                marginals.compute(scores, transitions, None);
                marginals.log_total()
            };
            let loss =
                log_total(&scores, &whole) - log_total(narrowed.scores, narrowed.transitions);
            assert!(loss.abs() < 0.01, "{loss}");
        }
    }
}
