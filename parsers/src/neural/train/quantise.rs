//! Rounds a trained network's weights to bytes.

use parsrec_learn::vector::squared_length;

use crate::neural::network::Network;
use crate::neural::quantised::QuantisedWeights;

/// The root mean square of the embedding table is at most this many steps. They are coarse, since
/// the table is most of the file and bears it well.
const TABLE_STEPS_PER_RMS: f32 = 2.5;
/// A tensor counts as having a weight at least this large, so that its step is never zero.
const SMALLEST_RANGE: f32 = 1e-6;

/// Each tensor gets a step of its own, and so does the embedding table.
pub(super) fn quantise(network: Network) -> QuantisedWeights {
    let mut bytes = Vec::new();
    let mut steps = Vec::new();
    let mut add = |values: &[f32], step: f32| {
        let to_byte = |value: &f32| (value / step).round() as i8 as u8;
        bytes.extend(values.iter().map(to_byte));
        steps.push(step);
    };

    for tensor in &network.layout.tensors {
        let values = &network.weights[tensor.range.clone()];
        add(values, finest_step(values));
    }

    let table = network.table.as_flattened();
    let root_mean_square = (squared_length(table) / table.len() as f32).sqrt();
    let coarse_step = root_mean_square / TABLE_STEPS_PER_RMS;
    add(table, finest_step(table).max(coarse_step));

    QuantisedWeights {
        layout: network.layout,
        bytes: bytes.into(),
        steps,
    }
}

/// The smallest step with which a signed byte reaches every one of `values`.
fn finest_step(values: &[f32]) -> f32 {
    let magnitudes = values.iter().map(|value| value.abs());
    magnitudes.fold(SMALLEST_RANGE, f32::max) / f32::from(i8::MAX)
}
