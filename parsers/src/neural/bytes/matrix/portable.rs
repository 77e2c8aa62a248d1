//! The kernel for any processor. The others are tested against it.

use super::Product;
use super::block::{PANEL_COLUMNS, QUAD};
use crate::neural::bytes::rows::LEVELS;

pub fn run(product: Product<'_>) {
    let block = product.block;
    for (position, sums) in product.sums.chunks_exact_mut(block.columns()).enumerate() {
        if let Some(bias) = product.bias {
            sums.copy_from_slice(bias);
        }
        let (inputs, row_step) = block.inputs_of(product.left, position);
        let panels = block
            .panels
            .iter()
            .zip(block.weights.chunks_exact(inputs.len()));
        for ((panel, weights), sums) in panels.zip(sums.chunks_exact_mut(PANEL_COLUMNS)) {
            // One total for each weight of a quad, which lets the loop vectorise.
            let mut totals = [0_i16; PANEL_COLUMNS * QUAD];
            for (quad, weights) in inputs.iter().zip(weights) {
                let values = quad.map(|byte| i16::from(byte) - i16::from(LEVELS));
                let weights = weights.0.as_flattened();
                for index in 0..totals.len() {
                    totals[index] += values[index % QUAD] * i16::from(weights[index]);
                }
            }
            for (column, parts) in totals.chunks_exact(QUAD).enumerate() {
                let total: i32 = parts.iter().map(|&part| i32::from(part)).sum();
                sums[column] += total as f32 * (panel.steps[column] * row_step);
            }
        }
    }
}
