//! Records a parser's answers, so that they can be replayed.

use std::time::{Duration, Instant};

use parsrec_reference::labels::Example;
use parsrec_reference::{Input, Labelling, ParseError, Parser, Readings};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::ask::checked;

const BATCH_SIZE: usize = 256;

type ParseResult = Result<Readings, ParseError>;

/// What one parser answered, and how long it took. It is itself a [`Parser`] that repeats those
/// answers, so that any strategy can be tried without running the real one again.
#[derive(Clone, Debug)]
pub struct Answers {
    name: String,
    by_text: FxHashMap<String, ParseResult>,
    times_asked: usize,
    time_spent: Duration,
}

/// A parser's results on one batch, each with its text.
struct Batch {
    results: Vec<(String, ParseResult)>,
    time_spent: Duration,
}

impl Batch {
    fn ask(parser: &dyn Parser, examples: &[&Example]) -> Batch {
        let inputs: Vec<Input<'_>> = examples
            .iter()
            .filter_map(|example| Input::new(&example.text).ok())
            .collect();
        let inputs: Vec<&Input<'_>> = inputs.iter().collect();

        let started = Instant::now();
        let results = checked(parser.read_batch(&inputs), inputs.len());
        let time_spent = started.elapsed();

        let texts = inputs.iter().map(|input| input.text().to_owned());
        Batch {
            results: texts.zip(results).collect(),
            time_spent,
        }
    }
}

impl Answers {
    /// No answers yet, from the parser called `name`.
    pub fn new(name: &str) -> Answers {
        Answers {
            name: name.to_owned(),
            by_text: FxHashMap::default(),
            times_asked: 0,
            time_spent: Duration::ZERO,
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

    /// Adds the answers of `parser` to `examples`. For each fold, call this with the parser that
    /// was trained without it.
    pub fn record(
        &mut self,
        parser: &dyn Parser,
        examples: &[&Example],
        progress: &(dyn Fn(usize) + Sync),
    ) {
        let ask = |examples: &[&Example]| {
            let batch = Batch::ask(parser, examples);
            progress(examples.len());
            batch
        };
        let batches: Vec<Batch> = examples.par_chunks(BATCH_SIZE).map(ask).collect();
        for batch in batches {
            self.times_asked += batch.results.len();
            self.time_spent += batch.time_spent;
            self.by_text.extend(batch.results);
        }

        // A parser with a cache knows its real time better than the clock does.
        if let Some(microseconds) = parser.microseconds() {
            self.set_microseconds(microseconds);
        }
    }

    /// The parser's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The answer to `text`; `None` if the parser failed on it or was not asked.
    pub fn get(&self, text: &str) -> Option<&Labelling> {
        Some(&self.readings(text)?.best)
    }

    pub(super) fn readings(&self, text: &str) -> Option<&Readings> {
        self.by_text.get(text)?.as_ref().ok()
    }

    /// The same answers, as if the parser had no second readings.
    pub fn without_second_readings(&self) -> Answers {
        let mut answers = self.clone();
        for readings in answers.by_text.values_mut().flatten() {
            readings.second = None;
        }
        answers
    }

    /// The same answers, as if the parser could not decode them again with the hints of a list.
    pub fn without_scores(&self) -> Answers {
        let mut answers = self.clone();
        for readings in answers.by_text.values_mut().flatten() {
            readings.scores = None;
        }
        answers
    }

    /// Takes it that each answer took this long, whatever the clock said.
    fn set_microseconds(&mut self, microseconds: f32) {
        let seconds = f64::from(microseconds) * self.times_asked as f64 / 1e6;
        self.time_spent = Duration::from_secs_f64(seconds);
    }

    /// The mean time of one answer, on one thread.
    pub fn microseconds(&self) -> f32 {
        (self.time_spent.as_secs_f32() * 1e6 / self.times_asked.max(1) as f32).round()
    }
}

impl Parser for Answers {
    fn name(&self) -> &str {
        &self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let results = self.read_batch(inputs).into_iter();
        results.map(|result| Ok(result?.best)).collect()
    }

    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<ParseResult> {
        let replay = |input: &&Input<'_>| match self.by_text.get(input.text()) {
            Some(result) => result.clone(),
            None => Err(ParseError::Failed(
                "it was not asked about this reference".into(),
            )),
        };
        inputs.iter().map(replay).collect()
    }
}
