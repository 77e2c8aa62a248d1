//! How a training run reports and resumes.

use std::path::Path;

/// How a training run reports and resumes.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// Told the references done and the references in all.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
    /// Where the state is saved after each epoch. A run with the same settings and data goes on
    /// from there.
    pub checkpoint: Option<&'a Path>,
}

impl Default for Run<'_> {
    fn default() -> Self {
        Run {
            progress: &|_, _| {},
            checkpoint: None,
        }
    }
}
