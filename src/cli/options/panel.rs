//! Which parsers there are.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::terminal;
use crate::{Builder, ExternalParser, Model, Recommender};

#[derive(clap::Args)]
#[command(next_help_heading = "Parsers")]
pub struct PanelOptions {
    /// Use only this parser; with several names, choose among just those
    #[arg(long = "parser", value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// A model from `train` or `fit-meta`; may be repeated
    #[arg(long = "model", value_name = "FILE")]
    models: Vec<PathBuf>,
    /// A TOML file of external parsers, which join the panel
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Keep the answers of external parsers and services in this folder, and ask about no
    /// reference twice
    #[arg(long, value_name = "DIR")]
    pub cache: Option<PathBuf>,
    /// Add the transformer to the panel. Its first use downloads 480 MB from huggingface.co
    #[arg(long)]
    transformer: bool,
    /// Take a transformer's encoder from this folder, and download nothing
    #[arg(long, value_name = "DIR")]
    encoder: Option<PathBuf>,
}

impl PanelOptions {
    /// The files that the options name, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        self.models.iter().chain(&self.config).cloned().collect()
    }

    /// The panel of a command that a signal ends at once.
    pub fn builder(&self) -> Result<Builder> {
        self.builder_with(&self.external_parsers_ended_by_signal()?)
    }

    pub fn external_parsers_ended_by_signal(&self) -> Result<Vec<ExternalParser>> {
        let parsers = self.external_parsers()?;
        if !parsers.is_empty() {
            ExternalParser::stop_all_on_signal();
        }
        Ok(parsers)
    }

    pub fn external_parsers(&self) -> Result<Vec<ExternalParser>> {
        let Some(config) = &self.config else {
            return Ok(Vec::new());
        };
        Ok(ExternalParser::load(
            config,
            self.cache.as_deref(),
            &terminal::observer(),
        )?)
    }

    pub fn builder_with(&self, external: &[ExternalParser]) -> Result<Builder> {
        let mut builder = Recommender::builder()
            .only(&self.only)
            .transformer(self.transformer)
            .observer(terminal::observer());
        for path in &self.models {
            builder = builder.model(Model::load(path)?);
        }
        for parser in external {
            builder = builder.parser(parser.clone());
        }
        if let Some(folder) = &self.encoder {
            builder = builder.encoder(folder);
        }
        if self.only.is_empty() && !self.models.is_empty() {
            let missing = builder.missing_parsers()?.join(", ");
            ensure!(
                missing.is_empty(),
                "the model was fitted with external parsers that are not here: {missing}. Give the \
                 file that declares them with --config, or name the parsers to use with --parser"
            );
        }
        Ok(builder)
    }
}
