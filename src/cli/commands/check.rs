//! `parsrec check`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use crate::cli::context::Context;
use crate::cli::options::input::{Bar, InputOptions};
use crate::cli::options::panel::PanelOptions;
use crate::cli::options::sources::SourceOptions;
use crate::cli::{exit, paths, terminal};
use crate::extension::has_extension;
use crate::{Pipeline, check_output};

const AFTER_HELP: &str = "\
A reference that was not found may well exist: no catalogue has every work.

Examples:
  parsrec check paper.pdf --source crossref,openalex
  parsrec check paper.docx --index catalogue.index -o report.html";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// The file to write; .html gives a page [default: standard output]
    #[arg(short, long, visible_alias = "report", value_name = "FILE")]
    output: Option<PathBuf>,
    /// The report's format [default: by the extension, else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<ReportFormat>,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    sources: SourceOptions,
    #[command(flatten)]
    panel: PanelOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReportFormat {
    Text,
    Html,
}

impl Arguments {
    fn format(&self) -> ReportFormat {
        match (self.format, &self.output) {
            (Some(format), _) => format,
            (None, Some(path)) if has_extension(path, &["html", "htm"]) => ReportFormat::Html,
            (None, _) => ReportFormat::Text,
        }
    }
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    if let Some(output) = &arguments.output {
        check_output(
            output,
            [arguments.input.files(), arguments.panel.files()].concat(),
        )?;
    }
    let linker = arguments.sources.linker(arguments.panel.cache.as_deref())?;
    let pipeline = Pipeline::new(arguments.panel.builder()?.build()?)
        .read_lists(!arguments.input.no_list)
        .linker(linker)
        .threads(context.threads)
        .observer(terminal::observer());
    let (report, summary) = pipeline.check(arguments.input.read(context, Bar::Shown)?)?;

    let text = match arguments.format() {
        ReportFormat::Text => report.to_string(),
        ReportFormat::Html => report.to_html(),
    };
    match &arguments.output {
        Some(output) => paths::save(output, &text)?,
        None => paths::print(&text)?,
    }
    exit::check_files(summary.failed_files, summary.files)
}
