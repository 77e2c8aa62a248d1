//! The data that every job starts from, and the folder that keeps finished steps.

use std::path::{Path, PathBuf};

use anyhow::Result;
use parsrec_datasets::generate::{self, Generator};
use parsrec_datasets::import;
use parsrec_formats::labels;
use parsrec_formats::write::AtomicFile;
use parsrec_learn::archive::Archive;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::Trained;
use rayon::prelude::*;

use crate::corpora::{self, Corpus, Domain, GENERATED, Hidden};
use crate::lexicon;
use crate::recipes::Recipe;

const GENERATED_DOCUMENTS: usize = 20_000;

#[derive(clap::Args)]
pub struct Folders {
    /// The folder that holds the archives, in `corpora` and `records`
    #[arg(long, global = true, default_value = "../shared")]
    pub data: PathBuf,
    /// A folder of CSL styles; this one is Debian's citation-style-language-styles
    #[arg(
        long,
        global = true,
        default_value = "/usr/share/citation-style-language/styles"
    )]
    styles: PathBuf,
    /// Where archives are unpacked and finished steps are kept. Delete it to start afresh
    #[arg(long, global = true, default_value = "target/lab")]
    pub work: PathBuf,
}

impl Folders {
    pub fn corpora(&self) -> Result<PathBuf> {
        corpora::unpack(&self.data, "corpora", &self.work)
    }

    pub fn records(&self) -> Result<PathBuf> {
        corpora::unpack(&self.data, "records", &self.work)
    }

    /// The file called `name` from an earlier run, or else a new one.
    pub fn kept(&self, name: &str, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<PathBuf> {
        let path = self.work.join(name);
        if !path.exists() {
            eprintln!("making {name}");
            AtomicFile::save(&path, &make()?)?;
        }
        Ok(path)
    }
}

pub struct Bench {
    pub folders: Folders,
    pub lexicon: Lexicon,
    /// The real corpora, and last the generated references.
    pub corpora: Vec<Corpus>,
}

fn open(path: &Path) -> Result<Archive> {
    Ok(Archive::open(std::fs::read(path)?)?)
}

impl Bench {
    pub fn load(folders: Folders) -> Result<Bench> {
        let records = folders.records()?;
        let lexicon = folders.kept("lexicon.bin", || {
            Ok(lexicon::build(&records, &lexicon::load_records(&records)?)?
                .to_archive()
                .to_bytes())
        })?;
        let generated = folders.kept("generated.jsonl", || {
            let generator = Generator::new(
                lexicon::load_records(&records)?,
                Some(&folders.styles),
                generate::GeneratorSettings::default(),
            )?;
            let examples: Vec<_> = (0..GENERATED_DOCUMENTS)
                .into_par_iter()
                .flat_map_iter(|number| generator.document(number))
                .collect();
            let mut lines = Vec::new();
            examples
                .iter()
                .try_for_each(|example| labels::write(example, &mut lines))?;
            Ok(lines)
        })?;
        let mut corpora = corpora::load(&folders.corpora()?)?;
        corpora.push(Corpus {
            name: GENERATED,
            domain: Domain::Mixed,
            examples: import::read(&generated)?,
            weight: 0.0,
        });
        Ok(Bench {
            lexicon: Lexicon::open(&open(&lexicon)?)?,
            folders,
            corpora,
        })
    }

    pub fn real_corpora(&self) -> &[Corpus] {
        &self.corpora[..self.corpora.len() - 1]
    }

    /// A parser trained without the `hidden` references, which `variant` names. An interrupted run resumes.
    pub fn trained(
        &self,
        recipe: &Recipe,
        variant: &str,
        hidden: &Hidden,
        start: Option<&Trained>,
    ) -> Result<Trained> {
        let name = format!("{}-{variant}", recipe.name());
        let checkpoint = self.folders.work.join(format!("{name}.checkpoint"));
        let train = || {
            Ok(recipe
                .train(
                    &recipe.data(&self.corpora, hidden),
                    &self.lexicon,
                    start,
                    Some(&checkpoint),
                )?
                .to_archive()
                .to_bytes())
        };
        let path = self.folders.kept(&format!("{name}.bin"), train)?;
        let _ = std::fs::remove_file(&checkpoint);
        Ok(Trained::open(&open(&path)?, &self.lexicon)?)
    }
}
