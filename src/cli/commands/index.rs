//! `parsrec index`

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::Indexer;
use crate::cli::exit::PartlyFailed;
use crate::cli::{paths, terminal};

const AFTER_HELP: &str = "\
A work with a DOI that the index already has replaces the old record.

Examples:
  parsrec index library.bib --out catalogue.index
  parsrec index crossref-dump/ --out catalogue.index";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// CSL-JSON, BibTeX, or Crossref or OpenAlex dumps, plain, gzip or xz; or folders of them; - is
    /// standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder of the index. If there is one already, the works are added to it
    #[arg(short, long, visible_alias = "output", value_name = "DIR")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let indexer = Indexer::new(&arguments.out).observer(terminal::observer());
    let indexed = indexer.add(arguments.files.iter().map(|path| paths::source(path)))?;

    let folder = arguments.out.display();
    let done = format!(
        "indexed {} works; {folder} now holds {}",
        indexed.added, indexed.total
    );
    terminal::report("done", done);
    match indexed.malformed {
        0 => Ok(()),
        1 => bail!(PartlyFailed("1 malformed record was left out".to_owned())),
        count => bail!(PartlyFailed(format!(
            "{count} malformed records were left out"
        ))),
    }
}
