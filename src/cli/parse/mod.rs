//! `parsrec parse`

mod explain;
mod input;
mod output;
mod pipeline;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use parsrec_formats::write::Item;
use rayon::ThreadPool;

use self::input::{Grouping, InputOptions, Job};
use self::output::{OutputOptions, Routes, Sinks};
use super::panel::PanelOptions;
use super::{PartlyFailed, report};
use crate::recommender::BATCH;
use crate::{Mode, Recommender, Reference};

/// More would bury the output. Each item carries its own error all the same.
const MOST_WARNINGS: usize = 10;

const AFTER_HELP: &str = "\
Examples:
  parsrec parse references.txt                      show the fields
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
    panel: PanelOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ModeName {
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
        ensure!(self.select == Select::After || self.mode == ModeName::Field, "--select before goes with --mode field");
        let mode = match self.mode {
            ModeName::Field if self.select == Select::Before => Mode::FieldBefore,
            ModeName::Field => Mode::Field,
            ModeName::Accurate => Mode::Accurate,
            ModeName::Fast => Mode::Fast,
            ModeName::Ref => Mode::Reference,
            ModeName::Document => return Ok((Mode::Document, Grouping::Document)),
            ModeName::Corpus => return Ok((Mode::Document, Grouping::Corpus)),
            ModeName::Best => Mode::Best,
            ModeName::Hybrid => Mode::Hybrid,
            ModeName::Vote => Mode::Vote,
        };
        Ok((mode, Grouping::None))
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

pub fn run(arguments: &Arguments, pool: &ThreadPool) -> Result<()> {
    let (started, (mode, grouping)) = (Instant::now(), arguments.mode()?);
    let mut routes = arguments.output.routes(&[arguments.input.files(), arguments.panel.files()].concat())?;
    let recommender = Arc::new(arguments.panel.load()?.builder.mode(mode).build()?);
    let shows_progress = io::stderr().is_terminal() && (arguments.output.is_to_file() || !io::stdout().is_terminal());
    let (jobs, bar) = arguments.input.jobs(recommender, grouping, shows_progress)?;

    // A file that cannot be read at all gives an error and no output.
    let mut jobs = jobs.peekable();
    jobs.next_if(Result::is_err).transpose()?;
    routes.set_columns(
        jobs.peek().into_iter().flatten().flat_map(|job| &job.entry.columns).map(|(name, _)| name.clone()).collect(),
    );
    let mut sinks = Sinks::open(&arguments.output, &routes)?;
    let (mut count, mut failed, mut doubtful) = (0, 0, 0);
    let result = pipeline::run(
        pool,
        jobs,
        BATCH,
        |jobs, before| parse(&jobs, before, &routes),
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
                sinks.push(&batch.rendered[std::mem::replace(&mut start, end)..end], is_doubtful)?;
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
        let review = if doubtful > 0 { format!("; {doubtful} are in the review file") } else { String::new() };
        report(
            "done",
            format_args!(
                "{count} reference{} in {:.2} s{review}",
                if count == 1 { "" } else { "s" },
                started.elapsed().as_secs_f32()
            ),
        );
    }
    if failed > 0 { Err(PartlyFailed { failed, count }.into()) } else { Ok(()) }
}

fn parse(jobs: &[Job], before: usize, routes: &Routes) -> io::Result<Batch> {
    let mut batch = Batch { rendered: Vec::with_capacity(1400 * jobs.len()), ..Batch::default() };
    for jobs in jobs.chunk_by(|left, right| Arc::ptr_eq(&left.recommender, &right.recommender)) {
        let recommender: &Recommender = &jobs[0].recommender;
        // An antecedent is parsed again beside its reference, since it may be in another thread's batch.
        let sound = jobs.iter().map(|job| &job.entry).filter(|entry| entry.problem.is_none());
        let texts: Vec<&str> =
            sound.flat_map(|entry| [Some(entry.text.as_str()), entry.antecedent.as_deref()]).flatten().collect();
        let mut results = recommender.deliberate(&texts).into_iter();
        let mut next = || results.next().expect("there is a result for each text");
        for Job { entry, source, .. } in jobs {
            let (mut reference, deliberation) = match &entry.problem {
                Some(problem) => (Reference::failed(&entry.text, problem.clone()), Default::default()),
                None => next(),
            };
            if entry.problem.is_none() && entry.antecedent.is_some() {
                reference.repeat_names(&next().0);
            }
            batch.count += 1;
            batch.problems.extend(reference.error().map(|error| format!("{source}, line {}: {error}", entry.line)));
            let item = Item {
                reference: &reference,
                position: before + batch.count,
                document: entry.document.as_deref().unwrap_or_default(),
                columns: &entry.columns,
            };
            if let Some((format, is_doubtful)) = routes.of(&reference) {
                format.render(&item, &mut batch.rendered)?;
                batch.items.push((batch.rendered.len(), is_doubtful));
            }
            if routes.explains {
                explain::write(&recommender.panel, &reference, &deliberation, item.position, &mut batch.explanations)?;
            }
        }
    }
    Ok(batch)
}
