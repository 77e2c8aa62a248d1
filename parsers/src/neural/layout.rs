//! Where each layer's weights lie in one flat vector. That keeps optimisers and files free of layers.

use std::ops::Range;

use super::matrix::COLUMN_BLOCK;
use super::{Sources, TaggerSettings};
use crate::embeddings::WIDTH;
use crate::lattice::{LABELS, SCORES};

/// The width of a character's embedding, and of each direction of the character LSTM.
pub const CHARACTER_WIDTH: usize = WIDTH / 2;
pub const PADDED_SCORES: usize = SCORES.next_multiple_of(COLUMN_BLOCK);

#[derive(Clone, Debug)]
pub struct Linear {
    pub inputs: usize,
    pub outputs: usize,
    pub matrix: Range<usize>,
    pub bias: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Direction {
    pub gates: Linear,
    pub recurrent: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Lstm {
    pub hidden: usize,
    pub directions: [Direction; 2],
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub characters: Option<Lstm>,
    pub layers: Vec<Lstm>,
    pub output: Linear,
    pub transitions: Range<usize>,
    /// Every matrix and bias, with the length of its rows.
    pub tensors: Vec<(Range<usize>, usize)>,
}

impl Sources {
    /// How many bags of embeddings a token has: its features, and perhaps its word and its subwords.
    pub(super) fn bags(self) -> usize {
        1 + usize::from(self.words) + usize::from(self.subwords)
    }

    /// The width of a token's input: the bags, then the characters' summary, then the encoder's vector.
    pub(super) fn width(self) -> usize {
        self.encoder_offset() + self.encoder_width.next_multiple_of(COLUMN_BLOCK)
    }
}

#[derive(Default)]
struct Allocator(Vec<(Range<usize>, usize)>);

impl Allocator {
    fn tensor(&mut self, rows: usize, width: usize) -> Range<usize> {
        let start = self.0.last().map_or(0, |(last, _)| last.end);
        self.0.push((start..start + rows * width, width));
        start..start + rows * width
    }

    fn linear(&mut self, inputs: usize, outputs: usize) -> Linear {
        Linear {
            inputs,
            outputs,
            matrix: self.tensor(inputs, outputs),
            bias: self.tensor(1, outputs),
        }
    }

    fn lstm(&mut self, inputs: usize, hidden: usize) -> Lstm {
        Lstm {
            hidden,
            directions: [(); 2].map(|()| Direction {
                gates: self.linear(inputs, 4 * hidden),
                recurrent: self.tensor(hidden, 4 * hidden),
            }),
        }
    }
}

impl Layout {
    /// `None` for sizes that the matrix code cannot take, or that no honest file would ask for.
    pub fn new(settings: &TaggerSettings) -> Option<Layout> {
        let TaggerSettings {
            sources,
            hidden,
            layers,
            ..
        } = *settings;
        if !hidden.is_multiple_of(COLUMN_BLOCK)
            || !(1..=1024).contains(&hidden)
            || !(1..=8).contains(&layers)
            || sources.encoder_width > 8192
        {
            return None;
        }
        let mut allocator = Allocator::default();
        Some(Layout {
            characters: sources
                .characters
                .then(|| allocator.lstm(CHARACTER_WIDTH, CHARACTER_WIDTH)),
            layers: (0..layers)
                .map(|layer| {
                    allocator.lstm(
                        if layer == 0 {
                            sources.width()
                        } else {
                            2 * hidden
                        },
                        hidden,
                    )
                })
                .collect(),
            output: allocator.linear(2 * hidden, PADDED_SCORES),
            transitions: allocator.tensor(LABELS, LABELS),
            tensors: allocator.0,
        })
    }

    pub fn size(&self) -> usize {
        self.transitions.end
    }
}
