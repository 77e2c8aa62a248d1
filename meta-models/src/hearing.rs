//! All that a decision about one reference rests on.

use parsrec_reference::{Input, Novelty};

use crate::answer::{Answer, leading};
use crate::list::ListView;
use crate::model::MetaModel;

/// The first byte in UTF-8 of the Greek letters. Every other script but Latin comes later.
const FIRST_FOREIGN_BYTE: u8 = 0xce;

/// A reference, the answers so far, and the rest of its list.
#[derive(Clone, Copy)]
pub struct Hearing<'a> {
    pub model: &'a MetaModel,
    pub input: &'a Input<'a>,
    pub answers: &'a [&'a Answer],
    pub list: Option<ListView<'a>>,
}

impl<'a> Hearing<'a> {
    /// The answer of the parser that is best on the whole.
    pub fn leader(&self) -> Option<&'a Answer> {
        leading(self.model, self.answers.iter().copied())
    }

    /// How novel the reference is to the first parser that can tell.
    pub fn novelty(&self) -> Option<Novelty> {
        self.answers.iter().find_map(|answer| answer.novelty)
    }

    /// The share of its tokens that are not in the Latin script.
    pub fn foreign_share(&self) -> f32 {
        let bytes = self.input.text().as_bytes();
        let tokens = self.input.tokens();
        let foreign = tokens
            .iter()
            .filter(|token| bytes[token.start()] >= FIRST_FOREIGN_BYTE);
        foreign.count() as f32 / tokens.len().max(1) as f32
    }

    /// The span F1 by which the best parser that has answered lags behind the best of the model.
    pub fn lag_of_leader(&self) -> f32 {
        self.leader()
            .map_or(0.0, |leader| self.model.lag(leader.parser))
    }
}
