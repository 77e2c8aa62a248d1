//! The `finder` command.

use std::path::{Path, PathBuf};

use anyhow::Result;
use parsrec_documents::train;
use parsrec_formats::decode::read_text;
use parsrec_formats::folder::files_under;

use super::lexicon::ParserLexicon;
use super::score::{self, Counts};
use super::{heads, held_out, training_set};
use crate::folders::Folders;
use crate::source_tree::publish;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Train the shipped finder and write it into the source tree
    Train,
    /// Train the transformer's heads and write them into the source tree
    Heads,
    /// Train without a quarter of the real documents, and score on those
    HeldOut(held_out::Arguments),
    /// Score, by token, the NAME.txt files that `parsrec find --out-dir` wrote
    Tokens { gold: PathBuf, found: PathBuf },
}

pub fn run(command: &Command, folders: &Folders) -> Result<()> {
    match command {
        Command::Train => {
            let documents = training_set::load(folders)?;
            let finder = train::from_scratch(&documents, ParserLexicon::shipped());
            let archive = finder.to_archive();
            publish("documents/models/finder.bin", &archive.to_bytes())
        }
        Command::Heads => {
            let heads = heads::train(&training_set::load(folders)?)?;
            publish("documents/models/transformer.bin", &heads.to_bytes())
        }
        Command::HeldOut(arguments) => {
            held_out::run(training_set::load(folders)?, arguments);
            Ok(())
        }
        Command::Tokens { gold, found } => print_token_scores(gold, found),
    }
}

fn print_token_scores(gold_folder: &Path, found_folder: &Path) -> Result<()> {
    let mut counts = Counts::default();
    for gold_file in files_under(gold_folder)? {
        if gold_file
            .extension()
            .is_none_or(|extension| extension != "txt")
        {
            continue;
        }
        // A file that cannot be read counts as one without references.
        let found_file = found_folder.join(gold_file.file_name().unwrap_or_default());
        let wanted = read_text(&gold_file).unwrap_or_default();
        let found = read_text(&found_file).unwrap_or_default();
        counts += score::by_token(wanted.lines(), found.lines());
    }
    println!("{counts}");
    Ok(())
}
