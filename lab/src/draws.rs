//! Random choices for made-up training data.

use fastrand::Rng;

/// One of `choices`. A choice that is listed twice is twice as likely.
pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// True once in so many times.
pub fn one_in(random: &mut Rng, times: u8) -> bool {
    random.u8(..times) == 0
}

/// A number between `low` and `high`.
pub fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}
