//! `parsrec find`

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use parsrec_documents::Found;
use parsrec_documents::transformer::{Reading, Transformer};
use parsrec_formats::write::{AtomicFile, printable};
use serde_json::{Value, json};

use super::documents::{self, Unread};
use super::{check_output, has_extension, progress, save};

const AFTER_HELP: &str = "\
Examples:
  parsrec find paper.pdf                        one reference a line
  parsrec find papers/ -o references.jsonl      each with its file and page
  parsrec find papers/ --out-dir found          a text file for each document";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// PDF, DOCX, HTML, Markdown or text files, or folders of them; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The file to write; .jsonl picks that format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a file for each document into this folder
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out_dir: Option<PathBuf>,
    /// The output format [default: text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// A finder from `train --finder`
    #[arg(long, visible_alias = "model", value_name = "FILE")]
    finder: Option<PathBuf>,
    /// Have a transformer judge the lines, from this input. Its first use downloads 480 MB from huggingface.co
    #[arg(long, value_enum, value_name = "INPUT")]
    transformer: Option<TransformerInput>,
    /// Take the transformer's encoder from this folder, and download nothing
    #[arg(long, value_name = "DIR", requires = "transformer")]
    encoder: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// One reference a line
    Text,
    /// One object a line, with the text, the file and the page
    Jsonl,
}

#[derive(Clone, Copy, ValueEnum)]
enum TransformerInput {
    /// One line
    Line,
    /// A line between its neighbours
    Context,
    /// Overlapping windows of lines, with a vote
    Windows,
}

/// `text` and `document` are the keys that `parse` reads.
pub fn to_json(found: &Found, file: &Arc<str>) -> Value {
    let mut object = json!(documents::origin(found, file));
    (object["text"], object["document"]) = (json!(found.work()), json!(**file));
    object
}

impl Arguments {
    fn format(&self) -> Format {
        let is_json = self
            .output
            .as_deref()
            .is_some_and(|output| has_extension(output, &["jsonl", "ndjson"]));
        self.format
            .unwrap_or(if is_json { Format::Jsonl } else { Format::Text })
    }

    /// Each document, and the file in `--out-dir` that it gets.
    fn documents(&self) -> Result<Vec<(PathBuf, Option<PathBuf>)>> {
        let (mut documents, mut taken) = (Vec::new(), HashSet::new());
        for given in &self.files {
            for file in if given.is_dir() {
                documents::in_folder(given)?
            } else {
                vec![given.clone()]
            } {
                let within = file
                    .strip_prefix(given)
                    .ok()
                    .filter(|_| given.is_dir())
                    .or(file.file_name().map(Path::new));
                let extension = if self.format() == Format::Text {
                    "txt"
                } else {
                    "jsonl"
                };
                let output = self.out_dir.as_ref().zip(within).map(|(folder, within)| {
                    // "paper.pdf" and "paper.docx" cannot both have "paper.txt".
                    let names = [
                        within.with_extension(extension),
                        within.with_added_extension(extension),
                    ];
                    let name = names.into_iter().find(|name| taken.insert(name.clone()));
                    name.map(|name| folder.join(name))
                        .with_context(|| format!("two documents are named {}", within.display()))
                });
                let output = output.transpose()?;
                documents.push((file, output));
            }
        }
        Ok(documents)
    }
}

pub fn run(arguments: &Arguments, threads: usize) -> Result<()> {
    let (documents, format) = (arguments.documents()?, arguments.format());
    let inputs: HashSet<PathBuf> = documents
        .iter()
        .filter_map(|(file, _)| file.canonicalize().ok())
        .collect();
    for output in documents
        .iter()
        .filter_map(|(_, output)| output.as_ref())
        .chain(&arguments.output)
    {
        let is_input = output
            .canonicalize()
            .is_ok_and(|output| inputs.contains(&output));
        ensure!(
            !is_input,
            "{} is also an input, and would be overwritten; choose another output",
            output.display()
        );
    }
    let output = arguments
        .output
        .as_deref()
        .filter(|path| !documents::is_standard_input(path));
    output
        .iter()
        .try_for_each(|path| check_output(path, arguments.finder.as_slice()))?;
    let is_array = output.is_some_and(|output| has_extension(output, &["json"]));
    ensure!(
        !is_array || arguments.format.is_some(),
        "find writes JSON Lines, so name the file .jsonl; parse writes .json"
    );
    let mut file = output.map(AtomicFile::create).transpose()?;

    let mut finder = documents::finder(arguments.finder.as_deref())?;
    if let Some(input) = arguments.transformer {
        finder.transformer = Some(Arc::new(Transformer::load(
            Reading::ALL[input as usize],
            arguments.encoder.as_deref(),
        )?));
    }
    let (unread, bar) = (
        Unread::of(documents.len()),
        progress::bar("finding", documents.len()),
    );
    let is_to_terminal =
        file.is_none() && arguments.out_dir.is_none() && io::stdout().is_terminal();
    let has_headings = is_to_terminal && documents.len() > 1 && format == Format::Text;
    let results = documents::in_parallel(documents, threads, move |(file, output)| {
        let name = documents::name_of(&file);
        let found = documents::search(&finder, &documents::read(&finder, &file)?, &name)?;
        let line = |found: &Found| if format == Format::Text { printable(found.work()) } else { to_json(found, &name).to_string() } + "\n";
        let heading = has_headings.then(|| format!("\n==> {} <==\n", printable(&name)));
        Ok(Some((
            heading
                .into_iter()
                .chain(found.iter().map(line))
                .collect::<String>(),
            output,
        )))
    });
    for result in results {
        match (unread.excuse(result)?, &mut file) {
            (Some((text, Some(output))), _) => {
                output
                    .parent()
                    .iter()
                    .try_for_each(std::fs::create_dir_all)
                    .with_context(|| format!("cannot write {}", output.display()))?;
                save(&output, text.as_bytes())?;
            }
            (Some((text, None)), Some(file)) => file
                .write_all(text.as_bytes())
                .context("cannot write the output")?,
            (Some((text, None)), None) => {
                progress::above_bars(|| io::stdout().write_all(text.as_bytes()))?
            }
            (None, _) => {}
        }
        bar.inc(1);
    }
    file.map(AtomicFile::commit)
        .transpose()
        .context("cannot write the output")?;
    unread.check()
}
