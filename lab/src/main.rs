//! Rebuilds the shipped models, and runs the experiments that the docs report.

mod academic;
mod bench;
mod boundaries;
mod cora;
mod corpora;
mod finder;
mod lexicon;
mod measure;
mod names;
mod rebuild;
mod recipes;
mod reranker;
mod token_scores;

use anyhow::Result;
use clap::{Parser, Subcommand};

use bench::{Bench, Folders};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(about = "Rebuilds parsrec's shipped models and runs its experiments")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    folders: Folders,
}

#[derive(Subcommand)]
enum Command {
    /// Train the shipped parsers and meta-models, and write them into the source tree
    Rebuild,
    /// Score parsers on Cora, in ten folds
    Cora { parsers: Vec<String> },
    /// Score parsers on the held-out documents of EXCITE, by token
    Excite { parsers: Vec<String> },
    /// Score variants of a parser on corpora left out of training
    Measure(measure::Arguments),
    /// Score `--split auto` on the documents of a JSON Lines file, laid out in several ways
    Split { references: std::path::PathBuf },
    /// Print every real corpus in the label format
    Export,
    /// Score the name splitter
    Names,
    /// Train or score the finder of references in documents
    #[command(subcommand)]
    Finder(finder::Command),
    /// Score the classifier of academic references, then fit the shipped one
    Academic,
    /// Fit the linker's reranker and write it into the source tree
    Reranker,
}

/// Writes a shipped model into the source tree.
fn publish(path: &str, bytes: &[u8]) -> Result<()> {
    let project = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Ok(parsrec_formats::write::AtomicFile::save(
        &project.join(path),
        bytes,
    )?)
}

fn main() -> Result<()> {
    let Arguments { command, folders } = Arguments::parse();
    match command {
        Command::Rebuild => rebuild::run(&Bench::load(folders)?),
        Command::Cora { parsers } => cora::run(&Bench::load(folders)?, &parsers),
        Command::Excite { parsers } => token_scores::excite(&Bench::load(folders)?, &parsers),
        Command::Measure(arguments) => measure::run(&Bench::load(folders)?, &arguments),
        Command::Split { references } => boundaries::measure(&references),
        Command::Export => {
            let (corpora, mut out) = (
                corpora::load(&folders.corpora()?)?,
                std::io::BufWriter::new(std::io::stdout().lock()),
            );
            corpora
                .iter()
                .flat_map(|corpus| &corpus.examples)
                .try_for_each(|example| parsrec_formats::labels::write(example, &mut out))?;
            Ok(std::io::Write::flush(&mut out)?)
        }
        Command::Finder(command) => finder::run(&command, &folders),
        Command::Academic => academic::run(&Bench::load(folders)?),
        Command::Reranker => reranker::run(&folders),
        Command::Names => names::run(&folders.corpora()?),
    }
}
