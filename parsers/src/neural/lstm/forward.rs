//! The forward pass of linear and LSTM layers.

use multiversion::multiversion;
use parsrec_learn::vector::{sigmoid, tanh};

use super::packing::{Packing, values_of};
use crate::neural::layout::{GATES, LEFTWARD, Linear, Lstm, RIGHTWARD};
use crate::neural::matrix::{LeftMatrix, add_product};

/// One direction's values, in packed order, which the backward pass needs again.
#[cfg_attr(not(feature = "train"), expect(dead_code))]
pub struct Trace {
    pub(super) inputs: Vec<f32>,
    /// After activation: the input, forget and output gates, and the candidate.
    pub(super) gates: Vec<f32>,
    pub(super) cells: Vec<f32>,
    pub(super) states: Vec<f32>,
}

impl Linear {
    /// A row of outputs for each row of `inputs`.
    pub fn forward(&self, weights: &[f32], inputs: &[f32]) -> Vec<f32> {
        let rows = inputs.len() / self.inputs;
        let mut outputs = weights[self.bias.clone()].repeat(rows);
        let inputs = LeftMatrix::rows(inputs, self.inputs);
        let matrix = &weights[self.matrix.clone()];
        add_product(&mut outputs, inputs, matrix, self.outputs);
        outputs
    }
}

impl Lstm {
    /// For each row of `inputs`, the states of both directions side by side; and the trace of each
    /// direction.
    pub fn forward(
        &self,
        weights: &[f32],
        inputs: &[f32],
        packing: &Packing,
    ) -> (Vec<f32>, [Trace; 2]) {
        let traces = [
            self.forward_direction(RIGHTWARD, weights, inputs, packing),
            self.forward_direction(LEFTWARD, weights, inputs, packing),
        ];

        let hidden = self.hidden;
        let mut outputs = vec![0.0; packing.row_count() * 2 * hidden];
        for (side, trace) in traces.iter().enumerate() {
            let states = trace.states.chunks_exact(hidden);
            for (&row, state) in packing.rows[side].iter().zip(states) {
                outputs[(2 * row + side) * hidden..][..hidden].copy_from_slice(state);
            }
        }
        (outputs, traces)
    }

    /// Runs one direction: `side` is [`RIGHTWARD`] or [`LEFTWARD`].
    fn forward_direction(
        &self,
        side: usize,
        weights: &[f32],
        inputs: &[f32],
        packing: &Packing,
    ) -> Trace {
        let direction = &self.directions[side];
        let recurrent = &weights[direction.recurrent.clone()];
        let hidden = self.hidden;

        let mut packed = Vec::with_capacity(packing.row_count() * self.inputs);
        for &row in &packing.rows[side] {
            packed.extend_from_slice(&inputs[row * self.inputs..][..self.inputs]);
        }

        let mut gates = direction.gates.forward(weights, &packed);
        let mut cells = vec![0.0; packing.row_count() * hidden];
        let mut states = vec![0.0; packing.row_count() * hidden];
        for step in packing.steps() {
            let gates = &mut gates[values_of(&step.current, GATES * hidden)];
            let units = values_of(&step.current, hidden);
            if let Some(previous) = &step.previous {
                let previous_units = values_of(previous, hidden);
                let previous_states = LeftMatrix::rows(&states[previous_units.clone()], hidden);
                add_product(gates, previous_states, recurrent, GATES * hidden);
                cells.copy_within(previous_units, units.start);
            }
            activate(gates, &mut cells[units.clone()], &mut states[units], hidden);
        }

        Trace {
            inputs: packed,
            gates,
            cells,
            states,
        }
    }
}

/// Activates the gates of one step and computes its states. `cells` holds the cells of the step
/// before, and is left with the new ones.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn activate(gates: &mut [f32], cells: &mut [f32], states: &mut [f32], hidden: usize) {
    for ((gates, cells), states) in gates
        .chunks_exact_mut(GATES * hidden)
        .zip(cells.chunks_exact_mut(hidden))
        .zip(states.chunks_exact_mut(hidden))
    {
        let (gates, candidates) = gates.split_at_mut(3 * hidden);
        for gate in gates.iter_mut() {
            *gate = sigmoid(*gate);
        }

        // Slices of a known length spare the loops their bounds checks.
        let input = &gates[..hidden];
        let forget = &gates[hidden..][..hidden];
        let output = &gates[2 * hidden..][..hidden];
        let candidates = &mut candidates[..hidden];
        let cells = &mut cells[..hidden];
        let states = &mut states[..hidden];
        for unit in 0..hidden {
            candidates[unit] = tanh(candidates[unit]);
            cells[unit] = forget[unit] * cells[unit] + input[unit] * candidates[unit];
        }
        for unit in 0..hidden {
            states[unit] = output[unit] * tanh(cells[unit]);
        }
    }
}
