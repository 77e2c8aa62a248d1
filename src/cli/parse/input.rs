//! Where the references of `parsrec parse` come from.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use indicatif::ProgressBar;
use parsrec_formats::read::{self, Encoding, Entry, Options, Split};

use crate::Recommender;
use crate::cli::{progress, report};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Text, CSV, TSV, xlsx, JSON Lines or \bibitem lists, gzipped or not; - is standard input [default: -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How text is cut into references
    #[arg(long, value_enum, default_value_t = SplitName::Auto, ignore_case = true)]
    split: SplitName,
    /// The column or JSON key that holds the references: a name, or a number from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The text's encoding, such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SplitName {
    /// By the list's layout: numbers, bullets, indents, blank lines or wrapping
    Auto,
    /// One reference a line
    Lines,
}

fn encoding(name: &str) -> Result<&'static Encoding, String> {
    let name = name.to_lowercase();
    let usual = match name.replace(['-', '_'], "").as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "macroman" => "macintosh",
        "utf8sig" => "utf-8",
        _ => &name,
    };
    [usual, &usual.replace('-', ""), &usual.replace('_', "-")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| "expected a name such as utf-8, utf-16le, windows-1252, koi8-r, gbk or shift_jis".to_owned())
}

/// Which references have one parser chosen for them all.
#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    None,
    Document,
    Corpus,
}

/// A reference, where it came from, and the recommender that was settled on for its list.
pub struct Job {
    pub entry: Entry,
    pub source: Arc<str>,
    pub recommender: Arc<Recommender>,
}

pub type Jobs = Box<dyn Iterator<Item = Result<Job>> + Send>;

fn is_standard_input(file: &Path) -> bool {
    file == Path::new("-")
}

impl InputOptions {
    /// With standard input under its name in the file system, so that an output is not let replace what it reads.
    pub fn files(&self) -> Vec<PathBuf> {
        self.named().into_iter().map(|file| if is_standard_input(&file) { "/dev/stdin".into() } else { file }).collect()
    }

    fn named(&self) -> Vec<PathBuf> {
        if self.files.is_empty() { vec!["-".into()] } else { self.files.clone() }
    }

    /// The references of every file in turn, and a bar that follows the reading.
    pub fn jobs(
        &self,
        recommender: Arc<Recommender>,
        grouping: Grouping,
        shows_progress: bool,
    ) -> Result<(Jobs, impl Drop + use<>)> {
        let (files, mut size) = (self.named(), Some(0));
        for file in &files {
            let metadata = (!is_standard_input(file))
                .then(|| file.metadata())
                .transpose()
                .with_context(|| format!("cannot read {}", file.display()))?;
            ensure!(
                !metadata.as_ref().is_some_and(|metadata| metadata.is_dir()),
                "{} is a folder; give the files in it",
                file.display()
            );
            size =
                size.zip(metadata.filter(|metadata| metadata.is_file())).map(|(size, metadata)| size + metadata.len());
        }
        if self.files.is_empty() && io::stdin().is_terminal() {
            report("note", "reading from the keyboard: type or paste references, and end with Ctrl-D");
        }
        let bar = match size {
            _ if !shows_progress || size.is_none() && io::stdin().is_terminal() => ProgressBar::hidden(),
            Some(size) => progress::bar("parsing", size as usize),
            None => progress::counter("parsing"),
        };
        let split = if self.split == SplitName::Lines { Split::Lines } else { Split::Auto };
        let (options, follower) = (
            Options { encoding: self.encoding, split, column: self.column.clone(), ..Options::default() },
            bar.clone(),
        );
        let lists = files.into_iter().map(move |file| {
            let jobs = read(&file, &options, &follower, recommender.clone())
                .unwrap_or_else(|error| Box::new(std::iter::once(Err(error))));
            if grouping == Grouping::Document {
                settled(jobs, |left, right| left.document == right.document)
            } else {
                jobs
            }
        });
        let jobs = Box::new(lists.flatten());
        Ok((if grouping == Grouping::Corpus { settled(jobs, |_, _| true) } else { jobs }, Cleared(bar)))
    }
}

/// Clears the bar, even if a reader still holds a copy of it.
struct Cleared(ProgressBar);

impl Drop for Cleared {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn read(file: &Path, options: &Options, bar: &ProgressBar, recommender: Arc<Recommender>) -> Result<Jobs> {
    let source: Arc<str> =
        if is_standard_input(file) { "standard input".into() } else { file.display().to_string().into() };
    let cannot_read = format!("cannot read {source}");
    let bytes: Box<dyn Read + Send> = if is_standard_input(file) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(file).context(cannot_read.clone())?)
    };
    let name = source.clone();
    let options = Options {
        may_pause: !file.is_file(),
        notify: Arc::new(move |note| report("note", format_args!("{name}: {note}"))),
        ..options.clone()
    };
    let entries = read::read(bar.wrap_read(bytes), &source, &options).context(cannot_read.clone())?;
    Ok(Box::new(entries.map(move |entry| {
        Ok(Job {
            entry: entry.with_context(|| cannot_read.clone())?,
            source: source.clone(),
            recommender: recommender.clone(),
        })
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
