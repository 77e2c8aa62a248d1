//! Tells scholarly works from news, web pages, laws and interviews, by a logistic regression over hashed features.
//! `parsrec-lab academic` fits it.

use parsrec_reference::Input;
use parsrec_reference::text::{folded_hash, mix};
use parsrec_reference::tokens::Shape;

/// Features are hashed into this many weights, each a signed byte of this step.
pub const WEIGHTS: usize = 1 << 16;
pub const WEIGHT_STEP: f32 = 1.0 / 64.0;
/// So many tokens at either end are read, since a long list of authors says no more than a short one.
const REACH: usize = 30;

static MODEL: &[u8; WEIGHTS] = include_bytes!("../models/academic.bin");

/// The probability that the reference cites a scholarly work.
pub fn probability(input: &Input<'_>) -> f32 {
    let mut sum = 0;
    for_each_feature(input, |feature| sum += i32::from(MODEL[feature] as i8));
    1.0 / (1.0 + parsrec_learn::vector::exp(-sum as f32 * WEIGHT_STEP))
}

/// Passes on the position of each weight that counts.
#[inline]
pub fn for_each_feature(input: &Input<'_>, mut emit: impl FnMut(usize)) {
    let mut emit =
        |template: u64, key: u64| emit((mix(mix(template, template), key) >> 48) as usize);
    let (tokens, mut previous) = (input.tokens(), 0);
    emit(1, 0);
    emit(2, tokens.len().min(40) as u64 / 3);
    for token in tokens.iter().take(REACH).chain(
        tokens
            .iter()
            .skip(REACH.max(tokens.len().saturating_sub(REACH))),
    ) {
        let kind = mix(
            token.shape as u64 + (u64::from(token.cues.bits()) << 8),
            token.after.pattern.into(),
        );
        emit(3, mix(std::mem::replace(&mut previous, kind), kind));
        match token.shape {
            Shape::Url => {
                let host = input.text()[token.bytes()]
                    .split('/')
                    .find(|part| part.contains('.'));
                host.into_iter()
                    .flat_map(|host| host.split('.'))
                    .for_each(|part| emit(4, folded_hash(part)));
            }
            _ if token.is_number() || token.is_link() => emit(5, kind),
            _ => emit(6, token.word),
        }
    }
}
