//! Checks the lattice against trying every path, and its gradient against finite differences.

use fastrand::Rng;

use super::labels::TokenScores;
use super::{BestPath, LabelSpan, Labels, Marginals, Transitions};

/// Numbers of labels for fixed widths with and without padding, and for narrower and wider rows.
const LABEL_COUNTS: [usize; 6] = [10, 23, 24, 25, 43, 57];

#[derive(Clone)]
struct Case {
    labels: Labels,
    scores: Vec<f32>,
    transitions: Vec<f32>,
}

impl Case {
    /// Random scores, in the padding too.
    fn random(seed: u64, label_count: usize, tokens: usize) -> Case {
        let labels = Labels::new(label_count);
        let mut random = Rng::with_seed(seed);
        let mut draw = |count: usize| (0..count).map(|_| random.f32() * 4.0 - 2.0).collect();
        let mut case = Case {
            labels,
            transitions: draw(labels.transition_count()),
            scores: draw(tokens * labels.scores_per_token()),
        };

        // Without a pull to stay, spans of several tokens would hardly occur.
        for label in 0..labels.width() {
            case.transitions[label * labels.width() + label] += 3.0;
        }
        case
    }

    fn transitions(&self) -> Transitions {
        Transitions::new(self.labels, self.transitions.clone())
    }

    fn marginals(&self, allowed: Option<&[bool]>) -> Marginals {
        let mut marginals = Marginals::default();
        marginals.compute(&self.scores, &self.transitions(), allowed);
        marginals
    }

    fn every_path(&self) -> impl Iterator<Item = Vec<usize>> {
        let count = self.labels.count();
        let tokens = (self.scores.len() / self.labels.scores_per_token()) as u32;
        (0..count.pow(tokens)).map(move |code| {
            (0..tokens)
                .map(|position| code / count.pow(position) % count)
                .collect()
        })
    }

    fn path_score(&self, path: &[usize]) -> f64 {
        let width = self.labels.width();
        let mut sum = 0.0;
        for (position, &label) in path.iter().enumerate() {
            let token = TokenScores::new(&self.scores[position * 3 * width..], width);
            let previous = path[..position].last();
            sum += token.inside[label];
            if let Some(from) = previous {
                sum += self.transitions[from * width + label];
            }
            if previous != Some(&label) {
                sum += token.begin[label];
            }
            if path.get(position + 1) != Some(&label) {
                sum += token.end[label];
            }
        }
        f64::from(sum)
    }
}

/// The most tokens for which trying every path is quick.
fn most_tokens(label_count: usize) -> usize {
    if label_count < 24 { 4 } else { 3 }
}

/// Whether `path` has the span's label over its tokens, and another on either side.
fn has_span(path: &[usize], span: &LabelSpan) -> bool {
    let with_neighbours = span.tokens.start.saturating_sub(1)..path.len().min(span.tokens.end + 1);
    with_neighbours
        .into_iter()
        .all(|position| (path[position] == span.label) == span.tokens.contains(&position))
}

#[test]
fn the_best_path_agrees_with_trying_every_path() {
    let mut best_path = BestPath::default();
    for label_count in LABEL_COUNTS {
        for seed in 0..12 {
            let tokens = 1 + seed as usize % most_tokens(label_count);
            let case = Case::random(seed, label_count, tokens);
            let (_, want) = case
                .every_path()
                .map(|path| (case.path_score(&path), path))
                .max_by(|left, right| left.0.total_cmp(&right.0))
                .unwrap();

            let mut found = Vec::new();
            for span in best_path.find(&case.scores, &case.transitions()) {
                found.resize(span.tokens.end, span.label);
            }
            assert_eq!(found, want, "{label_count} labels, seed {seed}");
        }
    }
}

#[test]
fn span_probabilities_agree_with_summing_every_path() {
    for label_count in LABEL_COUNTS {
        let length = most_tokens(label_count);
        let case = Case::random(3, label_count, length);
        let weight = |path: Vec<usize>| case.path_score(&path).exp();
        let total: f64 = case.every_path().map(weight).sum();

        let found = case.marginals(None);
        assert!((found.log_total() - total.ln()).abs() < 1e-4);

        let last_label = label_count - 1;
        let spans = [
            (2, 0..2),
            (5, 1..3),
            (7, length - 1..length),
            (last_label, 0..length),
        ];
        for (label, tokens) in spans {
            let span = LabelSpan { label, tokens };
            let with_span = case.every_path().filter(|path| has_span(path, &span));
            let want = with_span.map(weight).sum::<f64>() / total;
            let ratio = found.probability(&span) / want;
            assert!((ratio - 1.0).abs() < 1e-4, "{span:?} of {label_count}");
        }
    }
}

/// For five tokens: a label, another, one of two, any, and the last.
fn partial_labels(labels: Labels) -> Vec<bool> {
    let last = labels.count() - 1;
    let choices = [
        vec![0],
        vec![3],
        vec![3, 8],
        (0..=last).collect(),
        vec![last],
    ];
    let mut allowed = Vec::new();
    for choice in choices {
        allowed.extend((0..labels.width()).map(|label| choice.contains(&label)));
    }
    allowed
}

#[test]
fn the_gradient_with_partial_labels_agrees_with_finite_differences() {
    for label_count in LABEL_COUNTS {
        let case = Case::random(5, label_count, 5);
        let allowed = partial_labels(case.labels);

        let mut score_gradient = vec![0.0; case.scores.len()];
        let mut transition_gradient = vec![0.0; case.transitions.len()];
        for (sign, allowed) in [(1.0, None), (-1.0, Some(allowed.as_slice()))] {
            case.marginals(allowed).add_gradient(
                sign,
                &case.transitions(),
                &mut score_gradient,
                &mut transition_gradient,
            );
        }

        let check = |found: f32, nudge: &dyn Fn(&mut Case, f32)| {
            let loss_at = |step: f32| {
                let mut moved = case.clone();
                nudge(&mut moved, step);
                moved.marginals(None).log_total() - moved.marginals(Some(&allowed)).log_total()
            };
            let want = (loss_at(0.01) - loss_at(-0.01)) / 0.02;
            let error = (f64::from(found) - want).abs();
            assert!(error < 1e-3, "{found} against {want}, {label_count} labels");
        };
        for (index, &found) in score_gradient.iter().enumerate() {
            check(found, &|case, step| case.scores[index] += step);
        }
        for (index, &found) in transition_gradient.iter().enumerate() {
            check(found, &|case, step| case.transitions[index] += step);
        }
    }
}

#[test]
fn long_sequences_with_extreme_scores_stay_finite() {
    let mut case = Case::random(8, 23, 3000);
    for score in &mut case.scores {
        *score *= 50.0;
    }
    let found = case.marginals(None);
    assert!(found.log_total().is_finite());
    assert!(found.expected_spans().iter().all(|count| count.is_finite()));
}

#[test]
fn an_empty_sequence_has_no_spans() {
    let case = Case::random(1, 23, 0);
    let mut best_path = BestPath::default();
    assert_eq!(best_path.find(&case.scores, &case.transitions()), []);
    assert_eq!(case.marginals(None).expected_spans(), [0.0; 24]);
}
