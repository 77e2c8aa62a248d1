//! Any parser that has weights.

use std::sync::Arc;

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_reference::{Field, Input, Parser};

use crate::crf::Crf;
use crate::lexicon::Lexicon;
use crate::neural::Tagger;
pub use crate::seen::Seen;
#[cfg(feature = "transformer")]
use crate::transformer::Transformer;

/// A trained parser of any architecture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Trained {
    /// A CRF over hashed features.
    Crf(Arc<Crf>),
    /// A neural tagger.
    Tagger(Arc<Tagger>),
    /// A neural tagger over a pretrained transformer.
    #[cfg(feature = "transformer")]
    Transformer(Arc<Transformer>),
}

impl Trained {
    /// Opens a stored parser. `lexicon` must be the one that it was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Trained, ModelError> {
        if archive.find("tagger").is_none() {
            return Ok(Trained::Crf(Arc::new(Crf::open(archive, lexicon)?)));
        }
        if archive.find("encoder").is_none() {
            return Ok(Trained::Tagger(Arc::new(Tagger::open(archive, lexicon)?)));
        }
        Trained::open_transformer(archive, lexicon)
    }

    #[cfg(feature = "transformer")]
    fn open_transformer(archive: &Archive, lexicon: &Lexicon) -> Result<Trained, ModelError> {
        let transformer = Transformer::open(archive, lexicon)?;
        Ok(Trained::Transformer(Arc::new(transformer)))
    }

    #[cfg(not(feature = "transformer"))]
    fn open_transformer(_: &Archive, _: &Lexicon) -> Result<Trained, ModelError> {
        Err(ModelError::NeedsTransformer)
    }

    /// The parser as it is stored, without its lexicon.
    pub fn to_archive(&self) -> Archive {
        match self {
            Trained::Crf(crf) => crf.to_archive(),
            Trained::Tagger(tagger) => tagger.to_archive(),
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => transformer.to_archive(),
        }
    }

    /// The parser, whatever its architecture.
    pub fn parser(&self) -> Arc<dyn Parser> {
        match self {
            Trained::Crf(crf) => crf.clone(),
            Trained::Tagger(tagger) => tagger.clone(),
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => transformer.clone(),
        }
    }

    /// The field of each token on the best path, for measures that count tokens. `None` if the
    /// parser failed.
    pub fn token_fields(&self, input: &Input<'_>) -> Option<Vec<Option<Field>>> {
        match self {
            Trained::Crf(crf) => Some(crf.score_and_decode(input, |scored| scored.token_fields())),
            Trained::Tagger(tagger) => {
                let mut found =
                    tagger.score_and_decode(&[input], &[], |scored| scored.token_fields());
                found.pop()
            }
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => {
                let found = transformer.score_and_decode(&[input], |scored| scored.token_fields());
                found.ok()?.pop()
            }
        }
    }
}
