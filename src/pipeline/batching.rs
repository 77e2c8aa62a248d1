//! Cuts jobs into batches. A batch holds whole windows, unless the input pauses within one.

use std::iter::Peekable;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::lists::{Job, Jobs, Place};
use super::ordered::Batches;
use crate::error::Error;

/// How often a wait for input looks whether the run has stopped.
const STOP_CHECK_INTERVAL: Duration = Duration::from_millis(100);
/// A list that pauses for this long is answered as far as it has come.
const PAUSE: Duration = Duration::from_millis(40);
/// A list that trickles in is answered after this long, even if it never pauses.
const MAX_DELAY: Duration = Duration::from_millis(500);
/// A batch is full at this much text, however few references it has.
const MAX_BATCH_BYTES: usize = 1 << 20;

pub(super) struct Batch {
    pub jobs: Vec<Job>,
    /// The position of its first job in the whole input, from 1.
    pub first_position: usize,
}

/// The batch that is being filled.
struct Filling {
    jobs: Vec<Job>,
    bytes: usize,
    length: usize,
    /// The number of jobs in earlier batches.
    taken: usize,
}

impl Filling {
    fn new(length: usize) -> Filling {
        Filling {
            jobs: Vec::new(),
            bytes: 0,
            length,
            taken: 0,
        }
    }

    fn is_full(&self) -> bool {
        self.jobs.len() >= self.length || self.bytes >= MAX_BATCH_BYTES
    }

    fn takes(&self, job: &Job) -> bool {
        !self.is_full() || job.place == Place::ContinuesWindow
    }

    /// Whether the next job may belong with the last.
    fn ends_in_window(&self) -> bool {
        self.jobs
            .last()
            .is_some_and(|job| job.place != Place::Alone)
    }

    fn push(&mut self, job: Job) {
        self.bytes += job.entry.text().len();
        self.jobs.push(job);
    }

    fn finish(&mut self) -> Batch {
        let jobs = std::mem::replace(&mut self.jobs, Vec::with_capacity(self.length));
        let first_position = self.taken + 1;
        self.taken += jobs.len();
        self.bytes = 0;
        Batch {
            jobs,
            first_position,
        }
    }
}

/// Full batches, of jobs that never keep their reader waiting.
pub(super) struct Chunks {
    jobs: Peekable<Jobs>,
    filling: Filling,
}

impl Chunks {
    /// A batch has `length` jobs, and the rest of the last one's window.
    pub fn new(jobs: Jobs, length: usize) -> Chunks {
        Chunks {
            jobs: up_to_first_failure(jobs).peekable(),
            filling: Filling::new(length),
        }
    }
}

impl Batches for Chunks {
    type Batch = Batch;

    fn next_batch(&mut self, is_stopped: &AtomicBool) -> Option<Result<Batch, Error>> {
        match self.jobs.next()? {
            Ok(first) => self.filling.push(first),
            Err(failure) => return Some(Err(failure)),
        }
        while !is_stopped.load(Ordering::Relaxed) {
            let is_taken =
                |job: &Result<Job, Error>| job.as_ref().is_ok_and(|job| self.filling.takes(job));
            let Some(Ok(job)) = self.jobs.next_if(is_taken) else {
                break;
            };
            self.filling.push(job);
        }
        Some(Ok(self.filling.finish()))
    }
}

/// Batches of whatever has arrived, so a slow source gets each answer at once and a fast one gets
/// full batches.
pub(super) struct Arrivals {
    receiver: Receiver<Result<Job, Error>>,
    filling: Filling,
    /// What came after the jobs of the last batch.
    next: Option<Result<Job, Error>>,
    /// Whether the last batch was one reference. Its sender probably waits for each answer.
    is_dialogue: bool,
}

impl Arrivals {
    pub fn new(jobs: Jobs, length: usize) -> Arrivals {
        let (sender, receiver) = sync_channel(length);
        // Never joined: it may be waiting for a terminal or a pipe when the output closes.
        thread::spawn(move || {
            for job in up_to_first_failure(jobs) {
                if sender.send(job).is_err() {
                    return;
                }
            }
        });
        Arrivals {
            receiver,
            filling: Filling::new(length),
            next: None,
            is_dialogue: false,
        }
    }

    fn wait_for_one(&self, is_stopped: &AtomicBool) -> Option<Result<Job, Error>> {
        while !is_stopped.load(Ordering::Relaxed) {
            match self.receiver.recv_timeout(STOP_CHECK_INTERVAL) {
                Ok(job) => return Some(job),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        None
    }

    /// The next job if it has arrived or, within a list, arrives by `deadline`.
    fn next_without_pause(&self, deadline: Instant) -> Option<Result<Job, Error>> {
        let is_one_question = self.is_dialogue && self.filling.jobs.len() == 1;
        if is_one_question || !self.filling.ends_in_window() {
            return self.receiver.try_recv().ok();
        }
        let patience = deadline.saturating_duration_since(Instant::now());
        self.receiver.recv_timeout(patience.min(PAUSE)).ok()
    }
}

impl Batches for Arrivals {
    type Batch = Batch;

    fn next_batch(&mut self, is_stopped: &AtomicBool) -> Option<Result<Batch, Error>> {
        match self.next.take().or_else(|| self.wait_for_one(is_stopped))? {
            Ok(first) => self.filling.push(first),
            Err(failure) => return Some(Err(failure)),
        }
        let deadline = Instant::now() + MAX_DELAY;
        while let Some(next) = self.next_without_pause(deadline) {
            match next {
                Ok(job) if self.filling.takes(&job) => self.filling.push(job),
                other => {
                    self.next = Some(other);
                    break;
                }
            }
        }
        self.is_dialogue = self.filling.jobs.len() == 1;
        Some(Ok(self.filling.finish()))
    }
}

/// `jobs` as far as the first failure. A panic must not pass for the end of the input.
fn up_to_first_failure(mut jobs: Jobs) -> Jobs {
    let mut has_failed = false;
    Box::new(std::iter::from_fn(move || {
        if has_failed {
            return None;
        }
        let job = catch_unwind(AssertUnwindSafe(|| jobs.next()));
        let job = job.unwrap_or_else(|_| Some(Err(reader_crashed())))?;
        has_failed = job.is_err();
        Some(job)
    }))
}

fn reader_crashed() -> Error {
    Error::BadInput {
        name: "the input".to_owned(),
        cause: "its reader crashed; please report that".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::super::lists;
    use super::*;
    use crate::{Entries, Entry, Recommender};

    fn list(length: usize) -> Vec<Entry> {
        Entries::list(vec!["Orr K. Moats."; length])
            .flatten()
            .collect()
    }

    fn jobs(entries: impl Iterator<Item = Result<Entry, Error>> + Send + 'static) -> Jobs {
        lists::jobs(Box::new(entries), &Recommender::new(), true)
    }

    /// The first position and the length of each batch, and the failure that ended them.
    fn drain(mut batches: impl Batches<Batch = Batch>) -> (Vec<(usize, usize)>, Option<Error>) {
        let mut found = Vec::new();
        while let Some(batch) = batches.next_batch(&AtomicBool::new(false)) {
            match batch {
                Ok(batch) => found.push((batch.first_position, batch.jobs.len())),
                Err(failure) => return (found, Some(failure)),
            }
        }
        (found, None)
    }

    #[test]
    fn a_batch_ends_only_where_a_window_does() {
        let rows = Entries::batch(["Orr K. Moats."; 12]).flatten();
        let entries = [list(300), list(3), rows.collect()].concat();
        let (batches, failure) = drain(Chunks::new(jobs(entries.into_iter().map(Ok)), 7));
        assert!(failure.is_none());
        assert_eq!(
            batches,
            [
                (1, 128),
                (129, 128),
                (257, 44),
                (301, 7),
                (308, 7),
                (315, 1)
            ]
        );
    }

    #[test]
    fn a_failure_or_a_panic_comes_after_the_jobs_before_it() {
        let failing = || {
            list(10)
                .into_iter()
                .map(Ok)
                .chain([Err(Error::NoFileRead(2))])
        };
        let panicking = || {
            let fault = std::iter::from_fn(|| panic!("a fault in a reader"));
            list(10).into_iter().map(Ok).chain(fault)
        };
        let runs = [
            drain(Chunks::new(jobs(failing()), 7)),
            drain(Chunks::new(jobs(panicking()), 7)),
            drain(Arrivals::new(jobs(failing()), 7)),
            drain(Arrivals::new(jobs(panicking()), 7)),
        ];
        for (batches, failure) in runs {
            assert_eq!(batches.iter().map(|(_, length)| length).sum::<usize>(), 10);
            assert!(failure.is_some());
        }
    }

    #[test]
    fn a_list_that_pauses_is_answered_before_it_ends() {
        let (sender, receiver) = channel();
        let mut arrivals = Arrivals::new(jobs(receiver.into_iter().map(Ok)), 256);
        for (position, entry) in (1..).zip(list(3)) {
            sender.send(entry).unwrap();
            let batch = arrivals
                .next_batch(&AtomicBool::new(false))
                .unwrap()
                .unwrap();
            assert_eq!((batch.first_position, batch.jobs.len()), (position, 1));
        }
    }
}
