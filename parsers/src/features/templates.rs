//! The feature templates: which facts about a token are hashed together.
//!
//! Each function adds one group of features to `keys`. In all of them `here` is the token,
//! `before2` is two tokens earlier, and `left` and `right` are the gaps on either side of it.

use parsrec_reference::text::{folded_hash, is_east_asian, mix};

use super::context::{Context, Window};
use super::site::{FIRST, LAST, landmark};
use crate::embeddings::Subwords;

/// The code of a gap that is a space and nothing else.
const SPACE: u64 = 1;

/// Adds one feature for each `number => (values)`. The number keeps templates apart.
macro_rules! add {
    ($keys:ident; $($template:literal => ($($value:expr),* $(,)?),)*) => {
        $keys.extend_from_slice(&[$({
            let key: u64 = mix($template, $template);
            $(let key = mix(key, $value as u64);)*
            key
        },)*])
    };
}

/// The token's form and the punctuation beside it.
#[inline(always)]
pub(super) fn case(window: &Window, keys: &mut Vec<u64>) {
    let [_, _, _, here, after, _, _] = window;
    add!(keys;
        30 => (here.gap),
        31 => (after.gap),
        90 => (here.form),
    );
}

/// The token's cues, its place in quotes and brackets, and what the lexicon says of it.
#[inline(always)]
pub(super) fn token(window: &Window, keys: &mut Vec<u64>) {
    let [_, _, _, here, _, _, _] = window;
    add!(keys;
        93 => (here.class),
        94 => (here.nesting, here.order),
        95 => (here.profile.0),
        96 => (here.known.begins, here.known.covers, here.known.ends, here.known_length),
    );
}

/// The forms and punctuation of the nearest tokens.
#[inline(always)]
fn forms(window: &Window, keys: &mut Vec<u64>) {
    let [_, before2, before, here, after, after2, _] = window;
    let left = here.gap;
    let right = after.gap;
    add!(keys;
        1 => (left, here.form, right),
        2 => (before.class, left, here.form),
        3 => (here.form, right, after.class),
        4 => (before2.form, before.gap, before.form, left, here.form),
        5 => (here.form, right, after.form, after2.gap, after2.form),
    );
}

/// What needs neither the lexicon nor the segments.
#[inline(always)]
pub(super) fn local(window: &Window, keys: &mut Vec<u64>) {
    let [_, _, _, here, after, _, _] = window;
    let left = here.gap;
    let right = after.gap;
    forms(window, keys);
    add!(keys;
        20 => (here.word),
        25 => (here.landmarks_before, here.nesting, left == SPACE, right == SPACE),
        26 => (here.landmarks_after, here.from_end, right == SPACE),
    );
}

/// The most telling features that do not name a word.
#[inline(always)]
pub(super) fn core_shapes(window: &Window, context: &Context, keys: &mut Vec<u64>) {
    let [_, _, before, here, after, _, _] = window;
    let phrases = context.phrases_around(here);
    let sentences = context.sentences_around(here);
    let phrase = phrases.current;
    let sentence = sentences.current;
    let left = here.gap;
    let right = after.gap;
    forms(window, keys);
    add!(keys;
        6 => (here.profile.0, here.form),
        7 => (before.profile.typical_roles(), left, here.profile.typical_roles()),
        8 => (here.profile.typical_roles(), right, after.profile.typical_roles()),
        9 => (
            here.known.begins, here.known.covers, here.known.ends, here.known_length,
            after.known.begins,
        ),
        10 => (here.landmarks_before, here.nesting, here.phrase_edges),
        11 => (here.landmarks_after, here.nesting, here.phrase_edges),
        12 => (phrase.summary, here.phrase_edges, phrase.role),
        13 => (sentence.summary, here.sentence_edges, sentences.next.outline),
        14 => (
            sentences.previous.outline, sentence.outline, sentences.next.outline,
            here.sentence_edges, here.wordy_sentences_before.min(4),
        ),
        15 => (phrase.closer, phrases.next.outline, phrases.next.first_class, here.phrase_edges),
        16 => (
            phrase.opener, phrases.previous.outline, phrases.previous.last_class,
            here.phrase_edges,
        ),
        17 => (here.tenth, here.form),
    );
}

/// The word and its two neighbours.
#[inline(always)]
pub(super) fn core_words(window: &Window, keys: &mut Vec<u64>) {
    let [_, _, before, here, after, _, _] = window;
    add!(keys;
        20 => (here.word),
        21 => (before.word, here.gap),
        22 => (after.gap, after.word),
    );
}

/// The other features that do not name a word.
#[inline(always)]
pub(super) fn wide_shapes(window: &Window, context: &Context, keys: &mut Vec<u64>) {
    const EARLY_LANDMARKS: u8 = landmark::YEAR | landmark::LOCATOR | landmark::IN;

    let [before3, before2, before, here, after, after2, after3] = window;
    let phrases = context.phrases_around(here);
    let sentences = context.sentences_around(here);
    let phrase = phrases.current;
    let sentence = sentences.current;
    let left = here.gap;
    let right = after.gap;
    add!(keys;
        30 => (left),
        31 => (right),
        32 => (here.class, here.length),
        33 => (before.form, left, here.form, right, after.form),
        34 => (before2.class, before.gap),
        35 => (after2.gap, after2.class),
        36 => (before3.form, before2.gap, before2.form, before.gap, before.form, left),
        37 => (right, after.form, after2.gap, after2.form, after3.gap, after3.form),
        38 => (before.profile.0, left != SPACE),
        39 => (after.profile.0, right != SPACE),
        40 => (here.form, here.order, after.order, left, right),
        41 => (here.from_start, here.form, right),
        42 => (here.from_end, left, here.form),
        43 => (here.landmarks_before, here.landmarks_after, here.form),
        44 => (
            here.wordy_sentences_before.min(5), here.wordy_sentences_after.min(4),
            here.sentence_edges, sentence.outline,
        ),
        45 => (
            phrases.previous.outline, phrase.opener, phrase.outline, phrase.closer,
            phrases.next.outline, here.phrase_edges,
        ),
        46 => (phrases.next.summary, phrase.closer, here.phrase_edges),
        47 => (phrases.previous.summary, phrase.opener, here.phrase_edges),
        48 => (sentences.next.summary, sentence.closer, here.sentence_edges),
        49 => (sentences.previous.summary, sentence.opener, here.sentence_edges),
        50 => (phrases.previous.role, phrase.role, phrases.next.role, here.phrase_edges),
        51 => (sentences.previous.role, sentence.role, sentences.next.role, here.sentence_edges),
        52 => (context.style, left, here.form, right),
        53 => (
            here.wordy_phrases_after.min(5), here.landmarks_after & EARLY_LANDMARKS,
            phrase.outline, here.phrase_edges,
        ),
        54 => (here.landmarks_before, left, here.form),
        55 => (here.landmarks_after, right, here.form),
        56 => (
            here.known.covers, here.known_length, phrase.closer, phrases.next.first_class,
            here.phrase_edges,
        ),
        57 => (here.nesting, here.form, here.known_after),
    );
}

/// Pairs of words, and the words at the edges of segments.
#[inline(always)]
pub(super) fn wide_words(window: &Window, context: &Context, keys: &mut Vec<u64>) {
    let [_, before2, before, here, after, after2, _] = window;
    let phrases = context.phrases_around(here);
    let sentences = context.sentences_around(here);
    add!(keys;
        60 => (here.word, here.form, here.gap),
        61 => (here.word, here.form, after.gap),
        62 => (before.word, here.word),
        63 => (here.word, after.word),
        64 => (before2.word),
        65 => (after2.word),
        66 => (phrases.current.first_word),
        67 => (phrases.current.last_word),
        68 => (sentences.current.first_word),
        69 => (phrases.next.first_word, here.phrase_edges & LAST),
        70 => (phrases.previous.last_word, here.phrase_edges & FIRST),
        71 => (sentences.next.first_word, here.sentence_edges & LAST),
    );
}

/// The start of a word, and two lengths of its ending.
#[inline(always)]
pub(super) fn affixes(word: &str, keys: &mut Vec<u64>) {
    // One Chinese character says as much as three or four letters.
    let is_dense = word.starts_with(is_east_asian);
    let prefix_length = if is_dense { 1 } else { 4 };
    let short_suffix_length = if is_dense { 1 } else { 2 };
    add!(keys;
        80 => (folded_hash(prefix(word, prefix_length))),
        81 => (folded_hash(suffix(word, short_suffix_length))),
        82 => (folded_hash(suffix(word, 2 * short_suffix_length))),
    );
}

#[inline(always)]
fn prefix(word: &str, characters: usize) -> &str {
    match word.char_indices().nth(characters) {
        Some((end, _)) => &word[..end],
        None => word,
    }
}

#[inline(always)]
fn suffix(word: &str, characters: usize) -> &str {
    match word.char_indices().nth_back(characters - 1) {
        Some((start, _)) => &word[start..],
        None => word,
    }
}

/// The pieces of a word, and the embeddings of its first and last piece.
///
/// A linear model takes an embedding best as signs, a few at a time: each group names a region of
/// similar pieces.
pub(super) fn pieces(subwords: &Subwords, word: &str, keys: &mut Vec<u64>) {
    let pieces = subwords.split(word);
    for &piece in &pieces {
        add!(keys; 91 => (piece),);
    }

    let (Some(&first), Some(&last)) = (pieces.first(), pieces.last()) else {
        return;
    };
    for (end, piece) in [first, last].into_iter().enumerate() {
        let groups = subwords.signs(piece).to_le_bytes();
        for (group, signs) in groups.into_iter().enumerate() {
            add!(keys; 92 => (end, group, signs),);
        }
    }
}
