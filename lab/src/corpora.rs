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

/// The kind of writing that a corpus comes from. Specialists learn from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Sciences,
    Humanities,
    Mixed,
}

/// A corpus, where its files are once unpacked, and how many of its references an epoch draws.
struct Source {
    name: &'static str,
    paths: &'static [&'static str],
    domain: Domain,
    draws: usize,
    /// No more than this many are kept, evenly spread.
    most: usize,
}

const fn source(
    name: &'static str,
    paths: &'static [&'static str],
    domain: Domain,
    draws: usize,
) -> Source {
    Source {
        name,
        paths,
        domain,
        draws,
        most: usize::MAX,
    }
}

/// The most careful labels come first, because of two copies of a reference the first is kept.
const SOURCES: [Source; 12] = [
    source("grobid", &["grobid"], Domain::Sciences, 8000),
    source("excite", &["excite"], Domain::Humanities, 8000),
    source("scielo", &["scielo"], Domain::Mixed, 2700),
    source(
        "parscit-humanities",
        &[
            "parscit/en-humanities.tagged.txt",
            "parscit/it-humanities.tagged.txt",
            "parscit/mixed-humanities.tagged.txt",
        ],
        Domain::Humanities,
        400,
    ),
    source(
        "anystyle",
        &["anystyle/core.xml", "anystyle/good.xml"],
        Domain::Mixed,
        7000,
    ),
    source(
        "parscit",
        &[
            "parscit/cora.tagged.txt",
            "parscit/citeseerx.tagged.txt",
            "parscit/flux-cim-cs.tagged.txt",
            "parscit/iconip.tagged.txt",
        ],
        Domain::Sciences,
        10,
    ),
    source(
        "legal-footnotes",
        &["legal-footnotes"],
        Domain::Humanities,
        300,
    ),
    source(
        "anystyle-noisy",
        &["anystyle/ugly.xml", "anystyle/bad.xml"],
        Domain::Humanities,
        1500,
    ),
    source("jats", &["jats-mixed"], Domain::Sciences, 8000),
    source("jats-articles", &["jats-articles"], Domain::Sciences, 1000),
    source(
        "linkedbooks",
        &["clean_train.txt", "clean_valid.txt", "clean_test.txt"],
        Domain::Humanities,
        600,
    ),
    Source {
        most: 6000,
        ..source(
            "prose",
            &[
                "anystyle-finder",
                "excite-layout/en-list",
                "excite-layout/de-list",
            ],
            Domain::Mixed,
            1000,
        )
    },
];

pub struct Corpus {
    pub name: &'static str,
    pub domain: Domain,
    pub examples: Vec<Example>,
    /// How often an epoch draws each example.
    pub weight: f32,
}

/// The name of the generated references among the corpora.
pub const GENERATED: &str = "generated";
/// The documents of each corpus are cut into this many folds.
const FOLDS: usize = 4;

impl Corpus {
    pub fn fold(&self, fold: usize) -> Vec<&Example> {
        split::hold_out(&self.examples.iter().collect::<Vec<_>>(), FOLDS, fold).0
    }
}

/// References to keep out of training, together with any other citation of the same work.
#[derive(Default)]
pub struct Hidden(HashSet<u64>);

/// Short titles are shared by different works.
fn identities(example: &Example) -> impl Iterator<Item = u64> {
    let titles = example
        .spans_of(Field::Title)
        .filter(|title| title.len() >= 20);
    titles
        .map(|title| folded_hash(&example.text[title]))
        .chain([example.fingerprint()])
}

impl Hidden {
    pub fn of<'a>(examples: impl IntoIterator<Item = &'a Example>) -> Hidden {
        Hidden(examples.into_iter().flat_map(identities).collect())
    }

    pub fn contains(&self, example: &Example) -> bool {
        !self.0.is_empty() && identities(example).any(|identity| self.0.contains(&identity))
    }
}

/// Unpacks each archive of `data/part` into `work/part`, unless that is there already.
pub fn unpack(data: &Path, part: &str, work: &Path) -> Result<PathBuf> {
    let (archives, folder, unfinished) = (data.join(part), work.join(part), work.join("unpacking"));
    if !folder.exists() {
        std::fs::create_dir_all(&unfinished)?;
        for archive in archives
            .read_dir()
            .with_context(|| format!("cannot read {}", archives.display()))?
        {
            let archive = archive?.path();
            let status = Command::new("tar")
                .arg("-xf")
                .arg(&archive)
                .arg("-C")
                .arg(&unfinished)
                .status()
                .context("cannot run tar")?;
            ensure!(
                status.success(),
                "tar could not unpack {}",
                archive.display()
            );
        }
        std::fs::rename(&unfinished, &folder)?;
    }
    Ok(folder)
}

/// Imports every corpus, with no reference in two places.
pub fn load(folder: &Path) -> Result<Vec<Corpus>> {
    let read = |source: &Source| {
        source
            .paths
            .iter()
            .map(|path| Ok(import::read(&folder.join(path))?))
            .collect::<Result<Vec<_>>>()
    };
    let imported: Vec<Vec<Vec<Example>>> = SOURCES.par_iter().map(read).collect::<Result<_>>()?;
    let mut seen = Default::default();
    let corpora = SOURCES.iter().zip(imported).map(|(source, parts)| {
        let step = parts
            .iter()
            .map(Vec::len)
            .sum::<usize>()
            .div_ceil(source.most);
        let mut examples: Vec<Example> = parts.into_iter().flatten().step_by(step).collect();
        split::remove_duplicates(&mut examples, &mut seen);
        Corpus {
            name: source.name,
            domain: source.domain,
            weight: source.draws as f32 / examples.len() as f32,
            examples,
        }
    });
    Ok(corpora.collect())
}
