//! Downloads a file, and checks it before it appears under its name.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::Path;

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::client::download_client;

/// Why a file was not downloaded.
#[derive(Debug, thiserror::Error)]
pub enum DownloadError {
    /// The server cannot be reached, refuses the request or breaks off.
    #[error(transparent)]
    Request(#[from] reqwest::Error),
    /// The file cannot be stored.
    #[error(transparent)]
    Storage(#[from] io::Error),
    /// The server sent another file than the expected one.
    #[error("its SHA-256 is {actual}, and should be {expected}")]
    WrongChecksum {
        /// The SHA-256 that was asked for.
        expected: String,
        /// The SHA-256 of what was sent.
        actual: String,
    },
}

/// Saves the file at `address` as `destination`, creating its folder. After an error there is no
/// new file.
///
/// If `sha256` is given, in lower-case hexadecimal, the file must have that checksum.
pub fn download(
    address: &str,
    destination: &Path,
    sha256: Option<&str>,
) -> Result<(), DownloadError> {
    let client = download_client()?;
    let mut reply = client.get(address).send()?.error_for_status()?;

    let folder = destination.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut partial = NamedTempFile::new_in(folder)?;
    reply.copy_to(&mut partial)?;

    if let Some(expected) = sha256 {
        let actual = sha256_of(partial.as_file_mut())?;
        if actual != expected {
            let expected = expected.to_owned();
            return Err(DownloadError::WrongChecksum { expected, actual });
        }
    }
    partial.persist(destination).map_err(io::Error::from)?;
    Ok(())
}

fn sha256_of(file: &mut File) -> io::Result<String> {
    file.rewind()?;
    let mut hasher = Sha256::new();
    io::copy(file, &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}
