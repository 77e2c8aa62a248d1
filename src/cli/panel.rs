//! The options that say which parsers there are, shared by the commands.

use std::path::PathBuf;

use anyhow::Result;

use crate::{Builder, Model, Recommender};

#[derive(clap::Args)]
pub struct PanelOptions {
    /// A model from `train` or `fit-meta`; may be repeated
    #[arg(long = "model", value_name = "FILE")]
    models: Vec<PathBuf>,
}

impl PanelOptions {
    pub fn models(&self) -> Result<Vec<Model>> {
        Ok(self.models.iter().map(Model::load).collect::<Result<_, _>>()?)
    }

    pub fn builder(&self) -> Result<Builder> {
        Ok(self.models()?.into_iter().fold(Recommender::builder(), Builder::model))
    }
}
