//! Backpropagation through the layers. `transposed` is the weights with each matrix transposed in its place.

use multiversion::multiversion;

use super::{Packing, Trace, scaled};
use crate::neural::layout::{Linear, Lstm};
use crate::neural::matrix::{Left, add_product};
use parsrec_learn::vector::{add_scaled, tanh};

impl Linear {
    /// Adds the weights' gradient to `gradient`, and returns the inputs'.
    pub fn backward(
        &self,
        transposed: &[f32],
        inputs: &[f32],
        to_outputs: &[f32],
        gradient: &mut [f32],
    ) -> Vec<f32> {
        add_product(
            &mut gradient[self.matrix.clone()],
            Left::columns(inputs, self.inputs),
            to_outputs,
            self.outputs,
        );
        to_outputs
            .chunks_exact(self.outputs)
            .for_each(|row| add_scaled(&mut gradient[self.bias.clone()], 1.0, row));
        let mut to_inputs = vec![0.0; inputs.len()];
        add_product(
            &mut to_inputs,
            Left::rows(to_outputs, self.outputs),
            &transposed[self.matrix.clone()],
            self.inputs,
        );
        to_inputs
    }
}

impl Lstm {
    /// Adds the weights' gradient to `gradient`, and returns the inputs'.
    pub fn backward(
        &self,
        transposed: &[f32],
        traces: [Trace; 2],
        packing: &Packing,
        to_outputs: &[f32],
        gradient: &mut [f32],
    ) -> Vec<f32> {
        let (width, hidden, count) = (
            self.directions[0].gates.inputs,
            self.hidden,
            packing.rows[0].len(),
        );
        let mut to_inputs = vec![0.0; count * width];
        for (
            side,
            Trace {
                inputs,
                mut gates,
                cells,
                states,
            },
        ) in traces.into_iter().enumerate()
        {
            let (direction, rows) = (&self.directions[side], &packing.rows[side]);
            let mut to_states = Vec::with_capacity(count * hidden);
            rows.iter().for_each(|&row| {
                to_states.extend_from_slice(&to_outputs[(2 * row + side) * hidden..][..hidden])
            });
            let widest = packing.steps.first().map_or(0, |step| step.len() * hidden);
            let (mut to_cells, no_cells, mut states_before) = (
                vec![0.0; widest],
                vec![0.0; widest],
                vec![0.0; count * hidden],
            );
            for (step, before) in packing.steps().rev() {
                let (own, to_gates) =
                    (scaled(&step, hidden), &mut gates[scaled(&step, 4 * hidden)]);
                let cells_before = before
                    .as_ref()
                    .map_or(&no_cells[..], |before| &cells[scaled(before, hidden)]);
                differentiate(
                    to_gates,
                    [&cells[own.clone()], cells_before, &to_states[own.clone()]],
                    &mut to_cells,
                    hidden,
                );
                if let Some(before) = before.map(|before| scaled(&before, hidden)) {
                    add_product(
                        &mut to_states[before.clone()],
                        Left::rows(to_gates, 4 * hidden),
                        &transposed[direction.recurrent.clone()],
                        hidden,
                    );
                    states_before[own].copy_from_slice(&states[before]);
                }
            }
            add_product(
                &mut gradient[direction.recurrent.clone()],
                Left::columns(&states_before, hidden),
                &gates,
                4 * hidden,
            );
            let to_packed = direction
                .gates
                .backward(transposed, &inputs, &gates, gradient);
            rows.iter()
                .zip(to_packed.chunks_exact(width))
                .for_each(|(&row, part)| add_scaled(&mut to_inputs[row * width..], 1.0, part));
        }
        to_inputs
    }
}

/// Replaces the gates' activations by the gradient before activation, and carries `to_cells` one step back.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn differentiate(gates: &mut [f32], values: [&[f32]; 3], to_cells: &mut [f32], hidden: usize) {
    const LANES: usize = 16;
    let (gates, to_cells, parts) = (
        gates.as_chunks_mut::<LANES>().0,
        to_cells.as_chunks_mut::<LANES>().0,
        hidden / LANES,
    );
    let [cells, cells_before, to_states] = values.map(|values| values.as_chunks::<LANES>().0);
    for at in 0..cells.len() {
        let first = at / parts * 4 * parts + at % parts;
        let [mut input, mut forget, mut output, mut candidate] = [
            gates[first],
            gates[first + parts],
            gates[first + 2 * parts],
            gates[first + 3 * parts],
        ];
        let (cell, cell_before, to_state, mut carried) =
            (cells[at], cells_before[at], to_states[at], to_cells[at]);
        for lane in 0..LANES {
            let squashed = tanh(cell[lane]);
            let to_cell =
                carried[lane] + to_state[lane] * output[lane] * (1.0 - squashed * squashed);
            carried[lane] = to_cell * forget[lane];
            output[lane] *= to_state[lane] * squashed * (1.0 - output[lane]);
            forget[lane] *= to_cell * cell_before[lane] * (1.0 - forget[lane]);
            (input[lane], candidate[lane]) = (
                to_cell * candidate[lane] * input[lane] * (1.0 - input[lane]),
                to_cell * input[lane] * (1.0 - candidate[lane] * candidate[lane]),
            );
        }
        [
            gates[first],
            gates[first + parts],
            gates[first + 2 * parts],
            gates[first + 3 * parts],
        ] = [input, forget, output, candidate];
        to_cells[at] = carried;
    }
}
