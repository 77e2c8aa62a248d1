//! `parsrec train`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Seen;

use super::panel::TRANSFORMER;
use super::recipe::Recipe;
use super::{Labels, report, save};
use crate::model::{Model, StoredParser};

const AFTER_HELP: &str = "\
An interrupted run goes on from its last epoch when the same command is given again.

Examples:
  parsrec train corrected.jsonl -o my.model
  parsrec train corpus/ generated.jsonl --architecture fused --from-scratch -o my.model
  parsrec parse --model my.model references.txt
  parsrec train --finder papers/ -o my.finder";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    labels: Labels,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The parser's name [default: that of the model file]
    #[arg(long)]
    name: Option<String>,
    /// Train a finder, and not a parser. LABELS are then documents, each NAME.pdf with its references in NAME.txt
    #[arg(long, conflicts_with_all = ["name", "records", "architecture", "epochs", "seed", "subwords", "encoder", "fine_tune"])]
    finder: bool,
    #[command(flatten)]
    recipe: Recipe,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.finder {
        return super::train_finder::run(
            &arguments.labels.paths,
            &arguments.output,
            arguments.recipe.from_scratch,
        );
    }
    arguments.recipe.check()?;
    let stem = || {
        arguments
            .output
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned())
    };
    let name = arguments
        .name
        .clone()
        .or_else(stem)
        .context("give the parser a --name")?;
    ensure!(
        !name.is_empty() && !name.contains(','),
        "the parser's name must not be empty or hold a comma; give another with --name"
    );
    // A model called "crf.model" is natural, but its parser must not hide the embedded one.
    let is_taken = name == TRANSFORMER
        || shipped::parsers()
            .iter()
            .any(|parser| parser.name() == name);
    ensure!(
        !is_taken || arguments.name.is_none(),
        "an embedded parser is named {name:?}; choose another --name"
    );
    let name = if is_taken { format!("my-{name}") } else { name };

    let examples = arguments.labels.read(&arguments.output)?;
    let checkpoint = arguments.output.with_added_extension("checkpoint");
    if checkpoint.exists() {
        report(
            "note",
            format_args!(
                "resuming from {}, if it was saved for these settings and references",
                checkpoint.display()
            ),
        );
    }
    let trained = arguments.recipe.train(
        &name,
        &examples.iter().collect::<Vec<_>>(),
        Some(&checkpoint),
        format!("training {name}"),
    )?;
    let mut archive = trained.to_archive();
    archive.add("lexicon", shipped::lexicon().to_archive().to_bytes());
    archive.add("seen", Seen::of(&examples).0);
    archive.add_json("recipe", &arguments.recipe);
    save(
        &arguments.output,
        &Model {
            parsers: vec![StoredParser { trained, archive }],
            meta: None,
        }
        .to_bytes(),
    )?;
    let _ = std::fs::remove_file(checkpoint);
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
