//! From scores to one span for each field.

use std::cell::RefCell;
use std::ops::Range;

use multiversion::multiversion;
use parsrec_reference::tokens::{Shape, Token};
use parsrec_reference::{Field, Labelling};

use super::marginals::Marginals;
use super::{BEGIN, END, INSIDE, LABELS, Scores, Transitions, USED_LABELS};

/// A label and the tokens that have it.
pub type Run = (usize, Range<usize>);

#[derive(Default)]
struct Scratch {
    best: Vec<[f32; LABELS]>,
    runs: Vec<Run>,
    marginals: Marginals,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// The best path's spans, each with the probability that exactly it is right.
pub fn decode(tokens: &[Token], scores: &[Scores], transitions: &Transitions) -> Labelling {
    SCRATCH.with_borrow_mut(
        |Scratch {
             best,
             runs,
             marginals,
         }| {
            viterbi(scores, transitions, best, runs);
            marginals.compute(scores, transitions, &[]);
            let mut labelling = Labelling::new();
            for (&field, expected) in Field::ALL.iter().zip(marginals.expected_spans) {
                labelling.set(field, 0..0, 1.0 - expected);
            }
            let mut merits = [f32::MIN; Field::COUNT];
            for (label, run) in runs.iter() {
                let Some(&field) = Field::ALL.get(*label) else {
                    continue;
                };
                let confidence = marginals.span(*label, run.clone()) as f32;
                // Of two spans for one field the first is the reference's own, unless the second is clearly better.
                let is_whole_date = field == Field::Date
                    && tokens[run.clone()]
                        .iter()
                        .any(|token| token.shape == Shape::Year);
                let merit = confidence + f32::from(is_whole_date);
                if merit > merits[*label] + 0.3 {
                    merits[*label] = merit;
                    labelling.set(
                        field,
                        tokens[run.start].start()..tokens[run.end - 1].end(),
                        confidence,
                    );
                }
            }
            labelling
        },
    )
}

/// The best path, as the field of each token.
pub fn token_fields(scores: &[Scores], transitions: &Transitions) -> Vec<Option<Field>> {
    let mut runs = Vec::new();
    viterbi(scores, transitions, &mut Vec::new(), &mut runs);
    runs.into_iter()
        .flat_map(|(label, tokens)| tokens.map(move |_| Field::ALL.get(label).copied()))
        .collect()
}

/// Fills `runs` with the path of the highest score. `best` is scratch space.
#[multiversion(targets("x86_64+avx2"))]
pub fn viterbi(
    scores: &[Scores],
    transitions: &Transitions,
    best: &mut Vec<[f32; LABELS]>,
    runs: &mut Vec<Run>,
) {
    let larger = |left: f32, right: f32| if left > right { left } else { right };
    let stay: [f32; LABELS] = std::array::from_fn(|label| transitions.scores[label][label]);
    let change = &transitions.change_scores;

    // Only the best scores are kept, which vectorises; the way back recomputes the one choice that it needs.
    best.clear();
    let (mut previous, mut arriving) = ([f32::NEG_INFINITY; LABELS], [0.0; LABELS]);
    for scores in scores {
        for label in 0..LABELS {
            previous[label] = scores[INSIDE + label]
                + larger(
                    previous[label] + stay[label],
                    arriving[label] + scores[BEGIN + label],
                );
        }
        best.push(previous);
        let mut leaving = [f32::NEG_INFINITY; LABELS];
        for from in 0..USED_LABELS {
            leaving[from] = previous[from] + scores[END + from];
        }
        arriving = [f32::NEG_INFINITY; LABELS];
        for (leaving, rows) in leaving
            .as_chunks::<2>()
            .0
            .iter()
            .zip(change.as_chunks::<2>().0)
        {
            for to in 0..LABELS {
                arriving[to] = larger(
                    arriving[to],
                    larger(leaving[0] + rows[0][to], leaving[1] + rows[1][to]),
                );
            }
        }
    }

    let best_ending = |position: usize, onward: Option<usize>| {
        let score = |from: usize| {
            best[position][from]
                + scores[position][END + from]
                + onward.map_or(0.0, |to| change[from][to])
        };
        (1..USED_LABELS).fold((0, score(0)), |best, from| {
            if score(from) > best.1 {
                (from, score(from))
            } else {
                best
            }
        })
    };
    runs.clear();
    let Some(last) = scores.len().checked_sub(1) else {
        return;
    };
    let (mut label, mut end) = (best_ending(last, None).0, last + 1);
    for position in (1..=last).rev() {
        if scores[position][INSIDE + label] + (best[position - 1][label] + stay[label])
            < best[position][label]
        {
            runs.push((label, position..end));
            (label, end) = (best_ending(position - 1, Some(label)).0, position);
        }
    }
    runs.push((label, 0..end));
    runs.reverse();
}
