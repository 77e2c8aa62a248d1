//! The pipeline's settings, and the run that every way of using it goes through.

use std::sync::Arc;
use std::time::Instant;

use rayon::ThreadPool;

use super::batching::{Arrivals, Batch, Chunks};
use super::corrections::Corrections;
use super::item::Item;
use super::lists;
use super::ordered::{self, Batches};
use super::parsing::{OneByOne, parse_batch};
use super::worker::Worker;
use crate::error::Error;
use crate::labels::Labels;
#[cfg(feature = "link")]
use crate::linking::linker::Linker;
use crate::observer::{Event, Observer};
use crate::reading::entries::{Entries, Supply};
use crate::recommender::{MAX_BATCH, Recommender};
use crate::threads;

/// So few references in memory are parsed on the caller's thread, and wait for no one's batch.
const FEW_REFERENCES: usize = 32;
/// Batches for each thread, so that a slow batch does not leave the others idle.
const BATCHES_PER_THREAD: usize = 4;
/// More would bury the output. Each item carries its own error all the same.
const MAX_WARNINGS: usize = 10;

/// Parses [`Entries`] on several threads, links them if it has a linker, and hands them on in
/// input order. Results are the same at any thread count. It is cheap to clone.
///
/// ```
/// use parsrec::{Format, Pipeline, Reader, Source};
///
/// let entries = Reader::new().read([Source::file("examples/paper.pdf")])?;
/// let ris = Pipeline::default().render(entries, Format::Ris)?;
/// assert_eq!(ris.matches("ER  -").count(), 8);
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Pipeline {
    recommender: Recommender,
    pub(super) worker: Worker,
    reads_lists: bool,
    threads: usize,
    deadline: Option<Instant>,
    pub(super) observer: Observer,
}

/// What a run did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The references that were read. Each gave an item.
    pub references: usize,
    /// Those whose item holds only an error.
    pub failed_references: usize,
    /// The files that were to be read.
    pub files: usize,
    /// The documents among them that could not be.
    pub failed_files: usize,
    /// How many items each output took, after [`Pipeline::write`].
    pub written: Vec<usize>,
}

/// What a thread made of one batch.
struct Finished<Prepared> {
    prepared: Prepared,
    references: usize,
    /// A message for each reference that could not be parsed.
    problems: Vec<String>,
}

impl Pipeline {
    /// A pipeline that parses with this recommender.
    pub fn new(recommender: Recommender) -> Pipeline {
        Pipeline {
            recommender,
            worker: Worker::default(),
            reads_lists: true,
            threads: 0,
            deadline: None,
            observer: Observer::default(),
        }
    }

    /// Also links each reference to the work that it cites.
    #[cfg(feature = "link")]
    pub fn linker(mut self, linker: Linker) -> Pipeline {
        self.worker.linker = Some(linker);
        self
    }

    /// Whether to fill the fields that a reference lacks from its linked record.
    #[cfg(feature = "link")]
    pub fn enrich(mut self, enriches: bool) -> Pipeline {
        self.worker.enriches = enriches;
        self
    }

    /// How many of a link's runners-up are written. The default is none.
    #[cfg(feature = "link")]
    pub fn top(mut self, runners_up: usize) -> Pipeline {
        self.worker.max_runners_up = runners_up;
        self
    }

    /// Labelled references, which replace the parse of any entry with the same text.
    pub fn corrections(mut self, labels: &Labels) -> Pipeline {
        self.worker.corrections = Some(Arc::new(Corrections::of(labels)));
        self
    }

    /// Whether the references of a list are read together, so that the clear ones help with the
    /// others. They are by default.
    pub fn read_lists(mut self, reads_lists: bool) -> Pipeline {
        self.reads_lists = reads_lists;
        self
    }

    /// How many threads to work on. The default, 0, is one for each core. Pipelines with the same
    /// count share their threads.
    pub fn threads(mut self, threads: usize) -> Pipeline {
        self.threads = threads;
        self
    }

    /// Gives up with [`Error::TooSlow`] at the first batch that ends after this time.
    pub fn deadline(mut self, deadline: Instant) -> Pipeline {
        self.deadline = Some(deadline);
        self
    }

    /// Who is warned of the first references that cannot be parsed.
    pub fn observer(mut self, observer: Observer) -> Pipeline {
        self.observer = observer;
        self
    }

    /// One item for each entry, in order.
    ///
    /// # Errors
    /// If the entries cannot be read, or the deadline passes.
    pub fn parse(&self, entries: Entries) -> Result<Vec<Item>, Error> {
        let mut items = Vec::new();
        let keep = |batch| {
            items.extend(batch);
            Ok::<(), Error>(())
        };
        self.for_each_batch(entries, |batch| batch, keep)?;
        Ok(items)
    }

    /// Streams the items in batches, in flat memory. `prepare` runs on the working threads. `take`
    /// gets what it made of each batch, in order and on the calling thread, and may stop the run.
    /// `prepare` must not run a pipeline itself, which would wait for the thread that it is on.
    ///
    /// ```
    /// use parsrec::{Error, Item, Pipeline, Reader, Source};
    ///
    /// let entries = Reader::new().read([Source::file("examples/references.txt")])?;
    /// let count_dated = |items: Vec<Item>| {
    ///     items.iter().filter_map(|item| item.reference().year()).count()
    /// };
    /// let mut dated = 0;
    /// let summary = Pipeline::default().for_each_batch(entries, count_dated, |count| {
    ///     dated += count;
    ///     Ok::<(), Error>(())
    /// })?;
    /// assert!(0 < dated && dated <= summary.references);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Pipeline::parse`], after all the items before the fault are taken; or if `take` fails.
    pub fn for_each_batch<Prepared: Send, Failure: From<Error>>(
        &self,
        entries: Entries,
        prepare: impl Fn(Vec<Item>) -> Prepared + Sync,
        mut take: impl FnMut(Prepared) -> Result<(), Failure>,
    ) -> Result<Summary, Failure> {
        let work = |items: Vec<Item>| Finished {
            references: items.len(),
            problems: items.iter().filter_map(problem).collect(),
            prepared: prepare(items),
        };
        let mut summary = Summary::default();
        self.schedule(entries.supply, work, |finished: Finished<Prepared>| {
            if self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
            {
                return Err(Error::TooSlow.into());
            }
            summary.references += finished.references;
            for problem in &finished.problems {
                summary.failed_references += 1;
                if summary.failed_references <= MAX_WARNINGS {
                    self.observer.send(Event::Warning(problem));
                }
            }
            take(finished.prepared)
        })?;

        summary.files = entries.failures.files();
        summary.failed_files = entries.failures.failed();
        Ok(summary)
    }

    /// Decides the batches' length and their threads.
    fn schedule<Done: Send, Failure: From<Error>>(
        &self,
        supply: Supply,
        work: impl Fn(Vec<Item>) -> Done + Sync,
        take: impl FnMut(Done) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let jobs = |entries| lists::jobs(entries, &self.recommender, self.reads_lists);
        let entries = match supply {
            Supply::InMemory(entries) => entries,
            Supply::Streamed { entries, may_pause } => {
                let pool = Some(threads::pool(self.threads)?);
                let jobs = jobs(Box::new(entries));
                return if may_pause {
                    self.work_on(pool, Arrivals::new(jobs, MAX_BATCH), work, take)
                } else {
                    self.work_on(
                        pool,
                        Chunks::new(jobs, self.recommender.batch_length()),
                        work,
                        take,
                    )
                };
            }
        };

        let count = entries.len();
        let jobs = jobs(Box::new(entries.map(Ok)));
        // In a server, one request that waits for a service must not take up the pool.
        if self.worker.is_online() || count <= FEW_REFERENCES {
            return self.work_on(None, Chunks::new(jobs, MAX_BATCH), work, take);
        }
        let pool = threads::pool(self.threads)?;
        let length = count.div_ceil(BATCHES_PER_THREAD * pool.current_num_threads());
        let chunks = Chunks::new(jobs, length.clamp(FEW_REFERENCES, MAX_BATCH));
        self.work_on(Some(pool), chunks, work, take)
    }

    fn work_on<Done: Send, Failure: From<Error>>(
        &self,
        pool: Option<&ThreadPool>,
        batches: impl Batches<Batch = Batch>,
        work: impl Fn(Vec<Item>) -> Done + Sync,
        take: impl FnMut(Done) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let finish = |parsed| self.worker.finish(parsed);
        // A service takes a second for a reference, so each is handed on as it comes.
        if self.worker.is_online() {
            let work = |parsed| work(vec![finish(parsed)]);
            return ordered::run(pool, OneByOne::new(batches), work, take);
        }
        let work = |batch| work(parse_batch(batch).map(finish).collect());
        ordered::run(pool, batches, work, take)
    }
}

impl Default for Pipeline {
    /// A pipeline that parses with [`Recommender::new`].
    fn default() -> Pipeline {
        Pipeline::new(Recommender::new())
    }
}

fn problem(item: &Item) -> Option<String> {
    let error = item.reference.error()?;
    let entry = &item.entry;
    Some(format!(
        "{}, line {}: {error}",
        entry.source(),
        entry.line()
    ))
}
