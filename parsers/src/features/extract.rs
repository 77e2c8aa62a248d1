//! Applies the templates of a feature set to each token of a reference.

use multiversion::multiversion;
use parsrec_reference::known::KnownCues;
use parsrec_reference::{Input, Novelty};

use super::context::Context;
use super::set::FeatureSet;
use super::templates;
use crate::embeddings::Subwords;
use crate::lexicon::Lexicon;

/// Everything that a model's features depend on, besides the reference.
#[derive(Clone, Copy)]
pub(crate) struct Extractor<'a> {
    pub set: FeatureSet,
    pub cues: &'a KnownCues,
    pub lexicon: &'a Lexicon,
    /// If given, the pieces of each word add features to any set.
    pub subwords: Option<&'a Subwords>,
}

impl Extractor<'_> {
    /// Replaces `features` by those of `input`.
    pub fn extract(&self, input: &Input<'_>, features: &mut Features) {
        extract(self, input, features);
    }
}

/// The features of one reference. The buffers are reused from one to the next.
#[derive(Default)]
pub(crate) struct Features {
    context: Context,
    /// The hashed features of one token after another.
    keys: Vec<u64>,
    /// Where each token's keys start, and then where the last token's end.
    bounds: Vec<usize>,
}

impl Features {
    /// For each token, the hash of its word, or of its kind if it is a number or a link.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        self.context.token_sites().iter().map(|site| site.word)
    }

    /// How novel the reference is to a model that has weights for `known_count` of the features.
    pub fn novelty(&self, known_count: usize) -> Novelty {
        Novelty {
            unknown_features: 1.0 - known_count as f32 / self.keys.len().max(1) as f32,
            unknown_words: self.context.unknown_words,
        }
    }

    /// The features of each token.
    #[inline(always)]
    pub fn by_token(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.bounds
            .windows(2)
            .map(|bounds| &self.keys[bounds[0]..bounds[1]])
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn extract(extractor: &Extractor<'_>, input: &Input<'_>, features: &mut Features) {
    let set = extractor.set;
    let context = &mut features.context;
    context.read_tokens(input.tokens(), extractor.cues);
    if !matches!(set, FeatureSet::Local | FeatureSet::Case) {
        context.read_phrases(input.tokens(), extractor.lexicon, extractor.cues);
    }

    let keys = &mut features.keys;
    keys.clear();
    features.bounds.clear();
    features.bounds.push(0);
    for (window, token) in context.windows().zip(input.tokens()) {
        let is_word = !token.is_number() && !token.is_link();
        let spelling = &input.text()[token.bytes()];
        match set {
            FeatureSet::Full => {
                templates::core_shapes(window, context, keys);
                templates::core_words(window, keys);
                templates::wide_shapes(window, context, keys);
                templates::wide_words(window, context, keys);
                if is_word {
                    templates::affixes(spelling, keys);
                }
            }
            FeatureSet::Core => {
                templates::core_shapes(window, context, keys);
                templates::core_words(window, keys);
            }
            FeatureSet::Spelled => {
                templates::core_shapes(window, context, keys);
                templates::core_words(window, keys);
                if is_word {
                    templates::affixes(spelling, keys);
                }
            }
            FeatureSet::Local => templates::local(window, keys),
            FeatureSet::Shapes => {
                templates::core_shapes(window, context, keys);
                templates::wide_shapes(window, context, keys);
            }
            FeatureSet::Case => templates::case(window, keys),
            FeatureSet::Token => {
                templates::case(window, keys);
                templates::token(window, keys);
            }
        }
        if is_word && let Some(subwords) = extractor.subwords {
            templates::pieces(subwords, spelling, keys);
        }
        features.bounds.push(keys.len());
    }
}
