//! The forward and backward passes, in scaled probabilities.

use std::array::from_fn;
use std::ops::Range;

use multiversion::multiversion;
use parsrec_reference::labels::LabelSet;

use super::{BEGIN, END, INSIDE, LABELS, Scores, Transitions, USED_LABELS, exp};

type Row = [f64; LABELS];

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
    /// The logarithm of the summed weight of all allowed paths.
    pub log_total: f64,
}

impl Marginals {
    /// `allowed` is empty to allow any label anywhere. The buffers are reused.
    pub fn compute(&mut self, scores: &[Scores], transitions: &Transitions, allowed: &[LabelSet]) {
        if self.columns.len() < scores.len() {
            self.columns.resize(scores.len(), Column::default());
        }
        self.log_total = passes(&mut self.columns[..scores.len()], scores, transitions, allowed);
    }

    /// The probability that `tokens` are exactly one span of `label`.
    pub fn span(&self, label: usize, tokens: Range<usize>) -> f64 {
        let stays: f64 = self.columns[tokens.start + 1..tokens.end].iter().map(|column| column.stay[label]).product();
        self.columns[tokens.start].entered[label] * stays * self.columns[tokens.end - 1].leaving[label]
    }

    /// The expected number of spans of each label among the first `length` tokens.
    pub fn expected_spans(&self, length: usize) -> Row {
        self.columns[..length].iter().fold([0.0; LABELS], |sum, column| {
            from_fn(|label| sum[label] + column.entered[label] * column.backward[label])
        })
    }

    /// Adds `sign` times the gradient of `log_total`: how often each score is expected to count.
    #[cfg(any(test, feature = "train"))]
    pub fn add_gradient(
        &self,
        sign: f32,
        transitions: &Transitions,
        to_scores: &mut [Scores],
        to_transitions: &mut super::Matrix,
    ) {
        expectations(&self.columns[..to_scores.len()], sign, transitions, to_scores, to_transitions);
    }
}

#[inline(always)]
fn times(vector: &Row, matrix: &[Row; LABELS]) -> Row {
    let mut sum = [0.0; LABELS];
    for (weight, row) in vector.iter().zip(matrix).take(USED_LABELS) {
        for label in 0..LABELS {
            sum[label] += weight * row[label];
        }
    }
    sum
}

#[inline(always)]
fn product(left: &Row, right: &Row) -> Row {
    let mut product = *left;
    for label in 0..LABELS {
        product[label] *= right[label];
    }
    product
}

#[inline(always)]
fn total(row: &Row) -> f64 {
    let thirds: [f64; 8] = from_fn(|lane| row[lane] + row[lane + 8] + row[lane + 16]);
    let halves: [f64; 4] = from_fn(|lane| thirds[lane] + thirds[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2"))]
fn passes(columns: &mut [Column], scores: &[Scores], transitions: &Transitions, allowed: &[LabelSet]) -> f64 {
    let (mut log_total, mut pending_scale) = (0.0, 1.0);
    let (mut previous, mut arriving) = ([0.0; LABELS], [1.0; LABELS]);
    for (position, (column, scores)) in columns.iter_mut().zip(scores).enumerate() {
        let mut weights = *scores;
        for weight in &mut weights {
            *weight = exp(*weight);
        }
        let allowed = allowed.get(position).unwrap_or(&LabelSet::ANY).bits();
        for label in 0..LABELS {
            let inside = if allowed >> label & 1 == 1 { f64::from(weights[INSIDE + label]) } else { 0.0 };
            column.begin[label] = inside * f64::from(weights[BEGIN + label]);
            column.stay[label] = inside * transitions.stay[label];
            column.end[label] = f64::from(weights[END + label]);
            column.entered[label] = column.begin[label] * arriving[label];
            column.forward[label] = column.entered[label] + column.stay[label] * previous[label];
        }
        let scale = total(&column.forward);
        let inverse = [1.0 / scale; LABELS];
        for row in [&mut column.begin, &mut column.stay, &mut column.entered, &mut column.forward] {
            *row = product(row, &inverse);
        }
        // Logarithms are slow, so scales are multiplied up until they near the range of a float.
        pending_scale *= scale;
        if !(1e-150..1e150).contains(&pending_scale) {
            log_total += std::mem::replace(&mut pending_scale, 1.0).ln();
        }
        previous = column.forward;
        arriving = times(&product(&column.forward, &column.end), &transitions.change);
    }
    let Some(last) = columns.last() else { return 0.0 };
    let last_scale = total(&product(&last.forward, &last.end));
    let (mut staying, mut departing) = ([0.0; LABELS], [1.0 / last_scale; LABELS]);
    for column in columns.iter_mut().rev() {
        column.leaving = product(&column.end, &departing);
        column.backward = from_fn(|label| column.leaving[label] + staying[label]);
        staying = product(&column.stay, &column.backward);
        departing = times(&product(&column.begin, &column.backward), &transitions.change_transposed);
    }
    log_total + (pending_scale * last_scale).ln()
}

#[cfg(any(test, feature = "train"))]
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2"))]
fn expectations(
    columns: &[Column],
    sign: f32,
    transitions: &Transitions,
    to_scores: &mut [Scores],
    to_transitions: &mut super::Matrix,
) {
    let (mut changes, mut stays) = ([[0.0; LABELS]; LABELS], [0.0; LABELS]);
    for (position, (column, gradient)) in columns.iter().zip(to_scores).enumerate() {
        let inside = product(&column.forward, &column.backward);
        let begins = product(&column.entered, &column.backward);
        let ends = product(&column.forward, &column.leaving);
        for label in 0..LABELS {
            gradient[INSIDE + label] += sign * inside[label] as f32;
            gradient[BEGIN + label] += sign * begins[label] as f32;
            gradient[END + label] += sign * ends[label] as f32;
            stays[label] += inside[label] - begins[label];
        }
        let Some(next) = columns.get(position + 1) else { break };
        let onward = product(&next.begin, &next.backward);
        for (row, leaving) in
            changes.iter_mut().zip(product(&column.forward, &column.end)).filter(|&(_, leaving)| leaving != 0.0)
        {
            for label in 0..LABELS {
                row[label] += leaving * onward[label];
            }
        }
    }
    for from in 0..LABELS {
        for (sum, expected) in to_transitions[from].iter_mut().zip(product(&changes[from], &transitions.change[from])) {
            *sum += sign * expected as f32;
        }
        to_transitions[from][from] += sign * stays[from] as f32;
    }
}
