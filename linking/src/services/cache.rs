//! The works that each request gave, on disk, so that a stopped run resumes.
//!
//! A file is named by the hash of its address without key or contact, and holds works, never the reply itself, since a
//! service may echo a key.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sha2::{Digest, Sha256};

use super::Reply;

/// After this a work may have been added or retracted.
const SHELF_LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

pub struct Cache(PathBuf);

impl Cache {
    pub fn open(folder: &Path, service: &str) -> io::Result<Cache> {
        let folder = folder.join("links-1").join(service);
        std::fs::create_dir_all(&folder).map(|()| Cache(folder))
    }

    fn path(&self, address: &str) -> PathBuf {
        self.0.join(format!("{:x}.json", Sha256::digest(address)))
    }

    pub fn get(&self, address: &str) -> Option<Reply> {
        let path = self.path(address);
        let age = path
            .metadata()
            .and_then(|metadata| metadata.modified())
            .ok()?
            .elapsed()
            .unwrap_or_default();
        serde_json::from_slice(&std::fs::read(path).ok().filter(|_| age < SHELF_LIFE)?).ok()
    }

    pub fn put(&self, address: &str, reply: &Reply) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&self.0)?;
        file.write_all(&serde_json::to_vec(reply)?)?;
        file.persist(self.path(address))
            .map(drop)
            .map_err(|failure| failure.error)
    }
}
