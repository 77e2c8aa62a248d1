//! Finds the cheapest reading of a whole list of names.

use std::ops::Range;

use super::chunk::Chunk;
use super::costs::{self, Cost};
use super::name::Name;
use super::person::{self, NameOrder};
use super::word::Word;
use super::{chunking, joining};
use crate::tokens::{Token, tokenize, tokens_in};

/// A list of more chunks is never one organisation.
const MAX_CHUNKS_OF_ORGANISATION: usize = 6;

/// The names in `bytes` of `text`.
pub fn split(text: &str, bytes: Range<usize>) -> Vec<Name> {
    split_tokens(text, &tokenize(&text[..bytes.end]), bytes)
}

/// The names in `bytes` of `text`, given the tokens of `text`.
pub(crate) fn split_tokens(text: &str, tokens: &[Token], bytes: Range<usize>) -> Vec<Name> {
    let chunks = read_chunks(text, tokens, &bytes);
    if is_one_organisation(&chunks) {
        return vec![Name::literal(text, bytes)];
    }

    let readings = cheapest_readings(&chunks);
    let order = NameOrder::of_list(&chunks);
    let mut names = Vec::with_capacity(chunks.len());
    let mut index = 0;
    while let Some(chunk) = chunks.get(index) {
        if readings[index].starts_with_pair {
            names.push(person::from_halves(text, chunk, &chunks[index + 1]));
            index += 2;
        } else if chunk.is_organisation() {
            names.push(Name::literal(text, chunk.bytes()));
            index += 1;
        } else {
            names.push(person::from_whole(text, chunk, order));
            index += 1;
        }
    }
    names
}

/// The chunks of those `tokens` that lie wholly within `bytes`.
fn read_chunks(text: &str, tokens: &[Token], bytes: &Range<usize>) -> Vec<Chunk> {
    let starting_inside = &tokens[tokens_in(tokens, bytes)];
    let count = starting_inside.partition_point(|token| token.end() <= bytes.end);
    let words = joining::into_words(&text[..bytes.end], &starting_inside[..count]);
    chunking::into_chunks(text, &words)
}

/// A way to read the chunks from some place to the end of the list.
#[derive(Clone, Copy, Default)]
struct Reading {
    cost: Cost,
    /// Whether the first name takes two chunks.
    starts_with_pair: bool,
}

/// For each chunk, the cheapest reading from there on. In a tie, a chunk is read alone.
fn cheapest_readings(chunks: &[Chunk]) -> Vec<Reading> {
    let mut readings = vec![Reading::default(); chunks.len() + 1];
    for (index, chunk) in chunks.iter().enumerate().rev() {
        let cost_alone = costs::of_whole(chunk) + readings[index + 1].cost;
        readings[index] = Reading {
            cost: cost_alone,
            starts_with_pair: false,
        };

        if let Some(pair_cost) = costs::of_pair(chunks, index) {
            let cost = pair_cost + readings[index + 2].cost;
            if cost < cost_alone {
                readings[index] = Reading {
                    cost,
                    starts_with_pair: true,
                };
            }
        }
    }
    readings
}

/// "Ministry of Food, Farms and Fish" is one name, though it has a comma and an "and".
fn is_one_organisation(chunks: &[Chunk]) -> bool {
    chunks.len() <= MAX_CHUNKS_OF_ORGANISATION
        && chunks.iter().any(Chunk::is_organisation)
        && !chunks.iter().any(is_clearly_personal)
        && !chunks.iter().any(|chunk| chunk.before.is_strong())
}

fn is_clearly_personal(chunk: &Chunk) -> bool {
    let shows_person = |word: &Word| {
        // Capitals that stand alone or in brackets may be an acronym.
        let is_bare_initials = word.is_initials() && !word.is_bracketed() && chunk.words.len() > 1;
        word.is_separate_initials() || word.is_common_given || is_bare_initials
    };
    !chunk.is_organisation() && chunk.words.iter().any(shows_person)
}
