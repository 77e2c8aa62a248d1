//! `parsrec evaluate`

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use parsrec_evaluation::gold::{self, Gold};
use parsrec_evaluation::protocol::{self, Split};
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::neural::Tagger;
use parsrec_parsers::shipped;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_parsers::training::{Run, TrainingSet};
use parsrec_reference::labels::Example;

use super::panel::{self, Loaded, PanelOptions};
use super::sources::SourceOptions;
use super::{check_output, progress, report, save};
use crate::{Mode, Parser};

const AFTER_HELP: &str = "\
Examples:
  parsrec evaluate labelled.jsonl --config panel.toml --report report.html
  parsrec evaluate corpus-a/ corpus-b/ --protocol parsrec --retrain specialists
  parsrec evaluate linked.jsonl --index catalogue.index    score links; each line has a \"text\" and a \"doi\"";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// Files or folders of labelled references; each is a corpus, unless its lines name one
    #[arg(value_name = "GOLD", required = true)]
    gold: Vec<PathBuf>,
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    /// Also write a page with plots and the errors
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Take about this many references from each GOLD, in whole documents
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Run an experiment, and not the models as they are
    #[arg(long, value_enum)]
    protocol: Option<Protocol>,
    /// The parsers that the protocol trains on its first part
    #[arg(long, value_enum, default_value_t = Retrain::Panel, requires = "protocol")]
    retrain: Retrain,
    /// Decides how the protocol splits the documents
    #[arg(long, default_value_t = 1, value_name = "N", requires = "protocol")]
    seed: u64,
    #[command(flatten)]
    panel: PanelOptions,
    #[command(flatten)]
    sources: SourceOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Protocol {
    /// Split by document: 40% to train parsers, 30% to fit meta-models, 30% to test. Nothing is saved
    Parsrec,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Retrain {
    /// The panel's CRFs and neural taggers, from nothing
    Panel,
    /// In their place, one small CRF for each corpus: diverse, weaker parsers
    Specialists,
    /// None: the parsers as they are, which must not have seen the gold
    None,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.sources.are_given() {
        ensure!(
            arguments.report.is_none() && arguments.protocol.is_none(),
            "--report and --protocol score parsers, not links"
        );
        let Arguments {
            gold,
            limit,
            sources,
            panel,
            json,
            ..
        } = arguments;
        return Ok(io::stdout().write_all(
            super::evaluate_links::run(gold, *limit, sources, panel, *json)?.as_bytes(),
        )?);
    }
    arguments.report.iter().try_for_each(|page| {
        check_output(
            page,
            &[arguments.gold.clone(), arguments.panel.files()].concat(),
        )
    })?;
    let loaded = arguments.panel.load()?;
    let mut gold = Vec::new();
    for path in &arguments.gold {
        gold.extend(limited(gold::read(path)?, arguments.limit));
    }
    ensure!(!gold.is_empty(), "there is no reference to score");
    if arguments.protocol.is_none() || arguments.retrain == Retrain::None {
        warn_if_seen(&loaded, &gold)?;
    }
    let found = match arguments.protocol {
        Some(Protocol::Parsrec) => {
            let split = Split::new(gold, arguments.seed)
                .context("the protocol needs a corpus of at least three documents")?;
            split.run(&retrained(&loaded, &split.training, arguments.retrain)?)
        }
        None => {
            let (parsers, examples) = (
                loaded.builder.clone().mode(Mode::Accurate).panel()?,
                protocol::examples(&gold),
            );
            let answers: Vec<_> = parsers
                .iter()
                .map(|parser| panel::ask(&**parser, &examples))
                .collect();
            let mut meta = loaded.builder.meta_model().clone();
            if !arguments.panel.only.is_empty() {
                meta.hold_in_reserve(&[]);
            }
            parsrec_evaluation::evaluate(&gold, &answers, &meta)
        }
    };
    arguments
        .report
        .iter()
        .try_for_each(|page| save(page, found.to_html().as_bytes()))?;
    let text = if arguments.json {
        serde_json::to_string_pretty(&found)? + "\n"
    } else {
        found.to_string()
    };
    Ok(io::stdout().write_all(text.as_bytes())?)
}

/// Documents spread evenly over the corpus.
fn limited(gold: Vec<Gold>, limit: Option<usize>) -> Vec<Gold> {
    let step = gold
        .len()
        .div_ceil(limit.unwrap_or(usize::MAX).max(1))
        .max(1);
    gold.chunk_by(|left, right| left.example.document == right.example.document)
        .step_by(step)
        .flatten()
        .cloned()
        .collect()
}

fn warn_if_seen(loaded: &Loaded, gold: &[Gold]) -> Result<()> {
    let mut known = loaded
        .stored
        .iter()
        .map(|stored| stored.archive.get("seen").map(Seen))
        .collect::<Result<Vec<_>, _>>()?;
    known.push(shipped::seen());
    let seen = gold
        .iter()
        .filter(|gold| known.iter().any(|known| known.contains(&gold.example)))
        .count();
    if seen > 0 {
        report(
            "warning",
            format_args!(
                "parsers were trained on {seen} of the {} references, which flatters them",
                gold.len()
            ),
        );
    }
    Ok(())
}

/// The panel, with each parser that can learn replaced by one that knows only `training`.
fn retrained(loaded: &Loaded, training: &[Gold], retrain: Retrain) -> Result<Vec<Arc<dyn Parser>>> {
    let lexicon = shipped::lexicon();
    let train = |model: &Trained, name: &str, examples: &[&Example]| -> Result<Arc<dyn Parser>> {
        let (mut data, run) = (
            TrainingSet::default(),
            Run {
                progress: &progress::of_training(format!("training {name}")),
                checkpoint: None,
            },
        );
        data.add(examples.iter().copied(), 1.0);
        Ok(match model {
            Trained::Tagger(tagger) => {
                Arc::new(Tagger::train(tagger.settings(), &lexicon, &data, run)?)
            }
            Trained::Crf(crf) if retrain == Retrain::Panel => {
                Arc::new(Crf::train(crf.settings(), &lexicon, &data, run)?)
            }
            _ => Arc::new(Crf::train(
                &CrfSettings::new(name, FeatureSet::Local),
                &lexicon,
                &data,
                run,
            )?),
        })
    };
    let models: Vec<&Trained> = loaded
        .stored
        .iter()
        .map(|stored| &stored.trained)
        .chain(shipped::trained())
        .filter(|model| !matches!(model, Trained::Transformer(_)))
        .collect();
    let mut parsers = Vec::new();
    for parser in loaded.builder.panel()? {
        match (
            models
                .iter()
                .find(|model| model.parser().name() == parser.name()),
            retrain,
        ) {
            (Some(model), Retrain::Panel) => {
                parsers.push(train(model, parser.name(), &protocol::examples(training))?)
            }
            (Some(_), Retrain::Specialists) => {}
            _ => parsers.push(parser),
        }
    }
    let mut corpora = BTreeMap::<&str, Vec<&Example>>::new();
    training
        .iter()
        .filter(|_| retrain == Retrain::Specialists)
        .for_each(|gold| corpora.entry(&gold.corpus).or_default().push(&gold.example));
    for (corpus, examples) in corpora {
        parsers.push(train(
            &shipped::trained()[0],
            &format!("crf-of-{corpus}"),
            &examples,
        )?);
    }
    Ok(parsers)
}
