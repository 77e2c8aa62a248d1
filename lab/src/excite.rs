//! Scores parsers on the held-out documents of EXCITE, by token F1 over that corpus's classes.

use anyhow::{Context, Result};
use parsrec_evaluation::tokens::TokenScores;
use parsrec_parsers::trained::Trained;
use parsrec_reference::labels::Example;
use parsrec_reference::{Field, Input};

use crate::bench::Bench;
use crate::held_out::HeldOut;
use crate::recipes;

pub fn run(bench: &Bench, names: &[String]) -> Result<()> {
    let held_out = HeldOut::new(bench)?;
    let corpus = bench.corpora.iter().find(|corpus| corpus.name == "excite");
    let examples = corpus.context("EXCITE is missing")?.fold(0);
    for name in names {
        let parser = held_out.trained(&recipes::named(name)?)?;
        println!("{name:10} {}", score(&parser, &examples)?);
    }
    Ok(())
}

fn score(parser: &Trained, examples: &[&Example]) -> Result<TokenScores> {
    let mut scores = TokenScores::default();
    for example in examples {
        let input = Input::new(&example.text)?;
        let found = parser.token_fields(&input).context("the parser failed")?;
        for (right, found) in example.token_labels(input.tokens()).into_iter().zip(found) {
            scores.add(class_of(right.single()), class_of(found));
        }
    }
    Ok(scores)
}

/// EXCITE's class for a token of `field`.
fn class_of(field: Option<Field>) -> &'static str {
    let Some(field) = field else {
        return "other";
    };
    match field {
        Field::Container | Field::Series => "source",
        Field::Doi | Field::Isbn | Field::Arxiv | Field::Pmid => "identifier",
        Field::Author
        | Field::Editor
        | Field::Title
        | Field::Date
        | Field::Volume
        | Field::Issue
        | Field::Pages
        | Field::Publisher
        | Field::Url => field.name(),
        _ => "other",
    }
}
