//! Makes sure that no program outlives its call, nor anything that the program started.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// The ids of the process groups that are running.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A child and all that it started. Dropping it, as a time-out does, kills them.
pub struct ProcessGroup {
    id: u32,
}

impl ProcessGroup {
    /// `leader` is the id of a child that was started in a group of its own.
    pub fn new(leader: u32) -> ProcessGroup {
        running().push(leader);
        ProcessGroup { id: leader }
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        kill_group(self.id);
        running().retain(|&id| id != self.id);
    }
}

#[cfg(unix)]
fn kill_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = Pid::from_raw(id as i32) {
        // It fails when they have all ended, which is what is wanted.
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Elsewhere, tokio kills the child itself.
#[cfg(not(unix))]
fn kill_group(_id: u32) {}

/// Makes an interrupt, a hang-up or a request to end kill the running tools and then end the
/// process. The tools are in process groups of their own, which the terminal's signals do not
/// reach.
pub fn stop_children_on_signal() {
    #[cfg(unix)]
    {
        use tokio::signal::unix::SignalKind;

        exit_on(SignalKind::interrupt());
        exit_on(SignalKind::terminate());
        exit_on(SignalKind::hangup());
    }
}

#[cfg(unix)]
fn exit_on(kind: tokio::signal::unix::SignalKind) {
    /// Shells report an end by a signal as this plus the signal's number.
    const SIGNAL_EXIT_BASE: i32 = 128;

    let _in_runtime = crate::runtime::RUNTIME.enter();
    let Ok(mut signal) = tokio::signal::unix::signal(kind) else {
        return;
    };
    tokio::spawn(async move {
        signal.recv().await;
        // The lock is held to the end, so that no other tool starts.
        let groups = running();
        for &id in groups.iter() {
            kill_group(id);
        }
        std::process::exit(SIGNAL_EXIT_BASE + kind.as_raw_value());
    });
}
