//! `parsrec parse`

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use parsrec_formats::read::{Entries, Entry};
use parsrec_formats::write::Format;
use rayon::ThreadPool;

use super::panel::PanelOptions;
use super::{explain, pipeline, report};
use crate::recommender::BATCH;
use crate::{Mode, Recommender, Reference};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files of references, or - for standard input [default: -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to choose among the parsers
    #[arg(long, value_enum, default_value_t = ModeName::Field)]
    mode: ModeName,
    /// When `--mode field` chooses
    #[arg(long, value_enum, default_value_t = Select::After)]
    select: Select,
    /// Run this parser alone; with several names, choose among just those
    #[arg(long = "parser", value_name = "NAME", value_delimiter = ',')]
    parsers: Vec<String>,
    #[command(flatten)]
    panel: PanelOptions,
    /// How text is cut into references. JSON Lines with a "text" key are recognised by themselves
    #[arg(long, value_enum, default_value_t = Split::Lines)]
    split: Split,
    /// The output format [default: table on a terminal, else csl]
    #[arg(long, value_enum)]
    format: Option<FormatName>,
    /// Show each parser's candidates and their probabilities; beside a --format, on standard error
    #[arg(long)]
    explain: bool,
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

#[derive(Clone, Copy, ValueEnum)]
enum Split {
    /// One reference a line
    Lines,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// A CSL-JSON array
    Csl,
    /// One CSL-JSON item a line
    Jsonl,
    /// Coloured fields, for people
    Table,
}

impl Arguments {
    fn recommender(&self) -> Result<Recommender> {
        ensure!(self.select == Select::After || self.mode == ModeName::Field, "--select before goes with --mode field");
        let mode = match self.mode {
            ModeName::Field if self.select == Select::Before => Mode::FieldBefore,
            ModeName::Field => Mode::Field,
            ModeName::Accurate => Mode::Accurate,
            ModeName::Fast => Mode::Fast,
            ModeName::Ref => Mode::Reference,
            ModeName::Document | ModeName::Corpus => Mode::Document,
            ModeName::Best => Mode::Best,
            ModeName::Hybrid => Mode::Hybrid,
            ModeName::Vote => Mode::Vote,
        };
        Ok(self.panel.builder()?.mode(mode).only(&self.parsers).build()?)
    }

    /// `None` when the explanation is all that is wanted.
    fn format(&self) -> Option<Format> {
        match self.format {
            Some(FormatName::Csl) => Some(Format::Csl),
            Some(FormatName::Jsonl) => Some(Format::JsonLines),
            Some(FormatName::Table) => Some(Format::Table),
            None if self.explain => None,
            None => Some(if io::stdout().is_terminal() { Format::Table } else { Format::Csl }),
        }
    }
}

/// A reference, where it came from, and the recommender that was settled on for its list.
struct Job {
    entry: Entry,
    source: Arc<str>,
    recommender: Arc<Recommender>,
}

/// One batch, ready to write.
#[derive(Default)]
struct Output {
    count: usize,
    items: Vec<u8>,
    explanations: Vec<u8>,
    problems: Vec<String>,
}

type Jobs = Box<dyn Iterator<Item = Result<Job>> + Send>;

pub fn run(arguments: &Arguments, pool: &ThreadPool) -> Result<()> {
    let jobs = jobs(arguments, Arc::new(arguments.recommender()?))?;
    let format = arguments.format();
    let mut out: Box<dyn Write> = match format {
        Some(Format::Table) => Box::new(anstream::stdout().lock()),
        _ => Box::new(io::stdout().lock()),
    };
    let (mut count, mut problems) = (0, 0);
    format.map(|format| format.begin(&mut out)).transpose()?;
    let result = pipeline::run(
        pool,
        jobs,
        BATCH,
        |jobs, before| parse(&jobs, before, format, arguments.explain),
        |output| {
            let output = output?;
            (count, problems) = (count + output.count, problems + output.problems.len());
            output.problems.iter().for_each(|problem| report("warning", problem));
            match format {
                Some(_) => io::stderr().write_all(&output.explanations).and(out.write_all(&output.items))?,
                None => out.write_all(&output.explanations)?,
            }
            Ok(out.flush()?)
        },
    );
    // Closed even after a failure, so that what was parsed can be read.
    let closed = format.map(|format| format.end(count, &mut out)).transpose().and(out.flush());
    result.and(closed.map_err(Into::into))?;
    ensure!(problems == 0, "{problems} of {count} references could not be parsed; their items say why");
    Ok(())
}

fn jobs(arguments: &Arguments, recommender: Arc<Recommender>) -> Result<Jobs> {
    let files = if arguments.files.is_empty() { vec![PathBuf::from("-")] } else { arguments.files.clone() };
    for file in files.iter().filter(|file| *file != Path::new("-")) {
        let metadata = file.metadata().with_context(|| format!("cannot read {}", file.display()))?;
        ensure!(!metadata.is_dir(), "{} is a folder; give the files in it", file.display());
    }
    let mode = arguments.mode;
    let lists = files.into_iter().map(move |file| {
        let jobs = read(&file, recommender.clone()).unwrap_or_else(|error| Box::new(std::iter::once(Err(error))));
        if mode == ModeName::Document { settled(jobs, |left, right| left.document == right.document) } else { jobs }
    });
    let jobs = Box::new(lists.flatten());
    Ok(if mode == ModeName::Corpus { settled(jobs, |_, _| true) } else { jobs })
}

fn read(file: &Path, recommender: Arc<Recommender>) -> Result<Jobs> {
    let (source, entries): (Arc<str>, _) = match file.to_str() {
        Some("-") => ("standard input".into(), Entries::new(io::stdin())),
        _ => (file.display().to_string().into(), File::open(file).and_then(Entries::new)),
    };
    let entries = entries.with_context(|| format!("cannot read {source}"))?;
    Ok(Box::new(entries.map(move |entry| {
        let entry = entry.with_context(|| format!("cannot read {source}"))?;
        Ok(Job { entry, source: source.clone(), recommender: recommender.clone() })
    })))
}

/// Holds back each run of entries that are `in_one_list`, until one parser is chosen for it.
fn settled(jobs: Jobs, in_one_list: fn(&Entry, &Entry) -> bool) -> Jobs {
    let mut jobs = jobs.peekable();
    let lists = std::iter::from_fn(move || {
        let mut list = vec![jobs.next()?];
        while let Some(next) = jobs
            .next_if(|next| matches!((&list[0], next), (Ok(first), Ok(next)) if in_one_list(&first.entry, &next.entry)))
        {
            list.push(next);
        }
        if let Ok(first) = &list[0] {
            let chosen = Arc::new(first.recommender.for_list(list.iter().flatten().map(|job| job.entry.text.as_str())));
            list.iter_mut().flatten().for_each(|job| job.recommender = chosen.clone());
        }
        Some(list)
    });
    Box::new(lists.flatten())
}

fn parse(jobs: &[Job], before: usize, format: Option<Format>, explains: bool) -> io::Result<Output> {
    let mut output = Output { items: Vec::with_capacity(1200 * jobs.len()), ..Output::default() };
    for jobs in jobs.chunk_by(|left, right| Arc::ptr_eq(&left.recommender, &right.recommender)) {
        let recommender = &jobs[0].recommender;
        let texts: Vec<&str> =
            jobs.iter().filter(|job| job.entry.problem.is_none()).map(|job| job.entry.text.as_str()).collect();
        let mut results = recommender.deliberate(&texts).into_iter();
        for Job { entry, source, .. } in jobs {
            let (reference, deliberation) = match &entry.problem {
                Some(problem) => (Reference::failed(&entry.text, problem.clone()), Default::default()),
                None => results.next().expect("there is a result for each text"),
            };
            output.count += 1;
            output.problems.extend(reference.error().map(|error| format!("{source}, line {}: {error}", entry.line)));
            if let Some(format) = format {
                format.item(&reference, before + output.count, &mut output.items)?;
            }
            if explains {
                explain::write(
                    &recommender.panel,
                    &reference,
                    &deliberation,
                    before + output.count,
                    &mut output.explanations,
                )?;
            }
        }
    }
    Ok(output)
}
