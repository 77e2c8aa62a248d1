//! Writes rebuilt models to where the build embeds them.

use std::path::Path;

use anyhow::Result;
use parsrec_formats::write::AtomicFile;

/// Writes a shipped model to `path`, which is relative to the root of the source tree.
pub fn publish(path: &str, bytes: &[u8]) -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Ok(AtomicFile::save(&root.join(path), bytes)?)
}
