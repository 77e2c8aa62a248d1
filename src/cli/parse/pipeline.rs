//! Overlaps reading, parsing and writing, in input order and in bounded memory.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use anyhow::{Result, anyhow};
use rayon::ThreadPool;

/// Sends `items` through `work` on the pool, and gives the results to `write` in order.
///
/// A batch is whatever has arrived, up to `most` items, so a slow source gets each answer at once and a fast one
/// gets full batches. `work` is also told how many items came before its batch. A failed item ends the run, after
/// all before it are written.
pub fn run<Item: Send + 'static, Output: Send>(
    pool: &ThreadPool,
    mut items: impl Iterator<Item = Result<Item>> + Send + 'static,
    most: usize,
    work: impl Fn(Vec<Item>, usize) -> Output + Sync,
    mut write: impl FnMut(Output) -> Result<()>,
) -> Result<()> {
    let (to_batches, arrivals) = sync_channel(most);
    // Never joined: it may be waiting for a terminal or a pipe when the output closes.
    thread::spawn(move || items.try_for_each(|item| to_batches.send(item)));
    let (work, stopped) = (&work, Arc::new(()));
    let (to_writer, pending) =
        sync_channel::<Result<Receiver<Output>>>(2 * pool.current_num_threads());
    let is_stopped = Arc::downgrade(&stopped);
    thread::scope(|threads| {
        threads.spawn(move || {
            pool.in_place_scope(|tasks| {
                let mut before = 0;
                while let Some((batch, failure)) =
                    next_batch(&arrivals, most, || is_stopped.strong_count() == 0)
                {
                    let (count, (sender, receiver)) = (batch.len(), sync_channel(1));
                    tasks.spawn(move |_| drop(sender.send(work(batch, before))));
                    before += count;
                    if to_writer.send(Ok(receiver)).is_err()
                        || failure.is_some_and(|failure| to_writer.send(Err(failure)).is_ok())
                    {
                        break;
                    }
                }
            });
        });
        let _until_written = stopped;
        pending.into_iter().try_for_each(|result| {
            write(
                result?
                    .recv()
                    .map_err(|_| anyhow!("a worker thread failed"))?,
            )
        })
    })
}

/// Waits for one item, then takes what else is there, up to a failure.
fn next_batch<Item>(
    arrivals: &Receiver<Result<Item>>,
    most: usize,
    is_stopped: impl Fn() -> bool,
) -> Option<(Vec<Item>, Option<anyhow::Error>)> {
    let first = loop {
        match arrivals.recv_timeout(std::time::Duration::from_millis(100)) {
            Ok(first) => break first,
            Err(std::sync::mpsc::RecvTimeoutError::Timeout) if !is_stopped() => {}
            Err(_) => return None,
        }
    };
    let mut batch = Vec::with_capacity(most);
    for item in std::iter::once(first).chain(arrivals.try_iter()).take(most) {
        match item {
            Ok(item) => batch.push(item),
            Err(failure) => return Some((batch, Some(failure))),
        }
    }
    Some((batch, None))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_up_to_a_failure() {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(4)
            .build()
            .unwrap();
        let items = (0..2000).map(|number| {
            if number == 1500 {
                Err(anyhow!("unreadable"))
            } else {
                Ok(number)
            }
        });
        let mut written = Vec::new();
        let numbered =
            |batch: Vec<usize>, before: usize| batch.into_iter().zip(before..).collect::<Vec<_>>();
        let result = run(&pool, items, 7, numbered, |output| {
            written.extend(output);
            Ok(())
        });
        assert_eq!(result.unwrap_err().to_string(), "unreadable");
        assert_eq!(written, (0..1500).zip(0..).collect::<Vec<_>>());
    }
}
