//! Where references come from.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use crate::cli::context::Context;
use crate::cli::{paths, terminal};
use crate::{Encoding, Entries, Reader, Split};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// Lists (text, CSV, TSV, xlsx, JSON Lines or \bibitem, gzipped or not), documents (PDF, DOCX,
    /// HTML or Markdown) or folders of documents; - is standard input [default: -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How text is cut into references
    #[arg(long, value_enum, default_value_t = SplitName::Auto, ignore_case = true)]
    split: SplitName,
    /// The column or JSON key that holds the references: a name, or a number from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The text's encoding, such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Take every FILE for a document, and find the references in it, even if it is plain text
    #[arg(long, conflicts_with_all = ["split", "column", "encoding"])]
    find: bool,
    /// Read each reference by itself, without what the rest of its list shows
    #[arg(long)]
    pub no_list: bool,
    /// A finder from `train --finder`
    #[arg(long, value_name = "FILE")]
    finder: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SplitName {
    /// By the list's layout: numbers, bullets, indents, blank lines or wrapping
    Auto,
    /// One reference a line
    Lines,
}

/// Whether a bar may follow the reading. It would run into results on the same terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum Bar {
    Shown,
    Hidden,
}

impl InputOptions {
    /// The files that are read, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files = Vec::from_iter(self.finder.clone());
        for path in self.paths() {
            if paths::is_standard_stream(&path) {
                // It resolves to the file that was redirected, if one was.
                files.push("/dev/stdin".into());
            } else if path.is_dir() {
                files.extend(Reader::new().documents_in(path).unwrap_or_default());
            } else {
                files.push(path);
            }
        }
        files
    }

    pub fn read(&self, context: &Context, bar: Bar) -> Result<Entries> {
        let paths = self.paths();
        let reads_standard_input = paths.iter().any(|path| paths::is_standard_stream(path));
        let reads_keyboard = reads_standard_input && io::stdin().is_terminal();
        if reads_keyboard && self.files.is_empty() {
            let advice = "reading from the keyboard: type or paste references, and end with Ctrl-D";
            terminal::report("note", advice);
        }
        let observer = if bar == Bar::Shown && !reads_keyboard {
            terminal::observer()
        } else {
            terminal::observer_without_bars()
        };

        let reader = self.reader(context)?.observer(observer);
        Ok(reader.read(paths.iter().map(|path| paths::source(path)))?)
    }

    fn reader(&self, context: &Context) -> Result<Reader> {
        let split = match self.split {
            SplitName::Auto => Split::Auto,
            SplitName::Lines => Split::Lines,
        };
        let mut reader = Reader::new()
            .split(split)
            .as_documents(self.find)
            .finder(context.finder(self.finder.as_deref())?)
            .threads(context.threads);
        if let Some(column) = &self.column {
            reader = reader.column(column);
        }
        if let Some(encoding) = self.encoding {
            reader = reader.encoding(encoding);
        }
        Ok(reader)
    }

    fn paths(&self) -> Vec<PathBuf> {
        if self.files.is_empty() {
            vec!["-".into()]
        } else {
            self.files.clone()
        }
    }
}
