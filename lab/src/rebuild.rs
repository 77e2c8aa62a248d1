//! Trains the shipped parsers and meta-models. Each finished step is kept, so an interrupted run
//! goes on where it stopped.

use std::fs;

use anyhow::Result;
use parsrec_learn::archive::Archive;
use parsrec_parsers::trained::{Seen, Trained};

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::held_out::HeldOut;
use crate::meta_sample::MetaSample;
use crate::recipes::{self, Architecture, Recipe};
use crate::source_tree::publish;
use crate::{boundaries, meta_models, types};

/// How long a neural tagger is trained further once it may see the held-out part.
const FINAL_TAGGER_EPOCHS: usize = 2;

pub fn run(bench: &Bench) -> Result<()> {
    let boundaries = bench
        .folders
        .kept("boundaries.bin", || Ok(boundaries::fit(&bench.corpora)))?;
    publish("formats/models/boundaries.bin", &fs::read(boundaries)?)?;

    let types = bench
        .folders
        .kept("types.bin", || Ok(types::fitted(bench)))?;
    publish(types::MODEL_PATH, &fs::read(types)?)?;

    let held_out = HeldOut::new(bench)?;
    for recipe in recipes::shipped() {
        let copy = held_out.trained(&recipe)?;
        publish_parser(bench, recipe, Some(&copy))?;
    }
    publish_archive("lexicon", &bench.lexicon.to_archive())?;
    publish_archive("seen", &seen_references(bench))?;

    let sample = MetaSample::new(bench, &held_out)?;
    let meta = meta_models::fit(bench, &sample.gold, &sample.answers, "all")?;
    publish("meta-models/models/default.json", &meta.to_json())?;

    publish_parser(bench, recipes::transformer(), None)
}

/// Trains a parser on every corpus, and publishes it. A neural tagger is slow to train, so it goes
/// on from `held_out_copy`. Any other starts from nothing.
fn publish_parser(
    bench: &Bench,
    mut recipe: Recipe,
    held_out_copy: Option<&Trained>,
) -> Result<()> {
    let mut start = None;
    if let Architecture::Tagger(settings) = &mut recipe.architecture {
        settings.epochs = FINAL_TAGGER_EPOCHS;
        settings.learning_rate /= 2.0;
        start = held_out_copy;
    }
    let trained = bench.trained(&recipe, "final", &Hidden::default(), start)?;
    let folder = match recipe.architecture {
        Architecture::Crf(_) => "parsers",
        Architecture::Tagger(_) | Architecture::Transformer(_) => "tagger-weights",
    };
    let path = format!("{folder}/models/{}.bin", recipe.name());
    publish(&path, &trained.to_archive().to_bytes())
}

fn publish_archive(name: &str, archive: &Archive) -> Result<()> {
    publish(&format!("parsers/models/{name}.bin"), &archive.to_bytes())
}

/// The fingerprints of the references that the shipped parsers were trained on.
fn seen_references(bench: &Bench) -> Archive {
    let examples = bench
        .real_corpora()
        .iter()
        .flat_map(|corpus| &corpus.examples);
    let mut archive = Archive::default();
    archive.add("seen", Seen::of(examples).0);
    archive
}
