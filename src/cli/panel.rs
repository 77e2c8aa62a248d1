//! The options that say which parsers there are, shared by the commands.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use parsrec_adapters::Adapter;
use parsrec_meta_models::fit::Answers;
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_reference::labels::Example;

use super::{progress, report};
use crate::model::StoredParser;
use crate::{Builder, Model, Parser, Recommender};

pub const TRANSFORMER: &str = "transformer";

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Parsers")]
pub struct PanelOptions {
    /// Use only this parser; with several names, choose among just those
    #[arg(long = "parser", value_name = "NAME", value_delimiter = ',')]
    pub only: Vec<String>,
    /// A model from `train` or `fit-meta`; may be repeated
    #[arg(long = "model", value_name = "FILE")]
    pub models: Vec<PathBuf>,
    /// A TOML file of external parsers, which join the panel
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Keep the answers of external parsers and services in this folder, and ask about no reference twice
    #[arg(long, value_name = "DIR")]
    pub cache: Option<PathBuf>,
    /// Add the transformer to the panel. Its first use downloads 480 MB from huggingface.co
    #[arg(long)]
    pub transformer: bool,
    /// Take a transformer's encoder from this folder, and download nothing
    #[arg(long, value_name = "DIR")]
    pub encoder: Option<String>,
    /// Parsers of the program that embeds this one.
    #[arg(skip)]
    pub added: Vec<Arc<dyn Parser>>,
    /// The server and Python end in their own ways when a signal comes.
    #[arg(skip)]
    pub leaves_signals: bool,
}

/// What the options name, loaded.
pub struct Loaded {
    pub builder: Builder,
    pub stored: Vec<StoredParser>,
    pub adapters: Vec<Arc<Adapter>>,
}

impl PanelOptions {
    pub fn load(&self) -> Result<Loaded> {
        let models = self
            .models
            .iter()
            .map(Model::load)
            .collect::<Result<Vec<_>, _>>()?;
        let stored: Vec<StoredParser> = models
            .iter()
            .flat_map(|model| model.parsers.clone())
            .collect();
        let mut builder = models
            .into_iter()
            .fold(Recommender::builder(), Builder::model)
            .only(&self.only);

        let mut trained: Vec<Trained> =
            stored.iter().map(|stored| stored.trained.clone()).collect();
        let is_named = self.only.iter().any(|name| name == TRANSFORMER)
            || builder
                .meta_model()
                .parsers()
                .iter()
                .any(|parser| parser.name == TRANSFORMER && self.only.is_empty());
        let has_own = trained
            .iter()
            .any(|trained| matches!(trained, Trained::Transformer(_)));
        if (self.transformer || is_named || self.encoder.is_some() && !has_own)
            && trained.iter().all(|own| own.parser().name() != TRANSFORMER)
        {
            trained.push(Trained::Transformer(Arc::new(shipped::transformer())));
            builder = builder.shared_parser(trained[trained.len() - 1].parser());
        }
        for trained in trained.iter().filter(|trained| {
            self.only.is_empty() || self.only.iter().any(|name| name == trained.parser().name())
        }) {
            if let Trained::Transformer(transformer) = trained {
                let loading =
                    progress::bar("loading the encoder, and downloading it if it is new", 1);
                loading.tick();
                transformer.load_encoder(self.encoder.as_deref())?;
            }
        }

        let adapters = self.adapters()?;
        builder = adapters.iter().fold(builder, |builder, adapter| {
            builder.shared_parser(adapter.clone())
        });
        builder = self
            .added
            .iter()
            .cloned()
            .fold(builder, Builder::shared_parser);
        Ok(Loaded {
            builder,
            stored,
            adapters,
        })
    }

    fn adapters(&self) -> Result<Vec<Arc<Adapter>>> {
        let Some(path) = &self.config else {
            return Ok(Vec::new());
        };
        let content = parsrec_formats::lists::read_text(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let declared = parsrec_adapters::read_config(path, &content)?;
        ensure!(
            !declared.is_empty(),
            "{} declares no parser; add a table such as [parsers.grobid]",
            path.display()
        );
        if !self.leaves_signals {
            parsrec_adapters::stop_children_on_signal();
        }
        let adapter = |settings| {
            Ok(Arc::new(Adapter::new(
                settings,
                self.cache.as_deref(),
                Arc::new(|message| report("warning", message)),
            )?))
        };
        declared.into_iter().map(adapter).collect()
    }

    /// The files that the options name, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        self.models.iter().chain(&self.config).cloned().collect()
    }
}

impl Loaded {
    pub fn stored_as(&self, parser: &dyn Parser) -> Option<&StoredParser> {
        self.stored
            .iter()
            .find(|stored| stored.trained.parser().name() == parser.name())
    }
}

/// What `parser` answers to `examples`, with a progress bar.
pub fn ask(parser: &dyn Parser, examples: &[&Example]) -> Answers {
    let bar = progress::bar(format!("asking {}", parser.name()), examples.len());
    Answers::of(parser, examples, &|done| bar.inc(done as u64))
}
