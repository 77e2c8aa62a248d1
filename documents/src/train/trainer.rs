//! Trains all the models of a finder.

use std::sync::Arc;

use parsrec_learn::trees::Samples;
use parsrec_reference::known::KnownCues;
use rayon::prelude::*;

use super::labelled::Labelled;
use super::prepared::{FOLDS, Prepared};
use super::trees::{self, PerQuestion};
use super::{note_words, wording};
use crate::finder::hashing::{Vocabulary, Weights};
use crate::finder::model::Finder;
use crate::lexicon::RoleLexicon;

/// A finder that has learned only `documents`.
pub fn from_scratch(documents: &[Labelled], lexicon: impl RoleLexicon) -> Finder {
    let vocabulary = Vocabulary {
        lexicon: Arc::new(lexicon),
        cues: KnownCues::current(),
    };
    train(documents, vocabulary, None)
}

/// A finder that goes on from `base`, and has learned `documents` too.
pub fn further(documents: &[Labelled], base: &Finder) -> Finder {
    train(documents, base.vocabulary.clone(), Some(base))
}

fn train(documents: &[Labelled], vocabulary: Vocabulary, base: Option<&Finder>) -> Finder {
    let documents: Vec<Prepared> = documents
        .par_iter()
        .map(|document| Prepared::new(document, &vocabulary))
        .collect();
    let base_wording = base.map(|base| &base.wording);
    let base_note_words = base.map(|base| &base.note_words);

    let (wording, samples) = rayon::join(
        || wording::train(documents.iter(), base_wording),
        || tree_samples(&documents, base_wording),
    );
    let (note_words, trees) = rayon::join(
        || note_words::train(&documents, &vocabulary, base_note_words),
        || trees::train(&samples, base),
    );
    Finder {
        vocabulary,
        wording,
        list: trees.list,
        start: trees.start,
        note: trees.note,
        note_words,
    }
}

/// The trees must see what the wording says of lines that it has not learned. So each document is
/// judged by a model of wording that was trained without the document's fold.
fn tree_samples(documents: &[Prepared], base_wording: Option<&Weights>) -> PerQuestion<Samples> {
    let without_fold = |fold: usize| {
        let others = documents.iter().filter(|document| document.fold != fold);
        wording::train(others, base_wording)
    };
    let wordings: Vec<Weights> = (0..FOLDS).into_par_iter().map(without_fold).collect();

    let by_document: Vec<PerQuestion<Samples>> = documents
        .par_iter()
        .map(|document| PerQuestion::of(document, &wordings[document.fold]))
        .collect();
    by_document
        .into_iter()
        .fold(PerQuestion::default(), PerQuestion::append)
}
