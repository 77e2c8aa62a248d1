//! Runs a program on references. No shell is involved, and nothing that it starts outlives the
//! call.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{ExitStatus, Stdio};
use std::{fs, io};

use futures_util::future::try_join4;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::{Child, ChildStderr, ChildStdout, Command};

use crate::failure::{Failure, MAX_REPLY_BYTES};
use crate::process_group::ProcessGroup;
use crate::settings::{
    AdapterSettings, FILE_PLACEHOLDER, REFERENCE_PLACEHOLDER, SCRIPT_PLACEHOLDER,
};

/// What shells, and our scripts, exit with when something is not installed.
const NOT_INSTALLED_EXIT_CODE: i32 = 127;
/// How much of the end of standard error is kept at least.
const ERROR_TAIL_BYTES: usize = 4096;
const MAX_ERROR_LINE_CHARACTERS: usize = 200;

/// What a program left when it ended.
struct Output {
    status: ExitStatus,
    reply: Vec<u8>,
    last_error_line: String,
}

/// What the program writes, given `lines` on standard input and in place of any placeholder.
pub async fn run(settings: &AdapterSettings, lines: &str) -> Result<String, Failure> {
    let cannot_run = |cause: io::Error| {
        Failure::Unavailable(format!("cannot run {}: {cause}", settings.command[0]))
    };
    let scratch = tempfile::tempdir().map_err(cannot_run)?;
    let child = start(settings, lines, scratch.path()).map_err(cannot_run)?;
    communicate(child, lines).await?.into_reply()
}

fn start(settings: &AdapterSettings, lines: &str, scratch: &Path) -> io::Result<Child> {
    let mut command = Command::new(program_path(settings));
    for word in &settings.command[1..] {
        command.arg(match word.as_str() {
            FILE_PLACEHOLDER => file_argument(scratch.join("references.txt"), lines)?,
            SCRIPT_PLACEHOLDER => {
                let script = settings.kind.script().unwrap_or_default();
                file_argument(scratch.join("script"), script)?
            }
            REFERENCE_PLACEHOLDER => reference_argument(lines.trim_end()),
            _ => word.into(),
        });
    }
    command
        .current_dir(&settings.folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true);
    #[cfg(unix)]
    command.process_group(0);
    command.spawn()
}

/// A bare name is sought on the `PATH`. Any other path starts from the configuration's folder.
fn program_path(settings: &AdapterSettings) -> PathBuf {
    let program = Path::new(&settings.command[0]);
    if program.components().count() > 1 {
        settings.folder.join(program)
    } else {
        program.to_owned()
    }
}

/// Writes the file, and gives its path.
fn file_argument(path: PathBuf, content: &str) -> io::Result<OsString> {
    fs::write(&path, content)?;
    Ok(path.into())
}

/// A space keeps a reference that starts with a dash or an at sign from being read as an option.
fn reference_argument(reference: &str) -> OsString {
    if reference.starts_with(['-', '@']) {
        format!(" {reference}").into()
    } else {
        reference.into()
    }
}

/// Feeds the child, reads from it and waits for it all at once, so that no pipe fills and blocks.
async fn communicate(mut child: Child, lines: &str) -> Result<Output, Failure> {
    let group = child.id().map(ProcessGroup::new);
    let no_pipe = || Failure::Broken("its pipes are missing".into());
    let mut stdin = child.stdin.take().ok_or_else(no_pipe)?;
    let stdout = child.stdout.take().ok_or_else(no_pipe)?;
    let stderr = child.stderr.take().ok_or_else(no_pipe)?;

    let feed = async move {
        // A program that reads a file closes this pipe early.
        let _ = stdin.write_all(lines.as_bytes()).await;
        Ok(())
    };
    let read_errors = async { Ok(last_line(stderr).await) };
    let wait = async {
        let status = child.wait().await.map_err(broken);
        // What it left running would hold the pipes open.
        drop(group);
        status
    };
    let ((), reply, last_error_line, status) =
        try_join4(feed, read_reply(stdout), read_errors, wait).await?;
    Ok(Output {
        status,
        reply,
        last_error_line,
    })
}

fn broken(cause: io::Error) -> Failure {
    Failure::Broken(cause.to_string())
}

async fn read_reply(stdout: ChildStdout) -> Result<Vec<u8>, Failure> {
    let mut reply = Vec::new();
    let mut limited = stdout.take(MAX_REPLY_BYTES as u64 + 1);
    limited.read_to_end(&mut reply).await.map_err(broken)?;
    if reply.len() > MAX_REPLY_BYTES {
        return Err(Failure::too_long());
    }
    Ok(reply)
}

/// Reads to the end, and keeps only the start of the last line.
async fn last_line(mut stderr: ChildStderr) -> String {
    let mut tail = Vec::new();
    let mut buffer = vec![0; ERROR_TAIL_BYTES];
    while let Ok(count @ 1..) = stderr.read(&mut buffer).await {
        tail.drain(..tail.len().saturating_sub(ERROR_TAIL_BYTES));
        tail.extend(&buffer[..count]);
    }
    let tail = String::from_utf8_lossy(&tail);
    let line = tail.trim().lines().last().unwrap_or_default();
    line.chars().take(MAX_ERROR_LINE_CHARACTERS).collect()
}

impl Output {
    fn into_reply(self) -> Result<String, Failure> {
        // AnyStyle reports a failure and still exits with zero.
        let has_only_errors = self.reply.is_empty() && !self.last_error_line.is_empty();
        if self.status.success() && !has_only_errors {
            return Ok(String::from_utf8_lossy(&self.reply).into_owned());
        }

        let mut cause = format!("it ended with {}", self.status);
        if !self.last_error_line.is_empty() {
            cause += ": ";
            cause += &self.last_error_line;
        }
        if self.status.code() == Some(NOT_INSTALLED_EXIT_CODE) {
            Err(Failure::Unavailable(cause))
        } else {
            Err(Failure::Broken(cause))
        }
    }
}
