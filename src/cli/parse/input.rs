//! Where the references of `parsrec parse` come from.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::ValueEnum;
use indicatif::ProgressBar;
use parsrec_documents::read::DocumentFormat;
use parsrec_formats::lists::{Encoding, Entry, Options, Split};

use super::opener::Opener;
use crate::Recommender;
use crate::cli::documents::{self, Unread, is_standard_input, name_of};
use crate::cli::{progress, report};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Lists (text, CSV, TSV, xlsx, JSON Lines or \bibitem, gzipped or not), documents (PDF, DOCX, HTML or Markdown) or
    /// folders of documents; - is standard input [default: -]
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
    /// Take every FILE for a document, and find the references in it, even if it is plain text
    #[arg(long, conflicts_with_all = ["split", "column", "encoding"])]
    find: bool,
    /// A finder from `train --finder`
    #[arg(long, value_name = "FILE")]
    finder: Option<PathBuf>,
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
        .ok_or_else(|| {
            "expected a name such as utf-8, utf-16le, windows-1252, koi8-r, gbk or shift_jis"
                .to_owned()
        })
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

pub struct Reading {
    pub jobs: Jobs,
    pub bar: Cleared,
    pub unread: Unread,
    /// Whether the names of the files already show a document among them.
    pub has_documents: bool,
}

impl InputOptions {
    /// With standard input under its name in the file system, so that an output is not let replace what it reads.
    pub fn files(&self) -> Vec<PathBuf> {
        let files = self
            .named()
            .into_iter()
            .flat_map(|file| match file.is_dir() {
                true => parsrec_datasets::files_under(&file)
                    .unwrap_or_default()
                    .into_iter()
                    .filter(|file| documents::is_known(file))
                    .collect(),
                false => vec![if is_standard_input(&file) {
                    "/dev/stdin".into()
                } else {
                    file
                }],
            });
        files.chain(self.finder.clone()).collect()
    }

    fn named(&self) -> Vec<PathBuf> {
        if self.files.is_empty() {
            vec!["-".into()]
        } else {
            self.files.clone()
        }
    }

    /// The references of every file in turn, and a bar that follows the reading.
    pub fn jobs(
        &self,
        recommender: Arc<Recommender>,
        grouping: Grouping,
        shows_progress: bool,
        threads: usize,
    ) -> Result<Reading> {
        // Each file, and whether it is known to be a document.
        let (mut files, mut size) = (Vec::new(), Some(0));
        for file in self.named() {
            let metadata = (!is_standard_input(&file))
                .then(|| file.metadata())
                .transpose();
            let metadata = metadata.with_context(|| format!("cannot read {}", file.display()))?;
            let length = if metadata.as_ref().is_some_and(|metadata| metadata.is_dir()) {
                let within = documents::in_folder(&file)?;
                files.extend(within.iter().map(|file| (file.clone(), true)));
                Some(
                    within
                        .iter()
                        .filter_map(|file| file.metadata().ok())
                        .map(|metadata| metadata.len())
                        .sum(),
                )
            } else {
                files.push((file, self.find));
                metadata
                    .filter(|metadata| metadata.is_file())
                    .map(|metadata| metadata.len())
            };
            size = size
                .zip(length)
                .map(|(size, length): (u64, u64)| size + length);
        }
        if self.files.is_empty() && io::stdin().is_terminal() {
            report(
                "note",
                "reading from the keyboard: type or paste references, and end with Ctrl-D",
            );
        }
        let bar = match size {
            _ if !shows_progress || size.is_none() && io::stdin().is_terminal() => {
                ProgressBar::hidden()
            }
            Some(size) => progress::bar("parsing", size as usize),
            None => progress::counter("parsing"),
        };
        let split = if self.split == SplitName::Lines {
            Split::Lines
        } else {
            Split::Auto
        };
        let opener = Opener {
            options: Options {
                encoding: self.encoding,
                split,
                column: self.column.clone(),
                ..Options::default()
            },
            finder: documents::finder(self.finder.as_deref())?,
            unread: Unread::of(files.len()),
            bar: bar.clone(),
        };
        let is_document = |(file, is_known): &(PathBuf, bool)| {
            *is_known
                || matches!(
                    DocumentFormat::of(&[], &name_of(file)),
                    DocumentFormat::Pdf | DocumentFormat::Docx
                )
        };
        let (unread, has_documents) = (opener.unread.clone(), files.iter().any(is_document));
        let opened = documents::in_parallel(files, threads, move |(file, is_document)| {
            Ok((opener.entries(&file, is_document)?, name_of(&file)))
        });
        let lists = opened.map(move |opened| -> Jobs {
            let (recommender, (entries, source)) = match opened {
                Ok(opened) => (recommender.clone(), opened),
                Err(error) => return Box::new(std::iter::once(Err(error))),
            };
            let jobs = Box::new(entries.map(move |entry| {
                let entry = entry.with_context(|| format!("cannot read {source}"))?;
                Ok(Job {
                    entry,
                    source: source.clone(),
                    recommender: recommender.clone(),
                })
            }));
            if grouping == Grouping::Document {
                settled(jobs, |left, right| left.document == right.document)
            } else {
                jobs
            }
        });
        let jobs = Box::new(lists.flatten());
        let jobs = if grouping == Grouping::Corpus {
            settled(jobs, |_, _| true)
        } else {
            jobs
        };
        Ok(Reading {
            jobs,
            bar: Cleared(bar),
            unread,
            has_documents,
        })
    }
}

/// Clears the bar, even if a reader still holds a copy of it.
pub struct Cleared(ProgressBar);

impl Drop for Cleared {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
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
            let chosen = Arc::new(
                first
                    .recommender
                    .for_list(list.iter().flatten().map(|job| job.entry.text.as_str())),
            );
            list.iter_mut()
                .flatten()
                .for_each(|job| job.recommender = chosen.clone());
        }
        Some(list)
    });
    Box::new(lists.flatten())
}
