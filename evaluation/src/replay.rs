//! Runs a strategy over recorded answers, so that each parser is asked only once.

use std::sync::Arc;
use std::time::Instant;

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Panel, Strategy};
use parsrec_reference::{Input, Parser, Reference};
use rayon::prelude::*;

use crate::gold::Gold;
use crate::outcome::{MICROSECONDS_PER_SECOND, Outcome};
use crate::tokens::TokenFields;
use crate::typing::DecideType;

/// A panel whose parsers repeat recorded answers.
pub struct Replay<'a> {
    pub panel: Panel,
    /// The time that each real parser took for one reference.
    parser_microseconds: Vec<f32>,
    decide_type: DecideType<'a>,
}

impl<'a> Replay<'a> {
    /// A panel with one parser for each of `members`, in their order.
    pub fn new(
        members: impl IntoIterator<Item = &'a Answers>,
        meta: &MetaModel,
        decide_type: DecideType<'a>,
    ) -> Replay<'a> {
        let mut parsers: Vec<Arc<dyn Parser>> = Vec::new();
        let mut parser_microseconds = Vec::new();
        for answers in members {
            parsers.push(Arc::new(answers.clone()));
            parser_microseconds.push(answers.microseconds());
        }
        Replay {
            panel: Panel::new(parsers, meta),
            parser_microseconds,
            decide_type,
        }
    }

    pub fn parser_names(&self) -> Vec<String> {
        self.panel
            .parsers()
            .iter()
            .map(|parser| parser.name().to_owned())
            .collect()
    }

    /// The outcome of each reference, under the strategy that `strategy_for` gives it.
    pub fn outcomes<'gold, 'strategy>(
        &self,
        gold: &'gold [Gold],
        strategy_for: impl Fn(&'gold Gold) -> &'strategy Strategy + Sync,
    ) -> Vec<Outcome> {
        gold.par_iter()
            .map(|reference| self.outcome(reference, strategy_for(reference)))
            .collect()
    }

    fn outcome(&self, gold: &Gold, strategy: &Strategy) -> Outcome {
        let started = Instant::now();
        let text = &gold.example.text;
        let input = match Input::new(text) {
            Ok(input) => input,
            Err(error) => return Outcome::of_values(gold, &Reference::failed(text, error)),
        };
        let deliberation = self.panel.deliberate(&[&input], strategy).remove(0);
        let assembled = self.panel.reference(&input, &deliberation);
        let reference = (self.decide_type)(&input, assembled);
        let choosing_microseconds = started.elapsed().as_secs_f32() * MICROSECONDS_PER_SECOND;
        let parsing_microseconds: f32 = deliberation
            .asked
            .iter()
            .map(|&parser| self.parser_microseconds[parser])
            .sum();

        let scored_values = deliberation
            .chosen()
            .iter()
            .filter(|chosen| chosen.bytes.is_some() && chosen.field.is_main());
        Outcome {
            tokens: TokenFields::of(&gold.example, &input, &reference),
            chosen_parsers: scored_values.map(|chosen| chosen.parser).collect(),
            microseconds: choosing_microseconds + parsing_microseconds,
            ..Outcome::of_values(gold, &reference)
        }
    }
}
