//! The `parsrec` command.

mod explain;
mod fit_meta;
mod generate;
mod panel;
mod parse;
mod parsers;
mod pipeline;
mod progress;
mod train;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Parser, Subcommand};
use parsrec_formats::write::{AtomicFile, printable};
use parsrec_reference::labels::Example;

const FAILURE: u8 = 1;

#[derive(Parser)]
#[command(name = "parsrec", version, about = "Parses bibliographic references into fields", max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroU16>,
}

#[derive(Subcommand)]
enum Command {
    /// Parse references into fields
    Parse(parse::Arguments),
    /// List the parsers
    Parsers(parsers::Arguments),
    /// Train a parser on labelled references
    Train(train::Arguments),
    /// Learn which parser to trust on your references
    FitMeta(fit_meta::Arguments),
    /// Render bibliographic records as labelled references, to train on
    Generate(generate::Arguments),
}

/// Runs the command line, whose first argument is the program's name, and returns the exit code.
pub fn run_command_line(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    match run(arguments) {
        Ok(()) => 0,
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            report("error", format_args!("{error:#}"));
            FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let threads = arguments.threads.map_or(0, |threads| usize::from(threads.get().min(1024)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().context("cannot start the threads")?;
    match arguments.command {
        Command::Parse(arguments) => parse::run(&arguments, &pool),
        Command::Parsers(arguments) => parsers::run(&arguments),
        Command::Train(arguments) => pool.install(|| train::run(&arguments)),
        Command::FitMeta(arguments) => pool.install(|| fit_meta::run(&arguments)),
        Command::Generate(arguments) => pool.install(|| generate::run(&arguments)),
    }
}

/// Tells the user on standard error. If that is closed there is nobody to tell.
fn report(kind: &str, message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&message.to_string()));
}

/// The labelled references of several files or folders, without repeats.
fn read_labelled(paths: &[PathBuf]) -> Result<Vec<Example>> {
    let mut examples = Vec::new();
    for path in paths {
        examples.extend(parsrec_datasets::import::read(path)?);
    }
    let read = examples.len();
    parsrec_datasets::split::remove_duplicates(&mut examples, &mut Default::default());
    if examples.len() < read {
        report(
            "note",
            format_args!("{} of the {read} references repeat others, and count once", read - examples.len()),
        );
    }
    Ok(examples)
}

/// Fails before any long work if `output` is one of `inputs` or cannot be written.
fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let is_input = output.canonicalize().is_ok_and(|output| {
        output.is_file() && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == output))
    });
    ensure!(!is_input, "{} is also an input, and would be overwritten; choose another output", output.display());
    if !output.exists() || output.is_file() || output.is_dir() {
        AtomicFile::create(output).with_context(|| format!("cannot write {}", output.display()))?;
    }
    Ok(())
}

fn save(output: &Path, bytes: &[u8]) -> Result<()> {
    AtomicFile::save(output, bytes).with_context(|| format!("cannot write {}", output.display()))
}
