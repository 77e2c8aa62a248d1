//! The lexicon and corpora that every job on parsers starts from.

use std::fs;
use std::path::Path;

use anyhow::Result;
use parsrec_datasets::generate::{Generator, GeneratorSettings};
use parsrec_datasets::import;
use parsrec_formats::labels;
use parsrec_learn::archive::Archive;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::Trained;
use parsrec_reference::labels::Example;
use rayon::prelude::*;

use crate::corpora::{self, Corpus, Domain, GENERATED, Hidden};
use crate::folders::Folders;
use crate::recipes::Recipe;
use crate::{lexicon, word_lists};

const GENERATED_DOCUMENTS: usize = 100_000;
/// So many generated references are kept from every parser.
const HELD_OUT_GENERATED: usize = 2500;

/// Everything needed to train a parser.
pub struct Bench {
    pub folders: Folders,
    pub lexicon: Lexicon,
    /// The real corpora, and last the generated references.
    pub corpora: Vec<Corpus>,
    /// Generated references that are in no corpus.
    pub held_out_generated: Vec<Example>,
}

impl Bench {
    /// Reads the corpora. The lexicon and the generated references are made on first use.
    pub fn load(folders: Folders) -> Result<Bench> {
        let records = folders.records()?;
        let lexicon_file = folders.kept("lexicon.bin", || build_lexicon(&records))?;
        let generated_file = folders.kept("generated.jsonl", || {
            generate_references(&records, &folders.styles)
        })?;

        let real_folder = folders.corpora()?;
        let (corpora, generated) = rayon::join(
            || corpora::load(&real_folder),
            || import::read(&generated_file),
        );
        let mut corpora = corpora?;
        let mut generated = generated?;
        let held_out_generated = generated.split_off(generated.len() - HELD_OUT_GENERATED);
        corpora.push(Corpus {
            name: GENERATED,
            domain: Domain::Mixed,
            examples: generated,
            // Each recipe says how many of these it draws.
            weight: 0.0,
        });
        let lexicon = Lexicon::open(&open_archive(&lexicon_file)?)?;
        Ok(Bench {
            folders,
            lexicon,
            corpora,
            held_out_generated,
        })
    }

    /// The corpora without the generated references.
    pub fn real_corpora(&self) -> &[Corpus] {
        &self.corpora[..self.corpora.len() - 1]
    }

    /// The generated references that parsers learn from.
    pub fn generated(&self) -> &[Example] {
        &self.corpora[self.corpora.len() - 1].examples
    }

    /// A parser trained without the `hidden` references, from nothing or on from `start`. It is
    /// kept under the name `variant`, and an interrupted run resumes.
    pub fn trained(
        &self,
        recipe: &Recipe,
        variant: &str,
        hidden: &Hidden,
        start: Option<&Trained>,
    ) -> Result<Trained> {
        let name = format!("{}-{variant}", recipe.name());
        let checkpoint = self.folders.work.join(format!("{name}.checkpoint"));
        let path = self.folders.kept(&format!("{name}.bin"), || {
            let data = recipe.training_set(&self.corpora, hidden);
            let trained = recipe.train(&data, &self.lexicon, start, Some(&checkpoint))?;
            Ok(trained.to_archive().to_bytes())
        })?;
        // There is none if an earlier run finished the parser.
        let _ = fs::remove_file(&checkpoint);
        Ok(Trained::open(&open_archive(&path)?, &self.lexicon)?)
    }
}

fn open_archive(path: &Path) -> Result<Archive> {
    Ok(Archive::open(fs::read(path)?)?)
}

/// The lexicon's model file.
fn build_lexicon(records_folder: &Path) -> Result<Vec<u8>> {
    let records = lexicon::load_records(records_folder)?;
    Ok(lexicon::build(records_folder, &records)?
        .to_archive()
        .to_bytes())
}

/// References rendered from the records, in the label format.
fn generate_references(records_folder: &Path, styles_folder: &Path) -> Result<Vec<u8>> {
    let records = lexicon::load_records(records_folder)?;
    let generator = Generator::new(records, Some(styles_folder), GeneratorSettings::default())?
        .with_words(word_lists::read(records_folder)?);
    let examples: Vec<Example> = (0..GENERATED_DOCUMENTS)
        .into_par_iter()
        .flat_map_iter(|number| generator.document(number))
        .collect();

    let mut lines = Vec::new();
    for example in &examples {
        labels::write(example, &mut lines)?;
    }
    Ok(lines)
}
