//! Saves the state of training after each epoch, so that an interrupted run can go on.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::path::Path;

use parsrec_learn::archive::Archive;
use parsrec_reference::known::KnownFields;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::text::mix;
use rustc_hash::FxHasher;

use super::data::TrainingSet;
use super::error::TrainError;
use crate::schema::Schema;

/// Holds the hash of the job and the number of epochs done.
const PROGRESS_SECTION: &str = "checkpoint";

/// The place where one training job saves its state.
pub(crate) struct Checkpoint<'a> {
    path: Option<&'a Path>,
    schema: Schema,
    /// The hash of everything else that the result depends on.
    job: u64,
}

/// What an earlier run of the same job saved.
pub(crate) struct Saved {
    pub epochs_done: usize,
    pub state: Archive,
}

impl<'a> Checkpoint<'a> {
    /// `start` is the hash of whatever else the result depends on, such as the weights that it
    /// starts from. Without a `path` nothing is saved.
    pub fn new(
        path: Option<&'a Path>,
        settings: &impl Debug,
        schema: &Schema,
        data: &TrainingSet<'_>,
        start: u64,
    ) -> Checkpoint<'a> {
        let mut hasher = FxHasher::with_seed(start as usize);
        if path.is_some() {
            format!("{settings:?} {}", env!("CARGO_PKG_VERSION")).hash(&mut hasher);
            for item in &data.items {
                item.input.text().hash(&mut hasher);
                item.weight.to_bits().hash(&mut hasher);
                for &labels in &item.labels {
                    label_key(labels, &schema.fields).hash(&mut hasher);
                }
            }
        }
        Checkpoint {
            path,
            schema: schema.clone(),
            job: hasher.finish(),
        }
    }

    /// The saved state, if there is one and it is of this very job.
    pub fn load(&self) -> Option<Saved> {
        let bytes = std::fs::read(self.path?).ok()?;
        let state = Archive::open(bytes).ok()?;
        let (job, epochs_done): (u64, usize) = state.json(PROGRESS_SECTION).ok()?;
        let is_same_job = job == self.job && Schema::open(&state).ok()? == self.schema;
        if !is_same_job {
            return None;
        }
        Some(Saved { epochs_done, state })
    }

    /// Saves what `state` returns. It is called only if there is a path to save to.
    pub fn save(
        &self,
        epochs_done: usize,
        state: impl FnOnce() -> Result<Archive, TrainError>,
    ) -> Result<(), TrainError> {
        let Some(path) = self.path else {
            return Ok(());
        };
        let mut state = state()?;
        self.schema.store(&mut state);
        state.add_json(PROGRESS_SECTION, &(self.job, epochs_done));

        replace_file(path, &state.to_bytes()).map_err(|cause| {
            let path = path.display();
            TrainError::Failed(format!("cannot write the checkpoint {path}: {cause}"))
        })
    }
}

/// A bit for each of the model's labels in the set. Labels past the 64th are hashed in.
fn label_key(labels: LabelSet, fields: &KnownFields) -> u64 {
    let mut key = 0;
    for label in fields.indices(labels) {
        key = match 1_u64.checked_shl(label as u32) {
            Some(bit) => key | bit,
            None => mix(key, label as u64),
        };
    }
    key
}

/// Writes beside the file and renames, so that an interruption leaves the old file whole.
fn replace_file(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let partial = path.with_added_extension("partial");
    std::fs::write(&partial, bytes)?;
    std::fs::rename(&partial, path)
}
