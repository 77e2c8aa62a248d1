//! Trains variants of a parser without some references, and scores them on those.

use std::sync::Arc;

use anyhow::{Result, bail};
use parsrec_meta_models::fit::{self, Answers};
use parsrec_meta_models::{MetaModel, Panel, Strategy};
use parsrec_parsers::features::FeatureSet;
use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Labelling, Parser};

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::recipes::{self, Recipe, Settings};

#[derive(clap::Args)]
pub struct Arguments {
    /// A shipped parser's name, and changes to it: `fused,generated=0,subwords=false`
    #[arg(required = true)]
    variants: Vec<String>,
    /// Corpora to leave out of training whole
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "excite,scielo,parscit-humanities"
    )]
    leave_out: Vec<String>,
    /// Corpora of which a quarter of the documents is held out
    #[arg(long, value_delimiter = ',', default_value = "grobid,anystyle")]
    hold_out: Vec<String>,
    /// Also score the variants as one panel
    #[arg(long)]
    together: bool,
}

pub fn run(bench: &Bench, arguments: &Arguments) -> Result<()> {
    let mut tests: Vec<(&str, Vec<&Example>)> = Vec::new();
    for corpus in bench.real_corpora() {
        if arguments.leave_out.iter().any(|name| name == corpus.name) {
            tests.push((corpus.name, corpus.examples.iter().collect()));
        } else if arguments.hold_out.iter().any(|name| name == corpus.name) {
            tests.push((corpus.name, corpus.fold(0)));
        }
    }
    let hidden = Hidden::of(
        tests
            .iter()
            .flat_map(|(_, examples)| examples.iter().copied()),
    );
    println!(
        "F1 (errors) on {}",
        tests
            .iter()
            .map(|(name, _)| *name)
            .collect::<Vec<_>>()
            .join(", ")
    );
    let row = |label: &str, parse: &dyn Fn(&Input<'_>) -> Labelling| {
        print!("{label:44}");
        for (_, examples) in &tests {
            let inputs = examples
                .iter()
                .filter_map(|example| Some((example, Input::new(&example.text).ok()?)));
            let tally: Tally = inputs
                .map(|(example, input)| example.tally(&parse(&input), &Field::MAIN))
                .sum();
            print!(" {:.4} ({:4})", tally.f1(), tally.errors());
        }
        println!();
    };
    let mut parsers: Vec<Arc<dyn Parser>> = Vec::new();
    for variant in &arguments.variants {
        let (recipe, key) = (
            recipe(variant)?,
            format!(
                "{variant}-without-{}-{}",
                arguments.leave_out.join("+"),
                arguments.hold_out.join("+")
            ),
        );
        let (parser, mut answers) = (
            bench.trained(&recipe, &key, &hidden, None)?.parser(),
            Answers::new(recipe.name()),
        );
        tests
            .iter()
            .for_each(|(_, examples)| answers.record(&*parser, examples, &|_| {}));
        row(variant, &|input| {
            answers.get(input.text()).cloned().unwrap_or_default()
        });
        parsers.push(Arc::new(answers));
    }
    if arguments.together {
        // Fitted on the corpora that are only held out, so that it knows nothing of those left out.
        let known: Vec<&Example> = tests
            .iter()
            .filter(|(name, _)| arguments.hold_out.iter().any(|held| held == name))
            .flat_map(|(_, examples)| examples.clone())
            .collect();
        let record = |parser: &Arc<dyn Parser>| Answers::of(&**parser, &known, &|_| {});
        let meta = fit::fit(
            &known,
            &parsers.iter().map(record).collect::<Vec<_>>(),
            &MetaModel::default(),
            &|| {},
        );
        let panel = Panel::new(parsers, &meta);
        row("together", &|input| {
            panel.deliberate(&[input], &Strategy::Everyone)[0].labelling()
        });
    }
    Ok(())
}

pub fn recipe(variant: &str) -> Result<Recipe> {
    let mut changes = variant.split(',');
    let mut recipe = recipes::named(changes.next().unwrap_or_default())?;
    for change in changes {
        let (key, value) = change.split_once('=').unwrap_or((change, "true"));
        let features = || serde_json::from_value::<FeatureSet>(value.into());
        match (key, &mut recipe.settings) {
            ("generated", _) => recipe.generated = value.parse()?,
            ("epochs", Settings::Crf(crf)) => crf.epochs = value.parse()?,
            ("features", Settings::Crf(crf)) => crf.features = features()?,
            ("subwords", Settings::Crf(crf)) => crf.subwords = value.parse()?,
            ("epochs", Settings::Tagger(tagger)) => tagger.epochs = value.parse()?,
            ("features", Settings::Tagger(tagger)) => tagger.sources.features = features()?,
            ("subwords", Settings::Tagger(tagger)) => tagger.sources.subwords = value.parse()?,
            ("words", Settings::Tagger(tagger)) => tagger.sources.words = value.parse()?,
            ("characters", Settings::Tagger(tagger)) => {
                tagger.sources.characters = value.parse()?
            }
            ("hidden", Settings::Tagger(tagger)) => tagger.hidden = value.parse()?,
            ("layers", Settings::Tagger(tagger)) => tagger.layers = value.parse()?,
            ("dropout", Settings::Tagger(tagger)) => tagger.dropout = value.parse()?,
            ("rate", Settings::Tagger(tagger)) => tagger.learning_rate = value.parse()?,
            _ => bail!("{key:?} is no setting of this parser"),
        }
    }
    Ok(recipe)
}
