//! Where the results of `parse` and `link` go, and in which format.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anstream::AutoStream;
use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::paths::is_standard_stream;
use crate::{Format, Layout, Output, Style, Summary, check_output};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// The file to write, whose extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The output format [default: table on a terminal, else csl]
    #[arg(long, value_parser = formats(), ignore_case = true)]
    format: Option<Format>,
    /// Print the list in a citation style: a name such as apa, ieee or vancouver, or a .csl file
    #[arg(long, value_name = "NAME|FILE", conflicts_with = "format")]
    style: Option<String>,
    /// Send references whose confidence is below this to the review file, and not to the output
    #[arg(long, value_name = "0..1", requires = "review")]
    min_confidence: Option<f32>,
    /// The review file, whose extension picks the format; .labels.jsonl can be corrected and
    /// trained on
    #[arg(long, value_name = "FILE", requires = "min_confidence")]
    review: Option<PathBuf>,
    /// Show each parser's candidates, their probabilities and what the list says of them; beside
    /// other output, on standard error
    #[arg(long)]
    explain: bool,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).help(format.description());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}

impl OutputOptions {
    pub fn is_to_terminal(&self) -> bool {
        self.file().is_none() && io::stdout().is_terminal()
    }

    /// The main output, the review file and the explanations, as far as they are asked for. The
    /// files must be writable, and none of `inputs`.
    pub fn outputs(&self, inputs: &[PathBuf]) -> Result<Vec<Output<'static>>> {
        self.check(inputs)?;
        let mut outputs = Vec::new();
        if let Some(layout) = self.main_layout()? {
            let main = self.main_output(layout);
            outputs.push(match self.min_confidence {
                Some(least) => main.confidence(least..),
                None => main,
            });
        }
        if self.explain && outputs.is_empty() {
            outputs.push(Output::new(Layout::Explanation, io::stdout()));
        } else if self.explain {
            outputs.push(Output::new(Layout::Explanation, io::stderr()));
        }
        if let Some((path, least)) = self.review.as_ref().zip(self.min_confidence) {
            let format = Format::from_path(path).unwrap_or(Format::Labels);
            outputs.push(Output::file(format, path).confidence(..least));
        }
        Ok(outputs)
    }

    /// How many references went to the review file, which is the last output.
    pub fn reviewed(&self, summary: &Summary) -> usize {
        match summary.written.last() {
            Some(&count) if self.review.is_some() => count,
            _ => 0,
        }
    }

    fn file(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| !is_standard_stream(path))
    }

    fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        if let Some(file) = self.file() {
            check_output(file, inputs)?;
        }
        if let Some(review) = &self.review {
            check_output(review, inputs)?;
            let is_the_output = self
                .file()
                .is_some_and(|file| resolved(file) == resolved(review));
            ensure!(!is_the_output, "the review file and the output must differ");
        }
        let is_share = self
            .min_confidence
            .is_none_or(|least| (0.0..=1.0).contains(&least));
        ensure!(is_share, "--min-confidence must be from 0 to 1");
        Ok(())
    }

    /// `None` when the explanation is all that is wanted.
    fn main_layout(&self) -> Result<Option<Layout>> {
        if let Some(style) = &self.style {
            return Ok(Some(Style::load(style)?.into()));
        }
        let named = self.format.or_else(|| Format::from_path(self.file()?));
        let format = match (named, self.file()) {
            (Some(format), _) => format,
            (None, Some(path)) if path.extension().is_some() => {
                let path = path.display();
                bail!("the extension of {path} names no format; give one with --format")
            }
            (None, None) if self.explain => return Ok(None),
            (None, _) if self.is_to_terminal() => Format::Table,
            (None, _) => Format::Csl,
        };
        Ok(Some(format.into()))
    }

    fn main_output(&self, layout: Layout) -> Output<'static> {
        match (self.file(), &layout) {
            (Some(path), _) => Output::file(layout, path),
            // The stream takes the colours out again where they are not wanted.
            (None, Layout::Format(Format::Table)) => {
                Output::new(layout, AutoStream::auto(io::stdout())).colours(true)
            }
            (None, _) => Output::new(layout, io::stdout()),
        }
    }
}

/// One spelling for a file, whether it exists or not.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize()
        .or_else(|_| std::path::absolute(path))
        .ok()
}
