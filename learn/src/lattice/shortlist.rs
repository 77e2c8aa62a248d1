//! Narrows a lattice to the labels that one sequence may have.
//!
//! A lattice costs the square of its labels, and most sequences have a dozen at most.

use multiversion::multiversion;

use super::labels::{Labels, TokenScores, select_columns};
use super::transitions::Transitions;
use super::width::{Width, larger, with_width};

/// The numbers of labels that a lattice may be narrowed to.
const SMALL: usize = 16;
const LARGE: usize = 24;

/// A narrower lattice for one sequence. Its buffers are reused from one sequence to the next.
#[derive(Default)]
pub struct Shortlist {
    /// For each label of the whole lattice, the nearest that it comes to the best of a token.
    nearness: Vec<f32>,
    /// The same, partly sorted.
    ranked: Vec<f32>,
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
            select_columns(&mut self.scores, rows, chosen);
            transitions.select_from(whole, chosen);
        } else if let Some(chosen) = self.labels.as_array::<LARGE>() {
            select_columns(&mut self.scores, rows, chosen);
            transitions.select_from(whole, chosen);
        }
        Narrowed {
            labels: &self.labels,
            scores: &self.scores,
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
        with_width!(labels.width(), |width| {
            measure_nearness(width, scores, labels.count(), &mut self.nearness);
        });

        let nearness = &self.nearness[..labels.count()];
        let likely = nearness.iter().filter(|&&near| near >= -margin).count();
        let Some(size) = [SMALL, LARGE].into_iter().find(|&size| likely <= size) else {
            return false;
        };
        self.ranked.clear();
        self.ranked.extend_from_slice(nearness);
        let (_, &mut lowest, _) = self
            .ranked
            .select_nth_unstable_by(size - 1, |left, right| right.total_cmp(left));

        // Of the labels that tie for the last place, the first ones stay.
        let mut ties_left = size - nearness.iter().filter(|&&near| near > lowest).count();
        self.labels.clear();
        for (label, &near) in nearness.iter().enumerate() {
            let stays_by_tie = near == lowest && ties_left > 0;
            ties_left -= usize::from(stays_by_tie);
            if near > lowest || stays_by_tie {
                self.labels.push(label);
            }
        }
        self.labels.len() == size
    }
}

/// A token's score for a label is taken with its begin and end scores, where those help.
#[multiversion(targets("x86_64+avx2"))]
fn measure_nearness<W: Width>(width: W, scores: &[f32], count: usize, nearness: &mut [f32]) {
    let mut padding = width.filled(0.0);
    padding[count..].fill(f32::NEG_INFINITY);

    let mut nearest = width.filled(f32::NEG_INFINITY);
    for scores in scores.chunks_exact(3 * width.get()) {
        let token = TokenScores::new(scores, width.get());
        let best_case = width.row(|label| {
            let edges = larger(token.begin[label], 0.0) + larger(token.end[label], 0.0);
            token.inside[label] + edges + padding[label]
        });
        let best = width.reduce(&best_case, larger);
        nearest = width.row(|label| larger(nearest[label], best_case[label] - best));
    }
    nearness.copy_from_slice(&nearest);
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
