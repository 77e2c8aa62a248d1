//! `parsrec link`

use anyhow::Result;

use super::parse;
use crate::cli::context::Context;
use crate::cli::options::sources::SourceOptions;

const AFTER_HELP: &str = "\
Examples:
  parsrec link references.txt --index catalogue.index
  parsrec link paper.pdf --source crossref,openalex --mailto you@example.org --enrich -o paper.bib";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[group(id = "link")]
pub struct Arguments {
    /// Also give up to K runners-up
    #[arg(long, default_value_t = 0, value_name = "K", hide_default_value = true)]
    top: usize,
    /// Fill the fields that a reference lacks from its linked record
    #[arg(long)]
    enrich: bool,
    #[command(flatten)]
    parse: parse::Arguments,
    #[command(flatten)]
    sources: SourceOptions,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    let linker = arguments
        .sources
        .linker(arguments.parse.panel.cache.as_deref())?;
    parse::run_with(&arguments.parse, context, |pipeline| {
        pipeline
            .linker(linker)
            .top(arguments.top)
            .enrich(arguments.enrich)
    })
}
