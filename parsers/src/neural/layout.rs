//! Where each layer's weights lie in one flat vector. That keeps optimisers and files free of
//! layers.

use std::ops::Range;

use parsrec_learn::lattice::Labels;

use super::matrix::COLUMN_BLOCK;
use super::settings::TaggerSettings;
use crate::embeddings::WIDTH;

/// The width of a character's embedding, and of each direction of the character LSTM.
pub const CHARACTER_WIDTH: usize = WIDTH / 2;

/// The values that an LSTM computes for each unit: the input, forget and output gates, and the
/// candidate.
pub const GATES: usize = 4;

/// The index of the direction that reads from left to right, in anything that an LSTM has two of.
pub const RIGHTWARD: usize = 0;
/// The index of the direction that reads from right to left.
pub const LEFTWARD: usize = 1;

// Limits on the shape, so that a damaged file cannot ask for any amount of memory.
const MOST_UNITS: usize = 1024;
const MOST_LAYERS: usize = 8;
const WIDEST_ENCODER: usize = 8192;

/// A matrix or a bias.
#[derive(Clone, Debug)]
pub struct Tensor {
    pub range: Range<usize>,
    /// The length of its rows.
    #[cfg(feature = "train")]
    pub width: usize,
}

/// A layer that multiplies by a matrix and adds a bias.
#[derive(Clone, Debug)]
pub struct Linear {
    pub inputs: usize,
    pub outputs: usize,
    pub matrix: Range<usize>,
    pub bias: Range<usize>,
}

/// One direction of an LSTM.
#[derive(Clone, Debug)]
pub struct Direction {
    /// From the input to the gates.
    pub gates: Linear,
    /// From the state of the step before to the gates.
    pub recurrent: Range<usize>,
}

/// A bidirectional LSTM.
#[derive(Clone, Debug)]
pub struct Lstm {
    pub inputs: usize,
    pub hidden: usize,
    /// [`RIGHTWARD`] and [`LEFTWARD`].
    pub directions: [Direction; 2],
}

/// The layers of a tagger.
#[derive(Clone, Debug)]
pub struct Layout {
    pub labels: Labels,
    pub characters: Option<Lstm>,
    pub layers: Vec<Lstm>,
    /// Gives a token's scores, padded to whole blocks of columns.
    pub output: Linear,
    pub transitions: Range<usize>,
    /// Every matrix and bias, in order.
    pub tensors: Vec<Tensor>,
}

impl Layout {
    /// `None` for sizes that the matrix code cannot take, or that are beyond the limits.
    pub fn new(settings: &TaggerSettings, labels: Labels) -> Option<Layout> {
        let hidden = settings.hidden;
        let is_possible = hidden.is_multiple_of(COLUMN_BLOCK)
            && (1..=MOST_UNITS).contains(&hidden)
            && (1..=MOST_LAYERS).contains(&settings.layers)
            && settings.sources.encoder_width <= WIDEST_ENCODER;
        if !is_possible {
            return None;
        }

        let mut allocator = Allocator::default();
        let mut characters = None;
        if settings.sources.characters {
            characters = Some(allocator.lstm(CHARACTER_WIDTH, CHARACTER_WIDTH));
        }

        let mut layers = Vec::new();
        let mut inputs = settings.sources.input_width();
        for _ in 0..settings.layers {
            layers.push(allocator.lstm(inputs, hidden));
            inputs = 2 * hidden;
        }

        let padded_scores = labels.scores_per_token().next_multiple_of(COLUMN_BLOCK);
        let output = allocator.linear(inputs, padded_scores);
        let transitions = allocator.tensor(labels.width(), labels.width());
        Some(Layout {
            labels,
            characters,
            layers,
            output,
            transitions,
            tensors: allocator.tensors,
        })
    }

    /// The number of weights in all layers.
    pub fn size(&self) -> usize {
        self.transitions.end
    }
}

/// Lays tensors one after another.
#[derive(Default)]
struct Allocator {
    tensors: Vec<Tensor>,
}

impl Allocator {
    fn tensor(&mut self, rows: usize, width: usize) -> Range<usize> {
        let start = self.tensors.last().map_or(0, |last| last.range.end);
        let range = start..start + rows * width;
        self.tensors.push(Tensor {
            range: range.clone(),
            #[cfg(feature = "train")]
            width,
        });
        range
    }

    fn linear(&mut self, inputs: usize, outputs: usize) -> Linear {
        Linear {
            inputs,
            outputs,
            matrix: self.tensor(inputs, outputs),
            bias: self.tensor(1, outputs),
        }
    }

    fn direction(&mut self, inputs: usize, hidden: usize) -> Direction {
        Direction {
            gates: self.linear(inputs, GATES * hidden),
            recurrent: self.tensor(hidden, GATES * hidden),
        }
    }

    fn lstm(&mut self, inputs: usize, hidden: usize) -> Lstm {
        let rightward = self.direction(inputs, hidden);
        let leftward = self.direction(inputs, hidden);
        Lstm {
            inputs,
            hidden,
            directions: [rightward, leftward],
        }
    }
}
