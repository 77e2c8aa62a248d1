//! Scores parsers on Cora as the neural parsers were published: by token F1, in ten folds.

use std::ops::Range;

use anyhow::{Context, Result};
use parsrec_evaluation::tokens::TokenScores;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::TrainingSet;
use parsrec_reference::Input;
use parsrec_reference::labels::{Example, Span};
use parsrec_reference::tokens::tokens_in;
use rayon::prelude::*;

use crate::bench::Bench;
use crate::cora_corpus::{self, label_of};
use crate::held_out::HeldOut;
use crate::recipes::{self, Architecture, Recipe};

const FOLDS: usize = 10;

/// How a parser that was trained on the other corpora is trained further on Cora.
const CRF_EPOCHS: usize = 20;
const CRF_LEARNING_RATE: f32 = 0.4;
const NEURAL_EPOCHS: usize = 15;

/// Each parser is first trained on the other corpora, without any citation of a work in Cora.
pub fn run(bench: &Bench, names: &[String]) -> Result<()> {
    let examples = cora_corpus::read(&bench.folders)?;
    let held_out = HeldOut::new(bench)?;
    for name in names {
        let recipe = recipes::named(name)?;
        let pretrained = held_out.trained(&recipe)?;
        let recipe = for_further_training(recipe);

        let train_without = |fold: usize| {
            let data = training_set_without(&examples, fold);
            recipe.train(&data, &bench.lexicon, Some(&pretrained), None)
        };
        let parser_of_fold: Vec<Trained> = (0..FOLDS)
            .into_par_iter()
            .map(train_without)
            .collect::<Result<_>>()?;

        let mut scores = TokenScores::default();
        for (index, example) in examples.iter().enumerate() {
            score_words(&parser_of_fold[index % FOLDS], example, &mut scores)?;
        }
        println!("{name:10} {scores}");
    }
    Ok(())
}

/// The references outside `fold`. They are dealt to the folds in turn.
fn training_set_without(examples: &[Example], fold: usize) -> TrainingSet<'_> {
    let others = examples
        .iter()
        .enumerate()
        .filter(|(index, _)| index % FOLDS != fold)
        .map(|(_, example)| example);
    let mut data = TrainingSet::default();
    data.add(others, 1.0);
    data
}

fn for_further_training(mut recipe: Recipe) -> Recipe {
    match &mut recipe.architecture {
        Architecture::Crf(settings) => {
            settings.epochs = CRF_EPOCHS;
            settings.learning_rate = CRF_LEARNING_RATE;
        }
        Architecture::Tagger(settings) | Architecture::Transformer(settings) => {
            settings.epochs = NEURAL_EPOCHS;
        }
    }
    recipe
}

/// Counts each labelled word, since Cora's tokens are the words between spaces.
fn score_words(parser: &Trained, example: &Example, scores: &mut TokenScores) -> Result<()> {
    let input = Input::new(&example.text)?;
    let found = parser.token_fields(&input).context("the parser failed")?;
    for word in word_ranges(&example.text) {
        let holds_word = |span: &&Span| span.bytes.contains(&word.start);
        let Some(span) = example.spans.iter().find(holds_word) else {
            continue;
        };
        let tokens = tokens_in(input.tokens(), &word);
        // Punctuation alone goes with the word before.
        let token = if tokens.is_empty() {
            tokens.start.saturating_sub(1)
        } else {
            tokens.start
        };
        scores.add(label_of(span.labels.single()), label_of(found[token]));
    }
    Ok(())
}

fn word_ranges(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut start = 0;
    for word in text.split_terminator(' ') {
        ranges.push(start..start + word.len());
        start += word.len() + 1;
    }
    ranges
}
