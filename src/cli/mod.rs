//! The `parsrec` command.

mod check;
mod documents;
mod evaluate;
mod evaluate_links;
mod find;
mod fit_meta;
pub mod front_end;
mod generate;
mod index;
mod link;
mod panel;
mod parse;
mod parsers;
mod progress;
mod recipe;
mod serve;
mod sources;
mod train;
mod train_finder;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{CommandFactory, Parser, Subcommand};
use parsrec_datasets::{import, split};
use parsrec_formats::write::{AtomicFile, printable};
use parsrec_reference::labels::Example;

const FAILURE: u8 = 1;
const PARTLY_FAILED: u8 = 3;

const AFTER_HELP: &str = "\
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

/// Ends a run whose output is whole, though some of its input could not be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct PartlyFailed(String);

#[derive(Parser)]
#[command(name = "parsrec", version, about = "Parses bibliographic references into fields", max_term_width = 100, after_help = AFTER_HELP)]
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
    /// Score the parsers, and each way of choosing among them, against labelled references; or score links
    Evaluate(evaluate::Arguments),
    /// Render bibliographic records as labelled references, to train on
    Generate(generate::Arguments),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    #[command(hide = true)]
    ReadPdf,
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
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            report("error", format_args!("{error:#}"));
            if error.is::<PartlyFailed>() {
                PARTLY_FAILED
            } else {
                FAILURE
            }
        }
    }
}

/// In any letter case.
fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| {
        extensions
            .iter()
            .any(|known| own.eq_ignore_ascii_case(known))
    })
}

fn run(arguments: Arguments) -> Result<()> {
    if matches!(arguments.command, Command::ReadPdf) {
        parsrec_documents::read::serve_as_worker();
    }
    let threads = arguments
        .threads
        .map_or(0, |threads| usize::from(threads.get().min(1024)));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .context("cannot start the threads")?;
    match arguments.command {
        Command::Parse(arguments) => parse::run(&arguments, None, &pool),
        Command::Find(arguments) => find::run(&arguments, pool.current_num_threads()),
        Command::Link(arguments) => link::run(&arguments, &pool),
        Command::Check(arguments) => check::run(&arguments, &pool),
        Command::Index(arguments) => index::run(&arguments),
        Command::Serve(arguments) => serve::run(arguments, pool),
        Command::Parsers(arguments) => parsers::run(&arguments),
        Command::Train(arguments) => pool.install(|| train::run(&arguments)),
        Command::FitMeta(arguments) => {
            Ok(io::stdout().write_all(pool.install(|| fit_meta::run(&arguments))?.as_bytes())?)
        }
        Command::Generate(arguments) => pool.install(|| generate::run(&arguments)),
        Command::Evaluate(arguments) => pool.install(|| evaluate::run(&arguments)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "parsrec", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
        Command::Man => Ok(write_manual(&mut io::stdout().lock())?),
        Command::ReadPdf => Ok(()),
    }
}

/// One page, with the options of every command.
fn write_manual(out: &mut impl Write) -> io::Result<()> {
    let command = Arguments::command();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)
        .and(page.render_name_section(out))
        .and(page.render_synopsis_section(out))
        .and(page.render_options_section(out))?;
    for subcommand in command
        .get_subcommands()
        .filter(|subcommand| !subcommand.is_hide_set())
    {
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone()).render_options_section(&mut options)?;
        let heading = format!(
            ".SH \"PARSREC {}\"\n{}.",
            subcommand.get_name().to_uppercase(),
            subcommand.get_about().unwrap_or_default()
        );
        out.write_all(
            String::from_utf8_lossy(&options)
                .replacen(".SH OPTIONS", &heading, 1)
                .as_bytes(),
        )?;
    }
    writeln!(
        out,
        ".SH \"EXAMPLES AND EXIT CODES\"\n.nf\n{}\n.fi",
        AFTER_HELP.replace('-', "\\-")
    )
}

/// Tells the user on standard error. If that is closed there is nobody to tell.
fn report(kind: &str, message: impl std::fmt::Display) {
    progress::above_bars(|| {
        _ = writeln!(io::stderr(), "{kind}: {}", printable(&message.to_string()))
    });
}

/// The labelled references that `train` and `fit-meta` learn from.
#[derive(clap::Args)]
struct Labels {
    /// Files or folders of labelled references: parsrec's label format, a corpus format, or JSON Lines that pair a
    /// "text" with its "csl" or "bibtex" record
    #[arg(value_name = "LABELS", required = true)]
    paths: Vec<PathBuf>,
    /// CSL-JSON or BibTeX records, one for each line of LABELS, which is then a file of plain references
    #[arg(long, value_name = "FILE")]
    records: Option<PathBuf>,
}

impl Labels {
    /// Checks first that `output` can be written, and leaves out repeats.
    fn read(&self, output: &Path) -> Result<Vec<Example>> {
        check_output(output, &[&self.paths[..], self.records.as_slice()].concat())?;
        let mut examples = match (&self.records, self.paths.as_slice()) {
            (Some(records), [strings]) => import::paired::read_in_parallel(strings, records)?,
            (Some(_), _) => bail!("--records goes with one file of references"),
            (None, paths) => paths
                .iter()
                .map(|path| import::read(path))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
        };
        let read = examples.len();
        split::remove_duplicates(&mut examples, &mut Default::default());
        if examples.len() < read {
            report(
                "note",
                format_args!(
                    "{} of the {read} references repeat others, and count once",
                    read - examples.len()
                ),
            );
        }
        Ok(examples)
    }
}

/// Fails before any long work if `output` is one of `inputs` or cannot be written.
fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let is_input = output.canonicalize().is_ok_and(|output| {
        output.is_file()
            && inputs
                .iter()
                .any(|input| input.canonicalize().is_ok_and(|input| input == output))
    });
    ensure!(
        !is_input,
        "{} is also an input, and would be overwritten; choose another output",
        output.display()
    );
    if !output.exists() || output.is_file() || output.is_dir() {
        AtomicFile::create(output).with_context(|| format!("cannot write {}", output.display()))?;
    }
    Ok(())
}

fn save(output: &Path, bytes: &[u8]) -> Result<()> {
    AtomicFile::save(output, bytes).with_context(|| format!("cannot write {}", output.display()))
}
