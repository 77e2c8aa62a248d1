//! Adam for the layers, and AdaGrad for the embedding table.

use multiversion::multiversion;
use parsrec_learn::vector::{add_scaled, squared_length};

use crate::embeddings::WIDTH;
use crate::index::Slots;

/// How much of Adam's running mean of the gradient each step keeps.
const MEAN_DECAY: f32 = 0.9;
/// The same for the mean of its square.
const SQUARE_DECAY: f32 = 0.99;
/// After this many steps the means have long forgotten that they started at zero.
const SETTLED_STEP: usize = 100_000;
/// Keeps a weight whose gradients are tiny from taking full steps.
const EPSILON: f32 = 1e-4;
const WEIGHT_DECAY: f32 = 0.02;
/// A bag whose gradient has no more than this squared length is not worth an update.
const NEGLIGIBLE_SQUARED_LENGTH: f32 = 1e-7;

/// Adam, with weight decay.
pub(super) struct Adam {
    /// The running mean of each weight's gradient.
    pub means: Vec<f32>,
    /// The running mean of its square.
    pub squares: Vec<f32>,
}

impl Adam {
    pub fn new(weights: usize) -> Adam {
        Adam {
            means: vec![0.0; weights],
            squares: vec![0.0; weights],
        }
    }

    /// Takes the step with the number `step`, counted from one. A gradient is first shortened to
    /// at most `longest`.
    pub fn update(
        &mut self,
        weights: &mut [f32],
        gradient: &[f32],
        longest: f32,
        rate: f32,
        step: usize,
    ) {
        let means = &mut self.means;
        let squares = &mut self.squares;
        adam_step(weights, means, squares, gradient, longest, rate, step);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn adam_step(
    weights: &mut [f32],
    means: &mut [f32],
    squares: &mut [f32],
    gradient: &[f32],
    longest: f32,
    rate: f32,
    step: usize,
) {
    let shortening = (longest / squared_length(gradient).sqrt()).min(1.0);
    let steps = step.min(SETTLED_STEP) as i32;
    let mean_bias = 1.0 - MEAN_DECAY.powi(steps);
    let square_bias = 1.0 - SQUARE_DECAY.powi(steps);
    let step_size = rate * square_bias.sqrt() / mean_bias;
    let kept = 1.0 - rate * WEIGHT_DECAY;

    // Slices of one length spare the loop its bounds checks.
    let means = &mut means[..weights.len()];
    let squares = &mut squares[..weights.len()];
    let gradient = &gradient[..weights.len()];
    for index in 0..weights.len() {
        let slope = gradient[index] * shortening;
        means[index] = MEAN_DECAY * means[index] + (1.0 - MEAN_DECAY) * slope;
        squares[index] = SQUARE_DECAY * squares[index] + (1.0 - SQUARE_DECAY) * slope * slope;
        let change = step_size * means[index] / (squares[index].sqrt() + EPSILON);
        weights[index] = kept * weights[index] - change;
    }
}

/// The gradient of rows that the forward pass summed from the embedding table.
pub(super) struct BagGradient<'a> {
    /// Rows of `width`, each of which starts with `bags` sums side by side.
    pub rows: &'a [f32],
    pub width: usize,
    pub bags: usize,
    /// A group for each bag of each row: the embeddings that were summed.
    pub slots: &'a Slots,
}

/// AdaGrad, with one sum for a whole embedding.
pub(super) struct AdaGrad {
    /// The sum of squared gradients of each embedding.
    pub squares: Vec<f32>,
}

impl AdaGrad {
    /// The larger `initial_squares` is, the smaller are the first steps.
    pub fn new(embeddings: usize, initial_squares: f32) -> AdaGrad {
        AdaGrad {
            squares: vec![initial_squares; embeddings],
        }
    }

    pub fn update(&mut self, table: &mut [[f32; WIDTH]], gradient: BagGradient<'_>, rate: f32) {
        adagrad_step(table, &mut self.squares, gradient, rate);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn adagrad_step(
    table: &mut [[f32; WIDTH]],
    squares: &mut [f32],
    gradient: BagGradient<'_>,
    rate: f32,
) {
    for (row, slopes) in gradient.rows.chunks_exact(gradient.width).enumerate() {
        for (bag, slopes) in slopes.chunks(WIDTH).take(gradient.bags).enumerate() {
            let square = squared_length(slopes);
            if square > NEGLIGIBLE_SQUARED_LENGTH {
                for &slot in gradient.slots.group(row * gradient.bags + bag) {
                    let slot = slot as usize;
                    squares[slot] += square;
                    add_scaled(&mut table[slot], -rate / squares[slot].sqrt(), slopes);
                }
            }
        }
    }
}
