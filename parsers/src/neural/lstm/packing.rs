//! The order in which an LSTM visits the rows of a batch.

use std::cmp::Reverse;
use std::ops::Range;

use crate::neural::layout::RIGHTWARD;

/// The order in which an LSTM visits the rows of a batch: step by step, the longest sequences
/// first, so that the sequences still running are always the first rows of the step before.
pub struct Packing {
    /// The packed positions of each step.
    steps: Vec<Range<usize>>,
    /// For each direction, the batch's row at each packed position.
    pub rows: [Vec<usize>; 2],
}

/// One step of all the sequences that are still running.
pub struct Step {
    /// Their packed positions.
    pub current: Range<usize>,
    /// Their packed positions in the step before, unless this is the first.
    pub previous: Option<Range<usize>>,
}

impl Packing {
    /// The sequences lie one after another, with these lengths.
    pub fn new(lengths: impl ExactSizeIterator<Item = usize>) -> Packing {
        let mut sequences = Vec::with_capacity(lengths.len());
        let mut start = 0;
        for length in lengths {
            sequences.push(start..start + length);
            start += length;
        }
        sequences.sort_by_key(|sequence| Reverse(sequence.len()));

        let mut steps = Vec::new();
        let mut rightward = Vec::new();
        let mut leftward = Vec::new();
        let longest = sequences.first().map_or(0, Range::len);
        for step in 0..longest {
            let first_position = rightward.len();
            for sequence in &sequences {
                if sequence.len() <= step {
                    break;
                }
                rightward.push(sequence.start + step);
                leftward.push(sequence.end - 1 - step);
            }
            steps.push(first_position..rightward.len());
        }
        Packing {
            steps,
            rows: [rightward, leftward],
        }
    }

    /// The number of rows in the batch.
    pub fn row_count(&self) -> usize {
        self.rows[RIGHTWARD].len()
    }

    pub fn steps(&self) -> impl DoubleEndedIterator<Item = Step> {
        (0..self.steps.len()).map(|index| self.step(index))
    }

    fn step(&self, index: usize) -> Step {
        let current = self.steps[index].clone();
        let before = self.steps[..index].last();
        Step {
            previous: before.map(|before| before.start..before.start + current.len()),
            current,
        }
    }
}

/// The values of `rows` in a matrix that has rows of `width`.
pub(super) fn values_of(rows: &Range<usize>, width: usize) -> Range<usize> {
    rows.start * width..rows.end * width
}
