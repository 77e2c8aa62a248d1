//! Reads a PDF in a process of its own.
//!
//! A thread cannot be stopped when a library loops, and it takes the program with it when the stack
//! or the memory runs out. The worker gets the file on standard input and answers in JSON. It
//! watches its own time and memory, so it ends even if its parent is killed.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use memory_stats::memory_stats;

use super::limits::past_megabytes;
use super::pdf;
use crate::document::Document;
use crate::error::DocumentError;

const MAX_MEMORY_BYTES: usize = 1024 << 20;
/// How often the worker checks its time and memory.
const CHECK_INTERVAL: Duration = Duration::from_millis(20);

/// A command that calls [`serve_as_worker`].
#[derive(Clone, Debug)]
pub struct Worker {
    /// The program to run.
    pub program: OsString,
    /// The arguments that make it serve as a worker.
    pub arguments: Vec<OsString>,
}

impl Worker {
    pub(super) fn read(&self, bytes: &[u8]) -> Result<Document, DocumentError> {
        let answer = self.run(bytes).map_err(|cause| {
            DocumentError::Failed(format!("the PDF reader could not be run: {cause}"))
        })?;
        serde_json::from_slice(&answer).unwrap_or_else(|_| Err(pdf::crashed()))
    }

    /// What the command writes when it is given `input`.
    fn run(&self, input: &[u8]) -> io::Result<Vec<u8>> {
        let mut command = Command::new(&self.program);
        command
            .args(&self.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // Ctrl-C is for the parent, which may be a server that wants to finish its requests.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut child = command.spawn()?;
        if let Some(mut stdin) = child.stdin.take() {
            // The worker reads everything before it writes. If it dies first, this fails, but the
            // missing answer is reported instead.
            let _ = stdin.write_all(input);
        }
        Ok(child.wait_with_output()?.stdout)
    }
}

/// Does the work of a [`Worker`], and ends the process.
pub fn serve_as_worker() -> ! {
    std::thread::spawn(|| answer_and_exit(&Err(wait_until_past_limit())));
    answer_and_exit(&read_standard_input())
}

fn read_standard_input() -> Result<Document, DocumentError> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| DocumentError::Failed(cause.to_string()))?;
    pdf::read(bytes)
}

/// Returns when the process has taken too much time or memory, and says which.
fn wait_until_past_limit() -> DocumentError {
    let started = Instant::now();
    while started.elapsed() < pdf::MAX_TIME {
        std::thread::sleep(CHECK_INTERVAL);
        if memory_stats().is_some_and(|memory| memory.physical_mem > MAX_MEMORY_BYTES) {
            return past_megabytes(MAX_MEMORY_BYTES, "of memory for reading a PDF");
        }
    }
    pdf::too_slow()
}

fn answer_and_exit(result: &Result<Document, DocumentError>) -> ! {
    // The lock is never given back, so only the first answer is written.
    let mut stdout = io::stdout().lock();
    let answer = serde_json::to_vec(result).unwrap_or_default();
    // If the parent is gone, there is nobody to tell.
    let _ = stdout.write_all(&answer).and_then(|()| stdout.flush());
    std::process::exit(0)
}
