//! Lists the files in `conventions/`, so that adding one needs no change to the code.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=conventions");
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));

    let mut rows = String::new();
    for entry in sorted_entries(&root.join("conventions")) {
        let code = entry.file_stem().unwrap_or_default().to_string_lossy();
        let files = if entry.is_dir() {
            sorted_entries(&entry)
        } else {
            vec![entry.clone()]
        };
        for file in files {
            if file.extension().is_some_and(|extension| extension == "txt") {
                // Relative, since cargo keeps this list when the source moves to another folder.
                let relative = file.strip_prefix(&root).expect("the file is in the crate");
                let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/", {relative:?})"#);
                writeln!(rows, "({code:?}, include_str!({path})),").expect("a string grows");
            }
        }
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("convention_files.rs"), format!("&[{rows}]")).expect("OUT_DIR is writable");
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("the conventions are readable");
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
