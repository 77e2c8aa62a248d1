//! Adds works to an index.
//!
//! tantivy holds each replacement in memory until it commits, so a long run must commit often. It does so in a draft
//! inside the index's folder, made of hard links. The index itself changes in one step, when `meta.json` is replaced.

use std::collections::HashSet;
use std::error::Error;
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use tantivy::indexer::IndexWriterOptions;
use tantivy::{Index, IndexSettings, IndexWriter, TantivyDocument, Term};

use super::{
    CatalogueError, IDENTITY, KEYS, META, Stamp, VERSION, WORK, error_at, keys, open_index, schema,
};
use crate::Work;

const MEMORY_BYTES: usize = 200 << 20;
const WORKS_A_COMMIT: usize = 60_000;
/// Small blocks make a search quicker, since it unpacks one for each candidate.
const BLOCK_BYTES: usize = 4096;
const DRAFT: &str = ".draft";

/// Until [`Writer::commit`] the index stays as it was, even if the program is killed.
pub struct Writer {
    /// Open between a first work and the next commit.
    writer: Option<IndexWriter>,
    index: Index,
    draft: Draft,
    added: usize,
}

struct Draft {
    index_folder: PathBuf,
    /// The files that the index had at the start.
    inherited: HashSet<PathBuf>,
    _lock: File,
}

/// The names of the files of an index's segments. Some may not exist.
fn files_of(index: &Index) -> tantivy::Result<HashSet<PathBuf>> {
    Ok(index.load_metas()?.list_segment_files())
}

fn is_of_a_segment(name: &Path) -> bool {
    name.to_string_lossy()
        .split_once('.')
        .is_some_and(|(id, _)| id.len() == 32 && id.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

fn names_in(folder: &Path) -> std::io::Result<impl Iterator<Item = PathBuf>> {
    Ok(folder
        .read_dir()?
        .flatten()
        .map(|entry| entry.file_name().into()))
}

impl Draft {
    fn open(path: &Path, existing: Option<&Index>) -> Result<(Draft, Index), Box<dyn Error>> {
        let folder = path.join(DRAFT);
        let lock = File::create(path.join(".lock"))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err("another program is writing to it".into());
        }
        // A killed run leaves its draft.
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir(&folder)?;
        let inherited = existing.map(files_of).transpose()?.unwrap_or_default();
        let draft = Draft {
            index_folder: path.to_owned(),
            inherited,
            _lock: lock,
        };
        if existing.is_none() {
            let settings = IndexSettings {
                docstore_blocksize: BLOCK_BYTES,
                ..IndexSettings::default()
            };
            return Ok((
                draft,
                Index::builder()
                    .schema(schema())
                    .settings(settings)
                    .create_in_dir(folder)?,
            ));
        }
        for name in draft
            .inherited
            .iter()
            .filter(|name| path.join(name).exists())
        {
            let (from, to) = (path.join(name), folder.join(name));
            fs::hard_link(&from, &to).or_else(|_| fs::copy(from, to).map(drop))?;
        }
        fs::write(folder.join(META), fs::read(path.join(META))?)?;
        Ok((draft, Index::open_in_dir(folder)?))
    }

    fn publish(&self, index: &Index) -> Result<(), Box<dyn Error>> {
        let (path, folder, files) = (
            &self.index_folder,
            self.index_folder.join(DRAFT),
            files_of(index)?,
        );
        for name in files
            .difference(&self.inherited)
            .filter(|name| folder.join(name).exists())
        {
            fs::rename(folder.join(name), path.join(name))?;
        }
        // Written anew, since tantivy's own can be read by its owner alone.
        let mut meta = File::create_new(folder.join("published"))?;
        meta.write_all(&fs::read(folder.join(META))?)
            .and_then(|()| meta.sync_all())?;
        fs::rename(folder.join("published"), path.join(META))?;
        let unused = names_in(path)?.filter(|name| is_of_a_segment(name) && !files.contains(name));
        unused.for_each(|name| _ = fs::remove_file(path.join(name)));
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.index_folder.join(DRAFT));
    }
}

fn writer_of(index: &Index) -> tantivy::Result<IndexWriter> {
    let options = IndexWriterOptions::builder().memory_budget_per_thread(MEMORY_BYTES);
    index.writer_with_options(options.num_worker_threads(1).num_merge_threads(1).build())
}

fn commit(mut writer: IndexWriter) -> Result<(), Box<dyn Error>> {
    let mut commit = writer.prepare_commit()?;
    commit.set_payload(&serde_json::to_string(&Stamp { version: VERSION })?);
    commit.commit()?;
    // A merge in the background would hold every later replacement until it ends.
    Ok(writer.wait_merging_threads()?)
}

impl Writer {
    /// Opens the index in a folder, or makes one if the folder is missing or empty.
    pub fn open(path: &Path) -> Result<Writer, CatalogueError> {
        fs::create_dir_all(path).map_err(error_at(path))?;
        let existing = path
            .join(META)
            .exists()
            .then(|| open_index(path))
            .transpose()?;
        let is_foreign =
            |name: PathBuf| !name.to_string_lossy().starts_with('.') && !is_of_a_segment(&name);
        if existing.is_none() && names_in(path).map_err(error_at(path))?.any(is_foreign) {
            return Err(error_at(path)(
                "the folder holds other files; give a new or empty one",
            ));
        }
        let (draft, index) = Draft::open(path, existing.as_ref()).map_err(error_at(path))?;
        Ok(Writer {
            writer: None,
            index,
            draft,
            added: 0,
        })
    }

    /// Replaces any work with the same DOI or, for one without, the same title, first author, year and volume.
    pub fn add(&mut self, work: &Work) -> Result<(), CatalogueError> {
        let (path, mut document, identity) = (
            &self.draft.index_folder,
            TantivyDocument::new(),
            work.identity(),
        );
        let identity = &identity.as_bytes()[..identity.len().min(2000)];
        keys::of_work(work)
            .into_iter()
            .for_each(|key| document.add_u64(KEYS, key));
        document.add_bytes(IDENTITY, identity);
        document.add_bytes(WORK, &serde_json::to_vec(work).map_err(error_at(path))?);
        let writer = self
            .writer
            .take()
            .map_or_else(|| writer_of(&self.index), Ok)
            .map_err(error_at(path))?;
        writer.delete_term(Term::from_field_bytes(IDENTITY, identity));
        writer.add_document(document).map_err(error_at(path))?;
        self.added += 1;
        if self.added.is_multiple_of(WORKS_A_COMMIT) {
            return commit(writer).map_err(error_at(path));
        }
        self.writer = Some(writer);
        Ok(())
    }

    pub fn commit(self) -> Result<(), CatalogueError> {
        let path = &self.draft.index_folder;
        self.writer
            .map(commit)
            .transpose()
            .map_err(error_at(path))?;
        self.draft.publish(&self.index).map_err(error_at(path))
    }
}
