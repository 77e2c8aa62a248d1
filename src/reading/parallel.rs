//! Opens several files at a time.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

/// Does `work` on a few inputs at a time, and gives the results in order.
///
/// Each has a thread of its own and not a pool's, since it may wait for a pipe or a process.
pub(super) fn map_ahead<In, Out>(
    inputs: Vec<In>,
    threads: usize,
    work: impl Fn(In) -> Out + Send + Sync + 'static,
) -> Box<dyn Iterator<Item = Out> + Send>
where
    In: Send + 'static,
    Out: Send + 'static,
{
    if inputs.len() == 1 {
        return Box::new(inputs.into_iter().map(work));
    }

    // More than one for each thread, so that one long file does not leave the others idle.
    let max_running = 2 * crate::threads::count(threads) - 1;
    let work = Arc::new(work);
    let mut waiting = inputs.into_iter();
    let mut running = VecDeque::<JoinHandle<Out>>::new();
    Box::new(std::iter::from_fn(move || {
        for input in waiting.by_ref().take(max_running - running.len()) {
            let work = work.clone();
            running.push_back(thread::spawn(move || work(input)));
        }
        let oldest = running.pop_front()?;
        Some(oldest.join().unwrap_or_else(|panic| resume_unwind(panic)))
    }))
}
