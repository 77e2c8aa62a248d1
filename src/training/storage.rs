//! Writes model files, with what a later fit needs to know of each parser's training.

use std::path::Path;

use parsrec_formats::write::AtomicFile;
use parsrec_learn::archive::Archive;
use parsrec_parsers::shipped;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_reference::labels::Example;

use super::recipe::Recipe;
use crate::error::Error;
use crate::model::{LEXICON_SECTION, META_SECTION, Model, PARSER_SECTION, StoredParser};
use crate::saving::unwritable;

const RECIPE_SECTION: &str = "recipe";
const SEEN_SECTION: &str = "seen";

impl Model {
    /// Writes the model file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut archive = Archive::default();
        for parser in &self.parsers {
            archive.add(PARSER_SECTION, parser.archive.to_bytes());
        }
        if let Some(meta) = &self.meta {
            archive.add(META_SECTION, meta.to_json());
        }
        save_archive(path.as_ref(), &archive)
    }
}

pub(super) fn save_archive(path: &Path, archive: &Archive) -> Result<(), Error> {
    AtomicFile::save(path, &archive.to_bytes()).map_err(|cause| unwritable(Some(path), cause))
}

impl StoredParser {
    pub(super) fn new(trained: Trained, recipe: &Recipe, examples: &[Example]) -> StoredParser {
        let mut archive = trained.to_archive();
        archive.add(LEXICON_SECTION, shipped::lexicon().to_archive().to_bytes());
        archive.add(SEEN_SECTION, Seen::of(examples).0);
        archive.add_json(RECIPE_SECTION, recipe);
        StoredParser { trained, archive }
    }

    /// The references that it was trained on.
    pub(crate) fn seen(&self) -> Result<Seen, Error> {
        let fingerprints = self.archive.get(SEEN_SECTION);
        fingerprints.map(Seen).map_err(|cause| self.damaged(cause))
    }

    pub(super) fn recipe(&self) -> Result<Recipe, Error> {
        let recipe = self.archive.json::<Recipe>(RECIPE_SECTION);
        let recipe = recipe.map_err(|cause| self.damaged(cause))?;
        recipe.check()?;
        Ok(recipe)
    }

    fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        Error::Training(format!("{}: {cause}", self.trained.parser().name()))
    }
}
