//! What an index holds, and the version of that format.

use std::path::Path;

use serde::{Deserialize, Serialize};
use tantivy::Index;
use tantivy::schema::{Field, INDEXED, NumericOptions, STORED, Schema};

use super::error::Cause;

/// The format version that is written, and the newest that is read.
const VERSION: u32 = 1;
/// The file in which tantivy lists the segments.
pub const META_FILE: &str = "meta.json";

/// The keys that a work is looked up by.
pub const KEYS: Field = Field::from_field_id(0);
/// What a later record of the same work replaces it by.
pub const IDENTITY: Field = Field::from_field_id(1);
/// The work, as JSON.
pub const WORK: Field = Field::from_field_id(2);

/// The three fields, in the order of their numbers.
pub fn schema() -> Schema {
    let mut schema = Schema::builder();
    schema.add_u64_field("keys", NumericOptions::default().set_indexed());
    schema.add_bytes_field("identity", INDEXED);
    schema.add_bytes_field("work", STORED);
    schema.build()
}

/// Stored with each commit, so that it changes with the data or not at all.
#[derive(Serialize, Deserialize)]
struct Stamp {
    version: u32,
}

/// The payload of a commit.
pub fn stamp() -> serde_json::Result<String> {
    serde_json::to_string(&Stamp { version: VERSION })
}

/// Opens the index in a folder, if parsrec made it in a format that this build reads.
pub fn open_index(folder: &Path) -> Result<Index, Cause> {
    if !folder.join(META_FILE).is_file() {
        return Err(Cause::Missing);
    }
    let index = Index::open_in_dir(folder)?;
    if let Some(payload) = index.load_metas()?.payload
        && let Ok(Stamp { version }) = serde_json::from_str(&payload)
        && version > VERSION
    {
        return Err(Cause::Newer {
            version,
            supported: VERSION,
        });
    }
    if index.schema() != schema() {
        return Err(Cause::Foreign);
    }
    Ok(index)
}
