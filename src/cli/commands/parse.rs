//! `parsrec parse`

use std::io::{self, IsTerminal};
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::Pipeline;
use crate::cli::context::Context;
use crate::cli::exit::{self, PartlyFailed};
use crate::cli::options::input::{Bar, InputOptions};
use crate::cli::options::mode::ModeOptions;
use crate::cli::options::output::OutputOptions;
use crate::cli::options::panel::PanelOptions;
use crate::cli::terminal;

const AFTER_HELP: &str = "\
Examples:
  parsrec parse references.txt                      show the fields
  parsrec parse paper.pdf                           find its references, and parse them
  parsrec parse pasted.txt -o library.bib           the extension picks the format
  parsrec parse table.xlsx --column Citation -o table.csv
  pbpaste | parsrec parse --style apa               restyle a list
  parsrec parse list.txt --min-confidence 0.9 --review doubtful.labels.jsonl";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    mode: ModeOptions,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    pub panel: PanelOptions,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    run_with(arguments, context, |pipeline| pipeline)
}

/// `extend` adds what `link` does to the pipeline.
pub fn run_with(
    arguments: &Arguments,
    context: &Context,
    extend: impl FnOnce(Pipeline) -> Pipeline,
) -> Result<()> {
    let started = Instant::now();
    let mode = arguments.mode.mode()?;
    let inputs = [arguments.input.files(), arguments.panel.files()].concat();
    let outputs = arguments.output.outputs(&inputs)?;
    let recommender = arguments.panel.builder()?.mode(mode).build()?;
    let pipeline = Pipeline::new(recommender)
        .read_lists(!arguments.input.no_list)
        .threads(context.threads)
        .observer(terminal::observer());

    let bar = if arguments.output.is_to_terminal() {
        Bar::Hidden
    } else {
        Bar::Shown
    };
    let entries = arguments.input.read(context, bar)?;
    let summary = extend(pipeline).write(entries, outputs)?;

    let count = summary.references;
    let reviewed = arguments.output.reviewed(&summary);
    if io::stderr().is_terminal() || reviewed > 0 {
        report_done(count, reviewed, started);
    }
    let failed = summary.failed_references;
    let partly_failed =
        format!("{failed} of {count} references could not be parsed; their items say why");
    ensure!(failed == 0, PartlyFailed(partly_failed));
    exit::check_files(summary.failed_files, summary.files)
}

fn report_done(count: usize, reviewed: usize, started: Instant) {
    let plural = if count == 1 { "" } else { "s" };
    let seconds = started.elapsed().as_secs_f32();
    let mut message = format!("{count} reference{plural} in {seconds:.2} s");
    if reviewed > 0 {
        message += &format!("; {reviewed} are in the review file");
    }
    terminal::report("done", message);
}
