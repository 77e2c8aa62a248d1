//! Reads a PDF in a process of its own.
//!
//! A thread cannot be stopped when a library loops, and it takes the program with it when the stack or the memory
//! runs out. The worker gets the file on standard input and answers in JSON. It watches its own time and memory, so
//! it ends even if its parent is killed.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::{past_megabytes, pdf};
use crate::{Document, DocumentError};

const MAX_MEMORY_BYTES: usize = 1024 << 20;

/// A command that calls [`serve_as_worker`].
#[derive(Clone, Debug)]
pub struct Worker {
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

impl Worker {
    pub(super) fn read(&self, bytes: &[u8]) -> Result<Document, DocumentError> {
        let failed = |cause: io::Error| {
            DocumentError::Failed(format!("the PDF reader could not be run: {cause}"))
        };
        let mut command = Command::new(&self.program);
        command
            .args(&self.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // Ctrl-C is for the parent, which may be a server that wants to finish its requests.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().map_err(failed)?;
        // The worker reads everything before it writes. If it dies first, its missing answer tells.
        let _ = child.stdin.take().map(|mut input| input.write_all(bytes));
        let answer = child.wait_with_output().map_err(failed)?.stdout;
        serde_json::from_slice(&answer).unwrap_or_else(|_| Err(pdf::crashed()))
    }
}

/// Does the work of a [`Worker`], and ends the process.
pub fn serve_as_worker() -> ! {
    std::thread::spawn(|| {
        let started = Instant::now();
        while started.elapsed() < pdf::MAX_TIME {
            std::thread::sleep(Duration::from_millis(20));
            if memory_stats::memory_stats()
                .is_some_and(|memory| memory.physical_mem > MAX_MEMORY_BYTES)
            {
                answer(&Err(past_megabytes(
                    MAX_MEMORY_BYTES,
                    "of memory for reading a PDF",
                )));
            }
        }
        answer(&Err(pdf::too_slow()))
    });
    let mut bytes = Vec::new();
    let read = io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| DocumentError::Failed(cause.to_string()));
    answer(&read.and_then(|_| pdf::read(bytes)))
}

/// The lock is never given back, so only the first answer is written.
fn answer(result: &Result<Document, DocumentError>) -> ! {
    let mut out = io::stdout().lock();
    let _ = out
        .write_all(&serde_json::to_vec(result).unwrap_or_default())
        .and_then(|()| out.flush());
    std::process::exit(0)
}
