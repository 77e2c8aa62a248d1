//! The documents that the finder is trained on, real and made up.

use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use parsrec_documents::train::{Labelled, import};
use parsrec_reference::text::{folded_hash, mix};

use super::sources::{RealPaper, TextFile};
use super::{generated, typeset};
use crate::folders::Folders;

/// How much the lines of AnyStyle's theses count.
const THESIS_WEIGHT: f32 = 0.3;
/// One in so many EXCITE papers is also given as plain text.
const PLAIN_TEXT_STEP: usize = 2;
/// One in so many documents is hidden when the finder is measured.
const HIDDEN_ONE_IN: u64 = 4;

/// The real documents, then those made from them, then the generated ones.
pub fn load(folders: &Folders) -> Result<Vec<Labelled>> {
    let corpora = folders.corpora()?;
    let papers = read_documents(&corpora.join("excite-layout"), import::excite_layout)?;
    let mut theses = read_documents(&corpora.join("anystyle-finder"), import::ttx)?;
    for thesis in &mut theses {
        thesis.weight = THESIS_WEIGHT;
    }

    let mut random = Rng::with_seed(1);
    let mut plain_texts = Vec::new();
    for paper in papers.iter().step_by(PLAIN_TEXT_STEP) {
        plain_texts.push(typeset::as_plain_text(paper, &mut random));
    }

    let seen_papers = papers.iter().filter(|paper| !is_hidden(paper));
    let real_papers: Vec<RealPaper> = seen_papers.filter_map(RealPaper::of).collect();
    let generated = generated::documents(folders, &real_papers)?;

    Ok([papers, theses, plain_texts, generated]
        .into_iter()
        .flatten()
        .collect())
}

/// Whether the document is kept out of training when the finder is measured.
pub fn is_hidden(document: &Labelled) -> bool {
    let name_hash = mix(folded_hash(&document.name), 9) >> 32;
    name_hash.is_multiple_of(HIDDEN_ONE_IN)
}

/// `import` is given the name and the content of each file.
fn read_documents(
    folder: &Path,
    import: fn(&str, &str) -> Option<Labelled>,
) -> Result<Vec<Labelled>> {
    let mut documents = Vec::new();
    for TextFile { name, content } in TextFile::all_under(folder)? {
        let document = import(&name, &content).with_context(|| format!("{name} is malformed"))?;
        documents.push(document);
    }
    Ok(documents)
}
