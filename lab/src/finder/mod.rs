//! Trains and measures the finder.

mod compose;
mod heads;
mod lexicon;
mod score;
mod typeset;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use parsrec_datasets::generate::{self, Generator};
use parsrec_datasets::{files_under, import as references, read_text};
use parsrec_documents::Finder;
use parsrec_documents::train::{self, Labelled, import};
use parsrec_reference::labels::Example;
use parsrec_reference::text::{folded_hash, mix};
use rayon::prelude::*;

use self::compose::Material;
use self::lexicon::ParserLexicon;
use self::score::Counts;
use self::typeset::Block;
use crate::folders::Folders;
use crate::source_tree::publish;

const GENERATED_PAPERS: usize = 1500;
const STYLED_LISTS: usize = 700;
/// One in so many JATS articles is never trained on, and gives the prose of the test papers.
const ARTICLE_STEP: usize = 5;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Train the shipped finder and write it into the source tree
    Train,
    /// Train the transformer's heads and write them into the source tree
    Heads,
    /// Train without a quarter of the real documents, and score on those
    HeldOut {
        /// Print each missed and each wrongly found reference
        #[arg(long)]
        errors: bool,
    },
    /// Score, by token, the NAME.txt files that `parsrec find --out-dir` wrote
    Tokens { gold: PathBuf, found: PathBuf },
}

pub fn run(command: &Command, folders: &Folders) -> Result<()> {
    match command {
        Command::Train => publish(
            "documents/models/finder.bin",
            &train::from_scratch(&documents(folders)?, ParserLexicon::shipped())
                .to_archive_without_lexicon()
                .to_bytes(),
        ),
        Command::Heads => publish(
            "documents/models/transformer.bin",
            &heads::train(&documents(folders)?)?.to_bytes(),
        ),
        Command::HeldOut { errors } => held_out(documents(folders)?, *errors),
        Command::Tokens { gold, found } => tokens(gold, found),
    }
}

/// Each file under `folder`, with its name.
fn texts(folder: &Path) -> Result<Vec<(String, String)>> {
    let read = |file: PathBuf| {
        Ok((
            file.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            read_text(&file)?,
        ))
    };
    files_under(folder)?.into_par_iter().map(read).collect()
}

/// The real documents, then those made from them, then the generated ones.
fn documents(folders: &Folders) -> Result<Vec<Labelled>> {
    let (corpora, mut documents) = (folders.corpora()?, Vec::new());
    for (name, content) in texts(&corpora.join("excite-layout"))? {
        documents.push(
            import::excite_layout(&name, &content)
                .with_context(|| format!("{name} is malformed"))?,
        );
    }
    let parts = documents
        .iter()
        .filter(|document| !is_hidden(document))
        .map(|document| (compose::prose_of(document), compose::list_of(document)));
    let real: Vec<_> = parts
        .filter(|(prose, list)| prose.len() > 5 && list.len() > 3)
        .collect();
    let random = &mut Rng::with_seed(1);
    let plain: Vec<Labelled> = documents
        .iter()
        .step_by(2)
        .map(|document| typeset::as_plain_text(document, random))
        .collect();
    for (name, content) in texts(&corpora.join("anystyle-finder"))? {
        let thesis =
            import::ttx(&name, &content).with_context(|| format!("{name} is malformed"))?;
        documents.push(Labelled {
            weight: 0.3,
            ..thesis
        });
    }
    documents.extend(plain);
    documents.extend(generated(folders, &real)?);
    Ok(documents)
}

/// A file of generated lists, in these languages or else in all.
fn styled_lists(folders: &Folders, name: &str, languages: &[&str]) -> Result<PathBuf> {
    folders.kept(name, || {
        let languages = languages.iter().map(|&code| code.into()).collect();
        let settings = generate::GeneratorSettings {
            damage: 0.0,
            seed: 2,
            languages,
            ..Default::default()
        };
        let generator = Generator::new(
            crate::lexicon::load_records(&folders.records()?)?,
            None,
            settings,
        )?;
        let examples: Vec<_> = (0..STYLED_LISTS)
            .into_par_iter()
            .flat_map_iter(|number| generator.list(number, 12 + number % 30))
            .collect();
        let mut lines = Vec::new();
        examples
            .iter()
            .try_for_each(|example| parsrec_formats::labels::write(example, &mut lines))?;
        Ok(lines)
    })
}

/// `real` has the prose and the list of some real documents.
fn generated(folders: &Folders, real: &[(Vec<Block>, Vec<Example>)]) -> Result<Vec<Labelled>> {
    let corpora = folders.corpora()?;
    let sources = [
        styled_lists(folders, "lists.jsonl", &[])?,
        corpora.join("jats-articles"),
        corpora.join("grobid"),
        corpora.join("scielo"),
        corpora.join("anystyle/core.xml"),
    ];
    let examples = sources
        .par_iter()
        .map(|path| references::read(path))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    let lists: Vec<&[Example]> = examples
        .chunk_by(|left, right| left.document == right.document)
        .flat_map(|list| list.chunks(45))
        .filter(|list| list.len() >= 6)
        .collect();
    let articles = texts(&corpora.join("jats-articles"))?;
    let trained_on = articles
        .par_iter()
        .enumerate()
        .filter(|(at, _)| at % ARTICLE_STEP != 0);
    let articles: Vec<_> = trained_on
        .map(|(_, (_, article))| compose::blocks_of(article))
        .filter(|blocks| blocks.len() > 10)
        .collect();
    let notes: Vec<String> = texts(&corpora.join("legal-footnotes"))?
        .iter()
        .flat_map(|(_, content)| compose::legal_notes(content))
        .collect();
    let paper = |number: usize| {
        let (random, list) = (
            &mut Rng::with_seed(mix(number as u64, 5)),
            number * 7919 % lists.len(),
        );
        let material = Material {
            blocks: &articles[list % articles.len()],
            references: lists[list].iter().collect(),
            notes: &notes,
        };
        typeset::typeset(
            format!("generated {}", list % articles.len()),
            &material.paper(random),
            random,
        )
    };
    let cited = references::read(&styled_lists(
        folders,
        "essay-lists.jsonl",
        &["de", "en", "fr"],
    )?)?;
    let cited: Vec<&[Example]> = cited
        .chunk_by(|left, right| left.document == right.document)
        .collect();
    let essay = |(number, list): (usize, &&[Example])| {
        let (random, blocks) = (
            &mut Rng::with_seed(mix(number as u64, 6)),
            &real[number % real.len()].0,
        );
        let material = Material {
            blocks,
            references: list.iter().collect(),
            notes: &notes,
        };
        typeset::typeset(
            format!("generated essay {}", number % real.len()),
            &material.essay(random),
            random,
        )
    };
    let reset = |number: usize| {
        let (random, (blocks, list)) = (
            &mut Rng::with_seed(mix(number as u64, 7)),
            &real[number % real.len()],
        );
        let material = Material {
            blocks,
            references: list.iter().skip(number % 3).take(25).collect(),
            notes: &notes,
        };
        typeset::typeset(
            format!("generated essay {}", number % real.len()),
            &material.paper(random),
            random,
        )
    };
    Ok((0..GENERATED_PAPERS)
        .into_par_iter()
        .map(paper)
        .chain(cited.par_iter().enumerate().map(essay))
        .chain((0..3 * real.len()).into_par_iter().map(reset))
        .collect())
}

fn is_hidden(document: &Labelled) -> bool {
    (mix(folded_hash(&document.name), 9) >> 32).is_multiple_of(4)
}

fn held_out(documents: Vec<Labelled>, prints_errors: bool) -> Result<()> {
    let (hidden, seen): (Vec<_>, Vec<_>) = documents.into_iter().partition(is_hidden);
    let finder = train::from_scratch(&seen, ParserLexicon::shipped());
    type Part = (&'static str, fn(&&Labelled) -> bool);
    let parts: [Part; 3] = [
        ("EXCITE", |document| document.weight == 1.0),
        ("EXCITE as plain text", |document| {
            document.weight < 1.0 && document.name.ends_with(".xml")
        }),
        ("generated", |document| {
            document.name.starts_with("generated")
        }),
    ];
    for (name, is_part) in parts {
        let [mut lists, mut notes, mut tokens] = [Counts::default(); 3];
        for document in hidden.iter().filter(is_part) {
            let (wanted, found) = (
                document
                    .without_furniture()
                    .references()
                    .into_iter()
                    .map(|reference| (reference.text, reference.is_in_note))
                    .collect::<Vec<_>>(),
                found_in(&finder, document),
            );
            let errors = score::errors(&wanted, &found);
            lists.add(score::whole(&wanted, &errors, false));
            notes.add(score::whole(&wanted, &errors, true));
            tokens.add(score::by_token(&wanted, &found));
            for (sign, references) in ["-", "+"].iter().zip(errors).filter(|_| prints_errors) {
                for (text, is_in_note) in references {
                    eprintln!(
                        "{name}: {} {} {sign} {text}",
                        document.name,
                        if *is_in_note { "note" } else { "list" }
                    );
                }
            }
        }
        println!("{name}\n  lists:  {lists}\n  notes:  {notes}\n  tokens: {tokens}");
    }
    Ok(())
}

fn found_in(finder: &Finder, document: &Labelled) -> Vec<(String, bool)> {
    finder
        .find(&document.document())
        .into_iter()
        .map(|found| (found.text, found.is_in_note))
        .collect()
}

fn tokens(gold: &Path, found: &Path) -> Result<()> {
    let lines = |path: &Path| -> Vec<_> {
        read_text(path)
            .unwrap_or_default()
            .lines()
            .map(|line| (line.to_owned(), false))
            .collect()
    };
    let mut counts = Counts::default();
    for file in files_under(gold)?
        .iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "txt"))
    {
        counts.add(score::by_token(
            &lines(file),
            &lines(&found.join(file.file_name().unwrap_or_default())),
        ));
    }
    println!("{counts}");
    Ok(())
}
