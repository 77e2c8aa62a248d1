//! Trains the head on a frozen encoder, or both together.

use std::sync::OnceLock;

use parsrec_learn::encoder::{Encoder, EncoderSettings};

use super::encoders::{FineTunedEncoder, FrozenEncoder, failed};
use super::model::{EncoderRecord, Transformer};
use crate::lexicon::Lexicon;
use crate::neural::TaggerSettings;
use crate::neural::train::epochs;
use crate::neural::train::start::Start;
use crate::schema::Schema;
use crate::training::{Run, TrainError, TrainingSet};

/// How a [`Transformer`] is to be trained.
#[derive(Clone, Copy, Debug)]
pub struct TransformerTraining<'a> {
    /// The settings of the head. The width of the encoder is filled in.
    pub head: &'a TaggerSettings,
    /// The encoder to load.
    pub encoder: &'a EncoderSettings,
    /// Whether the encoder's layers are trained too.
    pub fine_tune: bool,
    /// Training starts from its head, if that was trained on this very encoder.
    pub start: Option<&'a Transformer>,
}

impl TransformerTraining<'_> {
    /// Loads the encoder and trains.
    pub fn train(
        &self,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Transformer, TrainError> {
        let mut encoder = Encoder::load(self.encoder).map_err(failed)?;
        let trained_on = EncoderRecord {
            settings: self.encoder.clone(),
            fingerprint: encoder.fingerprint,
        };
        let mut settings = self.head.clone();
        settings.sources.encoder_width = encoder.width();

        let schema = &Schema::current();
        let start = match self.start {
            Some(start) if start.reads_unchanged(&trained_on) => Start::Tagger(&start.head),
            _ => Start::Nothing { lexicon, schema },
        };

        let mut tuned_layers = None;
        let head = if self.fine_tune {
            let mut tuning = FineTunedEncoder::new(&mut encoder, data)?;
            let head = epochs::train(&settings, start, data, &mut tuning, run)?;
            tuned_layers = Some(tuning.layers()?.into());
            head
        } else {
            let mut frozen = FrozenEncoder::new(&encoder, data);
            epochs::train(&settings, start, data, &mut frozen, run)?
        };

        Ok(Transformer {
            head,
            trained_on,
            tuned_layers,
            encoder: OnceLock::new(),
        })
    }
}

impl Transformer {
    /// Whether the head reads the vectors of this very encoder, with no fine-tuning.
    fn reads_unchanged(&self, encoder: &EncoderRecord) -> bool {
        self.trained_on.fingerprint == encoder.fingerprint
            && self.trained_on.settings.layers == encoder.settings.layers
            && self.tuned_layers.is_none()
    }
}
