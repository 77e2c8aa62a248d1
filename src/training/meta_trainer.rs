//! Learns which parser of a panel to trust on a user's references.

use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{self, Answers, FitError};
use parsrec_parsers::shipped;
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use super::answers::{ask, ask_out_of_fold};
use super::comparison::Comparison;
use crate::builder::{Builder, SharedParser, TRANSFORMER, names_of};
use crate::error::Error;
use crate::labels::Labels;
use crate::model::{Model, StoredParser};
use crate::observer::Event;
use crate::task::Task;

/// Fits meta-models for a panel, on rayon's threads. It starts from the shipped ones, so a few
/// hundred references are enough.
///
/// ```
/// use parsrec::{Labels, MetaTrainer, Recommender, Trainer};
///
/// let labels = Labels::read(["examples/house-style.labels.jsonl"])?;
/// let house = Trainer::new("house").epochs(3).train(&labels)?;
/// let fitted = MetaTrainer::new(Recommender::builder().model(house)).fit(&labels)?;
/// println!("{}", fitted.comparison);
///
/// let recommender = Recommender::builder().model(fitted.model).build()?;
/// assert!(recommender.parser_names().any(|name| name == "house"));
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct MetaTrainer {
    builder: Builder,
    cost: f32,
}

/// What [`MetaTrainer::fit`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fitted {
    /// The meta-models, with the panel's trained parsers. Other parsers must be added again.
    pub model: Model,
    /// What the fit gains.
    pub comparison: Comparison,
    /// The number of parsers in the panel.
    pub parsers: usize,
    /// The number of references that it was fitted on.
    pub references: usize,
}

impl MetaTrainer {
    /// Fits for the default panel and the builder's models and parsers, or for just those that
    /// [`Builder::only`] names. The builder's observer is told of notes and progress.
    pub fn new(builder: Builder) -> MetaTrainer {
        MetaTrainer {
            builder,
            cost: MetaModel::default().cost,
        }
    }

    /// The F1 that a millisecond of parsing is worth. A parser is asked only where it is expected
    /// to gain more. The default, 0, ignores time.
    pub fn cost(mut self, f1_per_millisecond: f32) -> MetaTrainer {
        self.cost = f1_per_millisecond;
        self
    }

    /// Measures the gain on a held-out quarter of the documents, then fits on all of them.
    ///
    /// # Errors
    /// If the panel cannot be built, a parser answers nothing, or a regression does not fit.
    pub fn fit(&self, labels: &Labels) -> Result<Fitted, Error> {
        if !self.cost.is_finite() || self.cost < 0.0 {
            return Err(Error::InvalidOption {
                option: "cost",
                problem: "must be 0 or more",
            });
        }
        let panel = self.panel()?;
        let examples = self.usable_examples(labels, &panel);
        let examples: Vec<&Example> = examples.iter().collect();
        let mut answers = Vec::new();
        for parser in &panel {
            answers.push(self.answers_of(&**parser, &examples)?);
        }

        let mut start = self.builder.meta_model().clone();
        start.cost = self.cost;
        let observer = &self.builder.observer;
        let task = Task::with_steps(observer, "fitting", 2 * fit::STAGES);
        let progress = || task.advance(1);
        let fitted_names = self.builder.fitted_names();
        let comparison = Comparison::measure(&examples, &answers, &start, &fitted_names, &progress)
            .map_err(fit_error)?;
        let fitted = fit::fit_panel(&examples, &answers, &start, &progress).map_err(fit_error)?;
        for warning in &fitted.warnings {
            observer.send(Event::Warning(&warning.to_string()));
        }

        let stored = panel.iter().filter_map(|parser| self.stored(parser.name()));
        Ok(Fitted {
            model: Model {
                parsers: stored.cloned().collect(),
                meta: Some(fitted.model),
            },
            comparison,
            parsers: panel.len(),
            references: examples.len(),
        })
    }

    /// Here a user's trained parsers join the default panel, and do not replace it.
    fn panel(&self) -> Result<Vec<SharedParser>, Error> {
        let panel = self.builder.panel()?;
        if !self.builder.only.is_empty() {
            return Ok(panel);
        }
        let mut names = self.builder.fitted_names();
        names.extend(names_of(&panel));
        self.builder.clone().only(names).panel()
    }

    fn stored(&self, name: &str) -> Option<&StoredParser> {
        let mut stored = self.builder.stored_parsers().into_iter();
        stored.find(|stored| stored.trained.parser().name() == name)
    }

    /// Whether the parser has the embedded weights, or may have gone on from them.
    fn knows_shipped_corpora(&self, name: &str) -> bool {
        let mut embedded = shipped::trained().iter();
        name == TRANSFORMER
            || embedded.any(|trained| trained.parser().name() == name)
            || self.stored(name).is_some()
    }

    /// A parser looks perfect on its training data, so those references teach nothing about it.
    fn usable_examples(&self, labels: &Labels, panel: &[SharedParser]) -> Vec<Example> {
        let observer = &self.builder.observer;
        let mut examples = labels.distinct(observer).examples;
        let total = examples.len();
        if names_of(panel).any(|name| self.knows_shipped_corpora(name)) {
            let seen = shipped::seen();
            examples.retain(|example| !seen.contains(example));
        }

        let left_out = total - examples.len();
        if left_out > 0 {
            observer.send(Event::Warning(&format!(
                "{left_out} of the {total} references are left out: the embedded parsers were \
                 trained on them"
            )));
        }
        examples
    }

    fn answers_of(&self, parser: &dyn Parser, examples: &[&Example]) -> Result<Answers, Error> {
        let observer = &self.builder.observer;
        let answers = match self.stored(parser.name()) {
            Some(stored) => ask_out_of_fold(stored, examples, observer)?,
            None => ask(parser, examples, observer),
        };

        let is_answered = |example: &&Example| answers.get(&example.text).is_some();
        if !examples.is_empty() && !examples.iter().any(is_answered) {
            return Err(Error::TooLittleData(format!(
                "{} answered none of the references, so nothing can be learned about it",
                parser.name()
            )));
        }
        Ok(answers)
    }
}

pub(crate) fn fit_error(cause: FitError) -> Error {
    Error::Training(cause.to_string())
}
