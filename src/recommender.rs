//! Parses references by choosing among parsers.

use std::fmt;
use std::sync::Arc;

use parsrec_meta_models::{Deliberation, Panel, Strategy};
use parsrec_parsers::{academic, item_type};
use parsrec_reference::plain::Plain;
use parsrec_reference::{Input, Reference};
use rayon::prelude::*;

use crate::mode::Mode;

/// The most references that a thread takes at a time.
pub(crate) const MAX_BATCH: usize = 256;
/// Smaller batches cost more to hand out than a second thread gains.
const MIN_BATCH: usize = 16;

/// Parses references by choosing among parsers. It is cheap to clone, and can be shared between
/// threads.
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
    mode: Mode,
    /// `None` while it depends on the list to be parsed.
    strategy: Option<Strategy>,
}

/// A reference, with what the parsers said about it.
pub(crate) struct Deliberated {
    pub reference: Reference,
    pub deliberation: Deliberation,
}

impl Recommender {
    pub(crate) fn with_panel(panel: Panel, mode: Mode) -> Recommender {
        let strategy = match mode {
            _ if panel.parsers().len() == 1 => Some(Strategy::Ranked(vec![0])),
            Mode::Field => Some(Strategy::Cascade),
            Mode::FieldBefore => Some(Strategy::FieldFromString),
            Mode::Reference => Some(Strategy::PerReference),
            Mode::Document | Mode::Corpus => None,
            Mode::Best => Some(panel.best()),
            Mode::Hybrid => Some(Strategy::Hybrid),
            Mode::Vote => Some(Strategy::Vote),
            Mode::Fast => Some(panel.fast()),
            Mode::Accurate => Some(Strategy::Everyone),
        };
        Recommender {
            panel: Arc::new(panel),
            mode,
            strategy,
        }
    }

    /// Parses one reference. Any text gives a result: see [`Reference::confidence`] and
    /// [`Reference::error`].
    pub fn parse(&self, text: &str) -> Reference {
        let mut results = self.for_list([text]).deliberate(&[text]);
        results.remove(0).reference
    }

    /// Parses many references on rayon's threads. There is one result for each, in order.
    pub fn parse_batch<Text: AsRef<str> + Sync>(&self, texts: &[Text]) -> Vec<Reference> {
        let recommender = self.for_list(texts.iter().map(Text::as_ref));
        let per_thread = texts.len().div_ceil(rayon::current_num_threads());
        texts
            .par_chunks(per_thread.clamp(MIN_BATCH, MAX_BATCH))
            .flat_map_iter(|batch| recommender.deliberate(batch))
            .map(|result| result.reference)
            .collect()
    }

    /// How it chooses among its parsers.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The names of the parsers that are chosen among.
    pub fn parser_names(&self) -> impl Iterator<Item = &str> {
        self.panel.parsers().iter().map(|parser| parser.name())
    }

    /// This recommender with its choice made for a whole list, if its mode asks for one.
    pub(crate) fn for_list<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Recommender {
        let mut chosen = self.clone();
        if chosen.strategy.is_none() {
            chosen.strategy = Some(self.panel.for_list(texts));
        }
        chosen
    }

    /// Parses on the calling thread, and keeps the reasons.
    pub(crate) fn deliberate<Text: AsRef<str>>(&self, texts: &[Text]) -> Vec<Deliberated> {
        let plain_texts: Vec<Plain<'_>> =
            texts.iter().map(|text| Plain::of(text.as_ref())).collect();
        let inputs: Vec<_> = plain_texts
            .iter()
            .map(|plain| Input::new(plain.text()))
            .collect();
        let accepted: Vec<&Input<'_>> = inputs.iter().flatten().collect();
        let strategy = self.strategy.as_ref().unwrap_or(&Strategy::PerReference);
        let mut deliberations = self.panel.deliberate(&accepted, strategy).into_iter();

        let mut results = Vec::with_capacity(texts.len());
        for (plain, input) in plain_texts.iter().zip(&inputs) {
            results.push(match input {
                Ok(input) => self.conclude(plain, input, deliberations.next().unwrap_or_default()),
                Err(error) => {
                    Deliberated::given(Reference::failed(plain.original(), error.clone()))
                }
            });
        }
        results
    }

    fn conclude(
        &self,
        plain: &Plain<'_>,
        input: &Input<'_>,
        deliberation: Deliberation,
    ) -> Deliberated {
        let assembled = self.panel.reference(input, &deliberation);
        let reference = item_type::decide(input, assembled)
            .with_academic(academic::probability(input))
            .with_markup(plain);
        Deliberated {
            reference,
            deliberation,
        }
    }
}

impl Deliberated {
    /// A reference that no parser was asked about.
    pub fn given(reference: Reference) -> Deliberated {
        Deliberated {
            reference,
            deliberation: Deliberation::default(),
        }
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
