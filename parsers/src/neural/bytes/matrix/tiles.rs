//! The loops that the vector kernels share. A tile is a few rows by one panel, and its sums stay in
//! registers.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

use super::Product;
use super::block::{PANEL_COLUMNS, Panel, PanelQuad, QUAD};

/// The instructions with which a processor multiplies bytes.
pub trait Multiplier: Simd {
    /// The running sums of one row for one panel.
    type Sums: Copy;
    /// The most rows whose sums fit in the registers.
    const ROWS: usize;

    fn start(self, panel: &Panel) -> Self::Sums;
    /// Adds the products of a quad of `inputs` with its weights for each column.
    fn add(self, sums: Self::Sums, inputs: [u8; QUAD], weights: &PanelQuad) -> Self::Sums;
    /// The total of each column.
    fn finish(self, sums: Self::Sums, panel: &Panel) -> i32x16<Self>;
}

pub fn run<S: Multiplier>(simd: S, mut product: Product<'_>) {
    simd.vectorize(
        #[inline(always)]
        || {
            let row_count = product.left.indices.len();
            let mut done = 0;
            while done < row_count {
                done += match S::ROWS.min(row_count - done) {
                    8.. => run_rows::<S, 8>(simd, &mut product, done),
                    4.. => run_rows::<S, 4>(simd, &mut product, done),
                    3 => run_rows::<S, 3>(simd, &mut product, done),
                    2 => run_rows::<S, 2>(simd, &mut product, done),
                    _ => run_rows::<S, 1>(simd, &mut product, done),
                };
            }
        },
    );
}

/// Multiplies `ROWS` rows from the position `first` on, and returns that number.
#[inline(always)]
fn run_rows<S: Multiplier, const ROWS: usize>(
    simd: S,
    product: &mut Product<'_>,
    first: usize,
) -> usize {
    let block = product.block;
    let quad_count = block.quad_count();
    let panel_count = block.panels.len();
    let mut inputs: [&[[u8; QUAD]]; ROWS] = [&[]; ROWS];
    let mut row_steps = [0.0; ROWS];
    for row in 0..ROWS {
        let (quads, step) = block.inputs_of(product.left, first + row);
        inputs[row] = &quads[..quad_count];
        row_steps[row] = step;
    }

    let (outputs, _) = product.sums.as_chunks_mut::<PANEL_COLUMNS>();
    let outputs = &mut outputs[first * panel_count..][..ROWS * panel_count];
    let bias = product.bias.map(|bias| bias.as_chunks::<PANEL_COLUMNS>().0);
    for (number, panel) in block.panels.iter().enumerate() {
        let weights = &block.weights[number * quad_count..][..quad_count];
        let mut sums = [simd.start(panel); ROWS];
        for quad in 0..quad_count {
            for row in 0..ROWS {
                sums[row] = simd.add(sums[row], inputs[row][quad], &weights[quad]);
            }
        }

        let steps = f32x16::load_array_ref(simd, &panel.steps);
        for row in 0..ROWS {
            let totals: f32x16<S> = simd.finish(sums[row], panel).to_float();
            let output = &mut outputs[row * panel_count + number];
            let earlier = match bias {
                Some(bias) => f32x16::load_array_ref(simd, &bias[number]),
                None => f32x16::load_array_ref(simd, output),
            };
            *output = (earlier + totals * (steps * row_steps[row])).to_array();
        }
    }
    ROWS
}
