//! The references that the shipped meta-models are fitted on, with the answers of parsers that were
//! trained without them.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use anyhow::Result;
use parsrec_evaluation::gold::Gold;
use parsrec_meta_models::fit::Answers;
use parsrec_parsers::RuleParser;
use parsrec_parsers::trained::Trained;
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use crate::bench::Bench;
use crate::corpora::GENERATED;
use crate::folds::{UNFAMILIAR, Unfamiliar};
use crate::held_out::HeldOut;
use crate::recipes::{self, Recipe};

/// The most references that one corpus gives as a familiar one, and as an unfamiliar one.
const MAX_FAMILIAR: usize = 1200;
const MAX_UNFAMILIAR: usize = 4000;
/// The most that each fold gives of the generated languages and styles that it lacks.
const MAX_GENERATED: usize = 2000;
/// The most that one document gives, so that a corpus of long lists still gives many.
const MAX_PER_DOCUMENT: usize = 60;
/// So many generated documents of one style and language are joined into a list.
const DOCUMENTS_PER_GENERATED_LIST: usize = 4;
/// Starts the name of a corpus whose like the parsers were trained on.
pub const FAMILIAR: &str = "familiar";

/// Labelled lists, and each shipped parser's answers to them.
pub struct MetaSample {
    pub gold: Vec<Gold>,
    pub answers: Vec<Answers>,
}

impl MetaSample {
    pub fn new(bench: &Bench, held_out: &HeldOut<'_>) -> Result<MetaSample> {
        let recipes = recipes::shipped();
        let names = recipes.iter().map(Recipe::name).chain([RuleParser.name()]);
        let mut sample = MetaSample {
            gold: Vec::new(),
            answers: names.map(Answers::new).collect(),
        };
        sample.add(familiar(bench), |recipe| held_out.trained(recipe))?;
        for (index, fold) in UNFAMILIAR.iter().enumerate() {
            let hidden = fold.hidden(bench);
            let gold = unfamiliar(bench, fold, index);
            sample.add(gold, |recipe| fold.trained(bench, recipe, &hidden))?;
        }
        Ok(sample)
    }

    /// Adds `gold`, with the answers of the parsers that `trained` gives.
    fn add(
        &mut self,
        mut gold: Vec<Gold>,
        trained: impl Fn(&Recipe) -> Result<Trained>,
    ) -> Result<()> {
        // Answers are looked up by the text, so it must not come twice.
        let known = self.gold.iter().map(|gold| gold.example.text.clone());
        let mut texts: HashSet<String> = known.collect();
        gold.retain(|gold| texts.insert(gold.example.text.clone()));

        let mut parsers = Vec::new();
        for recipe in recipes::shipped() {
            parsers.push(trained(&recipe)?.parser());
        }
        parsers.push(Arc::new(RuleParser));
        let examples: Vec<&Example> = gold.iter().map(|gold| &gold.example).collect();
        for (answers, parser) in self.answers.iter_mut().zip(parsers) {
            answers.record(&*parser, &examples, &|_| {});
        }
        self.gold.extend(gold);
        Ok(())
    }
}

/// The held-out quarter of each corpus, and the generated references that no parser learns from.
fn familiar(bench: &Bench) -> Vec<Gold> {
    let mut gold = Vec::new();
    for corpus in bench.real_corpora() {
        // A corpus that training hardly draws from has poor labels.
        let draws = corpus.weight * corpus.examples.len() as f32;
        let most = MAX_FAMILIAR.min(draws as usize / 4);
        let name = format!("{FAMILIAR} {}", corpus.name);
        gold.extend(some_documents(&corpus.fold(0), most, &name));
    }
    let generated: Vec<&Example> = bench.held_out_generated.iter().collect();
    let name = format!("{FAMILIAR} {GENERATED}");
    gold.extend(some_documents(&generated, usize::MAX, &name));
    gold
}

/// What the parsers of `fold` have never seen the like of. `index` is its number.
fn unfamiliar(bench: &Bench, fold: &Unfamiliar, index: usize) -> Vec<Gold> {
    let mut gold = Vec::new();
    for corpus in bench.real_corpora() {
        if fold.corpora.contains(&corpus.name) {
            let rest = corpus.without_fold(0);
            gold.extend(some_documents(&rest, MAX_UNFAMILIAR, corpus.name));
        }
    }

    // Each fold takes from a part of its own.
    let part_length = bench.generated().len() / UNFAMILIAR.len();
    let part = bench.generated()[index * part_length..][..part_length].iter();
    let lists = generated_lists(part.filter(|example| fold.covers_generated(example)));
    gold.extend(some_documents(
        &Vec::from_iter(&lists),
        MAX_GENERATED,
        GENERATED,
    ));
    gold
}

/// Generated documents are short, so those of one style and language are joined.
fn generated_lists<'a>(examples: impl Iterator<Item = &'a Example>) -> Vec<Example> {
    let mut by_style = BTreeMap::<&str, Vec<&Example>>::new();
    for example in examples {
        let style = example.document.splitn(3, '-').last().unwrap_or_default();
        by_style.entry(style).or_default().push(example);
    }

    let mut lists = Vec::new();
    for examples in by_style.values() {
        for list in documents(examples).chunks(DOCUMENTS_PER_GENERATED_LIST) {
            for &example in list.concat().iter() {
                lists.push(Example {
                    document: list[0][0].document.clone(),
                    ..example.clone()
                });
            }
        }
    }
    lists
}

/// Evenly spread documents of `examples`, with about `most` references in all.
fn some_documents(examples: &[&Example], most: usize, corpus: &str) -> Vec<Gold> {
    let mut documents = documents(examples);
    for document in &mut documents {
        *document = &document[..document.len().min(MAX_PER_DOCUMENT)];
    }
    let total: usize = documents.iter().map(|document| document.len()).sum();
    let share = most as f64 / total as f64;

    let mut gold = Vec::new();
    let mut seen = 0;
    for document in documents {
        seen += document.len();
        if (gold.len() as f64) < share * seen as f64 {
            gold.extend(
                document
                    .iter()
                    .map(|&example| Gold::of(example.clone(), corpus)),
            );
        }
    }
    gold
}

fn documents<'a, 'b>(examples: &'a [&'b Example]) -> Vec<&'a [&'b Example]> {
    let documents = examples.chunk_by(|left, right| left.document == right.document);
    documents.collect()
}
