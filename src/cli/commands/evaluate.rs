//! `parsrec evaluate`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::cli::options::panel::PanelOptions;
use crate::cli::options::sources::SourceOptions;
use crate::cli::paths;
use crate::{Evaluator, Retrain, check_output};

const AFTER_HELP: &str = "\
Examples:
  parsrec evaluate labelled.jsonl --config panel.toml --report report.html
  parsrec evaluate corpus-a/ corpus-b/ --protocol parsrec --retrain specialists
  parsrec evaluate linked.jsonl --index catalogue.index    score links; each line has a \
\"text\" and a \"doi\"";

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
    #[arg(long, value_enum, default_value_t = RetrainName::Panel, requires = "protocol")]
    retrain: RetrainName,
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
    /// Split by document: 40% to train parsers, 30% to fit meta-models, 30% to test. Nothing is
    /// saved
    Parsrec,
}

#[derive(Clone, Copy, ValueEnum)]
enum RetrainName {
    /// The panel's CRFs and neural taggers, from nothing
    Panel,
    /// In their place, one small CRF for each corpus: diverse, weaker parsers
    Specialists,
    /// None: the parsers as they are, which must not have seen the gold
    None,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let text = if arguments.sources.are_given() {
        score_links(arguments)?
    } else {
        score_parsers(arguments)?
    };
    paths::print(&text)
}

fn score_parsers(arguments: &Arguments) -> Result<String> {
    if let Some(page) = &arguments.report {
        check_output(page, arguments.gold.iter().chain(&arguments.panel.files()))?;
    }
    let retrain = match arguments.retrain {
        RetrainName::Panel => Retrain::Panel,
        RetrainName::Specialists => Retrain::Specialists,
        RetrainName::None => Retrain::None,
    };
    let evaluator = evaluator(arguments)?;
    let evaluation = match arguments.protocol {
        Some(Protocol::Parsrec) => {
            evaluator.run_protocol(&arguments.gold, retrain, arguments.seed)?
        }
        None => evaluator.evaluate(&arguments.gold)?,
    };

    if let Some(page) = &arguments.report {
        paths::save(page, &evaluation.to_html())?;
    }
    Ok(if arguments.json {
        evaluation.to_json() + "\n"
    } else {
        evaluation.to_string()
    })
}

fn score_links(arguments: &Arguments) -> Result<String> {
    ensure!(
        arguments.report.is_none() && arguments.protocol.is_none(),
        "--report and --protocol score parsers, not links"
    );
    let linker = arguments.sources.linker(arguments.panel.cache.as_deref())?;
    let evaluation = evaluator(arguments)?.evaluate_links(&arguments.gold, &linker)?;
    Ok(if arguments.json {
        evaluation.to_json() + "\n"
    } else {
        evaluation.to_string()
    })
}

fn evaluator(arguments: &Arguments) -> Result<Evaluator> {
    let evaluator = Evaluator::new(arguments.panel.builder()?);
    Ok(match arguments.limit {
        Some(limit) => evaluator.limit(limit),
        None => evaluator,
    })
}
