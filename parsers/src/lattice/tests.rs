//! Checks the lattice against trying every path, and its gradient against finite differences.

use std::array::from_fn;

use fastrand::Rng;
use parsrec_reference::labels::LabelSet;

use super::decode::viterbi;
use super::marginals::Marginals;
use super::*;

fn random_case(seed: u64, length: usize) -> (Vec<Scores>, Matrix) {
    let mut random = Rng::with_seed(seed);
    let mut score = || random.f32() * 4.0 - 2.0;
    let mut transitions: Matrix = from_fn(|_| from_fn(|_| score()));
    // Without a pull to stay, spans of several tokens would hardly occur.
    (0..LABELS).for_each(|label| transitions[label][label] += 3.0);
    (
        (0..length).map(|_| from_fn(|_| score())).collect(),
        transitions,
    )
}

fn every_path(length: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..USED_LABELS.pow(length as u32)).map(move |code| {
        (0..length as u32)
            .map(|place| code / USED_LABELS.pow(place) % USED_LABELS)
            .collect()
    })
}

fn path_score(path: &[usize], scores: &[Scores], transitions: &Matrix) -> f64 {
    let mut sum = 0.0;
    for (position, &label) in path.iter().enumerate() {
        let previous = position.checked_sub(1).map(|before| path[before]);
        sum += scores[position][INSIDE + label]
            + previous.map_or(0.0, |from| transitions[from][label]);
        sum += if previous == Some(label) {
            0.0
        } else {
            scores[position][BEGIN + label]
        };
        sum += if path.get(position + 1) == Some(&label) {
            0.0
        } else {
            scores[position][END + label]
        };
    }
    f64::from(sum)
}

fn marginals(scores: &[Scores], transitions: Matrix, allowed: &[LabelSet]) -> Marginals {
    let mut marginals = Marginals::default();
    marginals.compute(scores, &Transitions::new(transitions), allowed);
    marginals
}

#[test]
fn viterbi_agrees_with_trying_every_path() {
    for seed in 0..24 {
        let (scores, transitions) = random_case(seed, 1 + seed as usize % 4);
        let score = |path: &Vec<usize>| path_score(path, &scores, &transitions);
        let want = every_path(scores.len())
            .max_by(|left, right| score(left).total_cmp(&score(right)))
            .unwrap();
        let mut runs = Vec::new();
        viterbi(
            &scores,
            &Transitions::new(transitions),
            &mut Vec::new(),
            &mut runs,
        );
        let found: Vec<usize> = runs
            .into_iter()
            .flat_map(|(label, tokens)| tokens.map(move |_| label))
            .collect();
        assert_eq!(found, want, "seed {seed}");
    }
}

#[test]
fn span_probabilities_agree_with_summing_every_path() {
    let (scores, transitions) = random_case(3, 4);
    let weight = |path: Vec<usize>| path_score(&path, &scores, &transitions).exp();
    let total: f64 = every_path(4).map(weight).sum();
    let found = marginals(&scores, transitions, &[]);
    assert!((found.log_total - total.ln()).abs() < 1e-4);
    for (label, span) in [(2, 0..2), (5, 1..3), (7, 3..4), (9, 0..4)] {
        let is_exactly = |path: &Vec<usize>| {
            (span.start.max(1) - 1..(span.end + 1).min(4))
                .all(|position| (path[position] == label) == span.contains(&position))
        };
        let want = every_path(4).filter(is_exactly).map(weight).sum::<f64>() / total;
        assert!(
            (found.span(label, span.clone()) / want - 1.0).abs() < 1e-4,
            "{label} over {span:?}"
        );
    }
}

#[test]
fn the_gradient_with_partial_labels_agrees_with_finite_differences() {
    let (scores, transitions) = random_case(5, 5);
    let (title, either) = (
        LabelSet::from(Field::Title),
        LabelSet::of(&[Field::Title, Field::Note]),
    );
    let allowed = [
        Field::Author.into(),
        title,
        either,
        LabelSet::ANY,
        LabelSet::NO_FIELD,
    ];
    let loss = |scores: &[Scores], transitions: Matrix| {
        marginals(scores, transitions, &[]).log_total
            - marginals(scores, transitions, &allowed).log_total
    };
    let (mut to_scores, mut to_transitions) = (vec![[0.0; SCORES]; 5], Matrix::default());
    for (sign, allowed) in [(1.0, &[][..]), (-1.0, &allowed)] {
        marginals(&scores, transitions, allowed).add_gradient(
            sign,
            &Transitions::new(transitions),
            &mut to_scores,
            &mut to_transitions,
        );
    }
    let check = |found: f32, loss_at: &dyn Fn(f32) -> f64| {
        let want = (loss_at(0.01) - loss_at(-0.01)) / 0.02;
        assert!(
            (f64::from(found) - want).abs() < 1e-3,
            "{found} against {want}"
        );
    };
    for (position, index) in
        (0..5).flat_map(|position| (0..SCORES).map(move |index| (position, index)))
    {
        check(to_scores[position][index], &|step| {
            let mut moved = scores.clone();
            moved[position][index] += step;
            loss(&moved, transitions)
        });
    }
    for (from, to) in (0..LABELS).flat_map(|from| (0..LABELS).map(move |to| (from, to))) {
        check(to_transitions[from][to], &|step| {
            let mut moved = transitions;
            moved[from][to] += step;
            loss(&scores, moved)
        });
    }
}

#[test]
fn long_sequences_with_extreme_scores_stay_finite() {
    let (mut scores, transitions) = random_case(8, 3000);
    scores
        .as_flattened_mut()
        .iter_mut()
        .for_each(|score| *score *= 50.0);
    let found = marginals(&scores, transitions, &[]);
    assert!(
        found.log_total.is_finite() && found.expected_spans.iter().all(|count| count.is_finite())
    );
}
