//! Finds the cheapest reading of a whole list of names.

use std::ops::Range;

use super::chunk::Chunk;
use super::costs::{self, Cost, Form};
use super::name::Name;
use super::order::{OrderEvidence, OrderLean};
use super::organisation::is_one_organisation;
use super::signs::NameSigns;
use super::{chunking, joining, person};
use crate::tokens::{Token, tokenize, tokens_in};

/// The names in `bytes` of `text`.
pub fn split(text: &str, bytes: Range<usize>) -> Vec<Name> {
    let tokens = tokenize(&text[..bytes.end]);
    split_tokens(text, &tokens, bytes, OrderLean::default()).names
}

/// A list of names, read.
pub(crate) struct Split {
    pub names: Vec<Name>,
    pub signs: NameSigns,
}

/// The names in `bytes` of `text`, given the tokens of `text` and the `lean` of its bibliography.
pub(crate) fn split_tokens(
    text: &str,
    tokens: &[Token],
    bytes: Range<usize>,
    lean: OrderLean,
) -> Split {
    let chunks = read_chunks(text, tokens, &bytes);
    if is_one_organisation(&chunks) {
        let span = chunks[0].bytes().start..chunks[chunks.len() - 1].bytes().end;
        return Split {
            names: vec![Name::organisation(text, span, bytes.end)],
            signs: NameSigns::default(),
        };
    }

    let readings = cheapest_readings(&chunks);
    let path = || cheapest_path(&chunks, &readings);
    let whole_names = path().filter(|step| step.given.is_none());
    let mut signs = NameSigns {
        order: OrderEvidence::of(text, whole_names.map(|step| step.chunk)),
        highest_cost: 0,
    };
    let order = signs.order.order(lean);

    let mut names = Vec::with_capacity(chunks.len());
    for Step { chunk, given, cost } in path() {
        signs.highest_cost = signs.highest_cost.max(cost);
        names.push(match given {
            Some(given) => person::from_halves(text, chunk, given),
            None if chunk.is_organisation => Name::organisation(text, chunk.bytes(), bytes.end),
            None => person::from_whole(text, chunk, order),
        });
    }
    Split { names, signs }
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
    /// The part of the cost that is its first name's own.
    first_cost: Cost,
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
                first_cost: cost,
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
        first_cost: 0,
        goes_on_with_pair: pair < whole,
    }
}

/// One name of a reading.
struct Step<'a> {
    chunk: &'a Chunk,
    /// Its given half, if it has one.
    given: Option<&'a Chunk>,
    cost: Cost,
}

/// The names of the cheapest reading.
fn cheapest_path<'a>(
    chunks: &'a [Chunk],
    readings: &'a [Readings],
) -> impl Iterator<Item = Step<'a>> {
    let mut index = 0;
    let mut reading = cheapest_after(Form::Other, true, chunks.first().zip(readings.first()));
    std::iter::from_fn(move || {
        let chunk = chunks.get(index)?;
        let pair = readings[index].pair.filter(|_| reading.goes_on_with_pair);
        let given = pair.and(chunks.get(index + 1));
        reading = pair.unwrap_or(readings[index].whole);
        index += 1 + usize::from(given.is_some());
        let cost = reading.first_cost;
        Some(Step { chunk, given, cost })
    })
}
