//! What each shipped parser is, and what it learns from.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use parsrec_learn::encoder::EncoderSettings;
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::neural::{Sources, Tagger, TaggerSettings};
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::{Run, TrainingSet};
use parsrec_parsers::transformer::TransformerTraining;

use crate::corpora::{Corpus, Domain, GENERATED, Hidden};

const USUAL_GENERATED_DRAWS: usize = 50_000;
/// A network can learn more conventions than a CRF, without losing the usual ones.
const TAGGER_GENERATED_DRAWS: usize = 80_000;

/// The kind of a parser, with its settings.
#[derive(Clone, Debug)]
pub enum Architecture {
    Crf(CrfSettings),
    Tagger(TaggerSettings),
    Transformer(TaggerSettings),
}

/// How to train one parser.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub architecture: Architecture,
    /// A specialist sees nothing of the other domain.
    excluded_domain: Option<Domain>,
    /// How many generated references an epoch draws, beside about 40,000 real ones.
    pub generated_draws: usize,
    /// If set, the parser only ever sees this share of the references that an epoch would draw.
    sample_share: Option<f32>,
}

/// The parsers that are embedded, in the order of the panel.
pub fn shipped() -> Vec<Recipe> {
    let general = crf(
        "crf",
        FeatureSet::Full,
        50_000,
        "the general CRF, with every feature",
    )
    .with_epochs(8);
    let quick = crf(
        "crf-quick",
        FeatureSet::Local,
        20_000,
        "a CRF with eight local features, for speed",
    )
    .with_epochs(10);
    let shapes = crf(
        "crf-shapes",
        FeatureSet::Shapes,
        10_000,
        "a CRF that sees case, punctuation and keywords, but no words",
    );
    let sciences = Recipe {
        excluded_domain: Some(Domain::Humanities),
        generated_draws: 0,
        ..crf(
            "crf-sciences",
            FeatureSet::Full,
            10_000,
            "a CRF for the sciences and medicine",
        )
    };
    let humanities = Recipe {
        excluded_domain: Some(Domain::Sciences),
        ..crf(
            "crf-humanities",
            FeatureSet::Full,
            16_000,
            "a CRF for the humanities and social sciences",
        )
    };
    let bilstm = tagger(TaggerSettings {
        description: "a BiLSTM-CRF over words, characters and capitalisation".to_owned(),
        most_embeddings: 32_000,
        epochs: 5,
        ..TaggerSettings::new("bilstm", Sources::BILSTM)
    });
    let fused = tagger(TaggerSettings {
        description: "a BiLSTM-CRF over subwords and handcrafted features".to_owned(),
        epochs: 3,
        ..TaggerSettings::new("fused", Sources::FUSED)
    });
    vec![
        general,
        quick,
        shapes,
        sciences,
        humanities,
        bilstm,
        fused,
        slim(),
        deep(),
    ]
}

/// A network that is as quick as the general CRF.
fn slim() -> Recipe {
    let sources = Sources {
        features: FeatureSet::Spelled,
        characters: false,
        ..Sources::BILSTM
    };
    tagger(TaggerSettings {
        description: "a narrow BiLSTM-CRF over words and handcrafted features".to_owned(),
        hidden: 64,
        most_embeddings: 36_000,
        epochs: 10,
        ..TaggerSettings::new("slim", sources)
    })
}

/// The most accurate parser, which gets most of the time for training.
fn deep() -> Recipe {
    let sources = Sources {
        features: FeatureSet::Token,
        ..Sources::BILSTM
    };
    tagger(TaggerSettings {
        description: "a BiLSTM-CRF of two layers over words, characters and the lexicon".to_owned(),
        hidden: 128,
        layers: 2,
        most_embeddings: 48_000,
        epochs: 10,
        learning_rate: 0.003,
        ..TaggerSettings::new("deep", sources)
    })
}

/// Encoding is slow, so its head learns from a sample, whose vectors are kept in memory.
pub fn transformer() -> Recipe {
    let settings = TaggerSettings {
        description: "a frozen multilingual MiniLM under a BiLSTM-CRF; downloads 480 MB".to_owned(),
        hidden: 64,
        ..TaggerSettings::new("transformer", Sources::ENCODER)
    };
    Recipe {
        generated_draws: 15_000,
        sample_share: Some(0.2),
        ..Recipe::new(Architecture::Transformer(settings))
    }
}

/// The recipe of a shipped parser or of the transformer.
pub fn named(name: &str) -> Result<Recipe> {
    shipped()
        .into_iter()
        .chain([transformer()])
        .find(|recipe| recipe.name() == name)
        .with_context(|| format!("no shipped parser is named {name:?}"))
}

fn crf(name: &str, features: FeatureSet, most_features: usize, description: &str) -> Recipe {
    Recipe::new(Architecture::Crf(CrfSettings {
        description: description.to_owned(),
        most_features,
        ..CrfSettings::new(name, features)
    }))
}

fn tagger(settings: TaggerSettings) -> Recipe {
    Recipe {
        generated_draws: TAGGER_GENERATED_DRAWS,
        ..Recipe::new(Architecture::Tagger(settings))
    }
}

impl Recipe {
    /// A parser that learns from everything.
    fn new(architecture: Architecture) -> Recipe {
        Recipe {
            architecture,
            excluded_domain: None,
            generated_draws: USUAL_GENERATED_DRAWS,
            sample_share: None,
        }
    }

    fn with_epochs(mut self, epochs: usize) -> Recipe {
        match &mut self.architecture {
            Architecture::Crf(settings) => settings.epochs = epochs,
            Architecture::Tagger(settings) | Architecture::Transformer(settings) => {
                settings.epochs = epochs
            }
        }
        self
    }

    pub fn name(&self) -> &str {
        match &self.architecture {
            Architecture::Crf(settings) => &settings.name,
            Architecture::Tagger(settings) | Architecture::Transformer(settings) => &settings.name,
        }
    }

    /// What the parser learns from, of `corpora` without the `hidden` references.
    pub fn training_set<'a>(&self, corpora: &'a [Corpus], hidden: &Hidden) -> TrainingSet<'a> {
        let mut data = TrainingSet::default();
        for corpus in corpora {
            if Some(corpus.domain) == self.excluded_domain {
                continue;
            }
            let weight = if corpus.name == GENERATED {
                self.generated_draws as f32 / corpus.examples.len() as f32
            } else {
                corpus.weight
            };

            let allowed = corpus
                .examples
                .iter()
                .filter(|example| !hidden.contains(example));
            match self.sample_share {
                Some(share) => {
                    let kept_share = (weight * share).clamp(1e-6, 1.0);
                    let step = (1.0 / kept_share).round() as usize;
                    data.add(allowed.step_by(step), 1.0);
                }
                None => data.add(allowed, weight),
            }
        }
        data
    }

    /// Trains from nothing, or on from `start`, and shows the progress.
    pub fn train(
        &self,
        data: &TrainingSet<'_>,
        lexicon: &Lexicon,
        start: Option<&Trained>,
        checkpoint: Option<&Path>,
    ) -> Result<Trained> {
        let bar = ProgressBar::new(1);
        let progress = |done: usize, total: usize| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        };
        let run = Run {
            progress: &progress,
            checkpoint,
        };
        let trained = self.architecture.train(data, lexicon, start, run)?;
        bar.finish_and_clear();
        Ok(trained)
    }
}

impl Architecture {
    /// `start` is ignored if it is of another kind, and a transformer always starts from nothing.
    fn train(
        &self,
        data: &TrainingSet<'_>,
        lexicon: &Lexicon,
        start: Option<&Trained>,
        run: Run<'_>,
    ) -> Result<Trained> {
        match self {
            Architecture::Crf(settings) => {
                let crf = match start {
                    Some(Trained::Crf(start)) => start.train_further(settings, data, run)?,
                    _ => Crf::train(settings, lexicon, data, run)?,
                };
                Ok(Trained::Crf(Arc::new(crf)))
            }
            Architecture::Tagger(settings) => {
                let tagger = match start {
                    Some(Trained::Tagger(start)) => start.train_further(settings, data, run)?,
                    _ => Tagger::train(settings, lexicon, data, run)?,
                };
                Ok(Trained::Tagger(Arc::new(tagger)))
            }
            Architecture::Transformer(settings) => {
                let training = TransformerTraining {
                    head: settings,
                    encoder: &EncoderSettings::default(),
                    fine_tune: false,
                    start: None,
                };
                let transformer = training.train(lexicon, data, run)?;
                Ok(Trained::Transformer(Arc::new(transformer)))
            }
        }
    }
}
