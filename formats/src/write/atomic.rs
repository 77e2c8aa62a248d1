//! Writes a file so that a failed run leaves no half of it.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that appears whole or not at all. Dropped before [`AtomicFile::commit`], it leaves the
/// path as it was.
pub struct AtomicFile {
    target: Target,
}

enum Target {
    /// A temporary file beside `path`, which it will replace.
    Staged { file: NamedTempFile, path: PathBuf },
    /// A pipe or device, such as `/dev/stdout`, which must be written to and not replaced.
    Direct(File),
}

impl AtomicFile {
    /// Starts a file at `path`. If it replaces another, it gets that one's permissions.
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        let existing = path.metadata().ok();
        if let Some(metadata) = &existing
            && !metadata.is_file()
        {
            let target = Target::Direct(File::options().write(true).open(path)?);
            return Ok(AtomicFile { target });
        }

        // If the path is a link, the file behind it is replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = match path.parent() {
            Some(folder) if !folder.as_os_str().is_empty() => folder,
            _ => Path::new("."),
        };
        // Made in the usual way, since only its owner could read an ordinary temporary file.
        let file = tempfile::Builder::new()
            .prefix(".parsrec-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        let target = Target::Staged { file, path };
        Ok(AtomicFile { target })
    }

    /// Writes a whole file at once.
    pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = AtomicFile::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    /// Puts what was written at the path.
    pub fn commit(self) -> io::Result<()> {
        if let Target::Staged { file, path } = self.target {
            file.as_file().sync_all()?;
            file.persist(path)?;
        }
        Ok(())
    }

    fn file(&mut self) -> &mut File {
        match &mut self.target {
            Target::Staged { file, .. } => file.as_file_mut(),
            Target::Direct(file) => file,
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_abandoned_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        AtomicFile::save(&path, b"old").unwrap();

        let mut abandoned = AtomicFile::create(&path).unwrap();
        abandoned.write_all(b"half").unwrap();
        drop(abandoned);

        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
