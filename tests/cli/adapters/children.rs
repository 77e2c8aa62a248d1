//! No process that a tool starts is left running.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::tool::{PARSE_WITH_TOOL, with_script};
use crate::support::run::{Folder, PARTLY_FAILED, terminate};

#[track_caller]
fn wait_until(what: &str, is_done: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !is_done() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A zombie has ended, though nothing has collected its exit code yet.
fn is_running(process_id: u32) -> bool {
    let output = Command::new("ps")
        .args(["-o", "stat=", "-p", &process_id.to_string()])
        .output()
        .expect("this test needs ps");
    let state = String::from_utf8(output.stdout).unwrap();
    let state = state.trim();
    !state.is_empty() && !state.starts_with('Z')
}

/// A folder whose tool starts a child, writes its id to `grandchild`, and never answers.
fn with_hanging_tool(timeout_seconds: u32) -> Folder {
    with_script(
        &format!("kind = 'command'\ntimeout = {timeout_seconds}"),
        "sleep 600 & echo $! > started; mv started grandchild; wait",
    )
}

fn grandchild_id(folder: &Folder) -> u32 {
    folder.read("grandchild").trim().parse().unwrap()
}

#[test]
fn no_child_outlives_a_timeout() {
    assert!(is_running(std::process::id()), "ps does not see this test");
    let folder = with_hanging_tool(1);
    folder.run_expecting(PARTLY_FAILED, PARSE_WITH_TOOL);

    let grandchild = grandchild_id(&folder);
    wait_until("the tool's child ends", || !is_running(grandchild));
}

#[test]
fn no_child_outlives_a_termination() {
    let folder = with_hanging_tool(600);
    let mut parsrec = folder
        .command(PARSE_WITH_TOOL)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until("the tool starts", || folder.path("grandchild").exists());
    let grandchild = grandchild_id(&folder);
    let was_running = is_running(grandchild);

    terminate(&parsrec);
    parsrec.wait().unwrap();
    assert!(was_running, "ps did not see the tool's child");
    wait_until("the tool's child ends", || !is_running(grandchild));
}
