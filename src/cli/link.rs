//! `parsrec link`

use anyhow::Result;
use rayon::ThreadPool;
use serde_json::Value;

use super::parse;
use super::sources::SourceOptions;
use crate::{Linker, Reference};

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

/// A linker, and what is wanted of it.
#[derive(Clone)]
pub struct Linking {
    pub linker: Linker,
    pub top: usize,
    pub enriches: bool,
}

impl Linking {
    /// `custom.link`.
    pub fn link(&self, reference: &mut Reference) -> Value {
        let link = self.linker.link(reference);
        let enriched = if self.enriches {
            link.enrich(reference)
        } else {
            Vec::new()
        };
        link.to_json(self.top, &enriched)
    }

    pub fn is_online(&self) -> bool {
        self.linker
            .0
            .sources
            .iter()
            .any(|source| source.is_remote())
    }
}

pub fn run(arguments: &Arguments, pool: &ThreadPool) -> Result<()> {
    let linker = arguments
        .sources
        .linker(arguments.parse.panel.cache.as_deref())?;
    parse::run(
        &arguments.parse,
        Some(&Linking {
            linker,
            top: arguments.top,
            enriches: arguments.enrich,
        }),
        pool,
    )
}
