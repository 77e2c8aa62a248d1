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
use parsrec_parsers::transformer::Transformer;

use crate::corpora::{Corpus, Domain, GENERATED, Hidden};

#[derive(Clone, Debug)]
pub enum Settings {
    Crf(CrfSettings),
    Tagger(TaggerSettings),
    Transformer(TaggerSettings),
}

#[derive(Clone, Debug)]
pub struct Recipe {
    pub settings: Settings,
    /// A specialist sees nothing of the other domain.
    pub shunned: Option<Domain>,
    /// How many generated references an epoch draws, beside about 40,000 real ones.
    pub generated: usize,
    /// The share of all references that it ever sees.
    pub share: f32,
}

const GENERATED_DRAWS: usize = 25_000;

pub fn shipped() -> Vec<Recipe> {
    let crf = |name, features, most_features, shunned, description: &str| Recipe {
        settings: Settings::Crf(CrfSettings {
            description: description.to_owned(),
            most_features,
            ..CrfSettings::new(name, features)
        }),
        shunned,
        generated: if shunned == Some(Domain::Humanities) {
            0
        } else {
            GENERATED_DRAWS
        },
        share: 1.0,
    };
    let tagger = |name, sources, description: &str| Recipe {
        settings: Settings::Tagger(TaggerSettings {
            description: description.to_owned(),
            ..TaggerSettings::new(name, sources)
        }),
        shunned: None,
        generated: GENERATED_DRAWS,
        share: 1.0,
    };
    vec![
        crf(
            "crf",
            FeatureSet::Full,
            50_000,
            None,
            "the general CRF, with every feature",
        ),
        crf(
            "crf-quick",
            FeatureSet::Local,
            20_000,
            None,
            "a CRF with eight local features, for speed",
        ),
        crf(
            "crf-shapes",
            FeatureSet::Shapes,
            16_000,
            None,
            "a CRF that sees case, punctuation and keywords, but no words",
        ),
        crf(
            "crf-sciences",
            FeatureSet::Full,
            16_000,
            Some(Domain::Humanities),
            "a CRF for the sciences and medicine",
        ),
        crf(
            "crf-humanities",
            FeatureSet::Full,
            20_000,
            Some(Domain::Sciences),
            "a CRF for the humanities and social sciences",
        ),
        tagger(
            "bilstm",
            Sources::BILSTM,
            "a BiLSTM-CRF over words, characters and capitalisation",
        ),
        tagger(
            "fused",
            Sources::FUSED,
            "a BiLSTM-CRF over subwords and handcrafted features",
        ),
    ]
}

/// Encoding is slow, so its head learns from a sample, whose vectors are kept in memory.
pub fn transformer() -> Recipe {
    let description =
        "a frozen multilingual MiniLM under a BiLSTM-CRF; downloads 480 MB".to_owned();
    let settings = TaggerSettings {
        description,
        hidden: 64,
        ..TaggerSettings::new("transformer", Sources::ENCODER)
    };
    Recipe {
        settings: Settings::Transformer(settings),
        shunned: None,
        generated: 15_000,
        share: 0.2,
    }
}

pub fn named(name: &str) -> Result<Recipe> {
    shipped()
        .into_iter()
        .chain([transformer()])
        .find(|recipe| recipe.name() == name)
        .with_context(|| format!("no shipped parser is named {name:?}"))
}

impl Recipe {
    pub fn name(&self) -> &str {
        match &self.settings {
            Settings::Crf(settings) => &settings.name,
            Settings::Tagger(settings) | Settings::Transformer(settings) => &settings.name,
        }
    }

    pub fn data<'a>(&self, corpora: &'a [Corpus], hidden: &Hidden) -> TrainingSet<'a> {
        let mut data = TrainingSet::default();
        for corpus in corpora
            .iter()
            .filter(|corpus| Some(corpus.domain) != self.shunned)
        {
            let weight = if corpus.name == GENERATED {
                self.generated as f32 / corpus.examples.len() as f32
            } else {
                corpus.weight
            };
            let allowed = corpus
                .examples
                .iter()
                .filter(|example| !hidden.contains(example));
            if self.share < 1.0 {
                data.add(
                    allowed
                        .step_by((1.0 / (weight * self.share).clamp(1e-6, 1.0)).round() as usize),
                    1.0,
                );
            } else {
                data.add(allowed, weight);
            }
        }
        data
    }

    /// Trains from nothing, or on from `start`.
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
        let trained = match (&self.settings, start) {
            (Settings::Crf(settings), Some(Trained::Crf(start))) => {
                Trained::Crf(Arc::new(start.train_further(settings, data, run)?))
            }
            (Settings::Crf(settings), _) => {
                Trained::Crf(Arc::new(Crf::train(settings, lexicon, data, run)?))
            }
            (Settings::Tagger(settings), Some(Trained::Tagger(start))) => {
                Trained::Tagger(Arc::new(start.train_further(settings, data, run)?))
            }
            (Settings::Tagger(settings), _) => {
                Trained::Tagger(Arc::new(Tagger::train(settings, lexicon, data, run)?))
            }
            (Settings::Transformer(settings), _) => {
                Trained::Transformer(Arc::new(Transformer::train(
                    settings,
                    &EncoderSettings::default(),
                    false,
                    None,
                    lexicon,
                    data,
                    run,
                )?))
            }
        };
        bar.finish_and_clear();
        Ok(trained)
    }
}
