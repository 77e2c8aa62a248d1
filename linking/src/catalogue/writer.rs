use std::path::{Path, PathBuf};

use tantivy::{Index, IndexSettings, IndexWriter, TantivyDocument, TantivyError, Term};

use super::{CatalogueError, IDENTITY, KEYS, Stamp, VERSION, WORK, error_at, keys, open_index, schema};
use crate::Work;

const MEMORY_BYTES: usize = 400 << 20;
/// Small blocks make a search quicker, since it unpacks one for each candidate.
const BLOCK_BYTES: usize = 4096;

/// Adds works to an index. Until [`Writer::commit`] the index stays as it was, even if the program is killed.
pub struct Writer {
    path: PathBuf,
    writer: IndexWriter,
}

impl Writer {
    /// Opens the index in a folder, or makes one if the folder is missing or empty.
    pub fn open(path: &Path) -> Result<Writer, CatalogueError> {
        std::fs::create_dir_all(path).map_err(error_at(path))?;
        let mut entries = path.read_dir().map_err(error_at(path))?.flatten();
        let index = if path.join("meta.json").exists() {
            open_index(path)?.0
        } else if entries.any(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
            return Err(error_at(path)("the folder holds other files; give a new or empty one"));
        } else {
            let settings = IndexSettings { docstore_blocksize: BLOCK_BYTES, ..IndexSettings::default() };
            Index::builder().schema(schema()).settings(settings).create_in_dir(path).map_err(error_at(path))?
        };
        let writer = index.writer_with_num_threads(1, MEMORY_BYTES).map_err(|cause| match cause {
            TantivyError::LockFailure(..) => error_at(path)("another program is writing to it"),
            cause => error_at(path)(cause),
        })?;
        // A killed run leaves files that nothing refers to.
        writer.garbage_collect_files().wait().map_err(error_at(path))?;
        Ok(Writer { path: path.to_owned(), writer })
    }

    /// Replaces any work with the same DOI or, for one without, the same title, first author and year.
    pub fn add(&mut self, work: &Work) -> Result<(), CatalogueError> {
        let (mut document, identity) = (TantivyDocument::new(), work.identity());
        let identity = &identity.as_bytes()[..identity.len().min(2000)];
        keys::of_work(work).into_iter().for_each(|key| document.add_u64(KEYS, key));
        document.add_bytes(IDENTITY, identity);
        document.add_bytes(WORK, &serde_json::to_vec(work).map_err(error_at(&self.path))?);
        self.writer.delete_term(Term::from_field_bytes(IDENTITY, identity));
        self.writer.add_document(document).map(drop).map_err(error_at(&self.path))
    }

    pub fn commit(mut self) -> Result<(), CatalogueError> {
        let mut commit = self.writer.prepare_commit().map_err(error_at(&self.path))?;
        commit.set_payload(&serde_json::to_string(&Stamp { version: VERSION }).map_err(error_at(&self.path))?);
        commit.commit().map_err(error_at(&self.path))?;
        self.writer.wait_merging_threads().map_err(error_at(&self.path))?;
        // tantivy leaves these two to their owner alone, though the rest follows the umask.
        let files = self.path.read_dir().map_err(error_at(&self.path))?.flatten();
        let store = files.map(|file| file.path()).find(|file| file.extension().is_some_and(|own| own == "store"));
        if let Some(usual) = store.and_then(|store| store.metadata().ok()) {
            for name in ["meta.json", ".managed.json"] {
                let _ = std::fs::set_permissions(self.path.join(name), usual.permissions());
            }
        }
        Ok(())
    }
}
