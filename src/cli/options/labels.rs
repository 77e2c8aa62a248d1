//! The labelled references that `train` and `fit-meta` learn from.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::{Labels, check_output};

#[derive(clap::Args)]
pub struct LabelOptions {
    /// Files or folders of labelled references: parsrec's label format, a corpus format, or JSON
    /// Lines that pair a "text" with its "csl" or "bibtex" record
    #[arg(value_name = "LABELS", required = true)]
    pub paths: Vec<PathBuf>,
    /// CSL-JSON or BibTeX records, one for each line of LABELS, which is then a file of plain
    /// references
    #[arg(long, value_name = "FILE")]
    records: Option<PathBuf>,
}

impl LabelOptions {
    /// Checks first that the model file `output` can be written.
    pub fn read(&self, output: &Path) -> Result<Labels> {
        check_output(output, self.paths.iter().chain(&self.records))?;
        Ok(match (&self.records, self.paths.as_slice()) {
            (None, paths) => Labels::read(paths)?,
            (Some(records), [references]) => Labels::from_records(references, records)?,
            (Some(_), _) => bail!("--records goes with one file of references"),
        })
    }
}
