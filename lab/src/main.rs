//! Rebuilds the shipped models, and runs the experiments that the docs report.

mod corpora;
mod lexicon;
mod names;
mod rebuild;
mod recipes;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(about = "Rebuilds parsrec's shipped models and runs its experiments")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The folder that holds the archives, in `corpora` and `records`
    #[arg(long, global = true, default_value = "../shared")]
    data: PathBuf,
    /// Where archives are unpacked and finished steps are kept. Delete it to start afresh
    #[arg(long, global = true, default_value = "target/lab")]
    work: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// Train every shipped model and write it into the source tree
    Rebuild,
    /// Measure the name splitter
    Names,
}

fn main() -> Result<()> {
    let Arguments { command, data, work } = Arguments::parse();
    let corpora = corpora::unpack(&data, "corpora", &work)?;
    match command {
        Command::Rebuild => rebuild::run(&corpora, &corpora::unpack(&data, "records", &work)?, &work),
        Command::Names => names::run(&corpora),
    }
}
