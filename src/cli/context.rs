//! What every command knows of its process.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;

use crate::{Finder, threads};

pub struct Context {
    /// 0 is one for each core.
    pub threads: usize,
    pub launcher: Option<Launcher>,
}

/// How to start the command line again in a new process.
pub struct Launcher {
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

impl Context {
    /// A user's finder or the embedded one, which reads each PDF in a process of its own.
    pub fn finder(&self, model: Option<&Path>) -> Result<Finder> {
        let finder = match model {
            Some(path) => Finder::load(path)?,
            None => Finder::new(),
        };
        Ok(match &self.launcher {
            Some(launcher) => finder.isolated_by(&launcher.program, &launcher.arguments),
            None => finder,
        })
    }

    /// Runs work that uses rayon on the threads that were asked for.
    pub fn on_threads(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        threads::pool(self.threads)?.install(work)
    }
}
