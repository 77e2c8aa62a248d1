use std::io::Read;
use std::path::Path;

use parsrec_learn::archive::{self, Archive, Bytes};
use parsrec_meta_models::MetaModel;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::Trained;

use crate::Error;

/// The section of a model file that holds a finder.
pub(crate) const FINDER_SECTION: &str = "finder";

/// What `parsrec train` or `parsrec fit-meta` wrote: parsers, meta-models, or both.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) parsers: Vec<StoredParser>,
    pub(crate) meta: Option<MetaModel>,
}

/// A user's parser. Its archive also holds its lexicon, so that it outlives changes to the shipped one.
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
        let bytes = read_if_model(path).map_err(|cause| Error::Unreadable {
            path: path.to_owned(),
            cause,
        })?;
        Model::from_bytes(bytes.into()).map_err(|cause| Error::BadModel {
            path: path.to_owned(),
            cause: cause.to_string(),
        })
    }

    fn from_bytes(bytes: Bytes) -> Result<Model, Box<dyn std::error::Error>> {
        let archive = Archive::open(bytes)?;
        if archive.get(FINDER_SECTION).is_ok() {
            return Err("the model holds a finder, and no parser; give it with --finder".into());
        }
        let mut model = Model {
            meta: archive
                .all("meta")
                .next()
                .map(|json| MetaModel::from_json(&json))
                .transpose()?,
            ..Model::default()
        };
        for bytes in archive.all("parser") {
            let archive = Archive::open(bytes)?;
            let lexicon = Lexicon::open(&Archive::open(archive.get("lexicon")?)?)?;
            model.parsers.push(StoredParser {
                trained: Trained::open(&archive, &lexicon)?,
                archive,
            });
        }
        if model.parsers.is_empty()
            && model
                .meta
                .as_ref()
                .is_none_or(|meta| meta.parsers().is_empty())
        {
            return Err("the model holds no parser and no meta-model".into());
        }
        Ok(model)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut archive = Archive::default();
        self.parsers
            .iter()
            .for_each(|parser| archive.add("parser", parser.archive.to_bytes()));
        self.meta
            .iter()
            .for_each(|meta| archive.add("meta", meta.to_json()));
        archive.to_bytes()
    }
}

/// Stops after the first bytes of a file that is no model, however large it is.
pub(crate) fn read_if_model(path: &Path) -> std::io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
    file.by_ref()
        .take(archive::MAGIC.len() as u64)
        .read_to_end(&mut bytes)?;
    if bytes == archive::MAGIC {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
