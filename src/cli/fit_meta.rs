//! `parsrec fit-meta`

use std::path::PathBuf;

use anyhow::Result;
use parsrec_datasets::split;
use parsrec_meta_models::fit::{self, Answers};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Seen;
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use super::panel::PanelOptions;
use super::train::Recipe;
use super::{check_output, progress, read_labelled, report, save};
use crate::model::{Model, StoredParser};

const FOLDS: usize = 4;

#[derive(clap::Args)]
pub struct Arguments {
    /// Labelled references: files or folders, in parsrec's label format or a corpus format
    #[arg(value_name = "LABELS", required = true)]
    labels: Vec<PathBuf>,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The parsers of the panel [default: the usual panel and those of each --model]
    #[arg(long = "parser", value_name = "NAME", value_delimiter = ',')]
    parsers: Vec<String>,
    #[command(flatten)]
    panel: PanelOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    check_output(&arguments.output, &arguments.labels)?;
    let builder = arguments.panel.builder()?;
    let start = builder.meta_model().clone();
    let own = builder.panel()?;
    let usual = start.parsers().iter().map(|parser| parser.name.as_str()).chain(own.iter().map(|parser| parser.name()));
    let names: Vec<&str> = if arguments.parsers.is_empty() {
        usual.collect()
    } else {
        arguments.parsers.iter().map(String::as_str).collect()
    };
    let panel = builder.only(names).panel()?;
    let stored: Vec<StoredParser> = arguments.panel.models()?.into_iter().flat_map(|model| model.parsers).collect();
    let stored_as = |parser: &dyn Parser| stored.iter().find(|stored| stored.trained.parser().name() == parser.name());

    let mut examples = read_labelled(&arguments.labels)?;
    let (read, seen) = (examples.len(), shipped::seen());
    examples.retain(|example| !seen.contains(example));
    if examples.len() < read {
        let left_out = read - examples.len();
        report(
            "warning",
            format_args!("{left_out} of the {read} references are left out: the embedded parsers were trained on them"),
        );
    }
    let examples: Vec<&Example> = examples.iter().collect();
    let answers = panel
        .iter()
        .map(|parser| out_of_fold(&**parser, stored_as(&**parser), &examples))
        .collect::<Result<Vec<_>>>()?;

    let bar = progress::bar("fitting", fit::STAGES);
    let meta = fit::fit(&examples, &answers, &start, &|| bar.inc(1));
    drop(bar);
    let parsers = panel.iter().filter_map(|parser| stored_as(&**parser)).cloned().collect();
    save(&arguments.output, &Model { parsers, meta: Some(meta) }.to_bytes())?;
    report(
        "done",
        format_args!(
            "fitted {} parsers on {} references and wrote {}",
            panel.len(),
            examples.len(),
            arguments.output.display()
        ),
    );
    Ok(())
}

/// The parser's answers. For references that it was trained on, they come from copies trained without them.
fn out_of_fold(parser: &dyn Parser, stored: Option<&StoredParser>, examples: &[&Example]) -> Result<Answers> {
    let seen = stored.map(|stored| stored.archive.get("seen").map(Seen)).transpose()?;
    let (known, unknown): (Vec<&Example>, Vec<&Example>) =
        examples.iter().partition(|example| seen.as_ref().is_some_and(|seen| seen.contains(example)));
    let mut answers = Answers::new(parser.name());
    let bar = progress::bar(format!("asking {}", parser.name()), unknown.len());
    answers.record(parser, &unknown, &|done| bar.inc(done as u64));
    drop(bar);
    let Some(stored) = stored.filter(|_| !known.is_empty()) else { return Ok(answers) };

    report(
        "note",
        format_args!(
            "{} was trained on {} of these references, so it is trained again for each of {FOLDS} folds",
            parser.name(),
            known.len()
        ),
    );
    let recipe: Recipe = stored.archive.json("recipe")?;
    let folds = split::into_folds(&known, FOLDS);
    for fold in 0..FOLDS {
        let part = |is_held_out: bool| {
            known
                .iter()
                .zip(&folds)
                .filter(|&(_, &own)| (own == fold) == is_held_out)
                .map(|(&example, _)| example)
                .collect::<Vec<_>>()
        };
        let (held_out, rest) = (part(true), part(false));
        if !held_out.is_empty() && !rest.is_empty() {
            let copy = recipe.train(
                parser.name(),
                &rest,
                format!("training {}, fold {} of {FOLDS}", parser.name(), fold + 1),
            )?;
            answers.record(&*copy.parser(), &held_out, &|_| {});
        }
    }
    Ok(answers)
}
