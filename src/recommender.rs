//! Parses references by choosing among parsers.

use std::fmt;
use std::ops::Range;
use std::slice;
use std::sync::Arc;

use parsrec_meta_models::{Deliberation, Panel, Strategy, list};
use parsrec_parsers::{academic, item_type};
use parsrec_reference::plain::Plain;
use parsrec_reference::{Input, Reference, names};
use rayon::prelude::*;

use crate::mode::Mode;

/// The most references that a thread takes at a time.
pub(crate) const MAX_BATCH: usize = 256;
/// So many references and their results stay in the cache. Only the neural parsers gain from more.
const CACHED_BATCH: usize = 64;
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
    /// A parser that `is_named` alone is taken at its word, whatever the mode.
    pub(crate) fn with_panel(panel: Panel, mode: Mode, is_named: bool) -> Recommender {
        let strategy = match mode {
            _ if is_named && panel.parsers().len() == 1 => Some(Strategy::Ranked(vec![0])),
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
        let mut results = self.for_list([text]).deliberate(&[text], &[]);
        results.remove(0).reference
    }

    /// Parses many references on rayon's threads, each by itself. There is one result for each, in
    /// order.
    pub fn parse_batch<Text: AsRef<str> + Sync>(&self, texts: &[Text]) -> Vec<Reference> {
        let recommender = self.for_list(texts.iter().map(Text::as_ref));
        let per_thread = texts.len().div_ceil(rayon::current_num_threads());
        texts
            .par_chunks(per_thread.clamp(MIN_BATCH, self.batch_length()))
            .flat_map_iter(|batch| recommender.deliberate(batch, &[]))
            .map(|result| result.reference)
            .collect()
    }

    /// Parses the references of one list, such as a paper's bibliography. They share a style, so in
    /// [`Mode::Field`] and [`Mode::Accurate`] the clear ones help with the others.
    ///
    /// ```
    /// let list = ["Orr K. Deep moats. J Earthw. 1999;4:31-49.", "Ito M. Weirs. J Earthw. 2003;8:1-9."];
    /// let references = parsrec::Recommender::new().parse_list(&list);
    /// assert_eq!(references[1].title(), Some("Weirs"));
    /// ```
    pub fn parse_list<Text: AsRef<str> + Sync>(&self, texts: &[Text]) -> Vec<Reference> {
        let recommender = self.for_list(texts.iter().map(Text::as_ref));
        let mut references: Vec<Reference> = texts
            .par_chunks(list::MAX_WINDOW)
            .flat_map_iter(|window| {
                recommender.deliberate(window, slice::from_ref(&(0..window.len())))
            })
            .map(|result| result.reference)
            .collect();

        let mut last_full_reference = None;
        for index in 0..references.len() {
            let (earlier, rest) = references.split_at_mut(index);
            if names::ditto(rest[0].raw()).is_none() {
                last_full_reference = Some(index);
            } else if let Some(antecedent) = last_full_reference {
                rest[0].repeat_names(&earlier[antecedent]);
            }
        }
        references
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

    /// The most references that a thread should take at a time.
    pub(crate) fn batch_length(&self) -> usize {
        if self.mode == Mode::Fast {
            CACHED_BATCH
        } else {
            MAX_BATCH
        }
    }

    /// Whether a reference's result may depend on the rest of its list.
    pub(crate) fn reads_lists(&self) -> bool {
        let strategy = self.strategy.as_ref();
        strategy.is_some_and(|strategy| self.panel.reads_lists(strategy))
    }

    /// Parses on the calling thread, and keeps the reasons. `lists` are the ranges of texts that are
    /// read together, in order.
    pub(crate) fn deliberate<Text: AsRef<str>>(
        &self,
        texts: &[Text],
        lists: &[Range<usize>],
    ) -> Vec<Deliberated> {
        let plain_texts: Vec<Plain<'_>> =
            texts.iter().map(|text| Plain::of(text.as_ref())).collect();
        let inputs: Vec<_> = plain_texts
            .iter()
            .map(|plain| Input::new(plain.text()))
            .collect();
        let accepted: Vec<&Input<'_>> = inputs.iter().flatten().collect();
        let lists = if self.reads_lists() { lists } else { &[] };
        let lists = among_accepted(lists, &inputs);

        let strategy = self.strategy.as_ref().unwrap_or(&Strategy::PerReference);
        let deliberations = self.panel.deliberate(&accepted, &lists, strategy);
        let references = self.conclude(&accepted, &lists, &deliberations);
        let mut parsed = references.into_iter().zip(deliberations);

        let mut results = Vec::with_capacity(texts.len());
        for (plain, input) in plain_texts.iter().zip(&inputs) {
            results.push(match input {
                Ok(input) => {
                    let (reference, deliberation) = parsed.next().expect("each input was parsed");
                    let reference = reference.with_academic(academic::probability(input));
                    Deliberated {
                        reference: reference.with_markup(plain),
                        deliberation,
                    }
                }
                Err(error) => {
                    Deliberated::given(Reference::failed(plain.original(), error.clone()))
                }
            });
        }
        results
    }

    /// The references with their types. An input outside `lists` is a list of its own.
    fn conclude(
        &self,
        inputs: &[&Input<'_>],
        lists: &[Range<usize>],
        deliberations: &[Deliberation],
    ) -> Vec<Reference> {
        let mut references = Vec::with_capacity(inputs.len());
        let mut lists = lists.iter().filter(|list| !list.is_empty()).peekable();
        while references.len() < inputs.len() {
            let start = references.len();
            let list = lists.next_if(|list| list.start == start);
            let list = list.cloned().unwrap_or(start..start + 1);
            let inputs = &inputs[list.clone()];
            references.extend(self.panel.references(inputs, &deliberations[list]));
            item_type::decide_in_list(&mut references[start..], inputs);
        }
        references
    }
}

/// `lists` of `inputs`, as ranges of those inputs that were not refused.
fn among_accepted<Accepted, Refused>(
    lists: &[Range<usize>],
    inputs: &[Result<Accepted, Refused>],
) -> Vec<Range<usize>> {
    let position = |index: usize| inputs[..index].iter().flatten().count();
    let ranges = lists
        .iter()
        .map(|list| position(list.start)..position(list.end));
    ranges.collect()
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
