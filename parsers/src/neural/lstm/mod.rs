//! A bidirectional LSTM over a batch of sequences of any lengths, without padding.

use std::ops::Range;

use multiversion::multiversion;

use super::layout::{Linear, Lstm};
use super::matrix::{Left, add_product};
use parsrec_learn::vector::{sigmoid, tanh};

/// The order in which an LSTM visits the rows of a batch: step by step, the longest sequences first, so that the
/// sequences still running are always the first rows of the step before.
pub struct Packing {
    steps: Vec<Range<usize>>,
    /// For each direction, the batch's row at each packed position.
    rows: [Vec<usize>; 2],
}

impl Packing {
    /// The sequences lie one after another, with these lengths.
    pub fn new(lengths: impl Iterator<Item = usize>) -> Packing {
        let mut sequences: Vec<Range<usize>> = lengths
            .scan(0, |end, length| {
                Some(std::mem::replace(end, *end + length)..*end)
            })
            .collect();
        sequences.sort_by_key(|sequence| std::cmp::Reverse(sequence.len()));
        let mut packing = Packing {
            steps: Vec::new(),
            rows: Default::default(),
        };
        for step in 0..sequences.first().map_or(0, Range::len) {
            let start = packing.rows[0].len();
            for sequence in sequences
                .iter()
                .take_while(|sequence| sequence.len() > step)
            {
                packing.rows[0].push(sequence.start + step);
                packing.rows[1].push(sequence.end - 1 - step);
            }
            packing.steps.push(start..packing.rows[0].len());
        }
        packing
    }

    /// Each step's rows, with the rows of the step before that they continue.
    fn steps(&self) -> impl DoubleEndedIterator<Item = (Range<usize>, Option<Range<usize>>)> {
        let before = |step: usize| {
            step.checked_sub(1).map(|before| {
                self.steps[before].start..self.steps[before].start + self.steps[step].len()
            })
        };
        (0..self.steps.len()).map(move |step| (self.steps[step].clone(), before(step)))
    }
}

/// One direction's values, in packed order, which the backward pass needs again.
#[cfg_attr(not(feature = "train"), expect(dead_code))]
pub struct Trace {
    inputs: Vec<f32>,
    /// After activation: the input, forget and output gates, and the candidate.
    gates: Vec<f32>,
    cells: Vec<f32>,
    states: Vec<f32>,
}

fn scaled(rows: &Range<usize>, width: usize) -> Range<usize> {
    rows.start * width..rows.end * width
}

impl Linear {
    pub fn forward(&self, weights: &[f32], inputs: &[f32]) -> Vec<f32> {
        let mut outputs = weights[self.bias.clone()].repeat(inputs.len() / self.inputs);
        add_product(
            &mut outputs,
            Left::rows(inputs, self.inputs),
            &weights[self.matrix.clone()],
            self.outputs,
        );
        outputs
    }
}

impl Lstm {
    /// For each row of `inputs`, the states of both directions side by side.
    pub fn forward(
        &self,
        weights: &[f32],
        inputs: &[f32],
        packing: &Packing,
    ) -> (Vec<f32>, [Trace; 2]) {
        let (width, hidden, count) = (
            self.directions[0].gates.inputs,
            self.hidden,
            packing.rows[0].len(),
        );
        let mut outputs = vec![0.0; count * 2 * hidden];
        let traces = [0, 1].map(|side| {
            let (direction, rows) = (&self.directions[side], &packing.rows[side]);
            let mut packed = Vec::with_capacity(count * width);
            rows.iter()
                .for_each(|&row| packed.extend_from_slice(&inputs[row * width..][..width]));
            let mut gates = direction.gates.forward(weights, &packed);
            let (mut cells, mut states) = (vec![0.0; count * hidden], vec![0.0; count * hidden]);
            for (step, before) in packing.steps() {
                let gates = &mut gates[scaled(&step, 4 * hidden)];
                if let Some(before) = before {
                    add_product(
                        gates,
                        Left::rows(&states[scaled(&before, hidden)], hidden),
                        &weights[direction.recurrent.clone()],
                        4 * hidden,
                    );
                    cells.copy_within(scaled(&before, hidden), step.start * hidden);
                }
                activate(
                    gates,
                    &mut cells[scaled(&step, hidden)],
                    &mut states[scaled(&step, hidden)],
                    hidden,
                );
            }
            for (&row, state) in rows.iter().zip(states.chunks_exact(hidden)) {
                outputs[(2 * row + side) * hidden..][..hidden].copy_from_slice(state);
            }
            Trace {
                inputs: packed,
                gates,
                cells,
                states,
            }
        });
        (outputs, traces)
    }
}

/// `cells` holds the cells of the step before, and is left with the new ones.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn activate(gates: &mut [f32], cells: &mut [f32], states: &mut [f32], hidden: usize) {
    for ((gates, cells), states) in gates
        .chunks_exact_mut(4 * hidden)
        .zip(cells.chunks_exact_mut(hidden))
        .zip(states.chunks_exact_mut(hidden))
    {
        let (gates, candidates) = gates.split_at_mut(3 * hidden);
        for gate in gates.iter_mut() {
            *gate = sigmoid(*gate);
        }
        let (input, forget, output) = (
            &gates[..hidden],
            &gates[hidden..][..hidden],
            &gates[2 * hidden..][..hidden],
        );
        let (candidates, cells, states) = (
            &mut candidates[..hidden],
            &mut cells[..hidden],
            &mut states[..hidden],
        );
        for unit in 0..hidden {
            candidates[unit] = tanh(candidates[unit]);
            cells[unit] = forget[unit] * cells[unit] + input[unit] * candidates[unit];
        }
        for unit in 0..hidden {
            states[unit] = output[unit] * tanh(cells[unit]);
        }
    }
}

#[cfg(feature = "train")]
mod backward;
