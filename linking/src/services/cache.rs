//! The works that each request gave, on disk, so that a stopped run resumes.
//!
//! A file is named by the hash of its address without key or contact. It holds works, never the
//! reply itself, since a service may echo a key.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use reqwest::Url;
use sha2::{Digest, Sha256};

use super::request::Reply;
use super::service::Service;

/// After 30 days a work may have been added or retracted.
const MAX_AGE: Duration = Duration::from_secs(30 * 24 * 3600);
/// Its number is the version of the files' format.
const FOLDER_NAME: &str = "links-1";

/// The kept replies of one service.
pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    /// Makes the service's folder under `root`, if it is missing.
    pub fn open(root: &Path, service: Service) -> io::Result<Cache> {
        let folder = root.join(FOLDER_NAME).join(service.name());
        fs::create_dir_all(&folder)?;
        Ok(Cache { folder })
    }

    fn path(&self, address: &Url) -> PathBuf {
        self.folder
            .join(format!("{:x}.json", Sha256::digest(address.as_str())))
    }

    /// The kept reply, unless it is missing, too old or damaged.
    pub fn get(&self, address: &Url) -> Option<Reply> {
        let path = self.path(address);
        let modified = path.metadata().ok()?.modified().ok()?;
        if modified.elapsed().unwrap_or_default() >= MAX_AGE {
            return None;
        }
        serde_json::from_slice(&fs::read(path).ok()?).ok()
    }

    /// Keeps a reply. Its file appears whole or not at all.
    pub fn put(&self, address: &Url, reply: &Reply) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(&serde_json::to_vec(reply)?)?;
        file.persist(self.path(address))?;
        Ok(())
    }
}
