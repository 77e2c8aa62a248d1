use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that appears whole or not at all. Dropped before [`AtomicFile::commit`], it leaves the path as it was.
pub struct AtomicFile {
    target: Target,
}

enum Target {
    Staged(NamedTempFile, PathBuf),
    /// A pipe or device, such as `/dev/stdout`, which must be written to and not replaced.
    Direct(File),
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        let existing = path.metadata().ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
        {
            return Ok(AtomicFile {
                target: Target::Direct(File::options().write(true).open(path)?),
            });
        }
        // Through a link, it is the file behind it that is replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let staged = tempfile::Builder::new()
            .prefix(".parsrec-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            staged.as_file().set_permissions(existing.permissions())?;
        }
        Ok(AtomicFile {
            target: Target::Staged(staged, path),
        })
    }

    /// Writes a whole file at once.
    pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = AtomicFile::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    pub fn commit(self) -> io::Result<()> {
        let Target::Staged(staged, path) = self.target else {
            return Ok(());
        };
        staged.as_file().sync_all()?;
        staged
            .persist(path)
            .map(drop)
            .map_err(|failure| failure.error)
    }

    fn file(&mut self) -> &mut File {
        match &mut self.target {
            Target::Staged(staged, _) => staged.as_file_mut(),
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
        AtomicFile::create(&path)
            .unwrap()
            .write_all(b"half")
            .unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
