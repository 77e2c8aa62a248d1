//! The `academic` command.

use std::path::Path;

use anyhow::Result;
use parsrec_formats::decode::read_text;
use parsrec_formats::folder::files_under;
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::labels::Example;

use super::classifier::Classifier;
use super::confusion::Confusion;
use super::labels;
use crate::bench::Bench;
use crate::corpora::Corpus;
use crate::source_tree::publish;

const HIDDEN_FOLD: usize = 0;
const SEEN_FOLDS: [usize; 3] = [1, 2, 3];
const ALL_FOLDS: [usize; 4] = [0, 1, 2, 3];

/// Scores on a quarter of the documents, then fits on all and writes the model into the source
/// tree.
pub fn run(bench: &Bench) -> Result<()> {
    let corpora = without_prose(&bench.corpora);
    let mut hidden = Vec::new();
    for corpus in without_prose(bench.real_corpora()) {
        hidden.extend(corpus.fold(HIDDEN_FOLD));
    }

    let classifier = Classifier::fit(&corpora, &SEEN_FOLDS);
    println!(
        "derived labels: {}",
        score_on_derived_labels(&classifier, &hidden)
    );
    let articles = bench.folders.corpora()?.join("jats-mixed");
    let confusion = score_on_publishers_types(&classifier, &hidden, &articles)?;
    println!("publishers' types: {confusion}");

    let shipped = Classifier::fit(&corpora, &ALL_FOLDS).into_archive();
    publish("parsers/models/academic.bin", &shipped.to_bytes())
}

fn without_prose(corpora: &[Corpus]) -> Vec<&Corpus> {
    corpora
        .iter()
        .filter(|corpus| corpus.name != "prose")
        .collect()
}

fn score_on_derived_labels(classifier: &Classifier, hidden: &[&Example]) -> Confusion {
    let mut confusion = Confusion::default();
    for example in hidden {
        if let Some(is_academic) = labels::is_academic(example) {
            confusion.add(is_academic, classifier.is_academic(&example.text));
        }
    }
    confusion
}

/// Scores on the hidden JATS articles in `folder`. Their publishers gave each reference a type,
/// which owes nothing to our rules.
fn score_on_publishers_types(
    classifier: &Classifier,
    hidden: &[&Example],
    folder: &Path,
) -> Result<Confusion> {
    let mut confusion = Confusion::default();
    for file in files_under(folder)? {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        if !hidden
            .iter()
            .any(|example| example.document.contains(&*name))
        {
            continue;
        }
        for citation in sections(&read_text(&file)?, "mixed-citation") {
            let spaced = citation.replace("><", "> <");
            let marked = Marked::read(&spaced);
            if let Some(is_academic) = has_academic_type(&marked) {
                confusion.add(is_academic, classifier.is_academic(&marked.text));
            }
        }
    }
    Ok(confusion)
}

/// `None` if the citation has no type, or one that does not settle it.
fn has_academic_type(citation: &Marked<'_>) -> Option<bool> {
    match citation.elements.first()?.attribute("publication-type")? {
        "journal" | "book" | "confproc" | "thesis" => Some(true),
        "web" | "webpage" => Some(false),
        _ => None,
    }
}
