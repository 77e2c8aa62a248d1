//! Trains the head on a frozen encoder, or both together.

use std::fmt::Display;
use std::sync::OnceLock;

use candle_core::{Device, Tensor, Var};
use candle_nn::{AdamW, Optimizer};
use parsrec_reference::Input;
use rayon::prelude::*;

use super::{Stored, Transformer, tokenized};
use crate::features::FeatureSet;
use crate::lexicon::Lexicon;
use crate::neural::train::{self, Encoding, Start};
use crate::neural::{Sources, TaggerSettings};
use crate::training::{Run, TrainError, TrainingSet};
use parsrec_learn::archive::Archive;
use parsrec_learn::encoder::{Encoder, EncoderSettings, GROUP};

const ENCODER_RATE: f64 = 5e-5;

fn failed(cause: impl Display) -> TrainError {
    TrainError::Failed(cause.to_string())
}

impl Sources {
    /// The transformer's vector, with the token's case and punctuation. Training fills in the width.
    pub const ENCODER: Sources = Sources {
        features: FeatureSet::Case,
        words: false,
        subwords: false,
        characters: false,
        encoder_width: 0,
    };
}

impl Transformer {
    /// Trains a head, and with `fine_tune` the encoder's layers too. It starts from the head of `start` if that
    /// was trained on this very encoder.
    pub fn train(
        settings: &TaggerSettings,
        encoder_settings: &EncoderSettings,
        fine_tune: bool,
        start: Option<&Transformer>,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Transformer, TrainError> {
        let mut encoder = Encoder::load(encoder_settings).map_err(failed)?;
        let stored = Stored {
            settings: encoder_settings.clone(),
            fingerprint: encoder.fingerprint,
        };
        let settings = TaggerSettings {
            sources: Sources {
                encoder_width: encoder.width(),
                ..settings.sources
            },
            ..settings.clone()
        };
        let is_compatible = |start: &&Transformer| {
            (start.stored.fingerprint, start.stored.settings.layers)
                == (stored.fingerprint, stored.settings.layers)
                && start.tuned.is_none()
        };
        let start = start
            .filter(is_compatible)
            .map_or(Start::Nothing(lexicon), |start| Start::Tagger(&start.head));
        let (head, tuned) = if fine_tune {
            let mut tuning = Tuning::new(&mut encoder, data)?;
            (
                train::train(&settings, start, data, &mut tuning, run)?,
                Some(tuning.layers()?.into()),
            )
        } else {
            let mut frozen = Frozen {
                encoder: &encoder,
                data,
                vectors: vec![Vec::new(); data.items.len()],
            };
            (
                train::train(&settings, start, data, &mut frozen, run)?,
                None,
            )
        };
        Ok(Transformer {
            head,
            stored,
            tuned,
            encoder: OnceLock::new(),
        })
    }
}

fn inputs<'a>(data: &'a TrainingSet<'a>, items: &[usize]) -> Vec<&'a Input<'a>> {
    items.iter().map(|&item| &data.items[item].input).collect()
}

/// Encodes each item once, when it is first drawn.
struct Frozen<'a> {
    encoder: &'a Encoder,
    data: &'a TrainingSet<'a>,
    vectors: Vec<Vec<f32>>,
}

impl Encoding for Frozen<'_> {
    fn identity(&self) -> u64 {
        u64::from(self.encoder.fingerprint) << 8 | self.encoder.bert.config.num_hidden_layers as u64
    }

    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        let new: Vec<usize> = items
            .iter()
            .copied()
            .filter(|&item| self.vectors[item].is_empty())
            .collect();
        let encoded: Result<Vec<_>, _> = new
            .par_chunks(GROUP)
            .map(|items| self.encoder.encode(&tokenized(&inputs(self.data, items))))
            .collect();
        new.into_iter()
            .zip(encoded.map_err(failed)?.concat())
            .for_each(|(item, vectors)| self.vectors[item] = vectors);
        Ok(items
            .iter()
            .map(|&item| self.vectors[item].clone())
            .collect())
    }
}

/// Updates the encoder's layers. Its embeddings stay: they are most of its size, and few are ever seen.
struct Tuning<'a> {
    encoder: &'a Encoder,
    data: &'a TrainingSet<'a>,
    variables: Vec<(String, Var)>,
    optimiser: AdamW,
    last_rows: Option<Tensor>,
}

impl<'a> Tuning<'a> {
    fn new(encoder: &'a mut Encoder, data: &'a TrainingSet<'a>) -> Result<Tuning<'a>, TrainError> {
        let mut variables = Vec::new();
        for (name, tensor) in encoder
            .bert
            .tensors
            .iter_mut()
            .filter(|(name, _)| name.starts_with("encoder."))
        {
            let variable = Var::from_tensor(tensor).map_err(failed)?;
            *tensor = variable.as_tensor().clone();
            variables.push((name.clone(), variable));
        }
        let optimiser = AdamW::new_lr(
            variables
                .iter()
                .map(|(_, variable)| variable.clone())
                .collect(),
            ENCODER_RATE,
        )
        .map_err(failed)?;
        Ok(Tuning {
            encoder,
            data,
            variables,
            optimiser,
            last_rows: None,
        })
    }

    fn layers(&self) -> Result<Vec<u8>, TrainError> {
        safetensors::serialize(
            self.variables
                .iter()
                .map(|(name, variable)| (name, variable.as_tensor())),
            None,
        )
        .map_err(failed)
    }
}

impl Encoding for Tuning<'_> {
    fn identity(&self) -> u64 {
        !(u64::from(self.encoder.fingerprint) << 8
            | self.encoder.bert.config.num_hidden_layers as u64)
    }

    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        let inputs = tokenized(&inputs(self.data, items));
        let rows = self
            .last_rows
            .insert(self.encoder.token_rows(&inputs).map_err(failed)?);
        self.encoder.by_input(&inputs, rows).map_err(failed)
    }

    fn learn(&mut self, gradient: Vec<f32>, pace: f32) -> Result<(), TrainError> {
        let Some(rows) = self.last_rows.take() else {
            return Ok(());
        };
        // The head is not a candle graph, so this stands in for its loss: it has the same gradient at the rows.
        let loss = Tensor::from_vec(gradient, rows.shape(), &Device::Cpu)
            .and_then(|gradient| (rows * gradient)?.sum_all());
        self.optimiser
            .set_learning_rate(ENCODER_RATE * f64::from(pace));
        loss.and_then(|loss| self.optimiser.backward_step(&loss))
            .map_err(failed)
    }

    fn save(&self, state: &mut Archive) -> Result<(), TrainError> {
        self.layers().map(|layers| state.add("tuned", layers))
    }

    fn restore(&mut self, state: &Archive) -> Result<(), TrainError> {
        let saved = candle_core::safetensors::load_buffer(&state.get("tuned")?, &Device::Cpu)
            .map_err(failed)?;
        self.variables
            .iter()
            .filter_map(|(name, variable)| Some(variable.set(saved.get(name)?)))
            .collect::<Result<(), _>>()
            .map_err(failed)
    }
}
