//! Backpropagation through linear and LSTM layers.
//!
//! `transposed` is the weights with each matrix transposed in its place, and `to_x` is the gradient
//! of the loss with respect to `x`.

use multiversion::multiversion;
use parsrec_learn::vector::{add_scaled, tanh};

use super::forward::Trace;
use super::packing::{Packing, values_of};
use crate::neural::layout::{Direction, GATES, Linear, Lstm};
use crate::neural::matrix::{LeftMatrix, add_product};

impl Linear {
    /// Adds the weights' gradient to `to_weights`, and returns the inputs'.
    pub fn backward(
        &self,
        transposed: &[f32],
        inputs: &[f32],
        to_outputs: &[f32],
        to_weights: &mut [f32],
    ) -> Vec<f32> {
        let to_matrix = &mut to_weights[self.matrix.clone()];
        let input_columns = LeftMatrix::columns(inputs, self.inputs);
        add_product(to_matrix, input_columns, to_outputs, self.outputs);

        let to_bias = &mut to_weights[self.bias.clone()];
        for row in to_outputs.chunks_exact(self.outputs) {
            add_scaled(to_bias, 1.0, row);
        }

        let mut to_inputs = vec![0.0; inputs.len()];
        let to_outputs = LeftMatrix::rows(to_outputs, self.outputs);
        let matrix = &transposed[self.matrix.clone()];
        add_product(&mut to_inputs, to_outputs, matrix, self.inputs);
        to_inputs
    }
}

impl Lstm {
    /// Adds the weights' gradient to `to_weights`, and returns the inputs'.
    pub fn backward(
        &self,
        transposed: &[f32],
        traces: [Trace; 2],
        packing: &Packing,
        to_outputs: &[f32],
        to_weights: &mut [f32],
    ) -> Vec<f32> {
        let hidden = self.hidden;
        let mut to_inputs = vec![0.0; packing.row_count() * self.inputs];
        for (side, trace) in traces.into_iter().enumerate() {
            let rows = &packing.rows[side];
            let mut to_states = Vec::with_capacity(rows.len() * hidden);
            for &row in rows {
                to_states.extend_from_slice(&to_outputs[(2 * row + side) * hidden..][..hidden]);
            }

            let direction = &self.directions[side];
            let to_packed = direction.backward(transposed, trace, packing, to_states, to_weights);
            for (&row, to_row) in rows.iter().zip(to_packed.chunks_exact(self.inputs)) {
                add_scaled(&mut to_inputs[row * self.inputs..], 1.0, to_row);
            }
        }
        to_inputs
    }
}

impl Direction {
    /// Adds the weights' gradient to `to_weights`, and returns the inputs'. That, like `to_states`,
    /// is in packed order.
    fn backward(
        &self,
        transposed: &[f32],
        trace: Trace,
        packing: &Packing,
        mut to_states: Vec<f32>,
        to_weights: &mut [f32],
    ) -> Vec<f32> {
        let gates_width = self.gates.outputs;
        let hidden = gates_width / GATES;
        let recurrent = &transposed[self.recurrent.clone()];
        let sequences = packing.steps().next().map_or(0, |step| step.current.len());

        // Step by step, the gates are replaced by their gradient.
        let mut to_gates = trace.gates;
        let mut to_cells = vec![0.0; sequences * hidden];
        let empty_cells = vec![0.0; sequences * hidden];
        let mut previous_states = vec![0.0; packing.row_count() * hidden];
        for step in packing.steps().rev() {
            let units = values_of(&step.current, hidden);
            let previous_units = step.previous.map(|rows| values_of(&rows, hidden));
            let gates = &mut to_gates[values_of(&step.current, gates_width)];
            let values = StepValues {
                cells: &trace.cells[units.clone()],
                previous_cells: match &previous_units {
                    Some(previous_units) => &trace.cells[previous_units.clone()],
                    None => &empty_cells,
                },
                to_states: &to_states[units.clone()],
            };
            differentiate(gates, values, &mut to_cells, hidden);

            if let Some(previous_units) = previous_units {
                let to_previous = &mut to_states[previous_units.clone()];
                let to_step_gates = LeftMatrix::rows(gates, gates_width);
                add_product(to_previous, to_step_gates, recurrent, hidden);
                previous_states[units].copy_from_slice(&trace.states[previous_units]);
            }
        }

        let to_recurrent = &mut to_weights[self.recurrent.clone()];
        let previous_states = LeftMatrix::columns(&previous_states, hidden);
        add_product(to_recurrent, previous_states, &to_gates, gates_width);
        self.gates
            .backward(transposed, &trace.inputs, &to_gates, to_weights)
    }
}

/// What is known about the units of one step.
struct StepValues<'a> {
    cells: &'a [f32],
    previous_cells: &'a [f32],
    to_states: &'a [f32],
}

/// Replaces the gates' activations by the gradient before activation, and carries `to_cells` one
/// step back.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn differentiate(gates: &mut [f32], values: StepValues<'_>, to_cells: &mut [f32], hidden: usize) {
    // The units are taken in blocks of this many, and copied, so that the loop vectorises.
    const LANES: usize = 16;

    let (gates, _) = gates.as_chunks_mut::<LANES>();
    let (to_cells, _) = to_cells.as_chunks_mut::<LANES>();
    let (cells, _) = values.cells.as_chunks::<LANES>();
    let (previous_cells, _) = values.previous_cells.as_chunks::<LANES>();
    let (to_states, _) = values.to_states.as_chunks::<LANES>();
    let blocks_per_gate = hidden / LANES;

    for block in 0..cells.len() {
        let row = block / blocks_per_gate;
        let input_block = row * GATES * blocks_per_gate + block % blocks_per_gate;
        let forget_block = input_block + blocks_per_gate;
        let output_block = forget_block + blocks_per_gate;
        let candidate_block = output_block + blocks_per_gate;

        let mut input = gates[input_block];
        let mut forget = gates[forget_block];
        let mut output = gates[output_block];
        let mut candidate = gates[candidate_block];
        let mut carried = to_cells[block];
        let cell = cells[block];
        let previous_cell = previous_cells[block];
        let to_state = to_states[block];
        for lane in 0..LANES {
            let squashed = tanh(cell[lane]);
            let through_state = to_state[lane] * output[lane] * (1.0 - squashed * squashed);
            let to_cell = carried[lane] + through_state;
            let to_input = to_cell * candidate[lane] * input[lane] * (1.0 - input[lane]);
            let to_candidate = to_cell * input[lane] * (1.0 - candidate[lane] * candidate[lane]);

            carried[lane] = to_cell * forget[lane];
            output[lane] *= to_state[lane] * squashed * (1.0 - output[lane]);
            forget[lane] *= to_cell * previous_cell[lane] * (1.0 - forget[lane]);
            input[lane] = to_input;
            candidate[lane] = to_candidate;
        }

        gates[input_block] = input;
        gates[forget_block] = forget;
        gates[output_block] = output;
        gates[candidate_block] = candidate;
        to_cells[block] = carried;
    }
}
