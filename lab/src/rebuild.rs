//! Trains the shipped parsers and meta-models. Each finished step is kept, so an interrupted run
//! goes on where it stopped.

use std::fs;

use anyhow::Result;
use parsrec_learn::archive::Archive;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{Answers, fit_panel};
use parsrec_parsers::RuleParser;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_reference::labels::Example;

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::held_out::HeldOut;
use crate::recipes::{self, Architecture, Recipe};
use crate::source_tree::publish;
use crate::{boundaries, panel_summary, types};

/// Parsers that add nothing to the others on the held-out part. They stay available.
const RESERVE: [&str; 4] = ["crf-shapes", "crf-sciences", "crf-humanities", "rules"];
/// The span F1 that a millisecond is worth. It was chosen on the curve of accuracy against time
/// that a rebuild prints.
const COST: f32 = 0.06;
/// How long a neural tagger is trained further once it may see the held-out part.
const FINAL_TAGGER_EPOCHS: usize = 2;

pub fn run(bench: &Bench) -> Result<()> {
    let boundaries = bench
        .folders
        .kept("boundaries.bin", || Ok(boundaries::fit(&bench.corpora)))?;
    publish("formats/models/boundaries.bin", &fs::read(boundaries)?)?;

    types::publish_fitted(bench)?;

    // The meta-models learn from copies of the parsers that have not seen the held-out part.
    let held_out = HeldOut::new(bench)?;
    let mut answers = Vec::new();
    for recipe in recipes::shipped() {
        let copy = held_out.trained(&recipe)?;
        answers.push(Answers::of(&*copy.parser(), &held_out.sample, &|_| {}));
        publish_parser(bench, recipe, Some(&copy))?;
    }
    answers.push(Answers::of(&RuleParser, &held_out.sample, &|_| {}));
    publish_archive("lexicon", &bench.lexicon.to_archive())?;
    publish_archive("seen", &seen_references(bench))?;

    let meta = fit_meta_models(bench, &held_out.sample, &answers)?;
    publish("meta-models/models/default.json", &meta.to_json())?;
    panel_summary::print(&held_out.sample, &answers, &meta);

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

fn fit_meta_models(bench: &Bench, sample: &[&Example], answers: &[Answers]) -> Result<MetaModel> {
    let path = bench.folders.kept("meta.json", || {
        let fitted = fit_panel(sample, answers, &MetaModel::default(), &|| {})?;
        for warning in &fitted.warnings {
            eprintln!("warning: {warning}");
        }
        Ok(fitted.model.to_json())
    })?;

    let mut meta = MetaModel::from_json(&fs::read(path)?)?;
    meta.hold_in_reserve(&RESERVE);
    meta.cost = COST;
    Ok(meta)
}
