//! Trains a panel again for ParsRec's protocol, so that it knows only the first part of the gold.

use std::collections::BTreeMap;
use std::sync::Arc;

use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::protocol;
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::neural::{Tagger, TaggerSettings};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::{Run, TrainError, TrainingSet};
use parsrec_reference::labels::Example;

use crate::builder::{Builder, SharedParser};
use crate::error::Error;
use crate::observer::Observer;
use crate::task::Task;

/// The parsers that ParsRec's protocol trains. Rules and added parsers take part as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Retrain {
    /// The panel's CRFs and neural taggers, with their settings, from nothing.
    #[default]
    Panel,
    /// In their place, one small CRF for each corpus: diverse, weaker parsers.
    Specialists,
    /// None. The parsers must not have seen the gold.
    None,
}

/// The settings of a parser that can be trained from nothing in reasonable time.
enum Design {
    Crf(CrfSettings),
    Tagger(TaggerSettings),
}

/// The builder's panel, with each parser that can learn replaced by one that knows only `training`.
pub(super) fn retrained(
    builder: &Builder,
    training: &[Gold],
    retrain: Retrain,
) -> Result<Vec<SharedParser>, Error> {
    let mut parsers = Vec::new();
    for parser in builder.panel()? {
        match (Design::of(builder, parser.name()), retrain) {
            (Some(design), Retrain::Panel) => {
                let examples = protocol::examples(training);
                parsers.push(design.train(&examples, &builder.observer)?);
            }
            (Some(_), Retrain::Specialists) => {}
            _ => parsers.push(parser),
        }
    }
    if retrain == Retrain::Specialists {
        parsers.extend(specialists(training, &builder.observer)?);
    }
    Ok(parsers)
}

fn specialists(training: &[Gold], observer: &Observer) -> Result<Vec<SharedParser>, Error> {
    let mut corpora = BTreeMap::<&str, Vec<&Example>>::new();
    for gold in training {
        corpora.entry(&gold.corpus).or_default().push(&gold.example);
    }

    let mut parsers = Vec::new();
    for (corpus, examples) in corpora {
        let settings = CrfSettings::new(&format!("crf-of-{corpus}"), FeatureSet::Local);
        parsers.push(Design::Crf(settings).train(&examples, observer)?);
    }
    Ok(parsers)
}

impl Design {
    /// The design of the user's or the embedded parser of this name.
    fn of(builder: &Builder, name: &str) -> Option<Design> {
        let stored = builder.stored_parsers().into_iter();
        let mut known = stored
            .map(|stored| &stored.trained)
            .chain(shipped::trained());
        match known.find(|trained| trained.parser().name() == name)? {
            Trained::Crf(crf) => Some(Design::Crf(crf.settings().clone())),
            Trained::Tagger(tagger) => Some(Design::Tagger(tagger.settings().clone())),
            _ => None,
        }
    }

    fn name(&self) -> &str {
        match self {
            Design::Crf(settings) => &settings.name,
            Design::Tagger(settings) => &settings.name,
        }
    }

    fn train(&self, examples: &[&Example], observer: &Observer) -> Result<SharedParser, Error> {
        let mut data = TrainingSet::default();
        data.add(examples.iter().copied(), 1.0);
        let task = Task::with_steps(observer, format!("training {}", self.name()), 1);
        let run = Run {
            progress: &|done, total| task.set(done, total),
            checkpoint: None,
        };

        let lexicon = shipped::lexicon();
        let failed = |cause: TrainError| Error::Training(cause.to_string());
        Ok(match self {
            Design::Crf(settings) => {
                Arc::new(Crf::train(settings, &lexicon, &data, run).map_err(failed)?)
            }
            Design::Tagger(settings) => {
                Arc::new(Tagger::train(settings, &lexicon, &data, run).map_err(failed)?)
            }
        })
    }
}
