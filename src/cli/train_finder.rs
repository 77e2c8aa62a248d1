//! `parsrec train --finder`

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use parsrec_datasets::{files_under, read_text};
use parsrec_documents::read::EXTENSIONS;
use parsrec_documents::train::{self, Labelled, import};
use parsrec_learn::archive::Archive;

use super::{check_output, documents, has_extension, report, save};
use crate::model::FINDER_SECTION;
use crate::{Finder, Found};

/// The list of references that stands beside a document.
fn list_of(file: &Path) -> Option<PathBuf> {
    let names = [
        file.with_extension("refs.txt"),
        file.with_added_extension("txt"),
        file.with_extension("txt"),
    ];
    names
        .into_iter()
        .find(|list| list != file && list.is_file())
}

/// `find` gives the whole reference for an "ibid.", so each repeat of it in a list stands for such a short form.
fn as_written<'a>(references: &[&'a str], found: &'a [Found]) -> Vec<&'a str> {
    let (mut short_forms, mut seen) = (HashMap::<&str, Vec<&str>>::new(), HashSet::new());
    for found in found.iter().rev().filter(|found| found.repeats.is_some()) {
        short_forms
            .entry(found.work())
            .or_default()
            .push(&found.text);
    }
    let written = |&text: &&'a str| {
        short_forms
            .get_mut(text.trim())
            .filter(|_| !seen.insert(text))
            .and_then(Vec::pop)
            .unwrap_or(text)
    };
    references.iter().map(written).collect()
}

fn labelled(file: &Path, reader: &Finder) -> Result<Option<Labelled>> {
    let name = &file.display().to_string();
    if has_extension(file, &["ttx", "xml"]) {
        let read = if has_extension(file, &["ttx"]) {
            import::ttx
        } else {
            import::excite_layout
        };
        return read(name, &read_text(file)?).map(Some).with_context(|| {
            format!("{name} is in neither AnyStyle's nor EXCITE's layout format")
        });
    }
    let Some(list) = list_of(file).filter(|_| has_extension(file, &EXTENSIONS)) else {
        return Ok(None);
    };
    let content = read_text(&list)?;
    let references: Vec<&str> = content
        .lines()
        .filter(|line| line.contains(char::is_alphanumeric))
        .collect();
    let document = documents::read(reader, file)?;
    let found = reader.find_in(&document)?;
    let references = as_written(&references, &found);
    let (labelled, missing) = import::aligned(name, document, &references);
    if let Some(first) = missing.first() {
        report(
            "warning",
            format_args!(
                "{}: {} references are not in the document as written, such as {first:?}",
                list.display(),
                missing.len()
            ),
        );
    }
    // Its references would be learned as prose.
    let is_sound = 2 * missing.len() <= references.len();
    ensure!(
        is_sound,
        "{} does not belong to {name}: most of its references are not there",
        list.display()
    );
    Ok(Some(labelled))
}

pub fn run(paths: &[PathBuf], output: &Path, is_from_scratch: bool) -> Result<()> {
    let files = paths
        .iter()
        .map(|path| files_under(path))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    check_output(output, &files)?;
    let (reader, mut documents) = (documents::finder(None)?, Vec::new());
    let lists: Vec<PathBuf> = files.iter().filter_map(|file| list_of(file)).collect();
    for file in files.iter().filter(|file| !lists.contains(file)) {
        match labelled(file, &reader)? {
            Some(document) => documents.push(document),
            None => report(
                "note",
                format_args!(
                    "{} has no list of its references beside it, and is passed over",
                    file.display()
                ),
            ),
        }
    }
    ensure!(
        !documents.is_empty(),
        "there is nothing to train on; beside each NAME.pdf, put NAME.txt with its references, one a line"
    );
    let finder = train::train(
        &documents,
        (!is_from_scratch).then(parsrec_documents::Finder::shipped),
    );
    let mut archive = Archive::default();
    archive.add(FINDER_SECTION, finder.to_archive(true).to_bytes());
    save(output, &archive.to_bytes())?;
    report(
        "done",
        format_args!(
            "trained a finder on {} documents and wrote {}",
            documents.len(),
            output.display()
        ),
    );
    Ok(())
}
