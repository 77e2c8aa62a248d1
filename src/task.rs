//! Reports the progress of one piece of work to an observer.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::observer::{Event, Observer};

/// Work under way. Dropping it tells the observer that it has ended.
pub(crate) struct Task {
    counter: Counter,
}

/// Advances a [`Task`] from any thread. It does nothing once the task has ended.
#[derive(Clone)]
pub(crate) struct Counter(Arc<State>);

struct State {
    observer: Observer,
    name: String,
    total: Option<u64>,
    done: AtomicU64,
    is_finished: AtomicBool,
}

impl Task {
    pub fn start(observer: &Observer, name: impl Into<String>, total: Option<u64>) -> Task {
        let counter = Counter(Arc::new(State {
            observer: observer.clone(),
            name: name.into(),
            total,
            done: AtomicU64::new(0),
            is_finished: AtomicBool::new(false),
        }));
        counter.advance(0);
        Task { counter }
    }

    /// A task of a known number of steps.
    pub fn with_steps(observer: &Observer, name: impl Into<String>, steps: usize) -> Task {
        Task::start(observer, name, Some(steps as u64))
    }

    pub fn advance(&self, steps: usize) {
        self.counter.advance(steps as u64);
    }

    /// For trainers, which know their total only once they have started.
    pub fn set(&self, done: usize, total: usize) {
        self.counter.report(done as u64, Some(total as u64));
    }

    pub fn counter(&self) -> Counter {
        self.counter.clone()
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        let state = &self.counter.0;
        state.is_finished.store(true, Ordering::Relaxed);
        state.observer.send(Event::Finished { task: &state.name });
    }
}

impl Counter {
    pub fn advance(&self, steps: u64) {
        let before = self.0.done.fetch_add(steps, Ordering::Relaxed);
        self.report(before + steps, self.0.total);
    }

    /// `inner`, with each byte that is read from it counted as a step.
    pub fn count_bytes<Inner: Read>(&self, inner: Inner) -> CountedReader<Inner> {
        CountedReader {
            inner,
            counter: self.clone(),
        }
    }

    fn report(&self, done: u64, total: Option<u64>) {
        if !self.0.is_finished.load(Ordering::Relaxed) {
            let task = &self.0.name;
            self.0.observer.send(Event::Progress { task, done, total });
        }
    }
}

pub(crate) struct CountedReader<Inner> {
    inner: Inner,
    counter: Counter,
}

impl<Inner: Read> Read for CountedReader<Inner> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.counter.advance(count as u64);
        Ok(count)
    }
}
