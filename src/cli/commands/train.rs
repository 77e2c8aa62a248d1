//! `parsrec train`

use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::ValueEnum;

use crate::cli::context::Context;
use crate::cli::options::labels::LabelOptions;
use crate::cli::terminal;
use crate::source::files_under;
use crate::{Architecture, Error, FinderTrainer, Trainer, check_output};

const AFTER_HELP: &str = "\
An interrupted run goes on from its last epoch when the same command is given again.

Examples:
  parsrec train corrected.jsonl -o my.model
  parsrec train corpus/ generated.jsonl --architecture fused --from-scratch -o my.model
  parsrec parse --model my.model references.txt
  parsrec train --finder papers/ -o my.finder";

/// The options that make no sense for a finder.
const PARSER_OPTIONS: [&str; 8] = [
    "name",
    "records",
    "architecture",
    "epochs",
    "seed",
    "subwords",
    "encoder",
    "fine_tune",
];

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    labels: LabelOptions,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The parser's name [default: that of the model file]
    #[arg(long)]
    name: Option<String>,
    /// Train a finder, and not a parser. LABELS are then documents, each NAME.pdf with its
    /// references in NAME.txt
    #[arg(long, conflicts_with_all = PARSER_OPTIONS)]
    finder: bool,
    /// The kind of parser
    #[arg(long, value_enum, default_value_t = ArchitectureName::Crf)]
    architecture: ArchitectureName,
    /// Learn from these references alone, and not on top of the embedded weights
    #[arg(long)]
    from_scratch: bool,
    /// Passes over the references
    #[arg(long, default_value_t = 10, value_name = "N")]
    epochs: usize,
    /// The same seed and data give the same model
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// Fuse subword embeddings with a CRF's features; implies --from-scratch
    #[arg(long)]
    subwords: bool,
    /// A transformer's encoder: a folder, or the name of a BERT model on Hugging Face [default: a
    /// multilingual MiniLM]
    #[arg(long, value_name = "NAME|DIR")]
    encoder: Option<String>,
    /// How many of the encoder's layers to use
    #[arg(long, default_value_t = 4, value_name = "N")]
    encoder_layers: usize,
    /// Update the encoder's layers too
    #[arg(long)]
    fine_tune: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ArchitectureName {
    /// A CRF over handcrafted features
    Crf,
    /// A BiLSTM-CRF over words, characters and capitalisation
    Bilstm,
    /// A BiLSTM-CRF over subwords and handcrafted features
    Fused,
    /// A BiLSTM-CRF over a pretrained transformer, which is downloaded
    Transformer,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    let trained = if arguments.finder {
        train_finder(arguments, context)?
    } else {
        train_parser(arguments)?
    };
    let output = arguments.output.display();
    terminal::report("done", format_args!("trained {trained} and wrote {output}"));
    Ok(())
}

/// Returns what was trained, in words.
fn train_parser(arguments: &Arguments) -> Result<String> {
    let name = parser_name(arguments)?;
    let checkpoint = arguments.output.with_added_extension("checkpoint");
    let trainer = trainer(arguments, &name).checkpoint(&checkpoint);
    trainer.check()?;

    let labels = arguments
        .labels
        .read(&arguments.output)?
        .distinct(&terminal::observer());
    trainer.train(&labels)?.save(&arguments.output)?;
    let _ = std::fs::remove_file(checkpoint);
    Ok(format!(
        "the parser {name:?} on {} references",
        labels.len()
    ))
}

fn parser_name(arguments: &Arguments) -> Result<String> {
    if let Some(name) = &arguments.name {
        return Ok(name.clone());
    }
    let stem = arguments
        .output
        .file_stem()
        .context("give the parser a --name")?;
    let name = stem.to_string_lossy();
    // A model called "crf.model" is natural, but its parser must not hide the embedded one.
    Ok(match Trainer::new(name.clone()).check() {
        Err(Error::ReservedName(_)) => format!("my-{name}"),
        _ => name.into_owned(),
    })
}

fn trainer(arguments: &Arguments, name: &str) -> Trainer {
    let architecture = match arguments.architecture {
        ArchitectureName::Crf => Architecture::Crf,
        ArchitectureName::Bilstm => Architecture::Bilstm,
        ArchitectureName::Fused => Architecture::Fused,
        ArchitectureName::Transformer => Architecture::Transformer,
    };
    let trainer = Trainer::new(name)
        .architecture(architecture)
        .from_scratch(arguments.from_scratch)
        .epochs(arguments.epochs)
        .seed(arguments.seed)
        .subwords(arguments.subwords)
        .encoder_layers(arguments.encoder_layers)
        .fine_tune(arguments.fine_tune)
        .observer(terminal::observer());
    match &arguments.encoder {
        Some(source) => trainer.encoder(source),
        None => trainer,
    }
}

/// Returns what was trained, in words.
fn train_finder(arguments: &Arguments, context: &Context) -> Result<String> {
    let paths = &arguments.labels.paths;
    for path in paths {
        check_output(&arguments.output, files_under(path)?)?;
    }
    let trained = FinderTrainer::new(context.finder(None)?)
        .from_scratch(arguments.from_scratch)
        .observer(terminal::observer())
        .train(paths)?;
    trained.finder.save(&arguments.output)?;
    Ok(format!("a finder on {} documents", trained.documents))
}
