//! `parsrec train`

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::shipped;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_parsers::training::TrainingSet;
use parsrec_reference::labels::Example;
use serde::{Deserialize, Serialize};

use super::{check_output, progress, read_labelled, report, save};
use crate::model::{Model, StoredParser};

#[derive(clap::Args)]
pub struct Arguments {
    /// Labelled references: files or folders, in parsrec's label format or a corpus format
    #[arg(value_name = "LABELS", required = true)]
    labels: Vec<PathBuf>,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The parser's name [default: that of the model file]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    recipe: Recipe,
}

/// How a parser is trained. Its model file keeps this, so that `fit-meta` can train it again without a fold.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct Recipe {
    /// Learn from these references alone, and not on top of the embedded weights
    #[arg(long)]
    from_scratch: bool,
    /// Passes over the references
    #[arg(long, default_value_t = 10, value_name = "N")]
    epochs: usize,
    /// The same seed and data give the same model
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
}

impl Recipe {
    pub fn train(&self, name: &str, examples: &[&Example], message: String) -> Result<Trained> {
        let mut data = TrainingSet::default();
        data.add(examples.iter().copied(), 1.0);
        let description = format!("a CRF trained on {} references", examples.len());
        let settings = CrfSettings {
            description,
            epochs: self.epochs,
            seed: self.seed,
            ..CrfSettings::new(name, FeatureSet::Full)
        };
        let progress = progress::of_training(message);
        let crf = match shipped::trained().first() {
            Some(Trained::Crf(general)) if !self.from_scratch => general.train_further(&settings, &data, &progress),
            _ => Crf::train(&settings, &shipped::lexicon(), &data, &progress),
        };
        Ok(Trained::Crf(Arc::new(crf?)))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    check_output(&arguments.output, &arguments.labels)?;
    let stem = || arguments.output.file_stem().map(|stem| stem.to_string_lossy().into_owned());
    let name = arguments.name.clone().or_else(stem).context("give the parser a --name")?;
    ensure!(
        !name.is_empty() && !name.contains(','),
        "the parser's name must not be empty or hold a comma; give another with --name"
    );
    // A model called "crf.model" is natural, but its parser must not hide the embedded one.
    let is_taken = shipped::parsers().iter().any(|parser| parser.name() == name);
    ensure!(!is_taken || arguments.name.is_none(), "an embedded parser is named {name:?}; choose another --name");
    let name = if is_taken { format!("my-{name}") } else { name };

    let examples = read_labelled(&arguments.labels)?;
    let trained = arguments.recipe.train(&name, &examples.iter().collect::<Vec<_>>(), format!("training {name}"))?;
    let mut archive = trained.to_archive();
    archive.add("lexicon", shipped::lexicon().to_archive().to_bytes());
    archive.add("seen", Seen::of(&examples).0);
    archive.add_json("recipe", &arguments.recipe);
    save(&arguments.output, &Model { parsers: vec![StoredParser { trained, archive }], meta: None }.to_bytes())?;
    report(
        "done",
        format_args!(
            "trained the parser {name:?} on {} references and wrote {}",
            examples.len(),
            arguments.output.display()
        ),
    );
    Ok(())
}
