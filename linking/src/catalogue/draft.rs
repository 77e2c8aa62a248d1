//! A working copy of an index, which replaces it in one step.
//!
//! tantivy holds each replacement in memory until it commits, so a long run must commit often. It
//! does so in a draft inside the index's folder, made of hard links. The index itself changes when
//! its `meta.json` is replaced.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tantivy::{Index, IndexSettings};

use super::error::Cause;
use super::format::{META_FILE, open_index, schema};

const DRAFT_FOLDER: &str = ".draft";
const LOCK_FILE: &str = ".lock";
/// Small blocks make a search quicker, since it unpacks one for each candidate.
const STORE_BLOCK_BYTES: usize = 4096;
/// The name of each file of a segment starts with its identifier, in hexadecimal.
const SEGMENT_ID_DIGITS: usize = 32;

/// A working copy of an index. Its folder is removed when it is dropped.
pub struct Draft {
    index_folder: PathBuf,
    draft_folder: PathBuf,
    /// The names of the files that the index had at the start.
    inherited: HashSet<PathBuf>,
    _lock: File,
}

impl Draft {
    /// Drafts the index in a folder, or a new one if the folder is missing or empty. Gives the
    /// draft's own index too.
    pub fn open(index_folder: &Path) -> Result<(Draft, Index), Cause> {
        fs::create_dir_all(index_folder)?;
        let existing = existing_index(index_folder)?;
        let lock = File::create(index_folder.join(LOCK_FILE))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Cause::Locked);
        }

        let draft_folder = index_folder.join(DRAFT_FOLDER);
        // A killed run leaves its draft.
        let _ = fs::remove_dir_all(&draft_folder);
        fs::create_dir(&draft_folder)?;
        let mut draft = Draft {
            index_folder: index_folder.to_owned(),
            draft_folder,
            inherited: HashSet::new(),
            _lock: lock,
        };
        let index = match existing {
            Some(existing) => draft.inherit(&existing)?,
            None => draft.create_index()?,
        };
        Ok((draft, index))
    }

    /// The folder of the index that it is a draft of.
    pub fn index_folder(&self) -> &Path {
        &self.index_folder
    }

    fn create_index(&self) -> tantivy::Result<Index> {
        let settings = IndexSettings {
            docstore_blocksize: STORE_BLOCK_BYTES,
            ..IndexSettings::default()
        };
        Index::builder()
            .schema(schema())
            .settings(settings)
            .create_in_dir(&self.draft_folder)
    }

    /// Links the files of the existing index into the draft, or copies them where that fails.
    fn inherit(&mut self, existing: &Index) -> Result<Index, Cause> {
        self.inherited = segment_files(existing)?;
        for name in &self.inherited {
            let original = self.index_folder.join(name);
            let link = self.draft_folder.join(name);
            if original.exists() && fs::hard_link(&original, &link).is_err() {
                fs::copy(original, link)?;
            }
        }
        let meta = fs::read(self.index_folder.join(META_FILE))?;
        fs::write(self.draft_folder.join(META_FILE), meta)?;
        Ok(Index::open_in_dir(&self.draft_folder)?)
    }

    /// Makes the draft's `index` the real one, and removes the files that it no longer needs.
    pub fn publish(&self, index: &Index) -> Result<(), Cause> {
        let files = segment_files(index)?;
        for name in files.difference(&self.inherited) {
            let new_file = self.draft_folder.join(name);
            if new_file.exists() {
                fs::rename(new_file, self.index_folder.join(name))?;
            }
        }
        self.replace_meta_file()?;

        for name in names_in(&self.index_folder)? {
            if is_segment_file(&name) && !files.contains(&name) {
                // One that stays costs only space.
                let _ = fs::remove_file(self.index_folder.join(name));
            }
        }
        Ok(())
    }

    fn replace_meta_file(&self) -> io::Result<()> {
        // Written anew, since tantivy's own can be read by its owner alone.
        let path = self.draft_folder.join("published");
        let mut file = File::create_new(&path)?;
        file.write_all(&fs::read(self.draft_folder.join(META_FILE))?)?;
        file.sync_all()?;
        fs::rename(path, self.index_folder.join(META_FILE))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.draft_folder);
    }
}

/// The index in a folder. Without one, the folder may hold only what a killed run leaves.
fn existing_index(folder: &Path) -> Result<Option<Index>, Cause> {
    if folder.join(META_FILE).exists() {
        return open_index(folder).map(Some);
    }
    for name in names_in(folder)? {
        let is_hidden = name.to_string_lossy().starts_with('.');
        if !is_hidden && !is_segment_file(&name) {
            return Err(Cause::OtherFiles);
        }
    }
    Ok(None)
}

/// The names of the files of an index's segments. Some may not exist.
fn segment_files(index: &Index) -> tantivy::Result<HashSet<PathBuf>> {
    Ok(index.load_metas()?.list_segment_files())
}

fn is_segment_file(name: &Path) -> bool {
    let name = name.to_string_lossy();
    let Some((id, _)) = name.split_once('.') else {
        return false;
    };
    id.len() == SEGMENT_ID_DIGITS && id.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn names_in(folder: &Path) -> io::Result<impl Iterator<Item = PathBuf>> {
    Ok(folder
        .read_dir()?
        .flatten()
        .map(|entry| entry.file_name().into()))
}
