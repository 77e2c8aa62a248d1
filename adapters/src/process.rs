//! Runs a program on references. No shell is involved, and nothing that it starts outlives the call.

use std::ffi::OsString;
use std::path::Path;
use std::process::Stdio;
use std::sync::Mutex;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};
use tokio::process::Command;

use crate::AdapterSettings;
use crate::failure::{Failure, MAX_REPLY_BYTES};

/// The process groups that are running.
static GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// A child and all that it started. Dropping it, as a timeout does, kills them.
struct Group(u32);

impl Group {
    fn new(leader: u32) -> Group {
        GROUPS
            .lock()
            .iter_mut()
            .for_each(|groups| groups.push(leader));
        Group(leader)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        kill_group(self.0);
        GROUPS
            .lock()
            .iter_mut()
            .for_each(|groups| groups.retain(|&leader| leader != self.0));
    }
}

#[cfg(unix)]
fn kill_group(leader: u32) {
    if let Some(group) = rustix::process::Pid::from_raw(leader as i32) {
        // It fails when they have all ended, which is what is wanted.
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
}

/// Elsewhere, tokio kills the child itself.
#[cfg(not(unix))]
fn kill_group(_leader: u32) {}

/// Makes an interrupt, a hang-up or a request to end kill the running tools and then end the process. They are
/// in process groups of their own, which the terminal's signals do not reach.
pub fn stop_children_on_signal() {
    #[cfg(unix)]
    for kind in [
        tokio::signal::unix::SignalKind::interrupt(),
        tokio::signal::unix::SignalKind::terminate(),
        tokio::signal::unix::SignalKind::hangup(),
    ] {
        let _inside = crate::adapter::runtime().enter();
        let Ok(mut signal) = tokio::signal::unix::signal(kind) else {
            continue;
        };
        tokio::spawn(async move {
            signal.recv().await;
            // The lock is held to the end, so that no other tool starts.
            let groups = GROUPS.lock();
            groups
                .iter()
                .flat_map(|groups| groups.iter())
                .for_each(|&leader| kill_group(leader));
            std::process::exit(128 + kind.as_raw_value());
        });
    }
}

/// What the program writes, given `lines` on standard input, or as the `{file}` or `{reference}` that it names.
pub async fn run(settings: &AdapterSettings, lines: String) -> Result<String, Failure> {
    let unavailable = |cause: std::io::Error| {
        Failure::Unavailable(format!("cannot run {}: {cause}", settings.command[0]))
    };
    let scratch = tempfile::tempdir().map_err(unavailable)?;
    let written = |name: &str, content: &str| {
        std::fs::write(scratch.path().join(name), content)
            .map(|()| scratch.path().join(name).into())
    };
    let argument = |word: &String| match word.as_str() {
        "{file}" => written("references.txt", &lines),
        "{script}" => written("script", settings.kind.script()),
        // The space keeps a reference that starts with a dash or an at sign from being read as an option.
        "{reference}" => Ok(format!(
            "{}{}",
            if lines.starts_with(['-', '@']) {
                " "
            } else {
                ""
            },
            lines.trim_end()
        )
        .into()),
        _ => Ok(word.into()),
    };
    let arguments: Vec<OsString> = settings.command[1..]
        .iter()
        .map(argument)
        .collect::<Result<_, _>>()
        .map_err(unavailable)?;
    let program = Path::new(&settings.command[0]);
    let mut command = Command::new(if program.components().count() > 1 {
        settings.folder.join(program)
    } else {
        program.to_owned()
    });
    command
        .args(arguments)
        .current_dir(&settings.folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true);
    #[cfg(unix)]
    command.process_group(0);
    let mut child = command.spawn().map_err(unavailable)?;
    let group = child.id().map(Group::new);

    let (Some(mut stdin), Some(stdout), Some(stderr)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        return Err(Failure::Broken("its pipes are missing".into()));
    };
    let feed = async move {
        // A program that reads a file closes this pipe early.
        let _ = stdin.write_all(lines.as_bytes()).await;
        Ok(())
    };
    let read = async {
        let mut reply = Vec::new();
        stdout
            .take(MAX_REPLY_BYTES as u64 + 1)
            .read_to_end(&mut reply)
            .await
            .map_err(|cause| Failure::Broken(cause.to_string()))?;
        if reply.len() > MAX_REPLY_BYTES {
            Err(Failure::too_long())
        } else {
            Ok(reply)
        }
    };
    let end = async {
        let status = child
            .wait()
            .await
            .map_err(|cause| Failure::Broken(cause.to_string()));
        // What it left running would hold the pipes open.
        drop(group);
        status
    };
    let ((), reply, complaint, status) =
        futures_util::future::try_join4(feed, read, async { Ok(last_line(stderr).await) }, end)
            .await?;
    // AnyStyle reports a failure and still exits with zero.
    if status.success() && (!reply.is_empty() || complaint.is_empty()) {
        return Ok(String::from_utf8_lossy(&reply).into_owned());
    }
    let cause = format!(
        "it ended with {status}{}{complaint}",
        if complaint.is_empty() { "" } else { ": " }
    );
    // 127 is what shells, and our scripts, say when something is not installed.
    Err(if status.code() == Some(127) {
        Failure::Unavailable(cause)
    } else {
        Failure::Broken(cause)
    })
}

/// Reads to the end, and keeps only the start of the last line.
async fn last_line(mut stream: impl AsyncRead + Unpin) -> String {
    let (mut tail, mut buffer) = (Vec::new(), vec![0; 4096]);
    while let Ok(count @ 1..) = stream.read(&mut buffer).await {
        tail.drain(..tail.len().saturating_sub(buffer.len()));
        tail.extend(&buffer[..count]);
    }
    String::from_utf8_lossy(&tail)
        .trim()
        .lines()
        .last()
        .unwrap_or_default()
        .chars()
        .take(200)
        .collect()
}
