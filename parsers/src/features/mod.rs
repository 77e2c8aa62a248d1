//! Describes each token by hashed features. No string is built.
//!
//! Model files hold weights for these hashes, so a released [`FeatureSet`] never changes: add another.

mod context;
mod segments;

use multiversion::multiversion;
use parsrec_reference::Input;
use parsrec_reference::text::{folded_hash, mix};
use serde::{Deserialize, Serialize};

use context::{Context, PADDING, Site};

use crate::embeddings::Subwords;
use crate::lexicon::Lexicon;

/// Which features a parser sees. Parsers that see different things make different errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FeatureSet {
    /// Everything.
    Full,
    /// The most telling third.
    Core,
    /// A few that need only a token's neighbours and the landmarks, for speed.
    Local,
    /// Everything but the words themselves: case, punctuation, keywords, the lexicon and position.
    Shapes,
    /// Only the token's case and the punctuation beside it, for a network that learns the rest.
    Case,
}

/// The features of one reference. The buffers are reused from one to the next.
#[derive(Default)]
pub(crate) struct Features {
    context: Context,
    keys: Vec<u64>,
    ends: Vec<usize>,
}

impl Features {
    pub fn extract(
        &mut self,
        input: &Input<'_>,
        lexicon: &Lexicon,
        set: FeatureSet,
        subwords: Option<&Subwords>,
    ) {
        extract(self, input, lexicon, set, subwords);
    }

    /// For each token, the hash of its word, or of its kind if it is a number or a link.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        self.context.sites[PADDING..]
            .iter()
            .take(self.ends.len() - 1)
            .map(|site| site.word)
    }

    /// The features of each token.
    #[inline(always)]
    pub fn by_token(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.ends
            .windows(2)
            .map(|ends| &self.keys[ends[0]..ends[1]])
    }
}

/// Adds one feature for each `number => (values)`. The number keeps templates apart.
macro_rules! add {
    ($keys:ident; $($template:literal => ($($value:expr),*),)*) => {
        $keys.extend_from_slice(&[$({
            let key: u64 = mix($template, $template);
            $(let key = mix(key, $value as u64);)*
            key
        },)*])
    };
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn extract(
    features: &mut Features,
    input: &Input<'_>,
    lexicon: &Lexicon,
    set: FeatureSet,
    subwords: Option<&Subwords>,
) {
    let Features {
        context,
        keys,
        ends,
    } = features;
    context.read(input.tokens());
    if !matches!(set, FeatureSet::Local | FeatureSet::Case) {
        context.look_further(input.tokens(), lexicon);
    }
    keys.clear();
    ends.clear();
    ends.push(0);
    for (window, token) in context
        .sites
        .array_windows::<{ 2 * PADDING + 1 }>()
        .zip(input.tokens())
    {
        let word =
            Some(&input.text()[token.bytes()]).filter(|_| !token.is_number() && !token.is_link());
        match set {
            FeatureSet::Full => {
                core_shapes(window, context, keys);
                core_words(window, keys);
                wide_shapes(window, context, keys);
                wide_words(window, context, keys);
                word.into_iter().for_each(|word| affixes(word, keys));
            }
            FeatureSet::Local => local(window, keys),
            FeatureSet::Core => {
                core_shapes(window, context, keys);
                core_words(window, keys);
            }
            FeatureSet::Shapes => {
                core_shapes(window, context, keys);
                wide_shapes(window, context, keys);
            }
            FeatureSet::Case => {
                add!(keys; 30 => (window[PADDING].gap), 31 => (window[PADDING + 1].gap), 90 => (window[PADDING].form),)
            }
        }
        if let (Some(subwords), Some(word)) = (subwords, word) {
            fused(subwords, word, keys);
        }
        ends.push(keys.len());
    }
}

type Window = [Site; 2 * PADDING + 1];

#[inline(always)]
fn forms([_, before2, before, here, after, after2, _]: &Window, keys: &mut Vec<u64>) {
    let (left, right) = (here.gap, after.gap);
    add!(keys;
        1 => (left, here.form, right),
        2 => (before.class, left, here.form),
        3 => (here.form, right, after.class),
        4 => (before2.form, before.gap, before.form, left, here.form),
        5 => (here.form, right, after.form, after2.gap, after2.form),
    );
}

#[inline(always)]
fn local(window @ [_, _, _, here, after, _, _]: &Window, keys: &mut Vec<u64>) {
    let (left, right) = (here.gap, after.gap);
    forms(window, keys);
    add!(keys;
        20 => (here.word),
        25 => (here.cues_before, here.nesting, left == 1, right == 1),
        26 => (here.cues_after, here.from_end, right == 1),
    );
}

#[inline(always)]
fn core_shapes(
    window @ [_, _, before, here, after, _, _]: &Window,
    context: &Context,
    keys: &mut Vec<u64>,
) {
    let ([last_phrase, phrase, next_phrase], [last_sentence, sentence, next_sentence]) =
        context.segments_around(here);
    let (left, right) = (here.gap, after.gap);
    forms(window, keys);
    add!(keys;
        6 => (here.profile.0, here.form),
        7 => (before.profile.typical_roles(), left, here.profile.typical_roles()),
        8 => (here.profile.typical_roles(), right, after.profile.typical_roles()),
        9 => (here.phrases.begins, here.phrases.covers, here.phrases.ends, here.phrase_length, after.phrases.begins),
        10 => (here.cues_before, here.nesting, here.in_phrase),
        11 => (here.cues_after, here.nesting, here.in_phrase),
        12 => (phrase.summary, here.in_phrase, phrase.role),
        13 => (sentence.summary, here.in_sentence, next_sentence.outline),
        14 => (last_sentence.outline, sentence.outline, next_sentence.outline, here.in_sentence, here.sentences_of_words.min(4)),
        15 => (phrase.closer, next_phrase.outline, next_phrase.first_class, here.in_phrase),
        16 => (phrase.opener, last_phrase.outline, last_phrase.last_class, here.in_phrase),
        17 => (here.tenth, here.form),
    );
}

#[inline(always)]
fn core_words([_, _, before, here, after, _, _]: &Window, keys: &mut Vec<u64>) {
    add!(keys;
        20 => (here.word),
        21 => (before.word, here.gap),
        22 => (after.gap, after.word),
    );
}

#[inline(always)]
fn wide_shapes(
    [before3, before2, before, here, after, after2, after3]: &Window,
    context: &Context,
    keys: &mut Vec<u64>,
) {
    let ([last_phrase, phrase, next_phrase], [last_sentence, sentence, next_sentence]) =
        context.segments_around(here);
    let (left, right) = (here.gap, after.gap);
    add!(keys;
        30 => (left),
        31 => (right),
        32 => (here.class, here.length),
        33 => (before.form, left, here.form, right, after.form),
        34 => (before2.class, before.gap),
        35 => (after2.gap, after2.class),
        36 => (before3.form, before2.gap, before2.form, before.gap, before.form, left),
        37 => (right, after.form, after2.gap, after2.form, after3.gap, after3.form),
        38 => (before.profile.0, left != 1),
        39 => (after.profile.0, right != 1),
        40 => (here.form, here.order, after.order, left, right),
        41 => (here.from_start, here.form, right),
        42 => (here.from_end, left, here.form),
        43 => (here.cues_before, here.cues_after, here.form),
        44 => (here.sentences_of_words.min(5), here.sentences_left.min(4), here.in_sentence, sentence.outline),
        45 => (last_phrase.outline, phrase.opener, phrase.outline, phrase.closer, next_phrase.outline, here.in_phrase),
        46 => (next_phrase.summary, phrase.closer, here.in_phrase),
        47 => (last_phrase.summary, phrase.opener, here.in_phrase),
        48 => (next_sentence.summary, sentence.closer, here.in_sentence),
        49 => (last_sentence.summary, sentence.opener, here.in_sentence),
        50 => (last_phrase.role, phrase.role, next_phrase.role, here.in_phrase),
        51 => (last_sentence.role, sentence.role, next_sentence.role, here.in_sentence),
        52 => (context.style, left, here.form, right),
        53 => (here.phrases_of_words_left.min(5), here.cues_after & 7, phrase.outline, here.in_phrase),
        54 => (here.cues_before, left, here.form),
        55 => (here.cues_after, right, here.form),
        56 => (here.phrases.covers, here.phrase_length, phrase.closer, next_phrase.first_class, here.in_phrase),
        57 => (here.nesting, here.form, here.phrases_after),
    );
}

#[inline(always)]
fn wide_words(
    [_, before2, before, here, after, after2, _]: &Window,
    context: &Context,
    keys: &mut Vec<u64>,
) {
    let ([last_phrase, phrase, next_phrase], [_, sentence, next_sentence]) =
        context.segments_around(here);
    add!(keys;
        60 => (here.word, here.form, here.gap),
        61 => (here.word, here.form, after.gap),
        62 => (before.word, here.word),
        63 => (here.word, after.word),
        64 => (before2.word),
        65 => (after2.word),
        66 => (phrase.first_word),
        67 => (phrase.last_word),
        68 => (sentence.first_word),
        69 => (next_phrase.first_word, here.in_phrase & 2),
        70 => (last_phrase.last_word, here.in_phrase & 1),
        71 => (next_sentence.first_word, here.in_sentence & 2),
    );
}

/// A linear model takes an embedding best as signs, a few at a time: each group names a region of similar pieces.
fn fused(subwords: &Subwords, word: &str, keys: &mut Vec<u64>) {
    let pieces = subwords.split(word);
    pieces.iter().for_each(|&piece| add!(keys; 91 => (piece),));
    for (end, &piece) in [pieces.first(), pieces.last()]
        .into_iter()
        .flatten()
        .enumerate()
    {
        subwords
            .signs(piece)
            .to_le_bytes()
            .into_iter()
            .enumerate()
            .for_each(|(group, signs)| add!(keys; 92 => (end, group, signs),));
    }
}

#[inline(always)]
fn affixes(word: &str, keys: &mut Vec<u64>) {
    // One Chinese character says as much as three or four letters.
    let (short, long) = if word.starts_with(parsrec_reference::text::is_east_asian) {
        (1, 2)
    } else {
        (2, 4)
    };
    let prefix = |count: usize| {
        folded_hash(
            &word[..word
                .char_indices()
                .nth(count)
                .map_or(word.len(), |(at, _)| at)],
        )
    };
    let suffix = |count: usize| {
        folded_hash(
            &word[word
                .char_indices()
                .nth_back(count - 1)
                .map_or(0, |(at, _)| at)..],
        )
    };
    add!(keys;
        80 => (prefix(if short == 1 { 1 } else { long })),
        81 => (suffix(short)),
        82 => (suffix(long)),
    );
}
