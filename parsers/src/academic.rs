//! Tells scholarly works from news, web pages, laws and interviews.
//!
//! The model is a logistic regression over hashed features. `parsrec-lab academic` fits it.

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::linear::LinearModel;
use parsrec_learn::vector::sigmoid;
use parsrec_reference::Input;
use parsrec_reference::known::KnownCues;
use parsrec_reference::text::{folded_hash, mix};
use parsrec_reference::tokens::{Shape, Token};

const ROW_BITS: u32 = 16;
/// Features are hashed into this many weights.
pub const ROWS: usize = 1 << ROW_BITS;
/// The section of the model file that names its kinds of cue.
pub const CUES_SECTION: &str = "cues";

/// So many tokens at either end are read: a long list of authors says no more than a short one.
const END_TOKENS: usize = 30;
/// The length of a reference is counted up to so many tokens.
const LONGEST_LENGTH_TOKENS: usize = 40;
/// Lengths are grouped in steps of so many tokens.
const LENGTH_STEP_TOKENS: usize = 3;

/// The kinds of feature. The model file depends on their numbers.
#[derive(Clone, Copy)]
enum Template {
    Bias = 1,
    Length = 2,
    PairOfForms = 3,
    PartOfHost = 4,
    Form = 5,
    Word = 6,
}

struct Classifier {
    weights: LinearModel<ROWS, 1>,
    cues: KnownCues,
}

impl Classifier {
    fn open(bytes: Bytes) -> Result<Classifier, ModelError> {
        let archive = Archive::open(bytes)?;
        Ok(Classifier {
            weights: LinearModel::open(&archive)?,
            cues: archive.json(CUES_SECTION)?,
        })
    }
}

static SHIPPED: LazyLock<Classifier> = LazyLock::new(|| {
    let bytes = Bytes::Embedded(include_bytes!("../models/academic.bin"));
    Classifier::open(bytes).expect("the shipped classifier is valid")
});

/// The probability that the reference cites a scholarly work.
pub fn probability(input: &Input<'_>) -> f32 {
    let classifier = &*SHIPPED;
    let mut sum = classifier.weights.start_sum();
    for_each_feature(input, &classifier.cues, |row| sum.add(row));
    let [log_odds] = sum.scores();
    sigmoid(log_odds)
}

/// Calls `emit` with the row of each feature of the reference, for a model that knows `cues`.
#[inline]
pub fn for_each_feature(input: &Input<'_>, cues: &KnownCues, mut emit: impl FnMut(u32)) {
    let tokens = input.tokens();
    let length = tokens.len().min(LONGEST_LENGTH_TOKENS) / LENGTH_STEP_TOKENS;
    emit(row(Template::Bias, 0));
    emit(row(Template::Length, length as u64));

    let (opening, rest) = tokens.split_at(tokens.len().min(END_TOKENS));
    let closing = &rest[rest.len().saturating_sub(END_TOKENS)..];
    let mut previous_form = 0;
    for token in opening.iter().chain(closing) {
        let form = form(token, cues);
        emit(row(Template::PairOfForms, mix(previous_form, form)));
        previous_form = form;

        if token.shape == Shape::Url {
            if let Some(host) = host(&input.text()[token.bytes()]) {
                for part in host.split('.') {
                    emit(row(Template::PartOfHost, folded_hash(part)));
                }
            }
        } else if token.is_number() || token.is_link() {
            emit(row(Template::Form, form));
        } else {
            emit(row(Template::Word, token.word));
        }
    }
}

#[inline]
fn row(template: Template, key: u64) -> u32 {
    let template = template as u64;
    (mix(mix(template, template), key) >> (u64::BITS - ROW_BITS)) as u32
}

/// A hash of the token's shape, its cues and the punctuation after it.
#[inline]
fn form(token: &Token, cues: &KnownCues) -> u64 {
    let shape_and_cues = token.shape as u64 ^ cues.key(token.cues).rotate_left(8);
    mix(shape_and_cues, token.after.pattern.into())
}

fn host(url: &str) -> Option<&str> {
    url.split('/').find(|part| part.contains('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn probability_of(text: &str) -> f32 {
        probability(&Input::new(text).unwrap())
    }

    #[test]
    fn the_shipped_classifier_names_its_cues() {
        let names = SHIPPED.cues.names();
        assert!(names.iter().any(|name| name == "journal"), "{names:?}");
    }

    #[test]
    fn an_article_is_scholarly_and_a_law_is_not() {
        let article = "Orr, K. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.";
        assert!(probability_of(article) > 0.9);
        assert!(probability_of("Moat Safety Act 1999, s 12.") < 0.1);
    }
}
