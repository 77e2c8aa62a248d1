//! The models that are part of the program. `parsrec-lab rebuild` writes them.

use std::sync::{Arc, LazyLock};

use parsrec_reference::Parser;

use crate::RuleParser;
use crate::lexicon::Lexicon;
use crate::trained::{Seen, Trained};
use parsrec_learn::archive::{Archive, Bytes};

macro_rules! embedded {
    ($name:literal) => {
        Archive::open(Bytes::Embedded(include_bytes!(concat!(
            "../models/",
            $name,
            ".bin"
        ))))
        .expect("a shipped model is valid")
    };
}

static TRAINED: LazyLock<Vec<Trained>> = LazyLock::new(|| {
    let archives = [
        embedded!("crf"),
        embedded!("crf-quick"),
        embedded!("crf-shapes"),
        embedded!("crf-sciences"),
        embedded!("crf-humanities"),
        embedded!("bilstm"),
        embedded!("fused"),
    ];
    let lexicon = lexicon();
    archives
        .iter()
        .map(|archive| Trained::open(archive, &lexicon).expect("a shipped model is valid"))
        .collect()
});

pub fn lexicon() -> Lexicon {
    Lexicon::open(&embedded!("lexicon")).expect("the shipped lexicon is valid")
}

/// The references that the shipped parsers were trained on.
pub fn seen() -> Seen {
    Seen(
        embedded!("seen")
            .get("seen")
            .expect("the shipped fingerprints are valid"),
    )
}

/// The shipped parsers that have weights.
pub fn trained() -> &'static [Trained] {
    &TRAINED
}

/// The shipped head, whose encoder is downloaded when it is first used.
#[cfg(feature = "transformer")]
pub fn transformer() -> crate::transformer::Transformer {
    crate::transformer::Transformer::open(&embedded!("transformer"), &lexicon())
        .expect("a shipped model is valid")
}

/// Every shipped parser that needs no download.
pub fn parsers() -> Vec<Arc<dyn Parser>> {
    trained()
        .iter()
        .map(Trained::parser)
        .chain([Arc::new(RuleParser) as Arc<dyn Parser>])
        .collect()
}
