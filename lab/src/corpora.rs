//! The corpora that the shipped models learn from, and their balance.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use parsrec_datasets::{import, split};
use parsrec_reference::Field;
use parsrec_reference::labels::Example;
use parsrec_reference::text::folded_hash;
use rayon::prelude::*;

/// The name of the generated references among the corpora.
pub const GENERATED: &str = "generated";
/// The documents of each corpus are cut into this many folds.
const FOLDS: usize = 4;
/// Shorter titles are shared by different works.
const MIN_DISTINCTIVE_TITLE_BYTES: usize = 20;

/// The kind of writing that a corpus comes from. Specialists learn from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Sciences,
    Humanities,
    Mixed,
}

/// Where a corpus is found, and how much it counts in training.
struct Source {
    name: &'static str,
    /// Its files and folders, once unpacked.
    paths: &'static [&'static str],
    domain: Domain,
    /// How many of its references an epoch draws.
    draws_per_epoch: usize,
    /// No more than this many are kept, evenly spread.
    max_examples: Option<usize>,
}

/// The most careful labels come first, because of two copies of a reference the first is kept.
const SOURCES: &[Source] = &[
    Source {
        name: "model-labelled",
        paths: &["model-labelled"],
        domain: Domain::Mixed,
        draws_per_epoch: 2800,
        max_examples: None,
    },
    Source {
        name: "grobid",
        paths: &["grobid"],
        domain: Domain::Sciences,
        draws_per_epoch: 8000,
        max_examples: None,
    },
    Source {
        name: "excite",
        paths: &["excite"],
        domain: Domain::Humanities,
        draws_per_epoch: 8000,
        max_examples: None,
    },
    Source {
        name: "scielo",
        paths: &["scielo"],
        domain: Domain::Mixed,
        draws_per_epoch: 2700,
        max_examples: None,
    },
    Source {
        name: "parscit-humanities",
        paths: &[
            "parscit/en-humanities.tagged.txt",
            "parscit/it-humanities.tagged.txt",
            "parscit/mixed-humanities.tagged.txt",
        ],
        domain: Domain::Humanities,
        draws_per_epoch: 400,
        max_examples: None,
    },
    Source {
        name: "anystyle",
        paths: &["anystyle/core.xml", "anystyle/good.xml"],
        domain: Domain::Mixed,
        draws_per_epoch: 7000,
        max_examples: None,
    },
    Source {
        name: "parscit",
        paths: &[
            "parscit/cora.tagged.txt",
            "parscit/citeseerx.tagged.txt",
            "parscit/flux-cim-cs.tagged.txt",
            "parscit/iconip.tagged.txt",
        ],
        domain: Domain::Sciences,
        draws_per_epoch: 10,
        max_examples: None,
    },
    Source {
        name: "legal-footnotes",
        paths: &["legal-footnotes"],
        domain: Domain::Humanities,
        draws_per_epoch: 300,
        max_examples: None,
    },
    Source {
        name: "anystyle-noisy",
        paths: &["anystyle/ugly.xml", "anystyle/bad.xml"],
        domain: Domain::Humanities,
        draws_per_epoch: 1500,
        max_examples: None,
    },
    Source {
        name: "jats",
        paths: &["jats-mixed"],
        domain: Domain::Sciences,
        draws_per_epoch: 8000,
        max_examples: None,
    },
    Source {
        name: "jats-articles",
        paths: &["jats-articles"],
        domain: Domain::Sciences,
        draws_per_epoch: 1000,
        max_examples: None,
    },
    Source {
        name: "linkedbooks",
        paths: &["clean_train.txt", "clean_valid.txt", "clean_test.txt"],
        domain: Domain::Humanities,
        draws_per_epoch: 600,
        max_examples: None,
    },
    Source {
        name: "prose",
        paths: &[
            "anystyle-finder",
            "excite-layout/en-list",
            "excite-layout/de-list",
        ],
        domain: Domain::Mixed,
        draws_per_epoch: 1000,
        max_examples: Some(6000),
    },
];

impl Source {
    fn import(&self, folder: &Path) -> Result<Vec<Example>> {
        let mut examples = Vec::new();
        for path in self.paths {
            examples.extend(import::read(&folder.join(path))?);
        }
        let Some(max_examples) = self.max_examples else {
            return Ok(examples);
        };
        let step = examples.len().div_ceil(max_examples);
        Ok(examples.into_iter().step_by(step).collect())
    }
}

/// The labelled references of one source.
pub struct Corpus {
    pub name: &'static str,
    pub domain: Domain,
    pub examples: Vec<Example>,
    /// How often an epoch draws each example.
    pub weight: f32,
}

impl Corpus {
    /// The examples in one of the [`FOLDS`] folds.
    pub fn fold(&self, fold: usize) -> Vec<&Example> {
        let examples: Vec<&Example> = self.examples.iter().collect();
        let (held_out, _rest) = split::hold_out(&examples, FOLDS, fold);
        held_out
    }

    /// The examples in the other folds.
    pub fn without_fold(&self, fold: usize) -> Vec<&Example> {
        let examples: Vec<&Example> = self.examples.iter().collect();
        let (_held_out, rest) = split::hold_out(&examples, FOLDS, fold);
        rest
    }
}

/// Imports every corpus, with no reference in two places.
pub fn load(folder: &Path) -> Result<Vec<Corpus>> {
    let imported: Vec<Vec<Example>> = SOURCES
        .par_iter()
        .map(|source| source.import(folder))
        .collect::<Result<_>>()?;

    let mut fingerprints = Default::default();
    let mut corpora = Vec::new();
    for (source, mut examples) in SOURCES.iter().zip(imported) {
        split::remove_duplicates(&mut examples, &mut fingerprints);
        corpora.push(Corpus {
            name: source.name,
            domain: source.domain,
            weight: source.draws_per_epoch as f32 / examples.len() as f32,
            examples,
        });
    }
    Ok(corpora)
}

/// References to keep out of training, together with any other citation of the same work.
#[derive(Default)]
pub struct Hidden {
    identities: HashSet<u64>,
    documents: HashSet<String>,
}

impl Hidden {
    /// Hides `examples`.
    pub fn of<'a>(examples: impl IntoIterator<Item = &'a Example>) -> Hidden {
        Hidden {
            identities: examples.into_iter().flat_map(identities).collect(),
            documents: HashSet::new(),
        }
    }

    /// Hides the references of a document, but not the works that they cite.
    pub fn add_document(&mut self, name: &str) {
        self.documents.insert(name.to_owned());
    }

    /// Whether `example` has the text or the title of a hidden reference, or is in a hidden
    /// document.
    pub fn contains(&self, example: &Example) -> bool {
        if self.documents.contains(&example.document) {
            return true;
        }
        !self.identities.is_empty()
            && identities(example).any(|identity| self.identities.contains(&identity))
    }
}

/// The hashes by which a reference is recognised: those of its title and of its whole text.
fn identities(example: &Example) -> impl Iterator<Item = u64> {
    example
        .spans_of(Field::Title)
        .filter(|title| title.len() >= MIN_DISTINCTIVE_TITLE_BYTES)
        .map(|title| folded_hash(&example.text[title]))
        .chain([example.fingerprint()])
}

/// Unpacks each archive of `data/part` into `work/part`, unless that is there already.
pub fn unpack(data: &Path, part: &str, work: &Path) -> Result<PathBuf> {
    let destination = work.join(part);
    if destination.exists() {
        return Ok(destination);
    }

    // The folder gets its name last, so that a run that is cut short is not taken as complete.
    let unfinished = work.join("unpacking");
    std::fs::create_dir_all(&unfinished)?;
    let archive_folder = data.join(part);
    let archives = archive_folder
        .read_dir()
        .with_context(|| format!("cannot read {}", archive_folder.display()))?;
    for archive in archives {
        untar(&archive?.path(), &unfinished)?;
    }
    std::fs::rename(&unfinished, &destination)?;
    Ok(destination)
}

fn untar(archive: &Path, destination: &Path) -> Result<()> {
    let status = Command::new("tar")
        .arg("-xf")
        .arg(archive)
        .arg("-C")
        .arg(destination)
        .status()
        .context("cannot run tar")?;
    ensure!(
        status.success(),
        "tar could not unpack {}",
        archive.display()
    );
    Ok(())
}
