//! Reads the arguments, and runs the command that they name.

use std::ffi::OsString;
use std::io;

use anyhow::Result;
use clap::Parser;

use super::arguments::{Arguments, Command};
use super::commands::{
    check, evaluate, find, fit_meta, generate, index, link, parse, parsers, serve, train,
};
use super::context::{Context, Launcher};
use super::{exit, manual};

/// Runs the command line, whose first argument is the program's name, and returns the exit code.
///
/// PDFs are read by starting the running executable again, so it must pass its arguments here.
///
/// ```
/// let arguments = ["parsrec", "parse", "examples/references.txt", "--format", "ris"];
/// assert_eq!(parsrec::run_command_line(arguments.map(Into::into)), 0);
/// ```
pub fn run_command_line(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let launcher = std::env::current_exe().ok().map(|program| Launcher {
        program: program.into(),
        arguments: Vec::new(),
    });
    run_with(launcher, arguments)
}

/// As [`run_command_line`], inside a host such as an interpreter. `program` with its
/// `first_arguments` starts the command line again in a new process.
pub fn run_command_line_in(
    program: OsString,
    first_arguments: Vec<OsString>,
    arguments: impl IntoIterator<Item = OsString>,
) -> u8 {
    let launcher = Launcher {
        program,
        arguments: first_arguments,
    };
    run_with(Some(launcher), arguments)
}

fn run_with(launcher: Option<Launcher>, arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    let context = Context {
        threads: arguments.threads.map_or(0, |threads| threads.get().into()),
        launcher,
    };
    exit::report(run(arguments.command, &context))
}

fn run(command: Command, context: &Context) -> Result<()> {
    match command {
        Command::Parse(arguments) => parse::run(&arguments, context),
        Command::Find(arguments) => find::run(&arguments, context),
        Command::Link(arguments) => link::run(&arguments, context),
        Command::Check(arguments) => check::run(&arguments, context),
        Command::Index(arguments) => index::run(&arguments),
        Command::Serve(arguments) => serve::run(&arguments, context),
        Command::Parsers(arguments) => parsers::run(&arguments),
        Command::Train(arguments) => context.on_threads(|| train::run(&arguments, context)),
        Command::FitMeta(arguments) => context.on_threads(|| fit_meta::run(&arguments)),
        Command::Generate(arguments) => context.on_threads(|| generate::run(&arguments)),
        Command::Evaluate(arguments) => context.on_threads(|| evaluate::run(&arguments)),
        Command::Completions { shell } => Ok(manual::write_completions(shell, &mut io::stdout())?),
        Command::Man => Ok(manual::write_page(&mut io::stdout().lock())?),
        Command::ReadPdf => parsrec_documents::read::serve_as_worker(),
    }
}
