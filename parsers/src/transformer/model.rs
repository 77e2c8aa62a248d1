//! A trained head, and the encoder that it loads on first use.

use std::sync::OnceLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::encoder::{Encoder, EncoderError, EncoderSettings, TokenizedText};
use parsrec_reference::{Input, Labelling, ParseError, Parser, Readings};
use serde::{Deserialize, Serialize};

use crate::decode::Scored;
use crate::lexicon::Lexicon;
use crate::neural::Tagger;

/// What a model file says about its encoder.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct EncoderRecord {
    #[serde(flatten)]
    pub settings: EncoderSettings,
    /// Tells the encoder that the head was trained on from another of the same size.
    pub fingerprint: u32,
}

/// A tagger that reads a transformer's vectors.
#[derive(Debug)]
pub struct Transformer {
    pub(super) head: Tagger,
    pub(super) trained_on: EncoderRecord,
    /// The encoder's layers after fine-tuning, in the safetensors format.
    pub(super) tuned_layers: Option<Bytes>,
    pub(super) encoder: OnceLock<Result<Encoder, EncoderError>>,
}

impl Transformer {
    /// Opens a stored head. Nothing is downloaded until the first use.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Transformer, ModelError> {
        Ok(Transformer {
            head: Tagger::open(archive, lexicon)?,
            trained_on: archive.json("encoder")?,
            tuned_layers: archive.find("tuned"),
            encoder: OnceLock::new(),
        })
    }

    /// The head as it is stored, with the encoder's name and any layers that were fine-tuned.
    pub fn to_archive(&self) -> Archive {
        let mut archive = self.head.to_archive();
        archive.add_json("encoder", &self.trained_on);
        if let Some(layers) = &self.tuned_layers {
            archive.add("tuned", layers.clone());
        }
        archive
    }

    /// Loads the encoder now, from `source` if given, so that a failure is known before any
    /// reference is read.
    pub fn load_encoder(&self, source: Option<&str>) -> Result<(), EncoderError> {
        self.encoder(source)?;
        Ok(())
    }

    /// The encoder. Only the first call loads it.
    fn encoder(&self, source: Option<&str>) -> Result<&Encoder, EncoderError> {
        let loaded = self.encoder.get_or_init(|| self.load(source));
        loaded.as_ref().map_err(EncoderError::clone)
    }

    fn load(&self, source: Option<&str>) -> Result<Encoder, EncoderError> {
        let original = &self.trained_on.settings;
        let mut encoder = Encoder::load(&EncoderSettings {
            source: source.unwrap_or(&original.source).to_owned(),
            ..*original
        })?;

        let is_original = encoder.fingerprint == self.trained_on.fingerprint
            && encoder.width() == self.head.settings().sources.encoder_width;
        if !is_original {
            let name = self.name();
            let cause = format!("{name} was trained on another one, {}", original.source);
            return Err(encoder.error(cause));
        }

        if let Some(layers) = &self.tuned_layers {
            encoder.set_layers(layers)?;
        }
        Ok(encoder)
    }

    /// What `decode` makes of each input's scores.
    pub(crate) fn score_and_decode<Found>(
        &self,
        inputs: &[&Input<'_>],
        decode: impl Fn(Scored<'_>) -> Found,
    ) -> Result<Vec<Found>, EncoderError> {
        let texts: Vec<_> = inputs.iter().map(|input| tokenized(input)).collect();
        let encoded = self.encoder(None)?.encode(&texts)?;
        Ok(self.head.score_and_decode(inputs, &encoded, decode))
    }
}

impl Parser for Transformer {
    fn name(&self) -> &str {
        self.head.name()
    }

    fn description(&self) -> &str {
        self.head.description()
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        match self.score_and_decode(inputs, |scored| Ok(scored.labelling())) {
            Ok(labellings) => labellings,
            Err(error) => vec![Err(ParseError::Failed(error.to_string())); inputs.len()],
        }
    }

    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Readings, ParseError>> {
        match self.score_and_decode(inputs, |scored| Ok(scored.readings())) {
            Ok(readings) => readings,
            Err(error) => vec![Err(ParseError::Failed(error.to_string())); inputs.len()],
        }
    }
}

/// A reference as the encoder takes it.
pub(super) fn tokenized<'a>(input: &Input<'a>) -> TokenizedText<'a> {
    TokenizedText {
        text: input.text(),
        token_starts: input.tokens().iter().map(|token| token.start()).collect(),
    }
}
