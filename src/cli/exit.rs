//! From a command's result to its last message and its exit code.

use std::io::{self, ErrorKind};

use anyhow::{Result, ensure};

use super::terminal;
use crate::Error;

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const PARTLY_FAILED: u8 = 3;

/// Ends a run whose output is whole, though some of its input could not be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct PartlyFailed(pub String);

pub fn check_files(failed: usize, files: usize) -> Result<()> {
    ensure!(
        failed == 0,
        PartlyFailed(format!("{failed} of {files} files could not be read"))
    );
    Ok(())
}

/// Tells the user of a failure, and returns the exit code.
pub fn report(result: Result<()>) -> u8 {
    let Err(error) = result else { return SUCCESS };
    // `parsrec parse | head` has all that it wants.
    if write_failure(&error).is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe) {
        return SUCCESS;
    }

    let names_a_flag = matches!(error.downcast_ref(), Some(Error::InvalidOption { .. }));
    let dashes = if names_a_flag { "--" } else { "" };
    terminal::report("error", format_args!("{dashes}{error:#}"));
    if error.is::<PartlyFailed>() {
        PARTLY_FAILED
    } else {
        FAILURE
    }
}

fn write_failure(error: &anyhow::Error) -> Option<&io::Error> {
    match error.downcast_ref() {
        Some(Error::Unwritable { cause, .. }) => Some(cause),
        _ => error.downcast_ref(),
    }
}
