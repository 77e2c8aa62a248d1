//! Overlaps reading, parsing and writing, in input order and in bounded memory.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use rayon::ThreadPool;

use crate::error::Error;

/// Gives the batches to work on.
pub(super) trait Batches: Send {
    type Batch: Send;

    /// Waits for the next batch, but not once `is_stopped` is set.
    fn next_batch(&mut self, is_stopped: &AtomicBool) -> Option<Result<Self::Batch, Error>>;
}

/// Where a batch's result will arrive, or why there are no more batches.
type Pending<Done> = Result<Receiver<Done>, Error>;

/// Does `work` on each batch, and gives the results to `take` in order, on the calling thread.
/// Without a pool the work is done there too. A failed batch ends the run, after all before it are
/// taken.
pub(super) fn run<Supply: Batches, Done: Send, Failure: From<Error>>(
    pool: Option<&ThreadPool>,
    mut batches: Supply,
    work: impl Fn(Supply::Batch) -> Done + Sync,
    mut take: impl FnMut(Done) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let is_stopped = AtomicBool::new(false);
    let Some(pool) = pool else {
        while let Some(batch) = batches.next_batch(&is_stopped) {
            take(work(batch?))?;
        }
        return Ok(());
    };

    // Its bound keeps a fast source from running ahead of a slow writer.
    let (to_taker, pending) = sync_channel(2 * pool.current_num_threads());

    thread::scope(|threads| {
        threads.spawn(|| dispatch(pool, batches, &work, to_taker, &is_stopped));
        let _stops_when_dropped = StopOnDrop(&is_stopped);
        for result in pending {
            // No result comes if its work panicked. The scope passes that panic on.
            let Ok(done) = result?.recv() else { break };
            take(done)?;
        }
        Ok(())
    })
}

fn dispatch<Supply: Batches, Done: Send>(
    pool: &ThreadPool,
    mut batches: Supply,
    work: &(impl Fn(Supply::Batch) -> Done + Sync),
    to_taker: SyncSender<Pending<Done>>,
    is_stopped: &AtomicBool,
) {
    pool.in_place_scope(|tasks| {
        while let Some(batch) = batches.next_batch(is_stopped) {
            let batch = match batch {
                Ok(batch) => batch,
                Err(error) => {
                    let _ = to_taker.send(Err(error));
                    return;
                }
            };
            let (sender, receiver) = sync_channel(1);
            tasks.spawn(move |_| {
                if !is_stopped.load(Ordering::Relaxed) {
                    let _ = sender.send(work(batch));
                }
            });
            if to_taker.send(Ok(receiver)).is_err() {
                return;
            }
        }
    });
}

struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
