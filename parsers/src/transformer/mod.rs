//! A pretrained transformer under a tagger. The encoder is large and is downloaded; only the head is ours.

mod bert;
mod cross;
mod encoder;
mod hub;
#[cfg(feature = "train")]
mod train;

use std::sync::OnceLock;

use parsrec_reference::{Input, Labelling, ParseError, Parser};
use serde::{Deserialize, Serialize};

pub use self::cross::CrossEncoder;
pub use self::encoder::Encoder;
pub use self::hub::cache;
use crate::archive::{Archive, Bytes, ModelError};
use crate::lattice::{self, Scores, Transitions};
use crate::lexicon::Lexicon;
use crate::neural::Tagger;

/// The encoder that the shipped head was trained on.
pub const DEFAULT_ENCODER: &str = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

/// Which encoder to use, and how much of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EncoderSettings {
    /// A folder, or the name of a BERT model on Hugging Face.
    pub source: String,
    /// How many of its layers are run. The lower ones know most about single words, and fewer are faster.
    pub layers: usize,
}

impl Default for EncoderSettings {
    fn default() -> EncoderSettings {
        EncoderSettings {
            source: DEFAULT_ENCODER.to_owned(),
            layers: 4,
        }
    }
}

/// Why an encoder could not be loaded or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncoderError {
    #[error(
        "cannot download the encoder {name} ({cause}). Without a network, put its config.json, tokenizer.json and \
         model.safetensors in a folder and give that with --encoder"
    )]
    Download { name: String, cause: String },
    #[error("the encoder {source_name} cannot be used: {cause}")]
    Unusable { source_name: String, cause: String },
}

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
        Ok(self
            .head
            .read(inputs, &self.encoder(None)?.encode(inputs)?, decode))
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
