//! Any parser that has weights, and the record of what it was trained on.

use std::sync::Arc;

use parsrec_reference::labels::Example;
use parsrec_reference::{Field, Input, Parser};

use crate::crf::Crf;
use crate::lattice;
use crate::lexicon::Lexicon;
use crate::neural::Tagger;
use parsrec_learn::archive::{Archive, Bytes, ModelError};

/// A trained parser of any architecture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Trained {
    Crf(Arc<Crf>),
    Tagger(Arc<Tagger>),
    #[cfg(feature = "transformer")]
    Transformer(Arc<crate::transformer::Transformer>),
}

impl Trained {
    /// `lexicon` must be the one that the parser was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Trained, ModelError> {
        Ok(match archive.all("tagger").next() {
            #[cfg(feature = "transformer")]
            Some(_) if archive.get("encoder").is_ok() => Trained::Transformer(Arc::new(
                crate::transformer::Transformer::open(archive, lexicon)?,
            )),
            Some(_) if archive.get("encoder").is_ok() => return Err(ModelError::NeedsTransformer),
            Some(_) => Trained::Tagger(Arc::new(Tagger::open(archive, lexicon)?)),
            None => Trained::Crf(Arc::new(Crf::open(archive, lexicon)?)),
        })
    }

    pub fn to_archive(&self) -> Archive {
        match self {
            Trained::Crf(crf) => crf.to_archive(),
            Trained::Tagger(tagger) => tagger.to_archive(),
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => transformer.to_archive(),
        }
    }

    pub fn parser(&self) -> Arc<dyn Parser> {
        match self {
            Trained::Crf(crf) => crf.clone(),
            Trained::Tagger(tagger) => tagger.clone(),
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => transformer.clone(),
        }
    }

    /// The field of each token on the best path, for measures that count tokens. `None` if the parser failed.
    pub fn token_fields(&self, input: &Input<'_>) -> Option<Vec<Option<Field>>> {
        let decode = |_: &Input<'_>, scores: &[_], transitions: &_| {
            lattice::token_fields(scores, transitions)
        };
        match self {
            Trained::Crf(crf) => Some(crf.with_scores(input, lattice::token_fields)),
            Trained::Tagger(tagger) => tagger.read(&[input], &[], decode).pop(),
            #[cfg(feature = "transformer")]
            Trained::Transformer(transformer) => transformer.read(&[input], decode).ok()?.pop(),
        }
    }
}

/// Fingerprints of the references that a parser was trained on. Its answers to those say nothing of its skill.
#[derive(Clone, Debug)]
pub struct Seen(pub Bytes);

impl Seen {
    pub fn of<'a>(examples: impl IntoIterator<Item = &'a Example>) -> Seen {
        let mut fingerprints: Vec<[u8; 4]> = examples.into_iter().map(short_fingerprint).collect();
        fingerprints.sort_unstable();
        fingerprints.dedup();
        Seen(fingerprints.into_flattened().into())
    }

    pub fn contains(&self, example: &Example) -> bool {
        self.0
            .as_chunks::<4>()
            .0
            .binary_search(&short_fingerprint(example))
            .is_ok()
    }
}

fn short_fingerprint(example: &Example) -> [u8; 4] {
    let fingerprint = example.fingerprint();
    ((fingerprint >> 32) as u32 ^ fingerprint as u32).to_le_bytes()
}
