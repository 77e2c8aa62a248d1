//! `parsrec index`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use parsrec_linking::catalogue::{Catalogue, Writer};
use parsrec_linking::records;

use super::documents::{is_standard_input, name_of, open};
use super::{PartlyFailed, progress, report};

/// More would bury the summary.
const MOST_WARNINGS: usize = 20;

const AFTER_HELP: &str = "\
A work with a DOI that the index already has replaces the old record.

Examples:
  parsrec index library.bib --out catalogue.index
  parsrec index crossref-dump/ --out catalogue.index";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// CSL-JSON, BibTeX, or Crossref or OpenAlex dumps, plain, gzip or xz; or folders of them; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder of the index. If there is one already, the works are added to it
    #[arg(short, long, visible_alias = "output", value_name = "DIR")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (mut files, own_folder) = (Vec::new(), arguments.out.canonicalize().ok());
    for given in &arguments.files {
        files.extend(if is_standard_input(given) {
            vec![given.clone()]
        } else {
            parsrec_datasets::files_under(given)?
        });
    }
    // A dump comes with files that hold no works, such as OpenAlex's list of its parts.
    let is_about_them = |file: &PathBuf| {
        file.file_stem().is_some_and(|stem| {
            ["manifest", "readme", "license"]
                .iter()
                .any(|name| stem.eq_ignore_ascii_case(name))
        })
    };
    let is_own = |file: &PathBuf| {
        file.canonicalize()
            .is_ok_and(|file| file.parent() == own_folder.as_deref())
    };
    files.retain(|file| arguments.files.contains(file) || !is_own(file) && !is_about_them(file));
    let bar = progress::bar(
        "indexing",
        files
            .iter()
            .filter_map(|file| file.metadata().ok())
            .map(|metadata| metadata.len() as usize)
            .sum(),
    );
    let (mut writer, mut added, mut malformed) = (Writer::open(&arguments.out)?, 0_usize, 0);
    for file in &files {
        let name = name_of(file);
        let read = open(file).map_err(anyhow::Error::from).and_then(|bytes| {
            records::read(bar.wrap_read(bytes), |work| {
                match work {
                    Ok(work) => added += writer.add(&work).map(|()| 1)?,
                    Err(fault) => {
                        malformed += 1;
                        if malformed <= MOST_WARNINGS {
                            report(
                                "warning",
                                format_args!("{name}, line {}: {}", fault.line, fault.cause),
                            );
                        }
                    }
                }
                Ok(())
            })
        });
        read.with_context(|| format!("cannot index {name}, so the index is left as it was"))?;
    }
    ensure!(
        added > 0,
        "no work was found, so the index is left as it was"
    );
    writer.commit()?;
    drop(bar);
    report(
        "done",
        format_args!(
            "indexed {added} works; {} now holds {}",
            arguments.out.display(),
            Catalogue::open(&arguments.out)?.works()
        ),
    );
    match malformed {
        0 => Ok(()),
        1 => Err(PartlyFailed("1 malformed record was left out".into()).into()),
        _ => Err(PartlyFailed(format!("{malformed} malformed records were left out")).into()),
    }
}
