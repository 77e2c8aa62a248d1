//! A user's model file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use parsrec_learn::archive::{self, Archive, ModelError};
use parsrec_meta_models::MetaModel;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::Trained;

use crate::error::Error;

pub(crate) const FINDER_SECTION: &str = "finder";
pub(crate) const LEXICON_SECTION: &str = "lexicon";
pub(crate) const META_SECTION: &str = "meta";
pub(crate) const PARSER_SECTION: &str = "parser";

/// What training or fitting gave: parsers, meta-models, or both.
///
/// ```no_run
/// let model = parsrec::Model::load("my.model")?;
/// let recommender = parsrec::Recommender::builder().model(model).build()?;
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) parsers: Vec<StoredParser>,
    pub(crate) meta: Option<MetaModel>,
}

/// A user's parser. Its archive also holds its lexicon, so it outlives changes to the shipped one.
#[derive(Clone, Debug)]
pub(crate) struct StoredParser {
    pub trained: Trained,
    pub archive: Archive,
}

impl Model {
    /// Reads a model file.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or has a newer format.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        let archive = open_archive(path)?;
        if archive.get(FINDER_SECTION).is_ok() {
            let cause = "the model holds a finder, and no parser; give it with --finder";
            return Err(Error::bad_model(path, cause));
        }

        let mut model = Model::default();
        if let Ok(json) = archive.get(META_SECTION) {
            let meta = MetaModel::from_json(&json);
            model.meta = Some(meta.map_err(|cause| Error::bad_model(path, cause))?);
        }
        for bytes in archive.all(PARSER_SECTION) {
            let parser = Archive::open(bytes).and_then(StoredParser::open);
            let parser = parser.map_err(|cause| Error::bad_model(path, cause))?;
            model.parsers.push(parser);
        }

        if model.is_empty() {
            let cause = "the model holds no parser and no meta-model";
            return Err(Error::bad_model(path, cause));
        }
        Ok(model)
    }

    fn is_empty(&self) -> bool {
        let fitted = self.meta.as_ref().map_or(0, |meta| meta.parsers().len());
        self.parsers.is_empty() && fitted == 0
    }
}

impl StoredParser {
    fn open(archive: Archive) -> Result<StoredParser, ModelError> {
        let lexicon = Lexicon::open(&Archive::open(archive.get(LEXICON_SECTION)?)?)?;
        let trained = Trained::open(&archive, &lexicon)?;
        Ok(StoredParser { trained, archive })
    }
}

/// Opens a file of parsers, meta-models or a finder.
pub(crate) fn open_archive(path: &Path) -> Result<Archive, Error> {
    let bytes = read_if_model(path).map_err(|cause| Error::unreadable(path, cause))?;
    Archive::open(bytes).map_err(|cause| Error::bad_model(path, cause))
}

/// Stops after the first bytes of a file that is no model, however large it is.
fn read_if_model(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    let magic_length = archive::MAGIC.len() as u64;
    file.by_ref().take(magic_length).read_to_end(&mut bytes)?;
    if bytes == archive::MAGIC {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
