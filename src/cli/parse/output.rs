//! Where the results of `parsrec parse` go, and in which format.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anstream::AutoStream;
use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use parsrec_formats::lists::Entry;
use parsrec_formats::write::{AtomicFile, Format, LINK_COLUMNS, ORIGIN_COLUMNS, Style, Writer};

use crate::Reference;
use crate::cli::check_output;

const BUFFER_BYTES: usize = 256 * 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// The file to write, whose extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The output format [default: table on a terminal, else csl]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<FormatName>,
    /// Print the list in a citation style: a name such as apa, ieee or vancouver, or a .csl file
    #[arg(long, value_name = "NAME|FILE", conflicts_with = "format")]
    style: Option<String>,
    /// Send references whose confidence is below this to the review file, and not to the output
    #[arg(long, value_name = "0..1", requires = "review")]
    min_confidence: Option<f32>,
    /// The review file, whose extension picks the format; .labels.jsonl can be corrected and trained on
    #[arg(long, value_name = "FILE", requires = "min_confidence")]
    review: Option<PathBuf>,
    /// Show each parser's candidates and their probabilities; beside other output, on standard error
    #[arg(long)]
    explain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    /// A CSL-JSON array (.json)
    Csl,
    /// One CSL-JSON item a line (.jsonl)
    Jsonl,
    /// Coloured fields, for people (.txt)
    Table,
    /// BibTeX (.bib)
    Bibtex,
    /// BibLaTeX (.biblatex)
    Biblatex,
    /// RIS (.ris)
    Ris,
    /// TEI, as GROBID writes it (.tei, .tei.xml, .xml)
    Tei,
    /// JATS mixed-citation, which keeps the text as it was (.jats, .jats.xml)
    Jats,
    /// A row for each reference, after the input's other columns (.csv)
    Csv,
    /// Spans, to correct and train on (.labels, .labels.jsonl)
    Labels,
}

impl FormatName {
    fn of(path: &Path) -> Option<FormatName> {
        use FormatName::*;
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let endings = [
            (".labels.jsonl", Labels),
            (".labels", Labels),
            (".jats.xml", Jats),
            (".jats", Jats),
            (".xml", Tei),
            (".tei", Tei),
            (".json", Csl),
            (".jsonl", Jsonl),
            (".ndjson", Jsonl),
            (".txt", Table),
            (".bib", Bibtex),
            (".bibtex", Bibtex),
            (".biblatex", Biblatex),
            (".ris", Ris),
            (".csv", Csv),
        ];
        endings
            .into_iter()
            .find(|(ending, _)| name.ends_with(ending))
            .map(|(_, format)| format)
    }

    pub fn format(self) -> Format {
        match self {
            FormatName::Csl => Format::Csl,
            FormatName::Jsonl => Format::JsonLines,
            FormatName::Table => Format::Table,
            FormatName::Bibtex => Format::BibTeX,
            FormatName::Biblatex => Format::BibLaTeX,
            FormatName::Ris => Format::Ris,
            FormatName::Tei => Format::Tei,
            FormatName::Jats => Format::Jats,
            FormatName::Csv => Format::Csv(Vec::new()),
            FormatName::Labels => Format::Labels,
        }
    }
}

/// The format of each destination.
pub struct Routes {
    /// `None` when the explanation is all that is wanted.
    pub main: Option<Format>,
    review: Option<(f32, Format)>,
    pub explains: bool,
}

/// The columns before the fields in a CSV, given the first entry.
pub fn csv_columns(first: Option<&Entry>, has_documents: bool, links: bool) -> Vec<String> {
    let has_origins = has_documents || first.is_some_and(|entry| entry.origin.is_some());
    let given = first
        .into_iter()
        .flat_map(|entry| &entry.columns)
        .map(|(name, _)| name.as_str());
    let added = ORIGIN_COLUMNS
        .into_iter()
        .filter(|_| has_origins)
        .chain(LINK_COLUMNS.into_iter().filter(|_| links));
    given.chain(added).map(str::to_owned).collect()
}

impl Routes {
    /// The format that `reference` is written in, and whether it goes to the review file.
    pub fn of(&self, reference: &Reference) -> Option<(&Format, bool)> {
        let review = self
            .review
            .as_ref()
            .filter(|(least, _)| reference.confidence() < *least);
        review
            .map(|(_, format)| (format, true))
            .or(self.main.as_ref().map(|format| (format, false)))
    }

    /// Names the input's columns that a CSV has.
    pub fn set_columns(&mut self, names: Vec<String>) {
        for format in self
            .main
            .iter_mut()
            .chain(self.review.iter_mut().map(|(_, format)| format))
        {
            if let Format::Csv(columns) = format {
                columns.clone_from(&names);
            }
        }
    }
}

impl OutputOptions {
    fn file(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
    }

    pub fn is_to_file(&self) -> bool {
        self.file().is_some()
    }

    /// Checks that the files can be written, and are none of `inputs`.
    pub fn routes(&self, inputs: &[PathBuf]) -> Result<Routes> {
        self.file()
            .into_iter()
            .chain(self.review.as_deref())
            .try_for_each(|path| check_output(path, inputs))?;
        let whole = |path: Option<&Path>| {
            path.map(|path| {
                path.canonicalize()
                    .or_else(|_| std::path::absolute(path))
                    .ok()
            })
        };
        ensure!(
            self.review.is_none() || whole(self.file()) != whole(self.review.as_deref()),
            "the review file and the output must differ"
        );
        ensure!(
            self.min_confidence
                .is_none_or(|least| (0.0..=1.0).contains(&least)),
            "--min-confidence must be from 0 to 1"
        );
        let main = match (
            &self.style,
            self.format.or_else(|| FormatName::of(self.file()?)),
            self.file(),
        ) {
            (Some(style), ..) => Some(Format::Styled(Arc::new(
                Style::load(style).map_err(|cause| anyhow!(cause))?,
            ))),
            (_, Some(name), _) => Some(name.format()),
            (.., Some(path)) if path.extension().is_some() => {
                bail!(
                    "the extension of {} names no format; give one with --format",
                    path.display()
                )
            }
            (.., None) if self.explain => None,
            (.., None) if io::stdout().is_terminal() => Some(Format::Table),
            _ => Some(Format::Csl),
        };
        let review = self
            .review
            .as_deref()
            .map(|path| FormatName::of(path).unwrap_or(FormatName::Labels).format());
        Ok(Routes {
            main,
            review: self.min_confidence.zip(review),
            explains: self.explain,
        })
    }
}

enum Destination {
    Standard(Box<dyn Write>),
    File(AtomicFile),
}

/// One output. Only a table has colours, and only a terminal gets them.
struct Sink {
    writer: Writer<BufWriter<Destination>>,
    path: Option<PathBuf>,
    strips_colour: bool,
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Destination::Standard(out) => out.write(bytes),
            Destination::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Destination::Standard(out) => out.flush(),
            Destination::File(file) => file.flush(),
        }
    }
}

fn cannot_write(path: Option<&Path>) -> String {
    format!(
        "cannot write {}",
        path.map_or("the output".into(), Path::to_string_lossy)
    )
}

impl Sink {
    fn open(format: &Format, path: Option<&Path>) -> Result<Sink> {
        let is_table = matches!(format, Format::Table);
        let destination = match path {
            Some(path) => Destination::File(
                AtomicFile::create(path).with_context(|| cannot_write(Some(path)))?,
            ),
            None if is_table => Destination::Standard(Box::new(AutoStream::auto(io::stdout()))),
            None => Destination::Standard(Box::new(io::stdout())),
        };
        let writer = Writer::new(
            format.clone(),
            BufWriter::with_capacity(BUFFER_BYTES, destination),
        )
        .with_context(|| cannot_write(path))?;
        Ok(Sink {
            writer,
            path: path.map(Path::to_owned),
            strips_colour: is_table && path.is_some(),
        })
    }

    /// Standard output is closed even after a failure, so that what was parsed can be read.
    fn close(self, is_whole: bool) -> Result<()> {
        let closed = self
            .writer
            .finish()
            .and_then(|buffered| {
                buffered
                    .into_inner()
                    .map_err(io::IntoInnerError::into_error)
            })
            .and_then(|destination| match destination {
                Destination::File(file) if is_whole => file.commit(),
                _ => Ok(()),
            });
        closed.with_context(|| cannot_write(self.path.as_deref()))
    }
}

/// The output and the review file.
pub struct Sinks([Option<Sink>; 2]);

impl Sinks {
    pub fn open(options: &OutputOptions, routes: &Routes) -> Result<Sinks> {
        let review = routes
            .review
            .as_ref()
            .map(|(_, format)| Sink::open(format, options.review.as_deref()))
            .transpose()?;
        Ok(Sinks([
            routes
                .main
                .as_ref()
                .map(|format| Sink::open(format, options.file()))
                .transpose()?,
            review,
        ]))
    }

    pub fn push(&mut self, rendered: &[u8], is_doubtful: bool) -> Result<()> {
        let Some(sink) = &mut self.0[usize::from(is_doubtful)] else {
            return Ok(());
        };
        let written = if sink.strips_colour {
            sink.writer
                .push(&anstream::adapter::strip_bytes(rendered).into_vec())
        } else {
            sink.writer.push(rendered)
        };
        written.with_context(|| cannot_write(sink.path.as_deref()))
    }

    pub fn flush(&mut self) -> Result<()> {
        self.0.iter_mut().flatten().try_for_each(|sink| {
            sink.writer
                .flush()
                .with_context(|| cannot_write(sink.path.as_deref()))
        })
    }

    /// Files appear only if the run `is_whole`.
    pub fn close(self, is_whole: bool) -> Result<()> {
        self.0
            .into_iter()
            .flatten()
            .try_for_each(|sink| sink.close(is_whole))
    }
}
