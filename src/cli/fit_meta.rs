//! `parsrec fit-meta`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use parsrec_datasets::split;
use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::tally_of;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{self, Answers};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Seen;
use parsrec_reference::Parser;
use parsrec_reference::labels::{Example, Tally};

use super::panel::{self, PanelOptions};
use super::recipe::Recipe;
use super::{Labels, progress, report, save};
use crate::model::{Model, StoredParser};

const FOLDS: usize = 4;
/// With fewer references, a held-out quarter says nothing.
const FEWEST_TO_COMPARE: usize = 20;

const AFTER_HELP: &str = "\
Examples:
  parsrec fit-meta labelled.jsonl --config panel.toml --cache answers -o panel.model
  parsrec fit-meta references.txt --records library.bib --model my.model -o panel.model
  parsrec parse --model panel.model --config panel.toml references.txt";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    pub(super) labels: Labels,
    /// The model file to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The F1 that a millisecond of parsing is worth. A parser is asked only where it is expected to gain more;
    /// 0 ignores time
    #[arg(long, default_value_t = MetaModel::default().cost, value_name = "F1")]
    pub cost: f32,
    #[command(flatten)]
    pub panel: PanelOptions,
}

/// Writes the model, and returns the table of what it gains.
pub fn run(arguments: &Arguments) -> Result<String> {
    ensure!(
        arguments.cost.is_finite() && arguments.cost >= 0.0,
        "--cost must be 0 or more"
    );
    let loaded = arguments.panel.load()?;
    let mut start = loaded.builder.meta_model().clone();
    start.cost = arguments.cost;
    let own = loaded.builder.panel()?;
    let usual: Vec<&str> = start
        .parsers()
        .iter()
        .filter(|parser| !parser.is_reserve)
        .map(|parser| parser.name.as_str())
        .collect();
    let panel = match arguments.panel.only.is_empty() {
        true => loaded
            .builder
            .clone()
            .only(
                usual
                    .iter()
                    .copied()
                    .chain(own.iter().map(|parser| parser.name())),
            )
            .panel()?,
        false => own,
    };

    let mut examples = arguments.labels.read(&arguments.output)?;
    let (read, seen) = (examples.len(), shipped::seen());
    let is_shipped = |name: &str| {
        name == panel::TRANSFORMER
            || shipped::trained()
                .iter()
                .any(|trained| trained.parser().name() == name)
    };
    if panel
        .iter()
        .any(|parser| is_shipped(parser.name()) || loaded.stored_as(&**parser).is_some())
    {
        examples.retain(|example| !seen.contains(example));
    }
    if examples.len() < read {
        report(
            "warning",
            format_args!(
                "{} of the {read} references are left out: the embedded parsers were trained on them",
                read - examples.len()
            ),
        );
    }
    let examples: Vec<&Example> = examples.iter().collect();
    let answers = panel
        .iter()
        .map(|parser| out_of_fold(&**parser, loaded.stored_as(&**parser), &examples))
        .collect::<Result<Vec<_>>>()?;
    for answers in answers.iter().filter(|_| !examples.is_empty()) {
        ensure!(
            examples
                .iter()
                .any(|example| answers.get(&example.text).is_some()),
            "{} answered none of the references, so nothing can be learned about it",
            answers.name()
        );
    }

    let bar = progress::bar("fitting", 2 * fit::STAGES);
    let comparison = compare(&examples, &answers, &start, &usual, &|| bar.inc(1));
    let meta = fit::fit(&examples, &answers, &start, &|| bar.inc(1));
    drop(bar);
    let parsers = panel
        .iter()
        .filter_map(|parser| loaded.stored_as(&**parser))
        .cloned()
        .collect();
    save(
        &arguments.output,
        &Model {
            parsers,
            meta: Some(meta),
        }
        .to_bytes(),
    )?;
    report(
        "done",
        format_args!(
            "fitted {} parsers on {} references and wrote {}",
            panel.len(),
            examples.len(),
            arguments.output.display()
        ),
    );
    Ok(comparison)
}

/// Fits on three quarters, and says what that gains on the rest.
fn compare(
    examples: &[&Example],
    answers: &[Answers],
    start: &MetaModel,
    usual: &[&str],
    progress: &dyn Fn(),
) -> String {
    if examples.len() < FEWEST_TO_COMPARE {
        return format!(
            "With fewer than {FEWEST_TO_COMPARE} references, the gain cannot be measured.\n"
        );
    }
    let (held_out, rest) = split::hold_out(examples, FOLDS, 0);
    let gold: Vec<Gold> = held_out
        .iter()
        .map(|&example| Gold::of(example.clone(), ""))
        .collect();
    let row = |name: &str, answers: &[Answers], meta: &MetaModel| {
        let (tally, time): (Tally, f32) = tally_of(&gold, answers, meta);
        (
            format!(
                "{name:28} {:6.4} {:7} {time:9.0}\n",
                tally.f1(),
                tally.errors()
            ),
            tally,
        )
    };
    let before: Vec<Answers> = answers
        .iter()
        .filter(|answers| usual.contains(&answers.name()))
        .cloned()
        .collect();
    let mut rows: Vec<(String, Tally)> = answers
        .chunks(1)
        .map(|one| row(&format!("{} alone", one[0].name()), one, start))
        .collect();
    let before = row(
        "the panel before fitting",
        if before.is_empty() { answers } else { &before },
        start,
    );
    let after = row(
        "the fitted panel",
        answers,
        &fit::fit(&rest, answers, start, progress),
    );
    let gain = format!(
        "Gain: {:+.4} F1, with {} errors where there were {}.\n",
        after.1.f1() - before.1.f1(),
        after.1.errors(),
        before.1.errors()
    );
    rows.extend([before, after]);
    let heading = format!(
        "{:28} {:>6} {:>7} {:>9}\n",
        format!("On {} held-out references", gold.len()),
        "F1",
        "errors",
        "µs each"
    );
    heading + &rows.into_iter().map(|(text, _)| text).collect::<String>() + &gain
}

/// The parser's answers. For references that it was trained on, they come from copies trained without them.
fn out_of_fold(
    parser: &dyn Parser,
    stored: Option<&StoredParser>,
    examples: &[&Example],
) -> Result<Answers> {
    let seen = stored
        .map(|stored| stored.archive.get("seen").map(Seen))
        .transpose()?;
    let (known, unknown): (Vec<&Example>, Vec<&Example>) = examples
        .iter()
        .partition(|example| seen.as_ref().is_some_and(|seen| seen.contains(example)));
    let mut answers = panel::ask(parser, &unknown);
    let Some(stored) = stored.filter(|_| !known.is_empty()) else {
        return Ok(answers);
    };

    report(
        "note",
        format_args!(
            "{} was trained on {} of these references, so it is trained again for each of {FOLDS} folds",
            parser.name(),
            known.len()
        ),
    );
    let recipe: Recipe = stored.archive.json("recipe")?;
    recipe.check()?;
    for fold in 0..FOLDS {
        let (held_out, rest) = split::hold_out(&known, FOLDS, fold);
        if !held_out.is_empty() && !rest.is_empty() {
            let copy = recipe.train(
                parser.name(),
                &rest,
                None,
                format!("training {}, fold {} of {FOLDS}", parser.name(), fold + 1),
            )?;
            answers.record(&*copy.parser(), &held_out, &|_| {});
        }
    }
    Ok(answers)
}
