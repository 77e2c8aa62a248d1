//! Cora in ten folds, by token F1 over its own thirteen labels, as the neural parsers were published.

use std::ops::Range;

use anyhow::{Context, Result};
use parsrec_parsers::training::TrainingSet;
use parsrec_reference::labels::{Example, Span};
use parsrec_reference::tokens::tokens_in;
use parsrec_reference::{Field, Input};
use rayon::prelude::*;

use crate::bench::Bench;
use crate::rebuild::HeldOut;
use crate::recipes::{self, Settings};
use crate::token_scores::TokenScores;

const FOLDS: usize = 10;

/// Cora tells books from journals and institutions from publishers, so two unused fields stand in for those.
const LABELS: [(&str, Field); 13] = [
    ("author", Field::Author),
    ("booktitle", Field::Series),
    ("date", Field::Date),
    ("editor", Field::Editor),
    ("institution", Field::Translator),
    ("journal", Field::Container),
    ("location", Field::Place),
    ("note", Field::Note),
    ("pages", Field::Pages),
    ("publisher", Field::Publisher),
    ("tech", Field::Genre),
    ("title", Field::Title),
    ("volume", Field::Volume),
];

/// Cora with its own labels, which take in cue words and punctuation.
pub fn read(bench: &Bench) -> Result<Vec<Example>> {
    let content = parsrec_formats::lists::read_text(
        &bench.folders.corpora()?.join("parscit/cora.tagged.txt"),
    )?;
    let example = |line: &str| {
        let (mut example, mut open) = (Example::default(), None);
        for word in line
            .replace('<', " <")
            .replace('>', "> ")
            .split_whitespace()
        {
            if let Some(tag) = word.strip_prefix('<').and_then(|tag| tag.strip_suffix('>')) {
                open = LABELS
                    .iter()
                    .find(|&&(name, _)| name == tag)
                    .map(|&(_, field)| field);
                example.spans.extend(
                    open.map(|field| Span::new(field, example.text.len()..example.text.len())),
                );
                continue;
            }
            example.text += word;
            if let Some(span) = example.spans.last_mut().filter(|_| open.is_some()) {
                span.bytes.end = example.text.len();
            }
            example.text.push(' ');
        }
        example
    };
    Ok(content
        .lines()
        .filter(|line| !line.trim().is_empty())
        .map(example)
        .collect())
}

/// Each parser is first trained on the other corpora, without any citation of a work in Cora.
pub fn run(bench: &Bench, names: &[String]) -> Result<()> {
    let (examples, held_out) = (read(bench)?, HeldOut::new(bench)?);
    for name in names {
        let mut recipe = recipes::named(name)?;
        let pretrained = held_out.trained(&recipe)?;
        match &mut recipe.settings {
            Settings::Crf(settings) => (settings.epochs, settings.learning_rate) = (20, 0.4),
            Settings::Tagger(settings) | Settings::Transformer(settings) => settings.epochs = 15,
        }
        let fold = |fold: usize| {
            let part = |is_test: bool| {
                examples
                    .iter()
                    .enumerate()
                    .filter(move |(index, _)| (index % FOLDS == fold) == is_test)
                    .map(|(_, example)| example)
            };
            let mut data = TrainingSet::default();
            data.add(part(false), 1.0);
            let parser = recipe.train(&data, &bench.lexicon, Some(&pretrained), None)?;
            let labelled = part(true).map(|example| {
                let input = Input::new(&example.text)?;
                Ok(label_pairs(
                    example,
                    &input,
                    &parser.token_fields(&input).context("the parser failed")?,
                ))
            });
            Ok(labelled.collect::<Result<Vec<_>>>()?.concat())
        };
        let pairs = (0..FOLDS)
            .into_par_iter()
            .map(fold)
            .collect::<Result<Vec<_>>>()?
            .concat();
        println!("{name:10} {}", TokenScores::of(pairs));
    }
    Ok(())
}

/// The right and the found label of each word between spaces. Punctuation alone goes with the word before.
fn label_pairs(
    example: &Example,
    input: &Input<'_>,
    found: &[Option<Field>],
) -> Vec<(&'static str, &'static str)> {
    let name = |field: Option<Field>| {
        LABELS
            .iter()
            .find(|label| Some(label.1) == field)
            .map_or("none", |label| label.0)
    };
    let words = example.text.split_terminator(' ').scan(0, |start, word| {
        Some(std::mem::replace(start, *start + word.len() + 1)..*start - 1)
    });
    let pair = |word: Range<usize>| {
        let (span, tokens) = (
            example
                .spans
                .iter()
                .find(|span| span.bytes.contains(&word.start))?,
            tokens_in(input.tokens(), &word),
        );
        Some((
            name(span.labels.single()),
            name(
                found[if tokens.is_empty() {
                    tokens.start.saturating_sub(1)
                } else {
                    tokens.start
                }],
            ),
        ))
    };
    words.filter_map(pair).collect()
}
