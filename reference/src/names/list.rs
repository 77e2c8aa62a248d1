//! Finds the cheapest reading of a whole list of names.

use std::ops::Range;

use super::chunk::Chunk;
use super::costs::{self, Cost, Form};
use super::name::Name;
use super::order::NameOrder;
use super::organisation::is_one_organisation;
use super::{chunking, joining, person};
use crate::tokens::{Token, tokenize, tokens_in};

/// The names in `bytes` of `text`.
pub fn split(text: &str, bytes: Range<usize>) -> Vec<Name> {
    split_tokens(text, &tokenize(&text[..bytes.end]), bytes)
}

/// The names in `bytes` of `text`, given the tokens of `text`.
pub(crate) fn split_tokens(text: &str, tokens: &[Token], bytes: Range<usize>) -> Vec<Name> {
    let chunks = read_chunks(text, tokens, &bytes);
    if is_one_organisation(&chunks) {
        let span = chunks[0].bytes().start..chunks[chunks.len() - 1].bytes().end;
        return vec![Name::organisation(text, span, bytes.end)];
    }

    let readings = cheapest_readings(&chunks);
    let path = || cheapest_path(&chunks, &readings);
    let whole_names = path().filter(|(_, given)| given.is_none());
    let order = NameOrder::of_list(text, whole_names.map(|(chunk, _)| chunk));

    let mut names = Vec::with_capacity(chunks.len());
    for (chunk, given) in path() {
        names.push(match given {
            Some(given) => person::from_halves(text, chunk, given),
            None if chunk.is_organisation => Name::organisation(text, chunk.bytes(), bytes.end),
            None => person::from_whole(text, chunk, order),
        });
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
    /// Whether the second name takes two chunks.
    goes_on_with_pair: bool,
}

/// The cheapest readings from one chunk on.
#[derive(Clone, Copy, Default)]
struct Readings {
    /// With the chunk as a whole name.
    whole: Reading,
    /// With the chunk and the next as one name, if they can be.
    pair: Option<Reading>,
}

fn cheapest_readings(chunks: &[Chunk]) -> Vec<Readings> {
    let mut readings = vec![Readings::default(); chunks.len()];
    for (index, chunk) in chunks.iter().enumerate().rev() {
        let read = |cost: Cost, form: Form, next: usize| {
            let rest = cheapest_after(form, index == 0, chunks.get(next).zip(readings.get(next)));
            Reading {
                cost: cost + rest.cost,
                ..rest
            }
        };
        readings[index] = Readings {
            whole: read(costs::of_whole(chunk), Form::of_whole(chunk), index + 1),
            pair: costs::of_pair(chunks, index).map(|cost| read(cost, Form::Inverted, index + 2)),
        };
    }
    readings
}

/// The cheaper way to go on with the `next` chunk, after a name of this `form`. In a tie, the chunk
/// is read alone.
fn cheapest_after(form: Form, is_first: bool, next: Option<(&Chunk, &Readings)>) -> Reading {
    let Some((chunk, readings)) = next else {
        return Reading::default();
    };
    let whole = readings.whole.cost + costs::of_sequence(form, Form::of_whole(chunk), is_first);
    let pair = readings.pair.map_or(Cost::MAX, |pair| {
        pair.cost + costs::of_sequence(form, Form::Inverted, is_first)
    });
    Reading {
        cost: whole.min(pair),
        goes_on_with_pair: pair < whole,
    }
}

/// The names of the cheapest reading: each a chunk, and its given half if it has one.
fn cheapest_path<'a>(
    chunks: &'a [Chunk],
    readings: &'a [Readings],
) -> impl Iterator<Item = (&'a Chunk, Option<&'a Chunk>)> {
    let mut index = 0;
    let mut reading = cheapest_after(Form::Other, true, chunks.first().zip(readings.first()));
    std::iter::from_fn(move || {
        let chunk = chunks.get(index)?;
        let pair = readings[index].pair.filter(|_| reading.goes_on_with_pair);
        let given = pair.and(chunks.get(index + 1));
        reading = pair.unwrap_or(readings[index].whole);
        index += 1 + usize::from(given.is_some());
        Some((chunk, given))
    })
}
