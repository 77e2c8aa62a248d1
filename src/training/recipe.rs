//! How a user's parser is trained. Its model file keeps this, so that it can be trained again
//! without a fold.

use std::sync::Arc;

use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::neural::{Sources, Tagger, TaggerSettings};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::{Run, TrainError, TrainingSet};
use parsrec_reference::labels::Example;
use serde::{Deserialize, Serialize};

use super::rehearsal;
use crate::error::Error;

const MAX_EPOCHS: usize = 10_000;
/// Training from the embedded weights takes steps so many times smaller, or it would undo them.
const FURTHER_TRAINING_SLOWDOWN: f32 = 4.0;

/// The kind of parser to train.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Architecture {
    /// A CRF over handcrafted features.
    #[default]
    Crf,
    /// A BiLSTM-CRF over words, characters and capitalisation.
    Bilstm,
    /// A BiLSTM-CRF over subwords and handcrafted features.
    Fused,
    /// A BiLSTM-CRF over a pretrained transformer, which is downloaded. It needs the feature
    /// `transformer`.
    Transformer,
}

impl Architecture {
    /// Also the name of the embedded parser that training goes on from.
    fn name(self) -> &'static str {
        match self {
            Architecture::Crf => "crf",
            Architecture::Bilstm => "bilstm",
            Architecture::Fused => "fused",
            Architecture::Transformer => "transformer",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub architecture: Architecture,
    pub from_scratch: bool,
    pub epochs: usize,
    pub seed: u64,
    pub subwords: bool,
    pub encoder: Option<String>,
    pub encoder_layers: usize,
    pub fine_tune: bool,
}

impl Default for Recipe {
    fn default() -> Recipe {
        Recipe {
            architecture: Architecture::Crf,
            from_scratch: false,
            epochs: 10,
            seed: 1,
            subwords: false,
            encoder: None,
            encoder_layers: 4,
            fine_tune: false,
        }
    }
}

impl Recipe {
    pub fn check(&self) -> Result<(), Error> {
        let invalid = |option, problem| Err(Error::InvalidOption { option, problem });
        let is_transformer = self.architecture == Architecture::Transformer;
        if is_transformer && !cfg!(feature = "transformer") {
            return invalid(
                "architecture",
                "transformer needs parsrec's feature `transformer`",
            );
        }
        if self.encoder.is_some() && !is_transformer {
            return invalid("encoder", "goes with the architecture transformer");
        }
        if self.fine_tune && !is_transformer {
            return invalid("fine-tune", "goes with the architecture transformer");
        }
        if self.subwords && self.architecture != Architecture::Crf {
            return invalid("subwords", "goes with the architecture crf");
        }
        if !(1..=MAX_EPOCHS).contains(&self.epochs) {
            return invalid("epochs", "must be from 1 to 10000");
        }
        Ok(())
    }

    /// The recipe must have passed [`Recipe::check`].
    pub fn train(&self, name: &str, examples: &[&Example], run: Run<'_>) -> Result<Trained, Error> {
        let mut data = TrainingSet::default();
        data.add(examples.iter().copied(), 1.0);
        match self.architecture {
            _ if self.is_from_scratch() || data.is_empty() => {}
            Architecture::Transformer => rehearsal::add_few_to(&mut data, examples.len()),
            _ => rehearsal::add_to(&mut data, examples.len()),
        }
        let kind = self.architecture.name();
        let job = Job {
            recipe: self,
            name,
            description: format!("a {kind} parser trained on {} references", examples.len()),
            data: &data,
            run,
        };

        let trained = match self.architecture {
            Architecture::Crf => job.crf(),
            Architecture::Bilstm => job.tagger(Sources::BILSTM),
            Architecture::Fused => job.tagger(Sources::FUSED),
            #[cfg(feature = "transformer")]
            Architecture::Transformer => job.transformer(),
            #[cfg(not(feature = "transformer"))]
            Architecture::Transformer => unreachable!("the check refuses it"),
        };
        trained.map_err(|cause| Error::Training(cause.to_string()))
    }

    /// The embedded CRF has no subwords to go on from.
    fn is_from_scratch(&self) -> bool {
        self.from_scratch || self.subwords
    }

    fn embedded_start(&self) -> Option<&'static Trained> {
        if self.is_from_scratch() {
            return None;
        }
        let mut embedded = shipped::trained().iter();
        embedded.find(|trained| trained.parser().name() == self.architecture.name())
    }
}

/// One training of a recipe.
struct Job<'a> {
    recipe: &'a Recipe,
    name: &'a str,
    description: String,
    data: &'a TrainingSet<'a>,
    run: Run<'a>,
}

impl Job<'_> {
    fn crf(self) -> Result<Trained, TrainError> {
        let mut settings = CrfSettings {
            description: self.description,
            epochs: self.recipe.epochs,
            seed: self.recipe.seed,
            subwords: self.recipe.subwords,
            ..CrfSettings::new(self.name, FeatureSet::Full)
        };
        if !self.recipe.is_from_scratch() {
            settings.learning_rate /= FURTHER_TRAINING_SLOWDOWN;
        }
        let crf = match self.recipe.embedded_start() {
            Some(Trained::Crf(start)) => start.train_further(&settings, self.data, self.run)?,
            _ => Crf::train(&settings, &shipped::lexicon(), self.data, self.run)?,
        };
        Ok(Trained::Crf(Arc::new(crf)))
    }

    fn tagger(self, sources: Sources) -> Result<Trained, TrainError> {
        let tagger = match self.recipe.embedded_start() {
            Some(Trained::Tagger(start)) => {
                let settings = self.tagger_settings(start.settings().sources);
                start.train_further(&settings, self.data, self.run)?
            }
            _ => {
                let settings = self.tagger_settings(sources);
                Tagger::train(&settings, &shipped::lexicon(), self.data, self.run)?
            }
        };
        Ok(Trained::Tagger(Arc::new(tagger)))
    }

    #[cfg(feature = "transformer")]
    fn transformer(self) -> Result<Trained, TrainError> {
        use parsrec_learn::encoder::{DEFAULT_ENCODER, EncoderSettings};
        use parsrec_parsers::transformer::TransformerTraining;

        let recipe = self.recipe;
        let encoder = EncoderSettings {
            source: recipe
                .encoder
                .as_deref()
                .unwrap_or(DEFAULT_ENCODER)
                .to_owned(),
            layers: recipe.encoder_layers,
        };
        let start = (!recipe.is_from_scratch()).then(shipped::transformer);
        let training = TransformerTraining {
            head: &self.tagger_settings(Sources::ENCODER),
            encoder: &encoder,
            fine_tune: recipe.fine_tune,
            start: start.as_ref(),
        };
        let transformer = training.train(&shipped::lexicon(), self.data, self.run)?;
        Ok(Trained::Transformer(Arc::new(transformer)))
    }

    fn tagger_settings(&self, sources: Sources) -> TaggerSettings {
        let mut settings = TaggerSettings {
            description: self.description.clone(),
            epochs: self.recipe.epochs,
            seed: self.recipe.seed,
            ..TaggerSettings::new(self.name, sources)
        };
        if !self.recipe.is_from_scratch() {
            settings.learning_rate /= FURTHER_TRAINING_SLOWDOWN;
        }
        settings
    }
}
