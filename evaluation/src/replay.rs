//! Runs a strategy over recorded answers, so that each parser is asked only once.

use std::sync::Arc;
use std::time::Instant;

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{Deliberation, MetaModel, Panel, Strategy, list};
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

    /// The outcome of each reference, under the strategy that `strategy_for` gives it. Neighbours of
    /// one document are read as a list, if their strategy does that.
    pub fn outcomes<'gold, 'strategy>(
        &self,
        gold: &'gold [Gold],
        strategy_for: impl Fn(&'gold Gold) -> &'strategy Strategy + Sync,
    ) -> Vec<Outcome> {
        let references: Vec<&Gold> = gold.iter().collect();
        let are_of_one_list = |&left: &&'gold Gold, &right: &&'gold Gold| {
            left.document_key() == right.document_key()
                && self.panel.reads_lists(strategy_for(left))
        };
        list::windows(&references, are_of_one_list)
            .into_par_iter()
            .flat_map_iter(|window| {
                let strategy = strategy_for(&gold[window.start]);
                self.outcomes_of_list(&gold[window], strategy)
            })
            .collect()
    }

    fn outcomes_of_list(&self, gold: &[Gold], strategy: &Strategy) -> Vec<Outcome> {
        let started = Instant::now();
        let inputs: Vec<_> = gold
            .iter()
            .map(|gold| Input::new(&gold.example.text))
            .collect();
        let accepted: Vec<&Input<'_>> = inputs.iter().flatten().collect();
        let whole_list = 0..accepted.len();
        let deliberations = self.panel.deliberate(&accepted, &[whole_list], strategy);
        let mut references = self.panel.references(&accepted, &deliberations);
        (self.decide_type)(&mut references, &accepted);
        let seconds_each = started.elapsed().as_secs_f32() / gold.len() as f32;

        let mut parsed = references.iter().zip(&deliberations);
        let mut outcomes = Vec::with_capacity(gold.len());
        for (gold, input) in gold.iter().zip(&inputs) {
            let mut outcome = match input {
                Ok(input) => {
                    let (reference, deliberation) = parsed.next().expect("each input was parsed");
                    self.outcome(gold, input, reference, deliberation)
                }
                Err(error) => {
                    Outcome::of_values(gold, &Reference::failed(&gold.example.text, error.clone()))
                }
            };
            outcome.microseconds += seconds_each * MICROSECONDS_PER_SECOND;
            outcomes.push(outcome);
        }
        outcomes
    }

    /// Its time is that of the parsers alone.
    fn outcome(
        &self,
        gold: &Gold,
        input: &Input<'_>,
        reference: &Reference,
        deliberation: &Deliberation,
    ) -> Outcome {
        let asked = deliberation.asked.iter();
        let scored_values = deliberation
            .chosen()
            .iter()
            .filter(|chosen| chosen.bytes.is_some() && chosen.field.is_main());
        Outcome {
            tokens: TokenFields::of(&gold.example, input, reference),
            chosen_parsers: scored_values.map(|chosen| chosen.parser).collect(),
            microseconds: asked.map(|&parser| self.parser_microseconds[parser]).sum(),
            ..Outcome::of_values(gold, reference)
        }
    }
}
