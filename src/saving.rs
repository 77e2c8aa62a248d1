//! Writes files so that nothing is lost: whole or not at all, and never over an input.

use std::io;
use std::path::Path;

use parsrec_formats::write::AtomicFile;

use crate::error::Error;

/// Checks that `output` can be written and is none of `inputs`. Call it before any long work.
///
/// ```
/// let list = "examples/references.txt";
/// let refused = parsrec::check_output(list, [list]);
/// assert!(matches!(refused, Err(parsrec::Error::OutputIsInput(_))));
/// ```
///
/// # Errors
/// If it is an input, or its folder is missing or read-only.
pub fn check_output(
    output: impl AsRef<Path>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let output = output.as_ref();
    if let Ok(resolved) = output.canonicalize()
        && resolved.is_file()
    {
        let mut inputs = inputs.into_iter();
        if inputs.any(|input| is_same_file(input.as_ref(), &resolved)) {
            return Err(Error::OutputIsInput(output.to_owned()));
        }
    }

    // Opening a pipe would wait for its reader, and closing it again would end that reader.
    let is_pipe_or_device = output.exists() && !output.is_file() && !output.is_dir();
    if !is_pipe_or_device {
        AtomicFile::create(output).map_err(|cause| unwritable(Some(output), cause))?;
    }
    Ok(())
}

fn is_same_file(path: &Path, resolved: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| path == resolved)
}

pub(crate) fn unwritable(path: Option<&Path>, cause: io::Error) -> Error {
    Error::Unwritable {
        path: path.map(Path::to_owned),
        cause,
    }
}
