use std::fmt;
use std::sync::Arc;

use parsrec_meta_models::{Deliberation, MetaModel, Panel, Strategy};
use parsrec_parsers::{academic, shipped};
use parsrec_reference::plain::Plain;
use rayon::prelude::*;

use crate::{Error, Input, Model, Parser, Reference};

/// How many references a thread takes at a time.
pub(crate) const BATCH: usize = 256;

/// How a [`Recommender`] chooses among its parsers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Per field: ask the most promising parser, then others while a field is in doubt.
    #[default]
    Field,
    /// Per field, from the string alone, before any parser runs: the method as ParsRec published it.
    FieldBefore,
    /// One parser for each reference.
    Reference,
    /// One parser for all the references given to [`Recommender::parse_batch`].
    Document,
    /// The parser that was best on the whole.
    Best,
    /// For each field, the parser that was best at it on the whole.
    Hybrid,
    /// The values that three parsers agree on.
    Vote,
    /// The quickest of the accurate parsers.
    Fast,
    /// Per field, after asking every parser.
    Accurate,
}

/// Parses references by choosing among parsers. It is cheap to clone, and can be shared between threads.
///
/// ```
/// use parsrec::{Mode, Recommender};
///
/// let recommender = Recommender::builder().mode(Mode::Fast).build()?;
/// let references = recommender.parse_batch(&["Orr K. Deep moats. J Earthw. 1999;4(2):31-49."]);
/// assert_eq!(references[0].year(), Some(1999));
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
pub struct Recommender {
    pub(crate) panel: Arc<Panel>,
    /// `None` while it depends on the list to be parsed.
    strategy: Option<Strategy>,
}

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

    /// Parses one reference. Any text gives a result: see [`Reference::confidence`] and [`Reference::error`].
    pub fn parse(&self, text: &str) -> Reference {
        self.for_list([text]).deliberate(&[text]).remove(0).0
    }

    /// Parses many references on rayon's threads. There is one result for each, in order.
    pub fn parse_batch<Text: AsRef<str> + Sync>(&self, texts: &[Text]) -> Vec<Reference> {
        let settled = self.for_list(texts.iter().map(Text::as_ref));
        let batch = texts
            .len()
            .div_ceil(rayon::current_num_threads())
            .clamp(16, BATCH);
        texts
            .par_chunks(batch)
            .flat_map_iter(|texts| {
                settled
                    .deliberate(texts)
                    .into_iter()
                    .map(|(reference, _)| reference)
            })
            .collect()
    }

    /// The names of the parsers that are chosen among.
    pub fn parser_names(&self) -> impl Iterator<Item = &str> {
        self.panel.parsers().iter().map(|parser| parser.name())
    }

    /// This recommender with its choice made for a whole list, if its mode asks for one.
    pub(crate) fn for_list<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Recommender {
        Recommender {
            panel: self.panel.clone(),
            strategy: self
                .strategy
                .clone()
                .or_else(|| Some(self.panel.for_list(texts))),
        }
    }

    /// Parses on the calling thread, and keeps the reasons.
    pub(crate) fn deliberate<Text: AsRef<str>>(
        &self,
        texts: &[Text],
    ) -> Vec<(Reference, Deliberation)> {
        let texts: Vec<Plain<'_>> = texts.iter().map(|text| Plain::of(text.as_ref())).collect();
        let inputs: Vec<_> = texts.iter().map(|text| Input::new(text.text())).collect();
        let strategy = self.strategy.as_ref().unwrap_or(&Strategy::PerReference);
        let mut deliberations = self
            .panel
            .deliberate(&inputs.iter().flatten().collect::<Vec<_>>(), strategy)
            .into_iter();
        let results = texts.iter().zip(&inputs).map(|(text, input)| match input {
            Ok(input) => {
                let deliberation = deliberations.next().unwrap_or_default();
                let reference = self
                    .panel
                    .reference(input, &deliberation)
                    .with_academic(academic::probability(input));
                (reference.with_markup(text), deliberation)
            }
            Err(error) => (
                Reference::failed(text.original(), error.clone()),
                Deliberation::default(),
            ),
        });
        results.collect()
    }

    /// Parses the entries of a list on the calling thread, giving those with a ditto mark their authors.
    #[cfg(feature = "cli")]
    pub(crate) fn parse_entries<'a>(
        &self,
        entries: impl IntoIterator<Item = &'a parsrec_formats::lists::Entry> + Clone,
    ) -> Vec<(Reference, Deliberation)> {
        // An antecedent is parsed again beside its reference, since it may be in another thread's batch.
        let sound = entries
            .clone()
            .into_iter()
            .filter(|entry| entry.problem.is_none());
        let texts: Vec<&str> = sound
            .flat_map(|entry| [Some(entry.text.as_str()), entry.antecedent.as_deref()])
            .flatten()
            .collect();
        let mut results = self.deliberate(&texts).into_iter();
        let mut next = || results.next().expect("there is a result for each text");
        let results = entries.into_iter().map(|entry| match &entry.problem {
            Some(problem) => (
                Reference::failed(&entry.text, problem.clone()),
                Deliberation::default(),
            ),
            None => {
                let mut result = next();
                entry
                    .antecedent
                    .iter()
                    .for_each(|_| result.0.repeat_names(&next().0));
                result
            }
        });
        results.collect()
    }
}

impl Default for Recommender {
    fn default() -> Recommender {
        Recommender::new()
    }
}

impl fmt::Debug for Recommender {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Recommender")
            .field("parsers", &self.parser_names().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}

/// The settings of a [`Recommender`].
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    mode: Mode,
    models: Vec<Model>,
    added: Vec<Arc<dyn Parser>>,
    only: Vec<String>,
}

impl Builder {
    /// How to choose among the parsers.
    pub fn mode(mut self, mode: Mode) -> Builder {
        self.mode = mode;
        self
    }

    /// Uses a model of your own. Trained parsers alone take the place of the embedded ones. Meta-models
    /// bring back the panel that they were fitted for; of several, the last counts.
    pub fn model(mut self, model: Model) -> Builder {
        self.models.push(model);
        self
    }

    /// Adds a parser to the panel. Until meta-models are fitted for it, [`Mode::Field`] asks it about every
    /// reference, and judges its values by their confidence and by who agrees.
    pub fn parser(mut self, parser: impl Parser + 'static) -> Builder {
        self.added.push(Arc::new(parser));
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn shared_parser(mut self, parser: Arc<dyn Parser>) -> Builder {
        self.added.push(parser);
        self
    }

    /// Makes the panel of just these parsers, whether embedded, loaded or added.
    pub fn only<Name: Into<String>>(mut self, names: impl IntoIterator<Item = Name>) -> Builder {
        self.only = names.into_iter().map(Into::into).collect();
        self
    }

    /// # Errors
    /// If a parser that is asked for is not there, or two have one name.
    pub fn build(self) -> Result<Recommender, Error> {
        let panel = Panel::new(self.panel()?, self.meta_model());
        let strategy = match self.mode {
            _ if panel.parsers().len() == 1 => Some(Strategy::Ranked(vec![0])),
            Mode::Field => Some(Strategy::Cascade),
            Mode::FieldBefore => Some(Strategy::FieldFromString),
            Mode::Reference => Some(Strategy::PerReference),
            Mode::Document => None,
            Mode::Best => Some(panel.best()),
            Mode::Hybrid => Some(Strategy::Hybrid),
            Mode::Vote => Some(Strategy::Vote),
            Mode::Fast => Some(panel.fast()),
            Mode::Accurate => Some(Strategy::Everyone),
        };
        Ok(Recommender {
            panel: Arc::new(panel),
            strategy,
        })
    }

    fn own_meta_model(&self) -> Option<&MetaModel> {
        self.models
            .iter()
            .rev()
            .find_map(|model| model.meta.as_ref())
    }

    pub(crate) fn meta_model(&self) -> &MetaModel {
        self.own_meta_model()
            .unwrap_or_else(|| MetaModel::shipped())
    }

    /// The loaded and added parsers. A parser that several model files hold counts once.
    fn own_parsers(&self) -> Result<Vec<Arc<dyn Parser>>, Error> {
        let mut stored: Vec<_> = self
            .models
            .iter()
            .flat_map(|model| &model.parsers)
            .collect();
        for later in (0..stored.len()).rev() {
            if stored[..later]
                .iter()
                .any(|earlier| earlier.archive == stored[later].archive)
            {
                stored.remove(later);
            }
        }
        let own: Vec<_> = stored
            .iter()
            .map(|stored| stored.trained.parser())
            .chain(self.added.iter().cloned())
            .collect();
        match (1..own.len()).find(|&later| {
            own[..later]
                .iter()
                .any(|earlier| earlier.name() == own[later].name())
        }) {
            Some(twin) => Err(Error::DuplicateParser(own[twin].name().to_owned())),
            None => Ok(own),
        }
    }

    /// Every parser that can be named.
    #[cfg(feature = "cli")]
    pub(crate) fn available(&self) -> Result<Vec<Arc<dyn Parser>>, Error> {
        Ok(with_embedded(&self.own_parsers()?))
    }

    pub(crate) fn panel(&self) -> Result<Vec<Arc<dyn Parser>>, Error> {
        let own = self.own_parsers()?;
        let available = with_embedded(&own);
        let is_replaced = self.own_meta_model().is_none() && !self.models.is_empty();
        let fitted = self
            .meta_model()
            .parsers()
            .iter()
            .filter(|parser| !is_replaced && !parser.is_reserve)
            .map(|parser| parser.name.as_str());
        let mut names: Vec<&str> = self.only.iter().map(String::as_str).collect();
        if names.is_empty() {
            names = fitted
                .chain(own.iter().map(|parser| parser.name()))
                .collect();
        }
        if self.only.is_empty() && self.mode == Mode::Accurate && !is_replaced {
            names.extend(available.iter().map(|parser| parser.name()));
        }
        let mut panel: Vec<Arc<dyn Parser>> = Vec::new();
        for name in names {
            let parser = available
                .iter()
                .find(|parser| parser.name() == name)
                .ok_or_else(|| Error::UnknownParser {
                    name: name.to_owned(),
                    available: available
                        .iter()
                        .map(|parser| parser.name().to_owned())
                        .collect(),
                })?;
            if panel.iter().all(|member| member.name() != name) {
                panel.push(parser.clone());
            }
        }
        Ok(panel)
    }
}

/// One's own parser hides an embedded one, so a later release can add any name.
fn with_embedded(own: &[Arc<dyn Parser>]) -> Vec<Arc<dyn Parser>> {
    let embedded = shipped::parsers()
        .into_iter()
        .filter(|parser| own.iter().all(|own| own.name() != parser.name()));
    embedded.chain(own.iter().cloned()).collect()
}
