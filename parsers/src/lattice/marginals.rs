//! The forward and backward passes, in scaled probabilities.

use std::ops::Range;

use multiversion::multiversion;
use parsrec_reference::labels::LabelSet;

use super::{BEGIN, END, INSIDE, LABELS, Matrix, SCORES, Scores, Transitions, USED_LABELS, exp};

type Row = [f32; LABELS];

/// Begin and end scores are held within this, and inside scores within [`INSIDE_RANGE`] of a token's best.
/// Trained scores seldom come near, and no product then leaves the range of a float.
const EDGE_RANGE: f32 = 16.0;
const INSIDE_RANGE: f32 = 30.0;
/// Less than this of the forward probability counts as none, because smaller floats are slow to multiply.
const NEGLIGIBLE: f32 = 1e-22;

/// What the passes know at one token, for each label. All of it is scaled so that products are probabilities.
#[derive(Clone, Default)]
struct Column {
    /// The paths up to here.
    forward: Row,
    /// The paths from here on.
    backward: Row,
    /// The part of `forward` whose span begins here.
    entered: Row,
    /// The part of `backward` whose span ends here.
    leaving: Row,
    /// The weights of beginning a span here, of continuing one, and of ending one.
    begin: Row,
    stay: Row,
    end: Row,
}

/// The probabilities of labels and spans, given which labels each token may have.
#[derive(Default)]
pub struct Marginals {
    columns: Vec<Column>,
    /// The expected number of spans of each label.
    pub expected_spans: Row,
    /// The logarithm of the summed weight of all allowed paths.
    pub log_total: f64,
}

impl Marginals {
    /// `allowed` is empty to allow any label anywhere. The buffers are reused.
    pub fn compute(&mut self, scores: &[Scores], transitions: &Transitions, allowed: &[LabelSet]) {
        if self.columns.len() < scores.len() {
            self.columns.resize(scores.len(), Column::default());
        }
        (self.log_total, self.expected_spans) = passes(
            &mut self.columns[..scores.len()],
            scores,
            transitions,
            allowed,
        );
    }

    /// The probability that `tokens` are exactly one span of `label`.
    pub fn span(&self, label: usize, tokens: Range<usize>) -> f64 {
        let stays: f64 = self.columns[tokens.start + 1..tokens.end]
            .iter()
            .map(|column| f64::from(column.stay[label]))
            .product();
        f64::from(self.columns[tokens.start].entered[label])
            * stays
            * f64::from(self.columns[tokens.end - 1].leaving[label])
    }

    /// Adds `sign` times the gradient of `log_total`: how often each score is expected to count.
    #[cfg(any(test, feature = "train"))]
    pub fn add_gradient(
        &self,
        sign: f32,
        transitions: &Transitions,
        to_scores: &mut [Scores],
        to_transitions: &mut Matrix,
    ) {
        expectations(
            &self.columns[..to_scores.len()],
            sign,
            transitions,
            to_scores,
            to_transitions,
        );
    }
}

#[inline(always)]
fn each(mut row: Row, other: &Row, combine: impl Fn(f32, f32) -> f32) -> Row {
    for label in 0..LABELS {
        row[label] = combine(row[label], other[label]);
    }
    row
}

#[inline(always)]
fn product(left: &Row, right: &Row) -> Row {
    each(*left, right, |left, right| left * right)
}

#[inline(always)]
fn sum(left: &Row, right: &Row) -> Row {
    each(*left, right, |left, right| left + right)
}

/// Two running sums, so that the additions need not wait for each other.
#[inline(always)]
fn times(vector: &Row, matrix: &Matrix) -> Row {
    let (mut even, mut odd) = ([0.0; LABELS], [0.0; LABELS]);
    for (weights, rows) in vector
        .as_chunks::<2>()
        .0
        .iter()
        .zip(matrix.as_chunks::<2>().0)
    {
        even = each(even, &rows[0], |sum, value| sum + weights[0] * value);
        odd = each(odd, &rows[1], |sum, value| sum + weights[1] * value);
    }
    // Through memory, or with AVX2 the compiler shuffles lanes more than it multiplies, and takes thrice as long.
    std::hint::black_box(sum(&even, &odd))
}

#[inline(always)]
fn reduce(row: &Row, combine: impl Fn(f32, f32) -> f32) -> f32 {
    let mut lanes = [0.0; 8];
    for lane in 0..8 {
        lanes[lane] = combine(combine(row[lane], row[lane + 8]), row[lane + 16]);
    }
    combine(
        combine(combine(lanes[0], lanes[4]), combine(lanes[2], lanes[6])),
        combine(combine(lanes[1], lanes[5]), combine(lanes[3], lanes[7])),
    )
}

/// One for each label that is allowed, and zero for the others.
#[inline(always)]
fn mask(allowed: Option<&LabelSet>) -> Row {
    let mut mask = [1.0; LABELS];
    mask[USED_LABELS..].fill(0.0);
    if let Some(allowed) = allowed {
        (0..LABELS).for_each(|label| mask[label] = (allowed.bits() >> label & 1) as f32);
    }
    mask
}

/// Fills in a token's weights, and returns the score that its inside weights are relative to.
#[inline(always)]
fn weigh(column: &mut Column, scores: &Scores, mask: &Row, transitions: &Transitions) -> f32 {
    let inside = each(
        *mask,
        &scores.as_chunks().0[INSIDE / LABELS],
        |allowed, score| if allowed > 0.0 { score } else { f32::MIN },
    );
    let best = reduce(
        &inside,
        |left, right| if left > right { left } else { right },
    );
    let mut weights = [0.0; SCORES];
    for label in 0..LABELS {
        weights[INSIDE + label] = (scores[INSIDE + label] - best).clamp(-INSIDE_RANGE, 0.0);
    }
    for score in BEGIN..SCORES {
        weights[score] = scores[score].clamp(-EDGE_RANGE, EDGE_RANGE);
    }
    for weight in &mut weights {
        *weight = exp(*weight);
    }
    let parts = weights.as_chunks::<LABELS>().0;
    let inside = product(&parts[INSIDE / LABELS], mask);
    (column.begin, column.stay, column.end) = (
        product(&inside, &parts[BEGIN / LABELS]),
        product(&inside, &transitions.stay),
        parts[END / LABELS],
    );
    best
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn passes(
    columns: &mut [Column],
    scores: &[Scores],
    transitions: &Transitions,
    allowed: &[LabelSet],
) -> (f64, Row) {
    let (mut log_total, mut pending_scale) = (0.0, 1.0);
    for (position, (column, scores)) in columns.iter_mut().zip(scores).enumerate() {
        log_total += f64::from(weigh(
            column,
            scores,
            &mask(allowed.get(position)),
            transitions,
        ));
    }
    let (mut previous, mut arriving) = ([0.0; LABELS], [1.0; LABELS]);
    for column in columns.iter_mut() {
        let entered = product(&column.begin, &arriving);
        let forward = sum(&entered, &product(&column.stay, &previous));
        let scale = reduce(&forward, |left, right| left + right);
        let inverse = [1.0 / scale; LABELS];
        previous = each(forward, &inverse, |value, inverse| {
            if value * inverse < NEGLIGIBLE {
                0.0
            } else {
                value * inverse
            }
        });
        arriving = times(&product(&previous, &column.end), &transitions.change);
        (column.forward, column.entered) = (previous, product(&entered, &inverse));
        (column.begin, column.stay) = (
            product(&column.begin, &inverse),
            product(&column.stay, &inverse),
        );
        // Logarithms are slow, so scales are multiplied up until they near the range of a float.
        pending_scale *= f64::from(scale);
        if !(1e-250..1e250).contains(&pending_scale) {
            log_total += std::mem::replace(&mut pending_scale, 1.0).ln();
        }
    }
    let Some(last) = columns.last() else {
        return (0.0, [0.0; LABELS]);
    };
    let last_scale = reduce(&product(&last.forward, &last.end), |left, right| {
        left + right
    });
    let (mut staying, mut departing, mut expected_spans) =
        ([0.0; LABELS], [1.0 / last_scale; LABELS], [0.0; LABELS]);
    for column in columns.iter_mut().rev() {
        column.leaving = product(&column.end, &departing);
        // A path that the forward pass dropped must not come back.
        column.backward = each(
            sum(&column.leaving, &staying),
            &column.forward,
            |backward, forward| if forward > 0.0 { backward } else { 0.0 },
        );
        staying = product(&column.stay, &column.backward);
        departing = times(
            &product(&column.begin, &column.backward),
            &transitions.change_transposed,
        );
        expected_spans = sum(&expected_spans, &product(&column.entered, &column.backward));
    }
    (
        log_total + (pending_scale * f64::from(last_scale)).ln(),
        expected_spans,
    )
}

#[cfg(any(test, feature = "train"))]
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn expectations(
    columns: &[Column],
    sign: f32,
    transitions: &Transitions,
    to_scores: &mut [Scores],
    to_transitions: &mut Matrix,
) {
    let (mut changes, mut stays) = (Matrix::default(), [0.0; LABELS]);
    let signed = |sum: f32, expected: f32| sum + sign * expected;
    for (position, (column, gradient)) in columns.iter().zip(to_scores).enumerate() {
        let (inside, begins) = (
            product(&column.forward, &column.backward),
            product(&column.entered, &column.backward),
        );
        for (gradient, expected) in gradient.as_chunks_mut().0.iter_mut().zip([
            inside,
            begins,
            product(&column.forward, &column.leaving),
        ]) {
            *gradient = each(*gradient, &expected, signed);
        }
        stays = sum(
            &stays,
            &each(inside, &begins, |inside, begins| inside - begins),
        );
        let Some(next) = columns.get(position + 1) else {
            break;
        };
        let (ending, onward) = (
            product(&column.forward, &column.end),
            product(&next.begin, &next.backward),
        );
        for from in (0..USED_LABELS).filter(|&from| ending[from] != 0.0) {
            changes[from] = each(changes[from], &onward, |sum, onward| {
                sum + ending[from] * onward
            });
        }
    }
    for from in 0..LABELS {
        to_transitions[from] = each(
            to_transitions[from],
            &product(&changes[from], &transitions.change[from]),
            signed,
        );
        to_transitions[from][from] += sign * stays[from];
    }
}
