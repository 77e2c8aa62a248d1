//! How a user's parser is trained. Its model file keeps this, so that it can be trained again without a fold.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use parsrec_learn::encoder::EncoderSettings;
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::neural::{Sources, Tagger, TaggerSettings};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::{Run, TrainingSet};
use parsrec_parsers::transformer::Transformer;
use parsrec_reference::labels::Example;
use serde::{Deserialize, Serialize};

use super::progress;

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Architecture {
    /// A CRF over handcrafted features
    Crf,
    /// A BiLSTM-CRF over words, characters and capitalisation
    Bilstm,
    /// A BiLSTM-CRF over subwords and handcrafted features
    Fused,
    /// A BiLSTM-CRF over a pretrained transformer, which is downloaded
    Transformer,
}

#[derive(clap::Args, Serialize, Deserialize)]
pub struct Recipe {
    /// The kind of parser
    #[arg(long, value_enum, default_value_t = Architecture::Crf)]
    architecture: Architecture,
    /// Learn from these references alone, and not on top of the embedded weights
    #[arg(long)]
    pub from_scratch: bool,
    /// Passes over the references
    #[arg(long, default_value_t = 10, value_name = "N")]
    epochs: usize,
    /// The same seed and data give the same model
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// Fuse subword embeddings with a CRF's features; implies --from-scratch
    #[arg(long)]
    subwords: bool,
    /// A transformer's encoder: a folder, or the name of a BERT model on Hugging Face [default: a multilingual MiniLM]
    #[arg(long, value_name = "NAME|DIR")]
    encoder: Option<String>,
    /// How many of the encoder's layers to use
    #[arg(long, default_value_t = EncoderSettings::default().layers, value_name = "N")]
    encoder_layers: usize,
    /// Update the encoder's layers too
    #[arg(long)]
    fine_tune: bool,
}

impl Recipe {
    pub fn check(&self) -> Result<()> {
        let is_transformer = self.architecture == Architecture::Transformer;
        ensure!(
            is_transformer || self.encoder.is_none() && !self.fine_tune,
            "--encoder and --fine-tune go with --architecture transformer"
        );
        ensure!(
            !self.subwords || self.architecture == Architecture::Crf,
            "--subwords goes with --architecture crf"
        );
        ensure!(
            (1..=10_000).contains(&self.epochs),
            "--epochs must be from 1 to 10000"
        );
        Ok(())
    }

    pub fn train(
        &self,
        name: &str,
        examples: &[&Example],
        checkpoint: Option<&Path>,
        message: String,
    ) -> Result<Trained> {
        let mut data = TrainingSet::default();
        data.add(examples.iter().copied(), 1.0);
        let run = Run {
            progress: &progress::of_training(message),
            checkpoint,
        };
        let kind = self
            .architecture
            .to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default();
        let description = format!("a {kind} parser trained on {} references", examples.len());
        let (lexicon, is_fresh) = (shipped::lexicon(), self.from_scratch || self.subwords);
        let start = shipped::trained()
            .iter()
            .find(|trained| !is_fresh && trained.parser().name() == kind);
        let tagger = |sources| {
            let settings = TaggerSettings {
                description: description.clone(),
                epochs: self.epochs,
                seed: self.seed,
                ..TaggerSettings::new(name, sources)
            };
            // Large steps would undo what the embedded weights know.
            TaggerSettings {
                learning_rate: settings.learning_rate / if is_fresh { 1.0 } else { 4.0 },
                ..settings
            }
        };
        let crf = CrfSettings {
            description: description.clone(),
            epochs: self.epochs,
            seed: self.seed,
            subwords: self.subwords,
            ..CrfSettings::new(name, FeatureSet::Full)
        };
        Ok(match (self.architecture, start) {
            (_, Some(Trained::Crf(start))) => {
                Trained::Crf(Arc::new(start.train_further(&crf, &data, run)?))
            }
            (_, Some(Trained::Tagger(start))) => Trained::Tagger(Arc::new(start.train_further(
                &tagger(start.settings().sources),
                &data,
                run,
            )?)),
            (Architecture::Crf, _) => {
                Trained::Crf(Arc::new(Crf::train(&crf, &lexicon, &data, run)?))
            }
            (Architecture::Bilstm, _) => Trained::Tagger(Arc::new(Tagger::train(
                &tagger(Sources::BILSTM),
                &lexicon,
                &data,
                run,
            )?)),
            (Architecture::Fused, _) => Trained::Tagger(Arc::new(Tagger::train(
                &tagger(Sources::FUSED),
                &lexicon,
                &data,
                run,
            )?)),
            (Architecture::Transformer, _) => {
                let encoder = EncoderSettings {
                    source: self
                        .encoder
                        .clone()
                        .unwrap_or(EncoderSettings::default().source),
                    layers: self.encoder_layers,
                };
                let start = (!is_fresh).then(shipped::transformer);
                Trained::Transformer(Arc::new(Transformer::train(
                    &tagger(Sources::ENCODER),
                    &encoder,
                    self.fine_tune,
                    start.as_ref(),
                    &lexicon,
                    &data,
                    run,
                )?))
            }
        })
    }
}
