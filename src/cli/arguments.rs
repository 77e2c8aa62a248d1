//! The commands, and the options that they all take.

use std::num::NonZeroU16;

use clap::{Parser, Subcommand};

use super::commands::{
    check, evaluate, find, fit_meta, generate, index, link, parse, parsers, serve, train,
};
use crate::finder::WORKER_COMMAND;

pub const AFTER_HELP: &str = "\
Examples:
  parsrec parse references.txt               show the fields
  parsrec parse pasted.txt -o library.bib    convert a list for JabRef or Zotero
  parsrec find paper.pdf                     list a paper's references
  parsrec check paper.pdf --source crossref  look them up, and report what is amiss
  parsrec serve                              a page and an API on this machine
  parsrec train corrected.jsonl -o my.model  learn from your own references

Exit codes:
  0  done
  1  failed; a file given with -o was left as it was
  2  wrong arguments
  3  done, but some references, documents or records could not be read; the messages say why";

/// Parses bibliographic references into fields
#[derive(Parser)]
#[command(name = "parsrec", version, max_term_width = 100, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroU16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Parse references into fields
    Parse(parse::Arguments),
    /// Find the references in documents
    Find(find::Arguments),
    /// Parse references, and link each to the work that it cites
    Link(link::Arguments),
    /// Report the references that are not found, mismatch, are retracted or appear twice
    Check(check::Arguments),
    /// Make a local catalogue of works to link to, or add to one
    Index(index::Arguments),
    /// Serve a page, a JSON API and GROBID's citation routes
    Serve(serve::Arguments),
    /// List the parsers
    Parsers(parsers::Arguments),
    /// Train a parser on labelled references, or a finder on documents
    Train(train::Arguments),
    /// Learn which parser to trust on your references
    FitMeta(fit_meta::Arguments),
    /// Score the parsers, and each way of choosing among them, against labelled references; or
    /// score links
    Evaluate(evaluate::Arguments),
    /// Render bibliographic records as labelled references, to train on
    Generate(generate::Arguments),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    #[command(name = WORKER_COMMAND, hide = true)]
    ReadPdf,
}
