use std::time::{Duration, Instant};

use parsrec_reference::labels::Example;
use parsrec_reference::{Input, Labelling, ParseError, Parser};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::panel::ask_in_step;

const BATCH: usize = 256;

/// What one parser answered, and how long it took. It is itself a [`Parser`] that repeats those answers, so
/// that any strategy can be tried without running the real one again.
#[derive(Clone, Debug)]
pub struct Answers {
    name: String,
    by_text: FxHashMap<String, Result<Labelling, ParseError>>,
    asked: usize,
    spent: Duration,
}

impl Answers {
    pub fn new(name: &str) -> Answers {
        Answers {
            name: name.to_owned(),
            by_text: FxHashMap::default(),
            asked: 0,
            spent: Duration::ZERO,
        }
    }

    /// What `parser` answers to `examples`. `progress` is told the size of each batch done.
    pub fn of(
        parser: &dyn Parser,
        examples: &[&Example],
        progress: &(dyn Fn(usize) + Sync),
    ) -> Answers {
        let mut answers = Answers::new(parser.name());
        answers.record(parser, examples, progress);
        answers
    }

    /// Adds the answers of `parser` to `examples`. For each fold, call this with the parser that was trained
    /// without it.
    pub fn record(
        &mut self,
        parser: &dyn Parser,
        examples: &[&Example],
        progress: &(dyn Fn(usize) + Sync),
    ) {
        let ask = |batch: &[&Example]| {
            let inputs: Vec<Input<'_>> = batch
                .iter()
                .filter_map(|example| Input::new(&example.text).ok())
                .collect();
            let started = Instant::now();
            let results = ask_in_step(parser, &inputs.iter().collect::<Vec<_>>());
            let spent = started.elapsed();
            progress(batch.len());
            (
                inputs
                    .iter()
                    .map(|input| input.text().to_owned())
                    .zip(results)
                    .collect::<Vec<_>>(),
                spent,
            )
        };
        for (results, spent) in examples.par_chunks(BATCH).map(ask).collect::<Vec<_>>() {
            self.asked += results.len();
            self.spent += spent;
            self.by_text.extend(results);
        }
        self.spent = parser.microseconds().map_or(self.spent, |mean| {
            Duration::from_secs_f64(f64::from(mean) * self.asked as f64 / 1e6)
        });
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn get(&self, text: &str) -> Option<&Labelling> {
        self.by_text.get(text)?.as_ref().ok()
    }

    /// The mean time of one answer, on one thread.
    pub fn microseconds(&self) -> f32 {
        (self.spent.as_secs_f32() * 1e6 / self.asked.max(1) as f32).round()
    }
}

impl Parser for Answers {
    fn name(&self) -> &str {
        &self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let unrecorded = || {
            Err(ParseError::Failed(
                "it was not asked about this reference".into(),
            ))
        };
        inputs
            .iter()
            .map(|input| {
                self.by_text
                    .get(input.text())
                    .cloned()
                    .unwrap_or_else(unrecorded)
            })
            .collect()
    }
}
