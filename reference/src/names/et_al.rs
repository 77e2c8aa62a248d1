//! Finds the signs that a list has more names than it gives.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::east_asian;
use super::vocabulary::{Term, ascii_hash, is_term};
use crate::text::folded_hash;
use crate::tokens::{Cues, Mark, Shape, Token, tokens_in};

/// "Et al." in many languages, separated by commas. Where one starts another, the longer is first.
const PHRASES: &str = "\
    et al, et alii, et alia, et all, at al, and al, etal, etc, and others, others, \
    and colleagues, and co workers, and coworkers, \
    et autres, et coll, et collab, u a, ua, und andere, y otros, \
    y otras, y col, y cols, y colaboradores, e outros, e col, e cols, e colaboradores, e altri, \
    i altres, e a, en anderen, m fl, mfl, med flere, med flera, o fl, ym, jt, i in, i inni, \
    i wsp, i dr, i sur, i sar, in sod, in drugi, a kol, a kolektiv, a další, aj, és mtsai, \
    és társai, és mások, și colab, și alții, ir kt, u c, ve diğerleri, ve diğ, ve ark, \
    ve arkadaşları, v d, vd, dkk, dan lain lain, và cộng sự, và cs, và nnk, и др, и другие, \
    и соавт, с соавт, та ін, та інші, і інш, και συν, και άλλοι, κ ά, κ συν, و همکاران, \
    و دیگران, وآخرون, و آخرون, وآخرين, ואחרים, และคณะ, และคนอื่น";

/// The folded hashes of the words of each phrase, by that of its first word.
static PHRASES_BY_START: LazyLock<FxHashMap<u64, Vec<Vec<u64>>>> = LazyLock::new(|| {
    let mut phrases = FxHashMap::<u64, Vec<Vec<u64>>>::default();
    for phrase in PHRASES.split(',') {
        let words: Vec<u64> = phrase.split_whitespace().map(folded_hash).collect();
        phrases.entry(words[0]).or_default().push(words);
    }
    phrases
});

/// Whether the list at `bytes` is cut short: by "et al." or an ellipsis within it, or by one that
/// follows before `free_end`.
pub(crate) fn is_cut(text: &str, tokens: &[Token], bytes: &Range<usize>, free_end: usize) -> bool {
    let inside = tokens_in(tokens, bytes);
    let tokens = &tokens[..tokens_in(tokens, &(bytes.start..free_end))
        .end
        .max(inside.end)];
    for index in inside.start..tokens.len() {
        let token = &tokens[index];
        if et_al_length(text, &tokens[index..]) > 0 {
            return true;
        }
        if index >= inside.end {
            // Only words such as "eds" may stand between the list and its "et al.".
            if is_term(token, Term::Role) {
                continue;
            }
            return false;
        }
        let is_elided = index > inside.start && has_ellipsis(text, &tokens[index - 1], token);
        let has_attached =
            token.shape == Shape::Caseless && east_asian::trim_name(&text[token.bytes()]).has_et_al;
        if is_elided || has_attached {
            return true;
        }
    }
    false
}

/// Whether an ellipsis stands between two tokens.
pub(super) fn has_ellipsis(text: &str, left: &Token, right: &Token) -> bool {
    // The usual gaps are too short for one, so most are not read.
    let bytes = left.end()..right.start();
    let is_usual = bytes.len() <= "., ".len() && right.before.is_spaced();
    if is_usual || !right.before.has(Mark::Dot) {
        return false;
    }
    text[bytes.clone()].contains('…') || text[bytes].matches('.').count() >= 3
}

/// How many of `tokens` the "et al." at their start takes; zero if they start with none.
#[inline]
pub(crate) fn et_al_length(text: &str, tokens: &[Token]) -> usize {
    match tokens.first() {
        Some(first) if may_start_phrase(first) => phrase_length(text, tokens),
        _ => 0,
    }
}

fn phrase_length(text: &str, tokens: &[Token]) -> usize {
    let first = &tokens[0];
    if first.shape == Shape::Caseless {
        let trimmed = east_asian::trim_name(&text[first.bytes()]);
        if trimmed.has_et_al && trimmed.name.is_empty() {
            return 1 + count_length(&tokens[1..]);
        }
    }
    let mut phrases = PHRASES_BY_START.get(&first.word).into_iter().flatten();
    let phrase = phrases.find(|phrase| starts_with(tokens, phrase));
    phrase.map_or(0, Vec::len)
}

/// With capitals, most of the phrases are initials or names.
#[inline]
fn may_start_phrase(token: &Token) -> bool {
    token.is_lower_case()
        || token.shape == Shape::Caseless
        || (token.is(Cues::AND) && token.length > 1)
        || token.word == const { ascii_hash("others") }
}

fn starts_with(tokens: &[Token], phrase: &[u64]) -> bool {
    let Some(words) = tokens.get(..phrase.len()) else {
        return false;
    };
    if !words.iter().map(|token| &token.word).eq(phrase) {
        return false;
    }
    let last = &words[words.len() - 1];
    // "Orr ET, Al Amin K"
    let is_broken = words[1..].iter().any(|word| word.before.has(Mark::Comma));
    // "Orr et al-Amin" or "Prado e a Fundação"
    let starts_name = tokens.len() > words.len()
        && (last.after.joins() || (last.after.is_bare() && last.length == 1));
    !is_broken && !starts_name
}

/// The tokens of the count in "외 3인" or "他2名".
fn count_length(tokens: &[Token]) -> usize {
    match tokens {
        [number, unit, ..] if number.shape == Shape::Number && unit.length == 1 => 2,
        _ => 0,
    }
}
