//! Trains variants of a parser without some references, and scores them on those.

use std::slice;

use anyhow::Result;
use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::measure;
use parsrec_evaluation::protocol::examples;
use parsrec_meta_models::fit::{Answers, fit_panel};
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_parsers::item_type;

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::variants;

#[derive(clap::Args)]
pub struct MeasureArguments {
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

/// The references of one corpus that are kept from training.
struct TestSet {
    corpus: &'static str,
    gold: Vec<Gold>,
}

pub fn run(bench: &Bench, arguments: &MeasureArguments) -> Result<()> {
    let tests = test_sets(bench, arguments);
    let hidden = Hidden::of(tests.iter().flat_map(|test| examples(&test.gold)));
    let corpora: Vec<&str> = tests.iter().map(|test| test.corpus).collect();
    println!("F1 and whole records on {}", corpora.join(", "));

    let left_out = arguments.leave_out.join("+");
    let held_out = arguments.hold_out.join("+");
    let mut panel = Vec::new();
    for variant in &arguments.variants {
        let recipe = variants::recipe(variant)?;
        let kept_as = format!("{variant}-without-{left_out}-{held_out}");
        let parser = bench.trained(&recipe, &kept_as, &hidden, None)?.parser();

        // Meta-models tell parsers apart by name, so two variants of one parser need two names.
        let mut answers = Answers::new(variant);
        for test in &tests {
            answers.record(&*parser, &examples(&test.gold), &|_| {});
        }
        print_row(
            variant,
            &tests,
            slice::from_ref(&answers),
            &MetaModel::default(),
        );
        panel.push(answers);
    }

    if arguments.together {
        let meta = fit_on_held_out(&tests, &arguments.hold_out, &panel)?;
        print_row("together", &tests, &panel, &meta);
    }
    Ok(())
}

fn test_sets(bench: &Bench, arguments: &MeasureArguments) -> Vec<TestSet> {
    let mut tests = Vec::new();
    for corpus in bench.real_corpora() {
        let examples = if is_among(corpus.name, &arguments.leave_out) {
            corpus.examples.iter().collect()
        } else if is_among(corpus.name, &arguments.hold_out) {
            corpus.fold(0)
        } else {
            continue;
        };
        let gold = examples
            .into_iter()
            .map(|example| Gold::of(example.clone(), corpus.name));
        tests.push(TestSet {
            corpus: corpus.name,
            gold: gold.collect(),
        });
    }
    tests
}

fn is_among(corpus: &str, names: &[String]) -> bool {
    names.iter().any(|name| name == corpus)
}

/// Fits on the corpora in `hold_out` alone, so that the meta-models know nothing of those left out.
fn fit_on_held_out(tests: &[TestSet], hold_out: &[String], panel: &[Answers]) -> Result<MetaModel> {
    let held_out = tests.iter().filter(|test| is_among(test.corpus, hold_out));
    let held_out: Vec<_> = held_out.flat_map(|test| examples(&test.gold)).collect();
    let fitted = fit_panel(&held_out, panel, &MetaModel::default(), &|| {})?;
    for warning in &fitted.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(fitted.model)
}

/// Prints the F1 and the share of whole records on each test set, when every parser of `panel` is asked.
fn print_row(label: &str, tests: &[TestSet], panel: &[Answers], meta: &MetaModel) {
    print!("{label:44}");
    for test in tests {
        let measured = measure(
            &test.gold,
            panel,
            meta,
            &Strategy::Everyone,
            &item_type::decide_in_list,
        );
        print!("  {:.4} {:.3}", measured.f1, measured.whole_records);
    }
    println!();
}
