//! Decides whether the embedded transformer joins a panel, and loads the encoders of a panel.

use std::path::PathBuf;
use std::sync::Arc;

use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::transformer::Transformer;
use parsrec_reference::Parser;

use crate::error::Error;
use crate::observer::Observer;
use crate::task::Task;

/// What a builder was told about transformers.
#[derive(Clone, Default)]
pub(crate) struct TransformerOptions {
    /// Whether the embedded one was asked for by its own option.
    pub is_added: bool,
    /// A folder to take encoders from, in place of a download.
    pub encoder: Option<PathBuf>,
    /// Shared by a builder's clones, so that its encoder is loaded once.
    embedded: Arc<std::sync::OnceLock<Arc<Transformer>>>,
}

impl TransformerOptions {
    /// Whether these options ask for the embedded transformer beside a user's `trained` parsers.
    pub fn ask_for_embedded<'a>(&self, mut trained: impl Iterator<Item = &'a Trained>) -> bool {
        let has_transformer = trained.any(|trained| matches!(trained, Trained::Transformer(_)));
        self.is_added || self.encoder.is_some() && !has_transformer
    }

    pub fn embedded(&self) -> Trained {
        let transformer = self
            .embedded
            .get_or_init(|| Arc::new(shipped::transformer()));
        Trained::Transformer(transformer.clone())
    }

    /// Loads the encoder of `trained`, if it has one, so that a failure comes before any parsing.
    pub fn load_encoder(&self, trained: &Trained, observer: &Observer) -> Result<(), Error> {
        let Trained::Transformer(transformer) = trained else {
            return Ok(());
        };
        let name = transformer.name();
        let task = format!("loading the encoder of {name}, and downloading it if it is new");
        let _loading = Task::with_steps(observer, task, 1);
        let folder = self.encoder.as_ref().map(|folder| folder.to_string_lossy());
        transformer
            .load_encoder(folder.as_deref())
            .map_err(|cause| Error::Encoder(cause.to_string()))
    }
}
