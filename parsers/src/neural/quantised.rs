//! A tagger's weights as they are stored.

use std::ops::Range;

use parsrec_learn::archive::{Archive, Bytes, ModelError};

use super::layout::Layout;
use crate::embeddings::WIDTH;
use crate::index::Index;

/// A file whose quantisation steps reach this is damaged.
const LARGEST_STEP: f32 = 10.0;

/// A tagger's weights, as signed bytes.
#[derive(Clone, Debug)]
pub struct QuantisedWeights {
    pub layout: Layout,
    /// The layers' weights, then the embedding table.
    pub bytes: Bytes,
    /// The weight that one step of a byte stands for, in each tensor and then in the table.
    pub steps: Vec<f32>,
}

impl QuantisedWeights {
    pub fn open(archive: &Archive, layout: Layout, index: &Index) -> Result<Self, ModelError> {
        let bytes = archive.get("weights")?;
        let steps = archive.get("steps")?.floats();
        let is_sound = bytes.len() == layout.size() + index.slots() * WIDTH
            && steps.len() == layout.tensors.len() + 1
            && steps.iter().all(|step| step.abs() < LARGEST_STEP);
        ModelError::unless(is_sound, "the weights do not match the network")?;
        Ok(QuantisedWeights {
            layout,
            bytes,
            steps,
        })
    }

    /// The bytes and the step of the layout's tensor at `range`.
    pub fn tensor(&self, range: &Range<usize>) -> (&[u8], f32) {
        let tensors = &self.layout.tensors;
        let index = tensors.partition_point(|tensor| tensor.range.start < range.start);
        (&self.bytes[range.clone()], self.steps[index])
    }

    /// The weights of the layout's tensor at `range`.
    pub fn floats(&self, range: &Range<usize>) -> Vec<f32> {
        let (bytes, step) = self.tensor(range);
        let value = |byte: &u8| f32::from(byte.cast_signed()) * step;
        bytes.iter().map(value).collect()
    }

    pub fn table_step(&self) -> f32 {
        self.steps[self.layout.tensors.len()]
    }
}
