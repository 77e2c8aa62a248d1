//! `parsrec parse`

mod explain;
pub mod input;
pub mod opener;
pub mod output;
mod pipeline;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use parsrec_formats::Extras;
use parsrec_formats::write::Item;
use rayon::ThreadPool;

use self::input::{Grouping, InputOptions, Job, Reading};
use self::output::{OutputOptions, Routes, Sinks, csv_columns};
use super::link::Linking;
use super::panel::PanelOptions;
use super::{PartlyFailed, report};
use crate::recommender::BATCH;
use crate::{Mode, Recommender};

/// More would bury the output. Each item carries its own error all the same.
const MOST_WARNINGS: usize = 10;
pub const USUAL_ITEM_BYTES: usize = 1400;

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
    /// How to choose among the parsers
    #[arg(long, value_enum, default_value_t = ModeName::Field, ignore_case = true)]
    mode: ModeName,
    /// When `--mode field` chooses
    #[arg(long, value_enum, default_value_t = Select::After, ignore_case = true)]
    select: Select,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    pub panel: PanelOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ModeName {
    /// Per field, asking more parsers while a field is in doubt
    Field,
    /// Per field, after asking every parser
    Accurate,
    /// The quickest of the accurate parsers
    Fast,
    /// One parser for each reference
    Ref,
    /// One parser for each file
    Document,
    /// One parser for all the files
    Corpus,
    /// Baseline: the parser that is best on the whole
    Best,
    /// Baseline: for each field, the parser that is best at it on the whole
    Hybrid,
    /// Baseline: the values that three parsers agree on
    Vote,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Select {
    /// After parsers have run, among their candidates
    After,
    /// Before any parser runs, from the string alone, as ParsRec was published
    Before,
}

impl Arguments {
    fn mode(&self) -> Result<(Mode, Grouping)> {
        ensure!(
            self.select == Select::After || self.mode == ModeName::Field,
            "--select before goes with --mode field"
        );
        Ok(match self.mode {
            ModeName::Field if self.select == Select::Before => (Mode::FieldBefore, Grouping::None),
            ModeName::Document => (Mode::Document, Grouping::Document),
            ModeName::Corpus => (Mode::Document, Grouping::Corpus),
            name => (name.mode(), Grouping::None),
        })
    }
}

impl ModeName {
    pub fn mode(self) -> Mode {
        match self {
            ModeName::Field => Mode::Field,
            ModeName::Accurate => Mode::Accurate,
            ModeName::Fast => Mode::Fast,
            ModeName::Ref => Mode::Reference,
            ModeName::Document | ModeName::Corpus => Mode::Document,
            ModeName::Best => Mode::Best,
            ModeName::Hybrid => Mode::Hybrid,
            ModeName::Vote => Mode::Vote,
        }
    }
}

/// One batch, ready to write.
#[derive(Default)]
struct Batch {
    count: usize,
    rendered: Vec<u8>,
    /// Where each item ends, and whether it goes to the review file.
    items: Vec<(usize, bool)>,
    explanations: Vec<u8>,
    problems: Vec<String>,
}

pub fn run(arguments: &Arguments, linking: Option<&Linking>, pool: &ThreadPool) -> Result<()> {
    let (started, (mode, grouping)) = (Instant::now(), arguments.mode()?);
    let mut routes = arguments
        .output
        .routes(&[arguments.input.files(), arguments.panel.files()].concat())?;
    let recommender = Arc::new(arguments.panel.load()?.builder.mode(mode).build()?);
    let shows_progress = io::stderr().is_terminal()
        && (arguments.output.is_to_file() || !io::stdout().is_terminal());
    let Reading {
        jobs,
        bar,
        unread,
        has_documents,
    } = arguments.input.jobs(
        recommender,
        grouping,
        shows_progress,
        pool.current_num_threads(),
    )?;

    // A file that cannot be read at all gives an error and no output.
    let mut jobs = jobs.peekable();
    jobs.next_if(Result::is_err).transpose()?;
    let first = jobs
        .peek()
        .and_then(|job| job.as_ref().ok())
        .map(|job| &job.entry);
    routes.set_columns(csv_columns(first, has_documents, linking.is_some()));
    let mut sinks = Sinks::open(&arguments.output, &routes)?;
    let (mut count, mut failed, mut doubtful) = (0, 0, 0);
    let result = pipeline::run(
        pool,
        jobs,
        // A service takes a second for a reference, so each is shown as it comes.
        if linking.is_some_and(Linking::is_online) {
            1
        } else {
            BATCH
        },
        |jobs, before| parse(&jobs, before, &routes, linking),
        |batch| {
            let batch = batch?;
            batch
                .problems
                .iter()
                .take(MOST_WARNINGS.saturating_sub(failed))
                .for_each(|problem| report("warning", problem));
            (count, failed) = (count + batch.count, failed + batch.problems.len());
            let mut start = 0;
            for &(end, is_doubtful) in &batch.items {
                sinks.push(
                    &batch.rendered[std::mem::replace(&mut start, end)..end],
                    is_doubtful,
                )?;
                doubtful += usize::from(is_doubtful);
            }
            match routes.main {
                Some(_) => io::stderr().write_all(&batch.explanations)?,
                None => io::stdout().write_all(&batch.explanations)?,
            }
            sinks.flush()
        },
    );
    drop(bar);
    let closed = sinks.close(result.is_ok());
    result.and(closed)?;

    if io::stderr().is_terminal() || doubtful > 0 {
        let review = if doubtful > 0 {
            format!("; {doubtful} are in the review file")
        } else {
            String::new()
        };
        report(
            "done",
            format_args!(
                "{count} reference{} in {:.2} s{review}",
                if count == 1 { "" } else { "s" },
                started.elapsed().as_secs_f32()
            ),
        );
    }
    ensure!(
        failed == 0,
        PartlyFailed(format!(
            "{failed} of {count} references could not be parsed; their items say why"
        ))
    );
    unread.check()
}

fn parse(
    jobs: &[Job],
    before: usize,
    routes: &Routes,
    linking: Option<&Linking>,
) -> io::Result<Batch> {
    let mut batch = Batch {
        rendered: Vec::with_capacity(USUAL_ITEM_BYTES * jobs.len()),
        ..Batch::default()
    };
    for jobs in jobs.chunk_by(|left, right| Arc::ptr_eq(&left.recommender, &right.recommender)) {
        let recommender: &Recommender = &jobs[0].recommender;
        let results = recommender.parse_entries(jobs.iter().map(|job| &job.entry));
        for (Job { entry, source, .. }, (mut reference, deliberation)) in jobs.iter().zip(results) {
            let link = linking.map(|linking| linking.link(&mut reference));
            batch.count += 1;
            batch.problems.extend(
                reference
                    .error()
                    .map(|error| format!("{source}, line {}: {error}", entry.line)),
            );
            let item = Item {
                reference: &reference,
                position: before + batch.count,
                document: entry.document.as_deref().unwrap_or_default(),
                extras: Extras {
                    columns: &entry.columns,
                    origin: entry.origin.as_ref(),
                    link: link.as_ref(),
                    ..Extras::default()
                },
            };
            if let Some((format, is_doubtful)) = routes.of(&reference) {
                format.render(&item, &mut batch.rendered)?;
                batch.items.push((batch.rendered.len(), is_doubtful));
            }
            if routes.explains {
                explain::write(
                    &recommender.panel,
                    &reference,
                    &deliberation,
                    item.position,
                    &mut batch.explanations,
                )?;
            }
        }
    }
    Ok(batch)
}
