//! Deals out prose, references and notes to the made-up documents.
//!
//! A document is named after the source of its prose, so that those which share their prose are
//! held out together.

use std::path::{Path, PathBuf};

use anyhow::Result;
use fastrand::Rng;
use parsrec_datasets::generate::{Generator, GeneratorSettings};
use parsrec_datasets::import;
use parsrec_documents::train::Labelled;
use parsrec_formats::labels;
use parsrec_reference::labels::Example;
use parsrec_reference::text::mix;
use rayon::prelude::*;

use super::block::Block;
use super::compose::{self, Material};
use super::sources::{self, RealPaper, TextFile};
use super::typeset::typeset;
use crate::folders::Folders;
use crate::lexicon::load_records;

/// The name of every made-up document starts with this.
pub const NAME_PREFIX: &str = "generated";

/// So many papers are made from the prose of JATS articles.
const PAPERS: usize = 1500;
/// A prime, by which those papers step through the lists so as to draw on every corpus.
const LIST_STRIDE: usize = 7919;
/// A longer list is cut into several.
const LONGEST_LIST: usize = 45;
const SHORTEST_LIST: usize = 6;

/// So many lists are written in CSL styles, both for the papers and for the essays.
const STYLED_LISTS: usize = 700;
const ESSAY_LANGUAGES: [&str; 3] = ["de", "en", "fr"];

/// Each real paper is set again so many times.
const COPIES_PER_REAL_PAPER: usize = 3;
const REFERENCES_PER_COPY: usize = 25;

/// One in so many JATS articles is never trained on, and gives the prose of the test papers.
const ARTICLE_STEP: usize = 5;
/// An article with fewer blocks than this is not used.
const FEWEST_ARTICLE_BLOCKS: usize = 11;

/// The series of documents. Each has its own random seeds, which depend on these numbers.
#[derive(Clone, Copy)]
enum Series {
    Papers = 5,
    Essays = 6,
    Copies = 7,
}

impl Series {
    fn random(self, document_number: usize) -> Rng {
        Rng::with_seed(mix(document_number as u64, self as u64))
    }
}

/// All the made-up documents.
pub fn documents(folders: &Folders, real_papers: &[RealPaper]) -> Result<Vec<Labelled>> {
    let mut notes = Vec::new();
    for file in TextFile::all_under(&folders.corpora()?.join("legal-footnotes"))? {
        notes.extend(sources::legal_notes(&file.content));
    }

    let mut documents = papers(folders, &notes)?;
    documents.extend(essays(folders, real_papers, &notes)?);
    documents.extend(copies(real_papers, &notes));
    Ok(documents)
}

/// Papers with the prose of JATS articles, and the lists of all corpora.
fn papers(folders: &Folders, notes: &[String]) -> Result<Vec<Labelled>> {
    let references = paper_references(folders)?;
    let lists: Vec<&[Example]> = by_document(&references)
        .flat_map(|list| list.chunks(LONGEST_LIST))
        .filter(|list| list.len() >= SHORTEST_LIST)
        .collect();
    let articles = article_prose(&folders.corpora()?.join("jats-articles"))?;

    let paper = |number: usize| {
        let list = number * LIST_STRIDE % lists.len();
        let article = list % articles.len();
        let material = Material {
            blocks: &articles[article],
            references: lists[list].iter().collect(),
            notes,
        };
        let mut random = Series::Papers.random(number);
        let blocks = compose::paper(&material, &mut random);
        typeset(format!("{NAME_PREFIX} {article}"), &blocks, &mut random)
    };
    Ok((0..PAPERS).into_par_iter().map(paper).collect())
}

/// Essays with the prose of real papers, which cite generated references in their notes.
fn essays(folders: &Folders, real_papers: &[RealPaper], notes: &[String]) -> Result<Vec<Labelled>> {
    let references = import::read(&styled_lists(
        folders,
        "essay-lists.jsonl",
        &ESSAY_LANGUAGES,
    )?)?;
    let lists: Vec<&[Example]> = by_document(&references).collect();

    let essay = |number: usize| {
        let source = number % real_papers.len();
        let material = Material {
            blocks: &real_papers[source].prose,
            references: lists[number].iter().collect(),
            notes,
        };
        let mut random = Series::Essays.random(number);
        let blocks = compose::essay(&material, &mut random);
        typeset(name_after_real_paper(source), &blocks, &mut random)
    };
    Ok((0..lists.len()).into_par_iter().map(essay).collect())
}

/// The real papers with their own references, in other layouts.
fn copies(real_papers: &[RealPaper], notes: &[String]) -> Vec<Labelled> {
    let copy = |number: usize| {
        let source = number % real_papers.len();
        let RealPaper { prose, references } = &real_papers[source];
        let skipped = number % COPIES_PER_REAL_PAPER;
        let material = Material {
            blocks: prose,
            references: references
                .iter()
                .skip(skipped)
                .take(REFERENCES_PER_COPY)
                .collect(),
            notes,
        };
        let mut random = Series::Copies.random(number);
        let blocks = compose::paper(&material, &mut random);
        typeset(name_after_real_paper(source), &blocks, &mut random)
    };
    let count = COPIES_PER_REAL_PAPER * real_papers.len();
    (0..count).into_par_iter().map(copy).collect()
}

fn name_after_real_paper(index: usize) -> String {
    format!("{NAME_PREFIX} essay {index}")
}

fn by_document(references: &[Example]) -> impl Iterator<Item = &[Example]> {
    references.chunk_by(|left, right| left.document == right.document)
}

fn paper_references(folders: &Folders) -> Result<Vec<Example>> {
    let corpora = folders.corpora()?;
    let paths = [
        styled_lists(folders, "lists.jsonl", &[])?,
        corpora.join("jats-articles"),
        corpora.join("grobid"),
        corpora.join("scielo"),
        corpora.join("anystyle/core.xml"),
    ];
    let by_path: Result<Vec<Vec<Example>>, _> =
        paths.par_iter().map(|path| import::read(path)).collect();
    Ok(by_path?.concat())
}

/// The blocks of each JATS article in `folder` that may be trained on.
fn article_prose(folder: &Path) -> Result<Vec<Vec<Block>>> {
    let files = TextFile::all_under(folder)?;
    let articles = files
        .par_iter()
        .enumerate()
        .filter(|(index, _)| !index.is_multiple_of(ARTICLE_STEP))
        .map(|(_, file)| sources::jats_blocks(&file.content))
        .filter(|blocks| blocks.len() >= FEWEST_ARTICLE_BLOCKS);
    Ok(articles.collect())
}

/// The file `name` of generated lists, in these languages or else in all. It is made on first use.
fn styled_lists(folders: &Folders, name: &str, languages: &[&str]) -> Result<PathBuf> {
    folders.kept(name, || generate_lists(&folders.records()?, languages))
}

fn generate_lists(records_folder: &Path, languages: &[&str]) -> Result<Vec<u8>> {
    let settings = GeneratorSettings {
        damage: 0.0,
        seed: 2,
        languages: languages.iter().map(|&code| code.into()).collect(),
        ..GeneratorSettings::default()
    };
    let generator = Generator::new(load_records(records_folder)?, None, settings)?;
    let list_length = |number: usize| 12 + number % 30;
    let examples: Vec<Example> = (0..STYLED_LISTS)
        .into_par_iter()
        .flat_map_iter(|number| generator.list(number, list_length(number)))
        .collect();

    let mut lines = Vec::new();
    for example in &examples {
        labels::write(example, &mut lines)?;
    }
    Ok(lines)
}
