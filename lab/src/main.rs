//! Rebuilds the shipped models, and runs the experiments that the docs report.

mod academic;
mod bench;
mod boundaries;
mod cora;
mod cora_corpus;
mod corpora;
mod draws;
mod examples;
mod excite;
mod finder;
mod folders;
mod folds;
mod held_out;
mod lexicon;
mod measure;
mod meta_models;
mod meta_sample;
mod names;
mod rebuild;
mod recipes;
mod recommender;
mod reranker;
mod source_tree;
mod tables;
mod types;
mod variants;
mod word_lists;
mod word_table;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};
use parsrec_formats::labels;

use bench::Bench;
use folders::Folders;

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
    /// Show what each part of the recommender is worth, on references left out and on gold files
    Recommender { gold: Vec<PathBuf> },
    /// Score parsers on Cora, in ten folds, by token F1
    Cora { parsers: Vec<String> },
    /// Score parsers on the held-out documents of EXCITE, by token F1
    Excite { parsers: Vec<String> },
    /// Score variants of a parser on corpora left out of training, by the F1 of `parsrec evaluate`
    Measure(measure::MeasureArguments),
    /// Score `--split auto` on the documents of a JSON Lines file, laid out in several ways
    Split { references: PathBuf },
    /// Print every real corpus in the label format
    Export,
    /// Score the name splitter
    Names,
    /// Build the table of names and words, and write it into the source tree
    WordTable,
    /// Train or score the finder of references in documents
    #[command(subcommand)]
    Finder(finder::Command),
    /// Score the classifier of academic references, then fit the shipped one
    Academic,
    /// Score the model of types, then fit the shipped one
    Types,
    /// Fit the linker's reranker and write it into the source tree
    Reranker,
}

fn main() -> Result<()> {
    let Arguments { command, folders } = Arguments::parse();
    match command {
        Command::Rebuild => rebuild::run(&Bench::load(folders)?),
        Command::Recommender { gold } => recommender::run(&Bench::load(folders)?, &gold),
        Command::Cora { parsers } => cora::run(&Bench::load(folders)?, &parsers),
        Command::Excite { parsers } => excite::run(&Bench::load(folders)?, &parsers),
        Command::Measure(arguments) => measure::run(&Bench::load(folders)?, &arguments),
        Command::Split { references } => boundaries::measure(&references),
        Command::Export => export(&folders),
        Command::Names => names::run(&folders.corpora()?, &folders.records()?),
        Command::WordTable => word_table::run(&folders.records()?),
        Command::Finder(command) => finder::run(&command, &folders),
        Command::Academic => academic::run(&Bench::load(folders)?),
        Command::Types => types::run(&Bench::load(folders)?),
        Command::Reranker => reranker::run(&folders),
    }
}

fn export(folders: &Folders) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for corpus in corpora::load(&folders.corpora()?)? {
        for example in &corpus.examples {
            labels::write(example, &mut out)?;
        }
    }
    Ok(out.flush()?)
}
