//! The settings of a recommender, and the panel of parsers that follows from them.

use std::sync::Arc;

use parsrec_meta_models::{MetaModel, Panel};
use parsrec_parsers::shipped;
use parsrec_parsers::trained::Trained;
use parsrec_reference::Parser;

use crate::error::Error;
use crate::mode::Mode;
use crate::model::{Model, StoredParser};
use crate::observer::Observer;
use crate::recommender::Recommender;
#[cfg(feature = "transformer")]
use crate::transformer::TransformerOptions;

/// The name of the embedded parser that needs a download.
pub(crate) const TRANSFORMER: &str = "transformer";

pub(crate) type SharedParser = Arc<dyn Parser>;

impl Recommender {
    /// The embedded parsers in [`Mode::Field`].
    pub fn new() -> Recommender {
        Recommender::builder()
            .build()
            .expect("the shipped meta-model names shipped parsers")
    }

    /// Starts from the same settings as [`Recommender::new`].
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Default for Recommender {
    fn default() -> Recommender {
        Recommender::new()
    }
}

/// The settings of a [`Recommender`].
///
/// ```
/// let recommender = parsrec::Recommender::builder().only(["crf", "bilstm"]).build()?;
/// assert!(recommender.parser_names().eq(["crf", "bilstm"]));
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    mode: Mode,
    models: Vec<Model>,
    added: Vec<SharedParser>,
    pub(crate) only: Vec<String>,
    pub(crate) observer: Observer,
    #[cfg(feature = "transformer")]
    transformers: TransformerOptions,
}

/// A parser that a [`Builder`] can use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParserInfo {
    /// Its name, as [`Builder::only`] takes it.
    pub name: String,
    /// What it is, in one line.
    pub description: String,
    /// Whether the recommender would choose among its answers.
    pub is_in_panel: bool,
    /// Its F1 over whole spans when the meta-models were fitted, if they were fitted for it.
    pub span_f1: Option<f32>,
    /// Its time for one reference when the meta-models were fitted, if that was measured.
    pub microseconds: Option<f32>,
}

impl Builder {
    /// How to choose among the parsers.
    pub fn mode(mut self, mode: Mode) -> Builder {
        self.mode = mode;
        self
    }

    /// Uses a model of your own. Trained parsers alone take the place of the embedded ones.
    /// Meta-models bring back the panel that they were fitted for; of several, the last counts.
    pub fn model(mut self, model: Model) -> Builder {
        self.models.push(model);
        self
    }

    /// Adds a parser to the panel. Until meta-models are fitted for it, [`Mode::Field`] asks it
    /// about every reference, and judges its values by their confidence and by who agrees.
    pub fn parser(mut self, parser: impl Parser + 'static) -> Builder {
        self.added.push(Arc::new(parser));
        self
    }

    /// Makes the panel of just these parsers, whether embedded, loaded or added.
    pub fn only<Name: Into<String>>(mut self, names: impl IntoIterator<Item = Name>) -> Builder {
        self.only = names.into_iter().map(Into::into).collect();
        self
    }

    /// Who is told of warnings and progress, also while this panel is fitted or evaluated.
    pub fn observer(mut self, observer: Observer) -> Builder {
        self.observer = observer;
        self
    }

    /// Whether the transformer joins the panel. Its first use downloads 480 MB from
    /// huggingface.co, unless [`Builder::encoder`] is given.
    #[cfg(feature = "transformer")]
    pub fn transformer(mut self, is_added: bool) -> Builder {
        self.transformers.is_added = is_added;
        self
    }

    /// Takes a transformer's encoder from this folder, and downloads nothing. If no model holds a
    /// transformer, the embedded one joins the panel.
    #[cfg(feature = "transformer")]
    pub fn encoder(mut self, folder: impl Into<std::path::PathBuf>) -> Builder {
        self.transformers.encoder = Some(folder.into());
        self
    }

    /// Makes the recommender.
    ///
    /// # Errors
    /// If a parser that is asked for is not there, two have one name, or an encoder does not load.
    pub fn build(self) -> Result<Recommender, Error> {
        let panel = Panel::new(self.panel()?, self.meta_model());
        Ok(Recommender::with_panel(
            panel,
            self.mode,
            !self.only.is_empty(),
        ))
    }

    /// Every parser that can be named, in the panel or not.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn parsers(&self) -> Result<Vec<ParserInfo>, Error> {
        let panel = self.panel()?;
        let fitted = self.meta_model().parsers();
        let describe = |parser: SharedParser| {
            let name = parser.name();
            let model = fitted.iter().find(|model| model.name == name);
            ParserInfo {
                name: name.to_owned(),
                description: parser.description().to_owned(),
                is_in_panel: find_parser(&panel, name).is_some(),
                span_f1: model.map(|model| model.span_f1()),
                microseconds: model.and_then(|model| model.microseconds),
            }
        };
        let available = with_embedded(&self.user_parsers()?);
        Ok(available.into_iter().map(describe).collect())
    }

    /// The parsers that the meta-models were fitted for, and that are neither embedded nor given.
    pub(crate) fn missing_parsers(&self) -> Result<Vec<&str>, Error> {
        let available = with_embedded(&self.user_parsers()?);
        let mut names = self.fitted_names();
        names.retain(|name| find_parser(&available, name).is_none());
        Ok(names)
    }

    /// Whether a parser is not ours, and so may wait for a program or a service.
    pub(crate) fn has_added_parsers(&self) -> bool {
        !self.added.is_empty()
    }

    fn user_meta_model(&self) -> Option<&MetaModel> {
        self.models
            .iter()
            .rev()
            .find_map(|model| model.meta.as_ref())
    }

    pub(crate) fn meta_model(&self) -> &MetaModel {
        self.user_meta_model()
            .unwrap_or_else(|| MetaModel::shipped())
    }

    /// The parsers of the model files. One that several files hold counts once.
    pub(crate) fn stored_parsers(&self) -> Vec<&StoredParser> {
        let mut distinct: Vec<&StoredParser> = Vec::new();
        for stored in self.models.iter().flat_map(|model| &model.parsers) {
            if distinct
                .iter()
                .all(|earlier| earlier.archive != stored.archive)
            {
                distinct.push(stored);
            }
        }
        distinct
    }

    /// The stored parsers, and the embedded transformer if it is asked for.
    fn trained_parsers(&self) -> Vec<Trained> {
        let stored = self.stored_parsers().into_iter();
        let trained = stored.map(|stored| stored.trained.clone());
        #[cfg(feature = "transformer")]
        let trained = trained.chain(self.embedded_transformer());
        trained.collect()
    }

    #[cfg(feature = "transformer")]
    fn embedded_transformer(&self) -> Option<Trained> {
        let stored = self.stored_parsers();
        let trained = stored.iter().map(|stored| &stored.trained);
        let is_named = if self.only.is_empty() {
            let mut fitted = self.meta_model().parsers().iter();
            fitted.any(|parser| parser.name == TRANSFORMER)
        } else {
            self.only.iter().any(|name| name == TRANSFORMER)
        };
        let is_wanted = is_named || self.transformers.ask_for_embedded(trained.clone());

        let mut user_parsers = trained
            .map(Trained::parser)
            .chain(self.added.iter().cloned());
        let is_hidden = user_parsers.any(|parser| parser.name() == TRANSFORMER);
        (is_wanted && !is_hidden).then(|| self.transformers.embedded())
    }

    /// The parsers that were loaded, added or asked for.
    fn user_parsers(&self) -> Result<Vec<SharedParser>, Error> {
        let trained = self.trained_parsers();
        let loaded = trained.iter().map(Trained::parser);
        let mut parsers = Vec::new();
        for parser in loaded.chain(self.added.iter().cloned()) {
            if find_parser(&parsers, parser.name()).is_some() {
                return Err(Error::DuplicateParser(parser.name().to_owned()));
            }
            parsers.push(parser);
        }
        Ok(parsers)
    }

    /// The parsers to choose among, ready to run.
    pub(crate) fn panel(&self) -> Result<Vec<SharedParser>, Error> {
        let user_parsers = self.user_parsers()?;
        let available = with_embedded(&user_parsers);
        let mut panel = Vec::new();
        for name in self.panel_names(&user_parsers, &available) {
            let parser = find_parser(&available, name).ok_or_else(|| Error::UnknownParser {
                name: name.to_owned(),
                available: names_of(&available).map(str::to_owned).collect(),
            })?;
            if find_parser(&panel, name).is_none() {
                panel.push(parser.clone());
            }
        }

        #[cfg(feature = "transformer")]
        for trained in self.trained_parsers() {
            if find_parser(&panel, trained.parser().name()).is_some() {
                self.transformers.load_encoder(&trained, &self.observer)?;
            }
        }
        Ok(panel)
    }

    /// The names of the panel's parsers. A name may repeat.
    fn panel_names<'a>(
        &'a self,
        user_parsers: &'a [SharedParser],
        available: &'a [SharedParser],
    ) -> Vec<&'a str> {
        if !self.only.is_empty() {
            return self.only.iter().map(String::as_str).collect();
        }
        let replaces_embedded = !self.models.is_empty() && self.user_meta_model().is_none();
        if replaces_embedded {
            return names_of(user_parsers).collect();
        }

        let mut names = self.fitted_names();
        names.extend(names_of(user_parsers));
        if self.mode == Mode::Accurate {
            names.extend(names_of(available));
        } else if self.mode == Mode::Vote {
            let meta = self.meta_model();
            let voters = meta.parsers().iter().filter(|parser| meta.is_voter(parser));
            names.extend(voters.map(|parser| parser.name.as_str()));
        }
        names
    }

    /// The parsers that the meta-models use by default.
    pub(crate) fn fitted_names(&self) -> Vec<&str> {
        let fitted = self.meta_model().parsers().iter();
        let in_use = fitted.filter(|parser| !parser.is_reserve);
        in_use.map(|parser| parser.name.as_str()).collect()
    }
}

pub(crate) fn names_of(parsers: &[SharedParser]) -> impl Iterator<Item = &str> {
    parsers.iter().map(|parser| parser.name())
}

fn find_parser<'a>(parsers: &'a [SharedParser], name: &str) -> Option<&'a SharedParser> {
    parsers.iter().find(|parser| parser.name() == name)
}

/// A user's parser hides an embedded one of its name, so a later release can add any name.
fn with_embedded(user_parsers: &[SharedParser]) -> Vec<SharedParser> {
    let mut parsers = shipped::parsers();
    parsers.retain(|parser| find_parser(user_parsers, parser.name()).is_none());
    parsers.extend_from_slice(user_parsers);
    parsers
}
