//! The layout of a matrix's weights, which all kernels share.

use std::ops::Range;

use multiversion::multiversion;

use super::Selection;
use crate::neural::bytes::rows::LEVELS;

/// The inputs whose weights for a column lie together. Each half of them has a 16-bit sum.
pub const QUAD: usize = 4;
/// The columns that a kernel sums at once. A matrix is padded to a multiple of this.
pub const PANEL_COLUMNS: usize = 16;
/// The most that the magnitudes of the weights of one sum may add up to.
const MAX_WEIGHT_SUM: i32 = i16::MAX as i32 / LEVELS as i32;

/// The weights of one quad of inputs for the columns of one panel: one line of the cache.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct PanelQuad(pub [[i8; QUAD]; PANEL_COLUMNS]);

/// The weights of some of the inputs.
#[derive(Debug)]
pub struct Block {
    inputs: Range<usize>,
    pub panels: Vec<Panel>,
    /// The quads of one panel after another.
    pub weights: Vec<PanelQuad>,
}

/// What a block knows of [`PANEL_COLUMNS`] columns.
#[derive(Clone, Debug)]
pub struct Panel {
    /// What each sum starts from, so that the offset of the unsigned inputs cancels.
    pub starts: [[i16; 2]; PANEL_COLUMNS],
    pub steps: [f32; PANEL_COLUMNS],
}

impl Block {
    /// `rows` have `width` signed bytes that count `step`, for each of `inputs`.
    pub fn new(
        inputs: Range<usize>,
        rows: &[u8],
        step: f32,
        width: usize,
        columns: usize,
    ) -> Block {
        let mut block = Block {
            panels: Vec::with_capacity(columns / PANEL_COLUMNS),
            weights: Vec::with_capacity(columns / PANEL_COLUMNS * inputs.len() / QUAD),
            inputs,
        };
        for first_column in (0..columns).step_by(PANEL_COLUMNS) {
            let panel = pack_panel(&rows[first_column..], width, step, &mut block.weights);
            block.panels.push(panel);
        }
        block
    }

    pub fn columns(&self) -> usize {
        self.panels.len() * PANEL_COLUMNS
    }

    pub fn quad_count(&self) -> usize {
        self.inputs.len() / QUAD
    }

    /// The selected row at `position`, as quads of this block's inputs, and its step.
    #[inline(always)]
    pub fn inputs_of<'a>(&self, left: Selection<'a>, position: usize) -> (&'a [[u8; QUAD]], f32) {
        let index = left.indices[position];
        let bytes = &left.rows.row(index)[left.offset..][self.inputs.clone()];
        (bytes.as_chunks().0, left.rows.steps[index])
    }
}

/// Adds the quads of the columns that `rows` start with to `weights`. It runs at start-up, so its
/// loops are shaped to vectorise.
#[multiversion(targets("x86_64+avx2"))]
fn pack_panel(rows: &[u8], width: usize, step: f32, weights: &mut Vec<PanelQuad>) -> Panel {
    let depth = rows.len().div_ceil(width);
    let row = |input: usize| -> &[u8; PANEL_COLUMNS] {
        let columns = rows[input * width..].first_chunk();
        columns.expect("a row has whole panels")
    };

    let mut magnitudes = [[0_i32; PANEL_COLUMNS]; 2];
    for input in 0..depth {
        for (total, byte) in magnitudes[input % QUAD / 2].iter_mut().zip(row(input)) {
            *total += i32::from(byte.cast_signed()).abs();
        }
    }
    // Each column is scaled down until both its sums are within bounds. Rounding may add half a
    // step to each weight of a sum, which has half the inputs.
    let room = MAX_WEIGHT_SUM - depth.div_ceil(4) as i32;
    let scales: [f32; PANEL_COLUMNS] = std::array::from_fn(|column| {
        let larger = magnitudes[0][column].max(magnitudes[1][column]);
        room as f32 / larger.max(room) as f32
    });

    let mut sums = [[0_i32; PANEL_COLUMNS]; 2];
    for first_input in (0..depth).step_by(QUAD) {
        let mut words = [0_u32; PANEL_COLUMNS];
        for place in 0..QUAD {
            let bytes = row(first_input + place);
            for column in 0..PANEL_COLUMNS {
                let rounded = round(f32::from(bytes[column].cast_signed()) * scales[column]);
                sums[place / 2][column] += rounded;
                words[column] |= (rounded as u32 & 0xff) << (8 * place);
            }
        }
        weights.push(PanelQuad(bytemuck::cast(words.map(u32::to_le))));
    }

    let start = |sum: i32| (-sum * i32::from(LEVELS)) as i16;
    Panel {
        starts: std::array::from_fn(|column| [start(sums[0][column]), start(sums[1][column])]),
        steps: scales.map(|scale| step / scale),
    }
}

/// The nearest integer, in arithmetic that vectorises.
#[inline(always)]
fn round(value: f32) -> i32 {
    const ROUNDER: f32 = 12_582_912.0;
    (value + ROUNDER).to_bits() as i32 - ROUNDER.to_bits() as i32
}
