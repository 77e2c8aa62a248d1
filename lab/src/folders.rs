//! Where the data sets are, and where finished steps are kept.

use std::env;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use parsrec_formats::write::AtomicFile;

use crate::corpora;

const DATA_VARIABLE: &str = "PARSREC_DATA";
const DEFAULT_DATA_FOLDER: &str = "data";
const DEBIAN_STYLES_FOLDER: &str = "/usr/share/citation-style-language/styles";

#[derive(clap::Args)]
pub struct Folders {
    /// The folder that holds the archives, in `corpora` and `records`; see docs/data.md. The
    /// default is $PARSREC_DATA, or else `data`
    #[arg(long, global = true, default_value_os_t = default_data_folder())]
    pub data: PathBuf,
    /// A folder of CSL styles; this one is Debian's citation-style-language-styles
    #[arg(long, global = true, default_value = DEBIAN_STYLES_FOLDER)]
    pub styles: PathBuf,
    /// Where archives are unpacked and finished steps are kept. Delete it to start afresh
    #[arg(long, global = true, default_value = "target/lab")]
    pub work: PathBuf,
}

fn default_data_folder() -> PathBuf {
    match env::var_os(DATA_VARIABLE) {
        Some(folder) if !folder.is_empty() => folder.into(),
        _ => DEFAULT_DATA_FOLDER.into(),
    }
}

impl Folders {
    /// The folder of the labelled corpora, which are unpacked on first use.
    pub fn corpora(&self) -> Result<PathBuf> {
        self.unpacked("corpora")
    }

    /// The folder of the bibliographic records, which are unpacked on first use.
    pub fn records(&self) -> Result<PathBuf> {
        self.unpacked("records")
    }

    fn unpacked(&self, part: &str) -> Result<PathBuf> {
        // Once they are unpacked, the archives are no longer needed.
        if !self.work.join(part).exists() {
            self.in_data(part)?;
        }
        corpora::unpack(&self.data, part, &self.work)
    }

    /// The path of `name` in the data folder. If it is missing, the error says how to get it.
    pub fn in_data(&self, name: &str) -> Result<PathBuf> {
        let path = self.data.join(name);
        ensure!(
            path.exists(),
            "cannot find {}. Name the folder of the data sets with --data or {DATA_VARIABLE}; \
             docs/data.md says where to get them and how to lay them out",
            path.display()
        );
        Ok(path)
    }

    /// The path of the file `name` in the work folder. Unless an earlier run left it there, `make`
    /// is called for its content.
    pub fn kept(&self, name: &str, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<PathBuf> {
        let path = self.work.join(name);
        if !path.exists() {
            eprintln!("making {name}");
            AtomicFile::save(&path, &make()?)?;
        }
        Ok(path)
    }
}
