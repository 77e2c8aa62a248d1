//! The thread pools that pipelines work on.

use std::io;
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Error;

const MAX_THREADS: usize = 1024;

/// A pool, and the process that its threads run in.
struct ProcessPool {
    process: u32,
    requested: usize,
    pool: &'static ThreadPool,
}

/// The pool with this many threads, or one for each core if that is 0. It is made once.
///
/// A forked child has its parent's pools but none of their threads, so it gets pools of its own.
pub(crate) fn pool(threads: usize) -> Result<&'static ThreadPool, Error> {
    static POOLS: Mutex<Vec<ProcessPool>> = Mutex::new(Vec::new());

    let process = std::process::id();
    let requested = threads.min(MAX_THREADS);
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    for made in pools.iter() {
        if made.process == process && made.requested == requested {
            return Ok(made.pool);
        }
    }

    let built = ThreadPoolBuilder::new().num_threads(requested).build();
    let pool =
        built.map_err(|cause| Error::system("start the threads", io::Error::other(cause)))?;
    let pool = Box::leak(Box::new(pool));
    pools.push(ProcessPool {
        process,
        requested,
        pool,
    });
    Ok(pool)
}

/// How many threads that is, without starting them.
pub(crate) fn count(threads: usize) -> usize {
    match threads {
        0 => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
        _ => threads.min(MAX_THREADS),
    }
}
