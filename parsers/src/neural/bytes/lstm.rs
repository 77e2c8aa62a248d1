//! Linear and LSTM layers over bytes.

use super::activation::activate;
use super::matrix::{ByteMatrix, Selection};
use super::rows::ByteRows;
use crate::neural::layout::{GATES, Linear, Lstm};
use crate::neural::lstm::Packing;
use crate::neural::quantised::QuantisedWeights;

/// A layer that multiplies by a matrix and adds a bias.
#[derive(Debug)]
pub struct ByteLinear {
    matrix: ByteMatrix,
    bias: Vec<f32>,
}

impl ByteLinear {
    /// The first `columns` outputs of `layer`, and perhaps some of its padding.
    pub fn new(weights: &QuantisedWeights, layer: &Linear, columns: usize) -> ByteLinear {
        let (stored, step) = weights.tensor(&layer.matrix);
        let matrix = ByteMatrix::new(stored, step, layer.outputs, columns);
        let mut bias = weights.floats(&layer.bias);
        bias.truncate(matrix.columns());
        ByteLinear { matrix, bias }
    }

    /// The length of a row of outputs.
    pub fn columns(&self) -> usize {
        self.bias.len()
    }

    /// Replaces `outputs` by a row for each of `inputs`.
    pub fn forward(&self, inputs: Selection<'_>, outputs: &mut Vec<f32>) {
        outputs.resize(inputs.indices.len() * self.columns(), 0.0);
        self.matrix.set_product(outputs, inputs, &self.bias);
    }
}

/// A bidirectional LSTM.
#[derive(Debug)]
pub struct ByteLstm {
    hidden: usize,
    directions: [Direction; 2],
}

#[derive(Debug)]
struct Direction {
    gates: ByteLinear,
    recurrent: ByteMatrix,
}

/// Buffers for the values of one step.
#[derive(Default)]
pub struct StepBuffers {
    gates: Vec<f32>,
    cells: Vec<f32>,
}

impl ByteLstm {
    pub fn new(weights: &QuantisedWeights, lstm: &Lstm) -> ByteLstm {
        let width = GATES * lstm.hidden;
        let directions = lstm.directions.each_ref().map(|direction| {
            let (stored, step) = weights.tensor(&direction.recurrent);
            Direction {
                gates: ByteLinear::new(weights, &direction.gates, width),
                recurrent: ByteMatrix::new(stored, step, width, width),
            }
        });
        ByteLstm {
            hidden: lstm.hidden,
            directions,
        }
    }

    /// Replaces `states` by a row for each of `inputs`, with both directions side by side.
    ///
    /// Inputs are multiplied step by step too, so that the gates never leave the cache.
    pub fn forward(
        &self,
        inputs: &ByteRows,
        packing: &Packing,
        states: &mut ByteRows,
        buffers: &mut StepBuffers,
    ) {
        let hidden = self.hidden;
        states.reset_for_states(2 * hidden, packing.row_count());
        for (side, direction) in self.directions.iter().enumerate() {
            let order = &packing.rows[side];
            buffers.cells.clear();
            for step in packing.steps() {
                let indices = &order[step.current];
                let current = Selection {
                    rows: inputs,
                    indices,
                    offset: 0,
                };
                direction.gates.forward(current, &mut buffers.gates);
                if let Some(previous) = step.previous {
                    let previous = Selection {
                        rows: states,
                        indices: &order[previous],
                        offset: side * hidden,
                    };
                    direction
                        .recurrent
                        .add_product(&mut buffers.gates, previous);
                }

                // The first step fills the cells with zeros, and later ones drop those that ended.
                buffers.cells.resize(indices.len() * hidden, 0.0);
                let gates = buffers.gates.chunks_exact_mut(GATES * hidden);
                let cells = buffers.cells.chunks_exact_mut(hidden);
                for ((gates, cells), row) in gates.zip(cells).zip(indices) {
                    activate(gates, cells, &mut states.bytes[(2 * row + side) * hidden..]);
                }
            }
        }
    }
}
