//! Lists the files in a folder.

use std::fs::DirEntry;
use std::io;
use std::path::{Path, PathBuf};

/// A file or folder that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct FolderError {
    /// The file or folder at fault, which may lie below the one that was asked for.
    pub path: PathBuf,
    /// What the system reported.
    pub cause: io::Error,
}

/// `path` itself if it is a file, else the files below it that are not hidden, in order of name.
pub fn files_under(path: &Path) -> Result<Vec<PathBuf>, FolderError> {
    let unreadable = |cause| FolderError {
        path: path.to_owned(),
        cause,
    };
    if !path.metadata().map_err(unreadable)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }

    let mut files = Vec::new();
    for entry in sorted_entries(path).map_err(unreadable)? {
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        let child = entry.path();
        // A link to a folder could lead round in a circle.
        if child.is_symlink() && child.is_dir() {
            continue;
        }
        files.extend(files_under(&child)?);
    }
    Ok(files)
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(DirEntry::file_name);
    Ok(entries)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn visible_files_are_listed_in_order_of_name() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        fs::create_dir(root.join("a")).unwrap();
        for name in ["b.txt", "a/c.txt", ".hidden"] {
            fs::write(root.join(name), "").unwrap();
        }
        #[cfg(unix)]
        std::os::unix::fs::symlink(root, root.join("circle")).unwrap();

        let files = files_under(root).unwrap();
        assert_eq!(files, [root.join("a/c.txt"), root.join("b.txt")]);
    }

    #[test]
    fn the_error_names_the_path() {
        let error = files_under(Path::new("no-such-folder")).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("cannot read no-such-folder: ")
        );
    }
}
