//! `parsrec fit-meta`

use std::path::PathBuf;

use anyhow::Result;

use crate::MetaTrainer;
use crate::cli::options::labels::LabelOptions;
use crate::cli::options::panel::PanelOptions;
use crate::cli::{paths, terminal};

const AFTER_HELP: &str = "\
Examples:
  parsrec fit-meta labelled.jsonl --config panel.toml --cache answers -o panel.model
  parsrec fit-meta references.txt --records library.bib --model my.model -o panel.model
  parsrec parse --model panel.model --config panel.toml references.txt";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    labels: LabelOptions,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The F1 that a millisecond of parsing is worth. A parser is asked only where it is expected
    /// to gain more; 0 ignores time
    #[arg(long, default_value_t = 0.0, value_name = "F1")]
    cost: f32,
    #[command(flatten)]
    panel: PanelOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let trainer = MetaTrainer::new(arguments.panel.builder()?).cost(arguments.cost);
    let fitted = trainer.fit(&arguments.labels.read(&arguments.output)?)?;
    fitted.model.save(&arguments.output)?;

    let done = format!(
        "fitted {} parsers on {} references and wrote {}",
        fitted.parsers,
        fitted.references,
        arguments.output.display()
    );
    terminal::report("done", done);
    if let Some(config) = &arguments.panel.config {
        let note = format!(
            "this model needs its external parsers: use it with --config {}",
            config.display()
        );
        terminal::report("note", note);
    }
    paths::print(&fitted.comparison.to_string())
}
