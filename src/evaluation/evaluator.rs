//! Scores a panel against gold references.

use std::path::Path;

use parsrec_evaluation::Report;
use parsrec_evaluation::gold::{self, Gold};
use parsrec_evaluation::protocol::{self, Split};
use parsrec_parsers::item_type;
use parsrec_parsers::shipped;

use super::protocol::{Retrain, retrained};
use super::report::Evaluation;
use crate::builder::Builder;
use crate::error::Error;
use crate::mode::Mode;
use crate::observer::Event;
use crate::training::answers::ask;
use crate::training::corpus::data_error;
use crate::training::meta_trainer::fit_error;

/// Scores each parser of a panel, and each way of choosing among them, on rayon's threads.
///
/// ```
/// use parsrec::{Evaluator, Recommender};
///
/// let evaluator = Evaluator::new(Recommender::builder().only(["crf", "rules"]));
/// let evaluation = evaluator.evaluate(["examples/house-style.labels.jsonl"])?;
/// assert!(evaluation.scores("crf").unwrap().f1 > evaluation.scores("rules").unwrap().f1);
/// println!("{evaluation}");
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Evaluator {
    pub(super) builder: Builder,
    pub(super) limit: Option<usize>,
}

impl Evaluator {
    /// Scores the builder's parsers. Its observer is told of warnings and progress.
    pub fn new(builder: Builder) -> Evaluator {
        Evaluator {
            builder,
            limit: None,
        }
    }

    /// Takes about this many references from each file or folder, in whole documents.
    pub fn limit(mut self, references: usize) -> Evaluator {
        self.limit = Some(references);
        self
    }

    /// Scores the models as they are. Each file or folder is a corpus, unless its lines name one.
    ///
    /// # Errors
    /// If the panel cannot be built, or the gold cannot be read or is empty.
    pub fn evaluate(
        &self,
        gold: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Evaluation, Error> {
        let parsers = self.builder.clone().mode(Mode::Accurate).panel()?;
        let gold = self.read(gold)?;
        self.warn_if_seen(&gold)?;

        let examples = protocol::examples(&gold);
        let mut answers = Vec::new();
        for parser in &parsers {
            answers.push(ask(&**parser, &examples, &self.builder.observer));
        }
        let mut meta = self.builder.meta_model().clone();
        if !self.builder.only.is_empty() {
            // A parser that was named takes part in every mode.
            meta.hold_in_reserve(&[]);
        }
        let report =
            parsrec_evaluation::evaluate(&gold, &answers, &meta, &item_type::decide_in_list);
        Ok(self.conclude(report))
    }

    /// Runs ParsRec's experiment. `seed` splits each corpus by document: 40% to train parsers,
    /// 30% to fit meta-models from nothing, and 30% to test.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate`], or if there are too few documents or training fails.
    pub fn run_protocol(
        &self,
        gold: impl IntoIterator<Item = impl AsRef<Path>>,
        retrain: Retrain,
        seed: u64,
    ) -> Result<Evaluation, Error> {
        let gold = self.read(gold)?;
        if retrain == Retrain::None {
            self.warn_if_seen(&gold)?;
        }
        let split = Split::new(gold, seed).ok_or_else(|| {
            Error::TooLittleData("the protocol needs a corpus of at least three documents".into())
        })?;

        let parsers = retrained(&self.builder, &split.training, retrain)?;
        let report = split
            .evaluate(&parsers, &item_type::decide_in_list)
            .map_err(fit_error)?;
        Ok(self.conclude(report))
    }

    fn read(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Vec<Gold>, Error> {
        let mut gold = Vec::new();
        for path in paths {
            let corpus = gold::read(path.as_ref()).map_err(data_error)?;
            gold.extend(gold::limited(corpus, self.limit));
        }
        if gold.is_empty() {
            return Err(Error::TooLittleData(
                "there is no reference to score".into(),
            ));
        }
        Ok(gold)
    }

    fn warn_if_seen(&self, gold: &[Gold]) -> Result<(), Error> {
        let mut training_sets = vec![shipped::seen()];
        for stored in self.builder.stored_parsers() {
            training_sets.push(stored.seen()?);
        }

        let is_seen = |gold: &&Gold| training_sets.iter().any(|set| set.contains(&gold.example));
        let seen = gold.iter().filter(is_seen).count();
        if seen > 0 {
            self.builder.observer.send(Event::Warning(&format!(
                "parsers were trained on {seen} of the {} references, which flatters them",
                gold.len()
            )));
        }
        Ok(())
    }

    fn conclude(&self, report: Report) -> Evaluation {
        for warning in report.warnings() {
            self.builder
                .observer
                .send(Event::Warning(&warning.to_string()));
        }
        Evaluation { report }
    }
}
