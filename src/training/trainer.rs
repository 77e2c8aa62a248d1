//! Trains a parser on a user's references.

use std::path::PathBuf;

use parsrec_parsers::shipped;
use parsrec_parsers::training::Run;
use parsrec_reference::labels::Example;

use super::recipe::{Architecture, Recipe};
use crate::builder::{TRANSFORMER, names_of};
use crate::error::Error;
use crate::labels::Labels;
use crate::model::{Model, StoredParser};
use crate::observer::{Event, Observer};
use crate::task::Task;

/// Trains a parser, on rayon's threads. It goes on from the embedded weights, so a few dozen
/// references can teach a house style. It rehearses other styles meanwhile, and so keeps them.
///
/// ```
/// use parsrec::{Labels, Recommender, Trainer};
///
/// let labels = Labels::read(["examples/house-style.labels.jsonl"])?;
/// let model = Trainer::new("house").train(&labels)?;
/// let recommender = Recommender::builder().model(model).build()?;
/// let reference = recommender.parse("Mills of the fens :: Vance, J. :: 1987");
/// assert_eq!(reference.title(), Some("Mills of the fens"));
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Trainer {
    name: String,
    recipe: Recipe,
    checkpoint: Option<PathBuf>,
    observer: Observer,
}

impl Trainer {
    /// A trainer of a CRF with this name.
    pub fn new(name: impl Into<String>) -> Trainer {
        Trainer {
            name: name.into(),
            recipe: Recipe::default(),
            checkpoint: None,
            observer: Observer::default(),
        }
    }

    /// The kind of parser.
    pub fn architecture(mut self, architecture: Architecture) -> Trainer {
        self.recipe.architecture = architecture;
        self
    }

    /// Whether to learn from these references alone, and not on top of the embedded weights.
    pub fn from_scratch(mut self, from_scratch: bool) -> Trainer {
        self.recipe.from_scratch = from_scratch;
        self
    }

    /// Passes over the references, from 1 to 10,000. The default is 10.
    pub fn epochs(mut self, epochs: usize) -> Trainer {
        self.recipe.epochs = epochs;
        self
    }

    /// The same seed and references give the same model, at any thread count. The default is 1.
    pub fn seed(mut self, seed: u64) -> Trainer {
        self.recipe.seed = seed;
        self
    }

    /// Whether a CRF fuses subword embeddings with its features. It then learns from scratch.
    pub fn subwords(mut self, subwords: bool) -> Trainer {
        self.recipe.subwords = subwords;
        self
    }

    /// A transformer's encoder: a folder, or the name of a BERT model on Hugging Face. The default
    /// is a multilingual MiniLM.
    pub fn encoder(mut self, source: impl Into<String>) -> Trainer {
        self.recipe.encoder = Some(source.into());
        self
    }

    /// How many of the encoder's layers to use. The default is 4.
    pub fn encoder_layers(mut self, layers: usize) -> Trainer {
        self.recipe.encoder_layers = layers;
        self
    }

    /// Whether to update the encoder's layers too.
    pub fn fine_tune(mut self, fine_tune: bool) -> Trainer {
        self.recipe.fine_tune = fine_tune;
        self
    }

    /// Saves the state in this file after each epoch, and resumes from it if it was saved for the
    /// same settings and references. Delete it once the model is saved.
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Trainer {
        self.checkpoint = Some(path.into());
        self
    }

    /// Who is told of notes and progress.
    pub fn observer(mut self, observer: Observer) -> Trainer {
        self.observer = observer;
        self
    }

    /// Checks the name and the options, which [`Trainer::train`] also does first.
    ///
    /// # Errors
    /// If an option is out of range or does not go with the architecture, or the name is taken.
    pub fn check(&self) -> Result<(), Error> {
        self.recipe.check()?;
        // A list of names is written with commas.
        if self.name.is_empty() || self.name.contains(',') {
            return Err(Error::InvalidOption {
                option: "name",
                problem: "must not be empty or hold a comma",
            });
        }
        if is_embedded(&self.name) {
            return Err(Error::ReservedName(self.name.clone()));
        }
        Ok(())
    }

    /// Trains the parser. References that repeat others count once.
    ///
    /// # Errors
    /// As [`Trainer::check`], or if there is nothing to learn from or an encoder does not load.
    pub fn train(&self, labels: &Labels) -> Result<Model, Error> {
        self.check()?;
        let examples = labels.distinct(&self.observer).examples;
        let checkpoint = self.checkpoint.as_deref();
        if let Some(path) = checkpoint.filter(|path| path.exists()) {
            self.observer.send(Event::Note(&format!(
                "resuming from {}, if it was saved for these settings and references",
                path.display()
            )));
        }

        let task = Task::with_steps(&self.observer, format!("training {}", self.name), 1);
        let run = Run {
            progress: &|done, total| task.set(done, total),
            checkpoint,
        };
        let borrowed: Vec<&Example> = examples.iter().collect();
        let trained = self.recipe.train(&self.name, &borrowed, run)?;
        Ok(Model {
            parsers: vec![StoredParser::new(trained, &self.recipe, &examples)],
            meta: None,
        })
    }
}

fn is_embedded(name: &str) -> bool {
    name == TRANSFORMER || names_of(&shipped::parsers()).any(|embedded| embedded == name)
}
