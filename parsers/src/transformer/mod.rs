//! A pretrained transformer under a tagger. The encoder is large and is downloaded; only the head is ours.

#[cfg(feature = "train")]
mod train;

use std::sync::OnceLock;

use parsrec_reference::{Input, Labelling, ParseError, Parser};
use serde::{Deserialize, Serialize};

use crate::lattice::{self, Scores, Transitions};
use crate::lexicon::Lexicon;
use crate::neural::Tagger;
use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::encoder::{Encoder, EncoderError, EncoderSettings, TokenizedText};

/// What a model file says about its encoder.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    settings: EncoderSettings,
    /// Tells the encoder that the head was trained on from another of the same size.
    fingerprint: u32,
}

/// A tagger that reads a transformer's vectors.
#[derive(Debug)]
pub struct Transformer {
    head: Tagger,
    stored: Stored,
    /// The encoder's layers after fine-tuning, in the safetensors format.
    tuned: Option<Bytes>,
    encoder: OnceLock<Result<Encoder, EncoderError>>,
}

impl Transformer {
    /// Nothing is downloaded until the first use.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Transformer, ModelError> {
        Ok(Transformer {
            head: Tagger::open(archive, lexicon)?,
            stored: archive.json("encoder")?,
            tuned: archive.all("tuned").next(),
            encoder: OnceLock::new(),
        })
    }

    pub fn to_archive(&self) -> Archive {
        let mut archive = self.head.to_archive();
        archive.add_json("encoder", &self.stored);
        self.tuned
            .iter()
            .for_each(|tuned| archive.add("tuned", tuned.clone()));
        archive
    }

    /// Loads the encoder now, from `source` if given, so that a failure is known before any reference is read.
    pub fn load_encoder(&self, source: Option<&str>) -> Result<(), EncoderError> {
        self.encoder(source).map(drop)
    }

    fn encoder(&self, source: Option<&str>) -> Result<&Encoder, EncoderError> {
        let load = || {
            let source = source.unwrap_or(&self.stored.settings.source).to_owned();
            let mut encoder = Encoder::load(&EncoderSettings {
                source,
                ..self.stored.settings
            })?;
            if encoder.fingerprint != self.stored.fingerprint
                || encoder.width() != self.head.settings().sources.encoder_width
            {
                return Err(encoder.error(format_args!(
                    "{} was trained on another one, {}",
                    self.name(),
                    self.stored.settings.source
                )));
            }
            self.tuned
                .iter()
                .try_for_each(|tuned| encoder.set_layers(tuned))?;
            Ok(encoder)
        };
        self.encoder
            .get_or_init(load)
            .as_ref()
            .map_err(Clone::clone)
    }

    pub(crate) fn read<Found>(
        &self,
        inputs: &[&Input<'_>],
        decode: impl Fn(&Input<'_>, &[Scores], &Transitions) -> Found,
    ) -> Result<Vec<Found>, EncoderError> {
        Ok(self.head.read(
            inputs,
            &self.encoder(None)?.encode(&tokenized(inputs))?,
            decode,
        ))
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
        self.read(inputs, |input, scores, transitions| {
            Ok(lattice::decode(input.tokens(), scores, transitions))
        })
        .unwrap_or_else(|error| vec![Err(ParseError::Failed(error.to_string())); inputs.len()])
    }
}

fn tokenized<'a>(inputs: &[&Input<'a>]) -> Vec<TokenizedText<'a>> {
    let convert = |input: &&Input<'a>| TokenizedText {
        text: input.text(),
        token_starts: input.tokens().iter().map(|token| token.start()).collect(),
    };
    inputs.iter().map(convert).collect()
}
