//! The models that are part of the program. `parsrec-lab rebuild` writes them.

use std::sync::{Arc, LazyLock};

use parsrec_learn::archive::{Archive, Bytes};
use parsrec_reference::Parser;

use crate::lexicon::Lexicon;
use crate::rules::RuleParser;
use crate::seen::Seen;
use crate::trained::Trained;
#[cfg(feature = "transformer")]
use crate::transformer::Transformer;

/// The archive in the file `models/$name.bin`.
macro_rules! embedded {
    ($name:literal) => {
        open(include_bytes!(concat!("../models/", $name, ".bin")))
    };
}

fn open(file: &'static [u8]) -> Archive {
    Archive::open(Bytes::Embedded(file)).expect("a shipped model is valid")
}

static TRAINED: LazyLock<Vec<Trained>> = LazyLock::new(|| {
    let archives = [
        embedded!("crf"),
        embedded!("crf-quick"),
        embedded!("crf-shapes"),
        embedded!("crf-sciences"),
        embedded!("crf-humanities"),
        open(parsrec_tagger_weights::BILSTM),
        open(parsrec_tagger_weights::FUSED),
        open(parsrec_tagger_weights::SLIM),
        open(parsrec_tagger_weights::DEEP),
    ];
    let lexicon = lexicon();
    archives
        .iter()
        .map(|archive| Trained::open(archive, &lexicon).expect("a shipped model is valid"))
        .collect()
});

/// The lexicon that the shipped parsers were trained with.
pub fn lexicon() -> Lexicon {
    Lexicon::open(&embedded!("lexicon")).expect("the shipped lexicon is valid")
}

/// The references that the shipped parsers were trained on.
pub fn seen() -> Seen {
    let fingerprints = embedded!("seen").get("seen");
    Seen(fingerprints.expect("the shipped fingerprints are valid"))
}

/// The shipped parsers that have weights.
pub fn trained() -> &'static [Trained] {
    &TRAINED
}

/// The shipped head, whose encoder is downloaded when it is first used.
#[cfg(feature = "transformer")]
pub fn transformer() -> Transformer {
    Transformer::open(&open(parsrec_tagger_weights::TRANSFORMER), &lexicon())
        .expect("a shipped model is valid")
}

/// Every shipped parser that needs no download.
pub fn parsers() -> Vec<Arc<dyn Parser>> {
    let mut parsers: Vec<_> = trained().iter().map(Trained::parser).collect();
    parsers.push(Arc::new(RuleParser));
    parsers
}
