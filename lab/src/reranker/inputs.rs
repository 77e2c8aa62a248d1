//! Reads the data sets that the reranker is fitted on.

use std::collections::HashMap;
use std::fs::File;
use std::io;

use anyhow::{Context, Result};
use parsrec_datasets::records;
use parsrec_formats::decode::read_text;
use parsrec_formats::folder::files_under;
use parsrec_formats::records::Record;
use parsrec_linking::catalogue::Writer;
use parsrec_linking::{Catalogue, Work};
use parsrec_reference::text::fold;

use crate::folders::Folders;

/// Glottolog is far larger than the other collections, so one record in so many is taken.
const GLOTTOLOG_STEP: usize = 10;
const MIN_TITLE_BYTES: usize = 11;

/// The works of the catalogue. Malformed records are left out.
pub fn catalogue_works(folders: &Folders) -> Result<Vec<Work>> {
    let file = File::open(folders.in_data("linking/catalogue.jsonl.xz")?)?;
    let mut works = Vec::new();
    parsrec_linking::records::read(file, |record| -> io::Result<()> {
        if let Ok(work) = record {
            works.push(work);
        }
        Ok(())
    })?;
    Ok(works)
}

/// An index of the works, which is made unless an earlier run left one.
pub fn indexed(works: &[Work], folders: &Folders) -> Result<Catalogue> {
    let folder = folders.work.join("catalogue.index");
    if let Ok(catalogue) = Catalogue::open(&folder) {
        return Ok(catalogue);
    }

    let mut writer = Writer::open(&folder)?;
    for work in works {
        writer.add(work)?;
    }
    writer.commit()?;
    Ok(Catalogue::open(&folder)?)
}

/// Books, chapters and papers at meetings, which the catalogue lacks.
pub fn records_of_other_kinds(folders: &Folders) -> Result<Vec<Record>> {
    let folder = folders.records()?;
    let mut all = records::read(&folder.join("iridia"))?;
    all.extend(records::read(&folder.join("cex"))?);
    let glottolog = records::read(&folder.join("glottolog"))?;
    all.extend(glottolog.into_iter().step_by(GLOTTOLOG_STEP));
    Ok(all)
}

/// The works of the records whose titles are long enough to be compared.
pub fn works_with_titles(records: &[Record]) -> Vec<Work> {
    let works = records.iter().map(Work::from_record);
    works
        .filter(|work| work.title.len() >= MIN_TITLE_BYTES)
        .collect()
}

/// Each journal's other name, by its folded name or abbreviation.
pub fn journal_names(folders: &Folders) -> Result<HashMap<String, String>> {
    let mut names = HashMap::new();
    for file in files_under(&folders.records()?.join("journal-names"))? {
        let table = read_text(&file).with_context(|| format!("cannot read {}", file.display()))?;
        for row in table.lines() {
            // A row is `"Full name","Abbreviation"`, perhaps with more columns.
            let mut columns = row.trim_matches('"').split("\",\"");
            if let Some(full) = columns.next()
                && let Some(short) = columns.next()
            {
                names.insert(fold(full), short.to_owned());
                names.insert(fold(short), full.to_owned());
            }
        }
    }
    Ok(names)
}
