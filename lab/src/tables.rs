//! Reads the tab-separated lists among the records.

use std::fs;
use std::io;
use std::path::Path;

/// The rows of a file with a heading, each cut to `COLUMNS` cells. A missing cell is empty.
pub fn rows<const COLUMNS: usize>(folder: &Path, name: &str) -> io::Result<Vec<[String; COLUMNS]>> {
    let content = read(folder, name)?;
    let mut rows = Vec::new();
    for line in content.lines().skip(1) {
        let mut cells = line.split('\t');
        rows.push(std::array::from_fn(|_| {
            cells.next().unwrap_or_default().to_owned()
        }));
    }
    Ok(rows)
}

/// The content of a file. An error names it.
pub fn read(folder: &Path, name: &str) -> io::Result<String> {
    let path = folder.join(name);
    fs::read_to_string(&path)
        .map_err(|cause| io::Error::new(cause.kind(), format!("{}: {cause}", path.display())))
}

/// The name and the abbreviation of each journal in the lists.
pub fn journals(folder: &Path) -> io::Result<Vec<[String; 2]>> {
    let mut files: Vec<_> = fs::read_dir(folder.join("journal-names"))?
        .flatten()
        .collect();
    files.sort_by_key(fs::DirEntry::file_name);

    let mut journals = Vec::new();
    for file in files {
        // Each line starts with the two, in quotes.
        for line in fs::read_to_string(file.path())?.lines() {
            let mut cells = line.split("\",\"").map(|cell| cell.trim_matches('"'));
            journals.push(std::array::from_fn(|_| {
                cells.next().unwrap_or_default().to_owned()
            }));
        }
    }
    Ok(journals)
}
