//! Cuts entries into batches: evenly if they are in memory, or else as they arrive.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::Duration;

use super::ordered::Batches;
use crate::error::Error;

/// How often a wait for input looks whether the run has stopped.
const STOP_CHECK_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Batch<Job> {
    pub jobs: Vec<Job>,
    /// The position of its first job in the whole input, from 1.
    pub first_position: usize,
}

/// Batches of one length.
pub(super) struct Chunks<Job> {
    jobs: std::vec::IntoIter<Job>,
    length: usize,
    taken: usize,
}

impl<Job> Chunks<Job> {
    pub fn new(jobs: Vec<Job>, length: usize) -> Chunks<Job> {
        Chunks {
            jobs: jobs.into_iter(),
            length,
            taken: 0,
        }
    }
}

impl<Job> Iterator for Chunks<Job> {
    type Item = Batch<Job>;

    fn next(&mut self) -> Option<Batch<Job>> {
        let jobs: Vec<Job> = self.jobs.by_ref().take(self.length).collect();
        if jobs.is_empty() {
            return None;
        }
        let first_position = self.taken + 1;
        self.taken += jobs.len();
        Some(Batch {
            jobs,
            first_position,
        })
    }
}

impl<Job: Send> Batches for Chunks<Job> {
    type Batch = Batch<Job>;

    fn next_batch(&mut self, _: &AtomicBool) -> Option<Result<Batch<Job>, Error>> {
        self.next().map(Ok)
    }
}

/// Batches of whatever has arrived, so a slow source gets each answer at once and a fast one gets
/// full batches.
pub(super) struct Arrivals<Job> {
    receiver: Receiver<Result<Job, Error>>,
    max_length: usize,
    taken: usize,
    /// A failure that came after the jobs of the last batch.
    failure: Option<Error>,
}

impl<Job: Send + 'static> Arrivals<Job> {
    pub fn new(
        jobs: impl Iterator<Item = Result<Job, Error>> + Send + 'static,
        max_length: usize,
    ) -> Arrivals<Job> {
        let (sender, receiver) = sync_channel(max_length);
        // Never joined: it may be waiting for a terminal or a pipe when the output closes.
        thread::spawn(move || {
            let mut jobs = jobs;
            loop {
                // A panic must not pass for the end of the input.
                let job = match catch_unwind(AssertUnwindSafe(|| jobs.next())) {
                    Ok(Some(job)) => job,
                    Ok(None) => return,
                    Err(_) => Err(reader_crashed()),
                };
                let is_last = job.is_err();
                if sender.send(job).is_err() || is_last {
                    return;
                }
            }
        });
        Arrivals {
            receiver,
            max_length,
            taken: 0,
            failure: None,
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
}

fn reader_crashed() -> Error {
    Error::BadInput {
        name: "the input".to_owned(),
        cause: "its reader crashed; please report that".to_owned(),
    }
}

impl<Job: Send + 'static> Batches for Arrivals<Job> {
    type Batch = Batch<Job>;

    fn next_batch(&mut self, is_stopped: &AtomicBool) -> Option<Result<Batch<Job>, Error>> {
        if let Some(failure) = self.failure.take() {
            return Some(Err(failure));
        }
        let first = self.wait_for_one(is_stopped)?;
        let arrived = std::iter::once(first).chain(self.receiver.try_iter());

        let mut jobs = Vec::with_capacity(self.max_length);
        for job in arrived.take(self.max_length) {
            match job {
                Ok(job) => jobs.push(job),
                Err(failure) => self.failure = Some(failure),
            }
        }
        let first_position = self.taken + 1;
        self.taken += jobs.len();
        Some(Ok(Batch {
            jobs,
            first_position,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::super::ordered;
    use super::*;

    /// Each job with its position, as far as the run comes.
    fn run(
        jobs: impl Iterator<Item = Result<usize, Error>> + Send + 'static,
    ) -> (Vec<(usize, usize)>, Result<(), Error>) {
        let pool = crate::threads::pool(4).unwrap();
        let number = |batch: Batch<usize>| -> Vec<_> {
            batch.jobs.into_iter().zip(batch.first_position..).collect()
        };
        let mut taken = Vec::new();
        let result = ordered::run(pool, Arrivals::new(jobs, 7), number, |numbered| {
            taken.extend(numbered);
            Ok(())
        });
        (taken, result)
    }

    #[test]
    fn results_keep_their_order_up_to_a_failure() {
        let (taken, result) = run((0..2000).map(|job| match job {
            1500 => Err(Error::NoFileRead(2)),
            _ => Ok(job),
        }));
        assert!(matches!(result, Err(Error::NoFileRead(2))));
        assert_eq!(taken, (0..1500).zip(1..).collect::<Vec<_>>());
    }

    #[test]
    fn a_reader_that_panics_is_no_end_of_the_input() {
        let (taken, result) = run((0..20).map(|job| match job {
            10 => panic!("a fault in a reader"),
            _ => Ok(job),
        }));
        assert!(matches!(result, Err(Error::BadInput { .. })));
        assert_eq!(taken.len(), 10);
    }
}
