//! `parsrec find`

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use clap::ValueEnum;
use parsrec_formats::write::{AtomicFile, printable};

use crate::cli::context::Context;
use crate::cli::{exit, paths, terminal};
use crate::extension::has_extension;
use crate::{Bibliography, Error, Finder, Reader, TransformerInput, check_output};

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
    format: Option<FoundFormat>,
    /// A finder from `train --finder`
    #[arg(long, visible_alias = "model", value_name = "FILE")]
    finder: Option<PathBuf>,
    /// Have a transformer judge the lines, from this input. Its first use downloads 480 MB from
    /// huggingface.co
    #[arg(long, value_enum, value_name = "INPUT")]
    transformer: Option<InputName>,
    /// Take the transformer's encoder from this folder, and download nothing
    #[arg(long, value_name = "DIR", requires = "transformer")]
    encoder: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FoundFormat {
    /// One reference a line
    Text,
    /// One object a line, with the text, the file and the page
    Jsonl,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputName {
    /// One line
    Line,
    /// A line between its neighbours
    Context,
    /// Overlapping windows of lines, with a vote
    Windows,
}

struct Document {
    path: PathBuf,
    /// Its file in `--out-dir`.
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    let reader = Reader::new()
        .threads(context.threads)
        .observer(terminal::observer());
    let documents = arguments.documents(&reader)?;
    arguments.check_outputs(&documents)?;
    let mut file = arguments
        .output_file()
        .map(AtomicFile::create)
        .transpose()?;
    let reader = reader.finder(arguments.finder(context)?);

    let format = arguments.format();
    let has_headings =
        format == FoundFormat::Text && documents.len() > 1 && io::stdout().is_terminal();
    let sources = documents
        .iter()
        .map(|document| paths::source(&document.path));
    let mut remaining = documents.iter();
    let failed = reader.find(sources, |bibliography| {
        let text = lines(&bibliography, format);
        // Documents that could not be read are skipped.
        let document =
            remaining.find(|document| paths::name_of(&document.path) == bibliography.name());
        match (
            document.and_then(|document| document.output.as_deref()),
            &mut file,
        ) {
            (Some(output), _) => save_in_folder(output, &text),
            (None, Some(file)) => file
                .write_all(text.as_bytes())
                .context("cannot write the output"),
            (None, None) if has_headings => {
                let name = printable(bibliography.name());
                terminal::above_bars(|| paths::print(&format!("\n==> {name} <==\n{text}")))
            }
            (None, None) => terminal::above_bars(|| paths::print(&text)),
        }
    })?;

    if let Some(file) = file {
        file.commit().context("cannot write the output")?;
    }
    exit::check_files(failed, documents.len())
}

fn lines(bibliography: &Bibliography, format: FoundFormat) -> String {
    let lines = match format {
        FoundFormat::Text => {
            let references = bibliography.references().iter();
            references.map(|found| printable(found.work())).collect()
        }
        FoundFormat::Jsonl => bibliography.json_objects(),
    };
    lines.into_iter().map(|line| line + "\n").collect()
}

fn save_in_folder(output: &Path, text: &str) -> Result<()> {
    if let Some(folder) = output.parent() {
        std::fs::create_dir_all(folder).with_context(|| paths::cannot_write(output))?;
    }
    paths::save(output, text)
}

impl Arguments {
    fn output_file(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| !paths::is_standard_stream(path))
    }

    fn format(&self) -> FoundFormat {
        match (self.format, &self.output) {
            (Some(format), _) => format,
            (None, Some(path)) if has_extension(path, &["jsonl", "ndjson"]) => FoundFormat::Jsonl,
            (None, _) => FoundFormat::Text,
        }
    }

    fn finder(&self, context: &Context) -> Result<Finder> {
        let finder = context.finder(self.finder.as_deref())?;
        let input = match self.transformer {
            None => return Ok(finder),
            Some(InputName::Line) => TransformerInput::Line,
            Some(InputName::Context) => TransformerInput::Context,
            Some(InputName::Windows) => TransformerInput::Windows,
        };
        Ok(finder.with_transformer(input, self.encoder.as_deref())?)
    }

    fn documents(&self, reader: &Reader) -> Result<Vec<Document>> {
        let mut documents = Vec::new();
        let mut taken = HashSet::new();
        for given in &self.files {
            if !given.is_dir() {
                let name = Path::new(given.file_name().unwrap_or_default());
                documents.push(self.document(given, name, &mut taken)?);
                continue;
            }
            for path in reader.documents_in(given)? {
                documents.push(self.document(&path, path.strip_prefix(given)?, &mut taken)?);
            }
        }
        Ok(documents)
    }

    /// Its output in `--out-dir` is named after `relative`, and is none of those `taken`.
    fn document(
        &self,
        path: &Path,
        relative: &Path,
        taken: &mut HashSet<PathBuf>,
    ) -> Result<Document> {
        let path = path.to_owned();
        let Some(folder) = &self.out_dir else {
            return Ok(Document { path, output: None });
        };
        let extension = match self.format() {
            FoundFormat::Text => "txt",
            FoundFormat::Jsonl => "jsonl",
        };
        // "paper.pdf" and "paper.docx" cannot both have "paper.txt".
        let names = [
            relative.with_extension(extension),
            relative.with_added_extension(extension),
        ];
        let free = names.into_iter().find(|name| taken.insert(name.clone()));
        let name =
            free.with_context(|| format!("two documents are named {}", relative.display()))?;
        let output = Some(folder.join(name));
        Ok(Document { path, output })
    }

    fn check_outputs(&self, documents: &[Document]) -> Result<()> {
        let resolved = documents
            .iter()
            .map(|document| document.path.canonicalize());
        let inputs: HashSet<PathBuf> = resolved.flatten().collect();
        for output in documents
            .iter()
            .filter_map(|document| document.output.as_ref())
        {
            let is_input = output
                .canonicalize()
                .is_ok_and(|output| inputs.contains(&output));
            ensure!(!is_input, Error::OutputIsInput(output.clone()));
        }

        if let Some(output) = self.output_file() {
            check_output(output, inputs.iter().chain(&self.finder))?;
            ensure!(
                !has_extension(output, &["json"]) || self.format.is_some(),
                "find writes JSON Lines, so name the file .jsonl; parse writes .json"
            );
        }
        Ok(())
    }
}
