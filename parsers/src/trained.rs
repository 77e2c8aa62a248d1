//! Any parser that has weights, and the record of what it was trained on.

use std::sync::Arc;

use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use crate::archive::{Archive, Bytes, ModelError};
use crate::crf::Crf;
use crate::lexicon::Lexicon;

/// A trained parser of any architecture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Trained {
    Crf(Arc<Crf>),
}

impl Trained {
    /// `lexicon` must be the one that the parser was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Trained, ModelError> {
        Ok(Trained::Crf(Arc::new(Crf::open(archive, lexicon)?)))
    }

    pub fn to_archive(&self) -> Archive {
        match self {
            Trained::Crf(crf) => crf.to_archive(),
        }
    }

    pub fn parser(&self) -> Arc<dyn Parser> {
        match self {
            Trained::Crf(crf) => crf.clone(),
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
        self.0.as_chunks::<4>().0.binary_search(&short_fingerprint(example)).is_ok()
    }
}

fn short_fingerprint(example: &Example) -> [u8; 4] {
    let fingerprint = example.fingerprint();
    ((fingerprint >> 32) as u32 ^ fingerprint as u32).to_le_bytes()
}
