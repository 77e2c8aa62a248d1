//! The one asynchronous runtime on which all tools are called.

use std::sync::{LazyLock, mpsc};

use tokio::runtime::{Builder, Runtime};

/// The threads mostly wait for other programs, so few are needed.
const WORKER_THREADS: usize = 2;

/// Started on first use.
pub static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| {
    Builder::new_multi_thread()
        .worker_threads(WORKER_THREADS)
        .enable_all()
        .build()
        .expect("threads can be started")
});

/// Runs `work` and waits for it. Unlike `block_on`, this works on a thread of another runtime too.
/// It gives `None` if the work panics.
pub fn wait_for<Output: Send + 'static>(
    work: impl Future<Output = Output> + Send + 'static,
) -> Option<Output> {
    let (sender, receiver) = mpsc::channel();
    RUNTIME.spawn(async move { sender.send(work.await).is_ok() });
    receiver.recv().ok()
}
